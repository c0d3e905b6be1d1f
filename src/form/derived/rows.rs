//! A formula is a table that gives the inverse for every value of the user's letter, and this file builds its rows.
//!
//! [`Formula::by_class`] makes one row for each residue class of the letter, and merges classes that agree. If the
//! classes are too many, [`Formula::in_general`] makes one *general* row for each branch, which gives the inverse as
//! (κ G + A)/R and leaves κ to its congruences. Either way a row is proved from the branch's threshold on, and is then
//! extended to the smaller k at which it turns out to hold. [`super::branch`] explains letter, branch and threshold.

use num_integer::Integer;
use num_traits::One;

use super::branch::{Branch, Finding, Proof};
use crate::number::{FailedCheck, Fraction, saturating_lcm};

/// The most residue classes that get rows of their own.
pub(super) const MAX_CLASSES: u64 = 256;

/// The longest modulus at which rows are checked, in bits.
const MAX_MODULUS_BITS: u64 = 1 << 18;

/// The most bits, in total, of all the moduli at which rows are checked. That is a few seconds' work.
const MAX_TOTAL_BITS: u64 = 1 << 26;

/// Rows are checked this many periods past the threshold. Two fix a linear degree, and the third tests it.
pub(super) const CHECKED_PERIODS: u64 = 3;

/// The inverse of an exponent for every value of the user's letter, as rows that each cover one residue class.
pub(crate) struct Formula {
    /// The user's letter is `stride · k` plus a branch's residue. A residue has no branch if a division, such as
    /// t/2, leaves a remainder there.
    pub(crate) stride: u64,
    pub(crate) branches: Vec<Branch>,
    /// Each row covers one class of the letter modulo this number, which is a multiple of the stride.
    pub(crate) modulus: u64,
    /// The rows, in order of their residues.
    pub(crate) rows: Vec<ClassRow>,
    /// From this value of the letter on, the exponent is never whole in [`Self::fractional_classes`].
    pub(crate) fractional_from: u64,
}

/// What a formula says of one residue class of the user's letter.
pub(crate) struct ClassRow {
    /// An index into [`Formula::branches`].
    pub(crate) branch: usize,
    /// The least value of the letter from which the row holds. Its residue is the row's class.
    pub(crate) from: u64,
    /// The inverse or the common factor. `None` in a general row, which leaves κ to its congruences.
    pub(crate) finding: Option<Finding>,
}

impl Formula {
    /// Makes one row for each class in which the exponent is a whole number. `periods` holds each branch's period.
    pub(super) fn by_class(stride: u64, branches: Vec<Branch>, periods: &[u64]) -> Result<Self, FailedCheck> {
        let mut findings_by_branch = Vec::new();
        for (branch, &period) in branches.iter().zip(periods) {
            findings_by_branch.push(findings_by_class(branch, period)?);
        }
        let classes = findings_by_branch.iter().map(|findings| findings.len() as u64).fold(1, saturating_lcm);

        let mut rows = Vec::new();
        let mut fractional_from = 0;
        for class in 0..classes {
            for (index, (branch, findings)) in branches.iter().zip(&findings_by_branch).enumerate() {
                let proved_from = branch.threshold().next_multiple_of(classes) + class;
                let letter_at = |k| stride * k + branch.residue;
                if let Some(finding) = &findings[class as usize % findings.len()] {
                    let first = extend_downward(proved_from, classes, |k| branch.holds(finding, k));
                    rows.push(ClassRow { branch: index, from: letter_at(first), finding: Some(finding.clone()) });
                } else {
                    // With p in its denominator, the exponent can be whole at a few small k of the class.
                    for k in (class..proved_from).step_by(classes as usize) {
                        if branch.is_whole_at(k) {
                            fractional_from = fractional_from.max(letter_at(k) + 1);
                        }
                    }
                }
            }
        }
        Ok(Self { stride, branches, modulus: stride * classes, rows, fractional_from })
    }

    /// Makes one general row for each branch, which leaves κ to its congruences. `None` if a branch has no identity.
    pub(super) fn in_general(stride: u64, branches: Vec<Branch>) -> Option<Self> {
        if branches.iter().any(|branch| matches!(branch.proof, Proof::Factor(..))) {
            return None;
        }
        let may_extend = is_affordable_in_general(&branches);
        let mut rows = Vec::with_capacity(branches.len());
        for (index, branch) in branches.iter().enumerate() {
            let mut first = branch.threshold();
            if may_extend {
                first = extend_downward(first, 1, |k| branch.holds_in_general(k));
            }
            rows.push(ClassRow { branch: index, from: stride * first + branch.residue, finding: None });
        }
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

    /// The residues of the letter, modulo the formula's modulus, at which the exponent is not a whole number. These
    /// have a branch but no row.
    pub(crate) fn fractional_classes(&self) -> Vec<u64> {
        let has_row = |residue| self.rows.iter().any(|row| row.from % self.modulus == residue);
        (0..self.modulus).filter(|&residue| self.branch_of(residue).is_some() && !has_row(residue)).collect()
    }
}

/// What holds in one class of k. `None` if the exponent is not a whole number there.
type ClassFinding = Option<Finding>;

/// A branch's finding for each class of k. The list's length is the least divisor of `period` that can serve as the
/// modulus of the classes.
fn findings_by_class(branch: &Branch, period: u64) -> Result<Vec<ClassFinding>, FailedCheck> {
    let start = branch.threshold().next_multiple_of(period);
    let mut findings = Vec::new();
    for class in 0..period {
        findings.push(branch.finding(start + class, period)?);
    }
    for classes in 1..findings.len() {
        if findings.len().is_multiple_of(classes)
            && let Some(fewer) = merged_modulo(&findings, classes)
        {
            return Ok(fewer);
        }
    }
    Ok(findings)
}

/// Merges the findings whose positions are congruent modulo `classes`. `None` if some of them do not merge.
fn merged_modulo(findings: &[ClassFinding], classes: usize) -> Option<Vec<ClassFinding>> {
    let mut fewer = Vec::new();
    for class in 0..classes {
        let mut so_far = findings[class].clone();
        for next in findings[class..].iter().step_by(classes) {
            so_far = merged(&so_far, next)?;
        }
        fewer.push(so_far);
    }
    Some(fewer)
}

/// One finding that is true of both classes, if there is any.
///
/// Equal findings merge, and constant factors merge into their gcd if that is above 1. Polynomial factors H/a and H/b
/// do not merge: each of a and b is all that H shares with the denominators of F and G in its class, so H/lcm(a, b) is
/// a fraction in one of the two classes.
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

/// The least k from which a row holds, given that it is proved from `proved_from` on. The search goes down in steps of
/// `step`, and stops at the first k that fails.
fn extend_downward(proved_from: u64, step: u64, holds: impl Fn(u64) -> bool) -> u64 {
    let mut first = proved_from;
    while first >= step && holds(first - step) {
        first -= step;
    }
    first
}

/// Whether the numbers are short enough to derive and check rows by class, with this period in k.
pub(super) fn is_affordable(branches: &[Branch], period: u64) -> bool {
    branches.iter().all(|branch| {
        let bits = branch.bits_at(branch.threshold() + CHECKED_PERIODS * period);
        // Fitting the degrees takes two more periods.
        let moduli = (branch.threshold() + (CHECKED_PERIODS + 2) * period) * branches.len() as u64;
        bits <= MAX_MODULUS_BITS && bits.saturating_mul(moduli) <= MAX_TOTAL_BITS
    })
}

/// Whether the numbers are short enough to try general rows, which are tried only up to the threshold.
pub(super) fn is_affordable_in_general(branches: &[Branch]) -> bool {
    is_affordable(branches, 0)
}
