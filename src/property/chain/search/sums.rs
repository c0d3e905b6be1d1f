//! The result of a search: each segment of the dictionary, and then the whole, as a sum of shifted earlier segments.

/// A segment times 2^shift.
#[derive(Clone, Copy)]
pub(in crate::property::chain) struct Summand {
    /// The segment's index. Segment 0 is the number 1, and segment i is made by sum i - 1 of [`Sums::segments`].
    pub(in crate::property::chain) segment: usize,
    pub(in crate::property::chain) shift: u64,
}

/// A recipe for the literal digits. Each sum has the largest shift first, and uses only earlier segments.
#[derive(Clone, Default)]
pub(in crate::property::chain) struct Sums {
    /// The sum for each segment but the number 1.
    pub(in crate::property::chain) segments: Vec<Vec<Summand>>,
    /// The sum for all the literal digits.
    pub(in crate::property::chain) whole: Vec<Summand>,
}
