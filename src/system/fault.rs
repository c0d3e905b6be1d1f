//! Lets a test plant a fault behind a check, to see the check fire. Only tests compile this file and its uses.
//!
//! A fault is planted for one thread by [`plant`], or for a whole process by the environment [`VARIABLE`].

use std::cell::Cell;

/// Names the fault of a process, as `Debug` writes it.
pub(crate) const VARIABLE: &str = "KINV_PLANTED_FAULT";

/// A fault that belongs to a field spares those below this n, so that a sweep has good rows before the bad one.
pub(crate) const FIRST_FAULTY_N: u64 = 13;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// A solver proposes a wrong inverse or a wrong common factor.
    Proposal,
    /// A digit of an inverse changes after the gate has proved it.
    ProvedDigit,
    /// A formula's row has a wrong κ.
    FormulaRow,
    /// A chain squares once too often.
    ChainStep,
    /// A point of a collision is wrong.
    Collision,
    /// A job of the search loses a verdict.
    LostVerdict,
    /// The known families become unknown ones. That is the only way to see what a discovery would do.
    NoTheorems,
}

thread_local! {
    static PLANTED: Cell<Option<Fault>> = {
        use Fault::*;
        let name = std::env::var(VARIABLE).unwrap_or_default();
        let all = [Proposal, ProvedDigit, FormulaRow, ChainStep, Collision, LostVerdict, NoTheorems];
        Cell::new(all.into_iter().find(|fault| format!("{fault:?}") == name))
    };
}

pub(crate) fn plant(fault: Option<Fault>) {
    PLANTED.set(fault);
}

impl Fault {
    pub(crate) fn is_planted(self) -> bool {
        PLANTED.get() == Some(self)
    }

    pub(crate) fn is_planted_at(self, n: impl Into<u64>) -> bool {
        self.is_planted() && n.into() >= FIRST_FAULTY_N
    }
}
