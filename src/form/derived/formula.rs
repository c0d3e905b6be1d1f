//! This file makes a formula: it chooses the kind of rows, has them built, and has them checked.
//!
//! A formula lists each residue class of the user's letter if the classes are few enough and the numbers short enough
//! to check. Otherwise it has general rows, which leave κ to its congruences. [`super::rows`] builds both kinds.

use super::branch::Branch;
use super::check::{CheckedFormula, checked};
use super::rows::{MAX_CLASSES, is_affordable};
use crate::number::{FailedCheck, saturating_lcm};

pub(crate) use super::rows::{ClassRow, Formula};

/// Builds and checks the formula for these branches. `None` if the classes are too many to list and a branch shares a
/// polynomial factor with the modulus, since a general row cannot state such a factor.
pub(crate) fn derive(stride: u64, branches: Vec<Branch>) -> Result<Option<CheckedFormula>, FailedCheck> {
    let formula = match listable_periods(stride, &branches) {
        Some(periods) => Some(Formula::by_class(stride, branches, &periods)?),
        None => Formula::in_general(stride, branches),
    };
    formula.map(checked).transpose()
}

/// The period of each branch. `None` if the classes are too many to list or to check.
fn listable_periods(stride: u64, branches: &[Branch]) -> Option<Vec<u64>> {
    let periods: Vec<u64> = branches.iter().map(|branch| branch.period(MAX_CLASSES)).collect::<Option<_>>()?;
    let classes = periods.iter().copied().fold(1, saturating_lcm);
    (classes <= MAX_CLASSES / stride && is_affordable(branches, classes)).then_some(periods)
}
