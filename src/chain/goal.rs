//! What the caller asks of a chain: how its cost is counted, how long to search, and how its values are named.
//!
//! The cost is multiplications + C · squarings. It is counted in thousandths of a multiplication, so it is a whole
//! number.

use super::builder::{Chain, count_steps};
use super::program::{Naming, Program};
use crate::query::{Error, Result};

/// The cost of one multiplication. [`Goal::square_cost`] is in the same unit.
pub(crate) const MULTIPLICATION_COST: u64 = 1000;

const MAX_SQUARE_COST: f64 = 1000.0;
const MAX_EFFORT: u64 = 10_000;

/// The settings of a search for a chain. By default a squaring costs as much as a multiplication, and there is one pass.
///
/// The same goal always gives the same chain.
///
/// # Example
/// ```
/// let in_a_normal_basis = kinv::chain::Goal::default().with_square_cost(0.0)?.with_effort(2)?;
/// assert_eq!(in_a_normal_basis.chain_of_value(&65535_u32.into())?.multiplications(), 4);
/// # Ok::<(), kinv::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    /// The cost of one squaring, where a multiplication costs [`MULTIPLICATION_COST`].
    pub(crate) square_cost: u64,
    /// How many times as long as usual to search. With 0, only sliding windows are tried.
    pub(crate) effort: u64,
    pub(crate) naming: Naming,
    /// Called with the fraction of the passes that are done. It starts again for each part that gets a search.
    pub(crate) progress: fn(f64),
}

/// What a search tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Methods {
    /// Only sums of the exponent's own segments. This is for a chain that becomes part of another: it is seldom the
    /// cheapest, but it has more values in common with the other parts.
    Segments,
    All,
}

impl Default for Goal {
    fn default() -> Self {
        Self { square_cost: MULTIPLICATION_COST, effort: 1, naming: Naming::Reused, progress: |_| () }
    }
}

impl Goal {
    /// The same goal, where the search minimises multiplications + `cost` · squarings. The cost counts to three decimals.
    /// Above 1, squarings become products x · x only for exponents up to 8192.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless the cost is from 0 to 1000.
    pub fn with_square_cost(self, cost: f64) -> Result<Self> {
        if !(0.0..=MAX_SQUARE_COST).contains(&cost) {
            return Err(Error::Invalid("the cost of a squaring is a number from 0 to 1000, such as 0.8"));
        }
        Ok(Self { square_cost: (cost * MULTIPLICATION_COST as f64 + 0.5) as u64, ..self })
    }

    /// The same goal, with this many passes. For 256 bits, each after the first takes about a quarter of a second.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless the effort is from 1 to 10,000.
    pub fn with_effort(self, effort: u64) -> Result<Self> {
        if !(1..=MAX_EFFORT).contains(&effort) {
            return Err(Error::Invalid("the effort is a whole number from 1 to 10000"));
        }
        Ok(Self { effort, ..self })
    }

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
