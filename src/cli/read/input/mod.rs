//! Numbers and ranges as users write them.

mod expression;
mod literal;
mod range;
mod sum;

pub use expression::{MAX_LENGTH, evaluate, parse_count, parse_parameter};
pub use literal::{is_digits, parse_digits};
pub use range::{Progression, Selection, parse_window};

#[cfg(test)]
mod tests;
