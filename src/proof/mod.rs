//! The proof of every answer. Solvers only propose; [`prove`] decides, and knows no family.
//!
//! An inverse is proved by the add-with-carry equations (Kölsch, Theorem 1, after Hollmann and Xiang). With
//! l = Σ t_j 2^j, the number a is the inverse of l modulo 2^n - 1 exactly when some sequence c with t₋ ≤ c_i < t₊
//! satisfies, for all i modulo n,
//!
//! ```text
//! 2 c_i - c_(i-1) + [i = 0] = Σ t_j a_(i-j)
//! ```
//!
//! where t₊ and t₋ are the sums of the positive and of the negative t_j. That there is no inverse is proved by
//! dividing both numbers by a common factor.
//!
//! The checks themselves are private. Code outside this folder sees the gate, which is [`prove`], and the ways to read
//! what has passed it: [`Verifier`] for the digits, and [`Carries`] or [`polynomial_carries()`] for the carries.
//!
//! | Files | Job |
//! |---|---|
//! | `gate` | the only code that can make an answer; it picks the check for a binary claim |
//! | `matrices`, `short`, `summand` | the equations for an inverse that is held as runs |
//! | `words` | the equations for the inverse of a small exponent, and for one that is written out |
//! | `factor` | a common factor, or that there is none |
//! | `odd`, `odd_period` | all of the checks in odd characteristic |
//! | `verifier`, `product` | `--verify`, which checks digits on their way to the output |
//! | `carries`, `dense`, `convolution` | the carries, recovered from the digits |
//! | `polynomial_carries` | the same for the terms of a polynomial in p^r |
//! | `record`, `violation` | what a check that passed leaves behind, and why one failed |

mod carries;
mod convolution;
mod dense;
mod factor;
mod gate;
mod matrices;
mod odd;
mod odd_period;
mod polynomial_carries;
mod product;
mod record;
mod short;
mod summand;
mod verifier;
mod violation;
mod words;

pub(crate) use carries::{Carries, is_narrow};
pub use gate::Obstruction;
pub(crate) use gate::{Provable, Proved, prove};
pub(crate) use odd::{OddCandidate, OddWitness};
pub(crate) use odd_period::{OddCounts, OddQuotient};
pub(crate) use polynomial_carries::polynomial_carries;
pub(crate) use record::{Check, Equations, ProductRecord};
pub(crate) use verifier::Verifier;
pub use violation::Violation;

#[cfg(test)]
mod tests;
