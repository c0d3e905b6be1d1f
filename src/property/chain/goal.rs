//! What the caller asks of a chain: how its cost is counted, how long to search, and how its values are named.
//!
//! The cost is multiplications + C · squarings. It is counted in thousandths of a multiplication, so it is a whole
//! number.

use super::builder::{Chain, count_steps};
use super::program::{Naming, Program};

/// The cost of one multiplication. [`Goal::square_cost`] is in the same unit.
pub(crate) const MULTIPLICATION_COST: u64 = 1000;

/// The settings of a search for a chain.
#[derive(Clone, Copy)]
pub(crate) struct Goal<'a> {
    /// The cost of one squaring, where a multiplication costs [`MULTIPLICATION_COST`].
    pub(crate) square_cost: u64,
    /// How many times as long as usual to search. With 0, only sliding windows are tried.
    pub(crate) effort: u64,
    pub(crate) naming: Naming,
    /// Called with the fraction of the passes that are done. It starts again for each part that gets a search.
    pub(crate) progress: &'a (dyn Fn(f64) + Sync),
}

/// What a search tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Methods {
    /// Only sums of the exponent's own segments. This is for a chain that becomes part of another: it is seldom the
    /// cheapest, but it has more values in common with the other parts.
    Segments,
    All,
}

impl Goal<'_> {
    /// The cost of a chain, and then its multiplications.
    ///
    /// Fewer multiplications settle a tie, since in practice a squaring is a little cheaper.
    pub(super) fn cost(&self, chain: &Chain) -> (u128, u64) {
        let (multiplications, squarings) = count_steps(chain.0.iter().copied());
        (u128::from(MULTIPLICATION_COST * multiplications) + u128::from(self.square_cost) * squarings, multiplications)
    }

    /// The first of the chains that have the least [`Goal::cost`]. With all methods, fewer temporaries settle a tie.
    pub(super) fn cheapest(&self, chains: impl IntoIterator<Item = Chain>, methods: Methods) -> Option<Chain> {
        let temporaries =
            |chain: &Chain| (methods == Methods::All).then(|| Program::new(chain, Naming::Reused).temporaries);
        let order =
            |a: &Chain, b: &Chain| self.cost(a).cmp(&self.cost(b)).then_with(|| temporaries(a).cmp(&temporaries(b)));
        chains.into_iter().min_by(order)
    }
}
