//! The search for every APN or planar exponent of a field.
//!
//! The map x^l on GF(2^n) is APN (almost perfect nonlinear) when its derivative (x + 1)^l + x^l never has the same
//! value at two points, other than x and x + 1.
//!
//! [`search()`] finds all such exponents for an n up to 48, with an [`Account`] that shows that none was left out.
//! [`search_odd`] searches a field of odd characteristic. Either can do one [`Part`] of the work, so that several
//! machines can share it. To test a single exponent, use `kinv::sbox::Properties`.

// docs/apn.md explains the method, which needs no table of the field. Two points at which the derivative has the same
// value are a *collision*, and most exponents have one among about sqrt(2^n/n) points. A *sieve* looks for one quickly,
// and *refutes* the exponent once that collision is confirmed. The few exponents that survive are decided by a theorem
// or by measurement.
//
// | Module | Job |
// |---|---|
// | `decide` | the verdict on one exponent |
// | `search` | all exponents: `classes` lists them, `plan` chooses the sieves, and `part` shares the work out |
// | `account` | counts the exponents apart from the search, to show that none was left out |
// | `sieve` | looks for a collision among the points of a `sample`, with the arithmetic of `kernel` and `logarithm` |
// | `collision` | looks for a collision with no set-up |
// | `confirm` | checks every collision, by arithmetic of its own |
// | `theorem` | what is known of an exponent without looking for a collision |
// | `odd` | planar and APN maps in odd characteristic |

mod account;
mod classes;
mod collision;
pub(crate) mod confirm;
mod decide;
mod kernel;
mod logarithm;
pub(crate) mod odd;
mod part;
mod plan;
mod sample;
mod search;
mod sieve;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod theorem;

pub use account::Account;
pub(crate) use confirm::Collision;
pub(crate) use decide::{ApnTest, Finding, Verdict};
pub use odd::search_odd;
pub use part::Part;
pub(crate) use search::Search;
pub use search::{Found, search};
