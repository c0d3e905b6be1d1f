//! What is said at most once in a run, however many rows it holds for.

use std::fmt;

/// A fact about how an answer was reached or is written. It changes neither the answer nor the exit status.
#[derive(Clone)]
pub enum Remark {
    /// An inexact `/` was taken modulo the modulus. The text says in which expression.
    Fraction(String),
    Fallback,
    NothingToCompare,
    OtherTerms,
    RoundedCount,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Fraction(text) => text,
            Self::Fallback => "no closed form covers this exponent, so it goes to the bigint fallback",
            Self::NothingToCompare => {
                "--cross-check has nothing to compare with a bigint answer; the carry check proves it"
            }
            Self::OtherTerms => {
                "carry goes with the digits of the reduced exponent, not with the terms as typed; carry-matrix has those"
            }
            Self::RoundedCount => "jq and JavaScript round a count above 2^53; --quote-numbers writes strings",
        })
    }
}
