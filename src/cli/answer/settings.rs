//! The options that say how queries are answered, as opposed to how the answers are written.

use std::ops::Range;

use super::{Fields, Filter, Needs};
use crate::chain::Goal;
use crate::query::Method;

/// The most digits, and the most rows, that one call streams.
pub const MAX_STREAMED: u64 = 1 << 40;

/// The way out where `--cross-check` is past its limit.
pub const WITHOUT_CROSS_CHECK: &str = "drop it, or use --verify, which works at any n";

/// The checks that are asked for, besides the proof. What ran is in [`crate::query::AnyInverse::checks`].
#[derive(Clone, Copy)]
pub struct Checks {
    /// `--cross-check`.
    pub bigint: bool,
    /// `--verify`.
    pub product: bool,
}

/// How queries are to be answered.
pub struct Settings {
    /// `--method`. `None` is auto.
    pub method: Option<Method>,
    pub checks: Checks,
    /// `--bits`.
    pub bits: Option<Range<u64>>,
    /// `--only`.
    pub only: Option<Filter>,
    /// The search for a chain, with `--square-cost`.
    pub chain_goal: Goal,
}

impl Settings {
    /// Whether a row with these fields may have to look at the map on the whole field.
    pub fn may_measure(&self, fields: &Fields) -> bool {
        self.only.is_some_and(Filter::may_measure) || fields.need(Needs::MEASURE | Needs::MAY_MEASURE)
    }

    /// The positions to print of a number with `n` digits: those of `--bits`, or else all.
    pub fn window(&self, n: u64) -> Range<u64> {
        self.bits.clone().unwrap_or(0..n)
    }
}
