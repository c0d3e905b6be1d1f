//! The inverse for every k: one row for each residue class.

use num_integer::Integer;
use num_traits::One;

use super::branch::{Branch, Finding, Proof};
use super::check::{CheckedFormula, checked};
use crate::number::{FailedCheck, Fraction, saturating_lcm};

/// The most classes that get rows of their own.
pub(crate) const MAX_CLASSES: u64 = 256;

/// The longest modulus at which rows are checked, in bits.
const MAX_MODULUS_BITS: u64 = 1 << 18;

/// The most bits of all the moduli at which rows are checked: a few seconds' work.
const MAX_TOTAL_BITS: u64 = 1 << 26;

/// Rows are checked this many periods past the threshold. Two fix a linear degree, and the third tests it.
pub(super) const CHECKED_PERIODS: u64 = 3;

pub(crate) struct Formula {
    /// The user's letter is `stride · k` plus a branch's residue. A residue has no branch if a division, such as
    /// t/2, leaves a remainder there.
    pub(crate) stride: u64,
    pub(crate) branches: Vec<Branch>,
    /// Of the classes of the user's letter.
    pub(crate) modulus: u64,
    /// In order of their residues.
    pub(crate) rows: Vec<Row>,
    /// From this value of the letter on, the exponent is never whole in [`Self::fractional_classes`].
    pub(crate) fractional_from: u64,
}

pub(crate) struct Row {
    pub(crate) branch: usize,
    /// The least value of the user's letter from which the row holds.
    pub(crate) from: u64,
    /// `None` where the classes are too many, and κ is left to its congruences.
    pub(crate) finding: Option<Finding>,
}

/// What holds in one class of k. `None` if the exponent is not a whole number there.
type ClassFinding = Option<Finding>;

/// One finding that is true of both classes, if there is any.
///
/// Constant factors merge into their gcd. Polynomial factors H/a and H/b do not merge: each denominator is all that
/// H shares with the exponent's in its class, so H/lcm(a, b) is a fraction in one of the two.
fn merged(first: &ClassFinding, second: &ClassFinding) -> Option<ClassFinding> {
    let is_constant = |factor: &Fraction| factor.numerator.degree() == 0;
    match (first, second) {
        _ if first == second => Some(first.clone()),
        (Some(Finding::Factor(a)), Some(Finding::Factor(b))) if is_constant(a) && is_constant(b) => {
            let common = a.numerator.leading().gcd(&b.numerator.leading());
            (!common.is_one()).then(|| Some(Finding::Factor(Fraction::new(common.into(), 1))))
        }
        _ => None,
    }
}

/// The findings for each k modulo the least period that serves.
fn findings(branch: &Branch, period: u64) -> Result<Vec<ClassFinding>, FailedCheck> {
    let start = branch.threshold().next_multiple_of(period);
    let all = (0..period).map(|class| branch.finding(start + class, period)).collect::<Result<Vec<_>, _>>()?;
    let folded = |shorter: usize| {
        let class = |first: usize| {
            all[first..].iter().step_by(shorter).try_fold(all[first].clone(), |so_far, next| merged(&so_far, next))
        };
        (0..shorter).map(class).collect::<Option<Vec<_>>>()
    };
    Ok((1..all.len()).filter(|&shorter| all.len().is_multiple_of(shorter)).find_map(folded).unwrap_or(all))
}

/// How far a row that is proved from `proved` on extends downward, in steps.
fn first_holding(proved: u64, step: u64, holds: impl Fn(u64) -> bool) -> u64 {
    let below = std::iter::successors(proved.checked_sub(step), |k| k.checked_sub(step));
    below.take_while(|&k| holds(k)).last().unwrap_or(proved)
}

/// Whether the numbers are short enough to derive and check rows with this period. A period of 0 stands for
/// rows that leave κ to its congruences, which are checked only up to the threshold.
pub(super) fn is_affordable(branches: &[Branch], period: u64) -> bool {
    branches.iter().all(|branch| {
        let bits = branch.bits_at(branch.threshold() + CHECKED_PERIODS * period);
        // Fitting the degrees takes two more periods.
        let moduli = (branch.threshold() + (CHECKED_PERIODS + 2) * period) * branches.len() as u64;
        bits <= MAX_MODULUS_BITS && bits.saturating_mul(moduli) <= MAX_TOTAL_BITS
    })
}

/// The period of each branch, unless the classes are too many to list or to check.
fn listable_periods(stride: u64, branches: &[Branch]) -> Option<Vec<u64>> {
    let periods: Vec<u64> = branches.iter().map(|branch| branch.period(MAX_CLASSES)).collect::<Option<_>>()?;
    let classes = periods.iter().copied().fold(1, saturating_lcm);
    (classes <= MAX_CLASSES / stride && is_affordable(branches, classes)).then_some(periods)
}

/// The formula for these branches, checked. `None` for a common factor whose classes are too many.
pub(crate) fn derive(stride: u64, branches: Vec<Branch>) -> Result<Option<CheckedFormula>, FailedCheck> {
    let formula = match listable_periods(stride, &branches) {
        Some(periods) => Some(Formula::by_class(stride, branches, &periods)?),
        None => Formula::in_general(stride, branches),
    };
    formula.map(checked).transpose()
}

impl Formula {
    /// One row for each class in which the exponent is a whole number.
    pub(super) fn by_class(stride: u64, branches: Vec<Branch>, periods: &[u64]) -> Result<Self, FailedCheck> {
        let found = branches.iter().zip(periods).map(|(branch, &period)| findings(branch, period));
        let found = found.collect::<Result<Vec<_>, _>>()?;
        let classes = found.iter().map(|findings| findings.len() as u64).fold(1, saturating_lcm);
        let mut rows = Vec::new();
        let mut fractional_from = 0;
        for class in 0..classes {
            for (index, (branch, findings)) in branches.iter().zip(&found).enumerate() {
                let proved = branch.threshold().next_multiple_of(classes) + class;
                let letter_at = |k| stride * k + branch.residue;
                if let Some(finding) = &findings[class as usize % findings.len()] {
                    let from = letter_at(first_holding(proved, classes, |k| branch.holds(finding, k)));
                    rows.push(Row { branch: index, from, finding: Some(finding.clone()) });
                } else {
                    // With p in its denominator, the exponent can be whole at a few small k of the class.
                    let whole = (class..proved).step_by(classes as usize).filter(|&k| branch.is_whole_at(k));
                    fractional_from = whole.map(|k| letter_at(k) + 1).fold(fractional_from, u64::max);
                }
            }
        }
        Ok(Self { stride, branches, modulus: stride * classes, rows, fractional_from })
    }

    /// One row for each branch, which leaves κ to its congruences. `None` if a branch has no identity.
    pub(super) fn in_general(stride: u64, branches: Vec<Branch>) -> Option<Self> {
        if branches.iter().any(|branch| matches!(branch.proof, Proof::Factor(..))) {
            return None;
        }
        let may_search = is_affordable(&branches, 0);
        let row = |(index, branch): (usize, &Branch)| {
            let proved = branch.threshold();
            let first = if may_search { first_holding(proved, 1, |k| branch.holds_in_general(k)) } else { proved };
            Row { branch: index, from: stride * first + branch.residue, finding: None }
        };
        let rows = branches.iter().enumerate().map(row).collect();
        Some(Self { stride, branches, modulus: stride, rows, fractional_from: 0 })
    }

    /// The branch that a value of the letter belongs to.
    pub(super) fn branch_of(&self, letter: u64) -> Option<&Branch> {
        self.branches.iter().find(|branch| branch.residue == letter % self.stride)
    }

    /// The residues of the letter, modulo the stride, at which a division such as t/2 leaves a remainder.
    pub(crate) fn inexact_classes(&self) -> Vec<u64> {
        (0..self.stride).filter(|&residue| self.branch_of(residue).is_none()).collect()
    }

    /// The residues of the letter, modulo the formula's modulus, that have a branch but no row.
    pub(crate) fn fractional_classes(&self) -> Vec<u64> {
        let has_row = |residue| self.rows.iter().any(|row| row.from % self.modulus == residue);
        (0..self.modulus).filter(|&residue| self.branch_of(residue).is_some() && !has_row(residue)).collect()
    }
}
