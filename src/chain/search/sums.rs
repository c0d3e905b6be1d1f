//! The result of a search: each segment of the dictionary, and then the whole, as a sum of shifted earlier segments.

/// A segment times 2^shift.
#[derive(Clone, Copy)]
pub(in crate::chain) struct Summand {
    /// The segment's index. Segment 0 is the number 1, and segment i is made by sum i - 1 of [`Sums::segments`].
    pub(in crate::chain) segment: usize,
    pub(in crate::chain) shift: u64,
}

/// A recipe for the literal digits. Each sum has the largest shift first, and uses only earlier segments.
#[derive(Clone, Default)]
pub(in crate::chain) struct Sums {
    /// The sum for each segment but the number 1.
    pub(in crate::chain) segments: Vec<Vec<Summand>>,
    /// The sum for all the literal digits.
    pub(in crate::chain) whole: Vec<Summand>,
}
