//! Numbers and ranges as users write them.

mod expression;
mod literal;
mod range;
mod sum;

pub use expression::{MAX_LENGTH, evaluate, parse_count};
pub use literal::parse_digits;
pub use range::{Progression, Selection, parse_window};

#[cfg(test)]
pub mod tests;
