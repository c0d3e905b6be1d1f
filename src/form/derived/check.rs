//! This file checks a finished formula before any of it is printed.
//!
//! Each branch's identity or factorisation is multiplied out. Each row is compared with whole numbers, from its first k
//! to a few periods past the threshold, beyond which the findings repeat. Each class without a row is tried over the
//! same range, to see that the exponent is not whole there. A failure is a bug in kinv.

use std::ops::Deref;

use num_integer::Integer;
use num_traits::Signed;

use super::Identity;
use super::branch::{Branch, Proof};
use super::rows::{CHECKED_PERIODS, ClassRow, Formula, MAX_CLASSES, is_affordable_in_general};
use crate::number::{FailedCheck, Fraction};

/// A formula that has passed its check, and cannot be changed afterwards. Only [`checked`] makes one.
pub(crate) struct CheckedFormula(Formula);

impl Deref for CheckedFormula {
    type Target = Formula;

    fn deref(&self) -> &Formula {
        &self.0
    }
}

const FALSE_PROOF: FailedCheck = FailedCheck("a formula's proof does not multiply out");
const FALSE_ROW: FailedCheck = FailedCheck("a row of a formula does not hold");
const MISSING_ROW: FailedCheck = FailedCheck("a formula has no row for a class with a whole exponent");

/// Checks the formula's proofs, its rows and the classes that it leaves out, in that order.
pub(super) fn checked(formula: Formula) -> Result<CheckedFormula, FailedCheck> {
    #[cfg(test)]
    let formula = tests::with_planted_fault(formula);
    if !formula.branches.iter().all(proof_holds) {
        return Err(FALSE_PROOF);
    }
    if !formula.rows.iter().all(|row| row_holds(&formula, row)) {
        return Err(FALSE_ROW);
    }
    if !formula.fractional_classes().into_iter().all(|residue| is_fractional(&formula, residue)) {
        return Err(MISSING_ROW);
    }
    Ok(CheckedFormula(formula))
}

/// Whether a branch's identity or factorisation multiplies out, with the denominators cleared.
fn proof_holds(Branch { f, g, proof, .. }: &Branch) -> bool {
    match proof {
        Proof::Identity(Identity { a, b, r }) => {
            let sum = &(a * &f.numerator).times(&g.denominator) + &(b * &g.numerator).times(&f.denominator);
            r.is_positive() && sum == (r * &f.denominator * &g.denominator).into()
        }
        Proof::Factor(common, [rest_of_f, rest_of_g]) => {
            let product = |rest: &Fraction| Fraction::new(common * &rest.numerator, rest.denominator.clone());
            product(rest_of_f) == *f && product(rest_of_g) == *g
        }
    }
}

/// Whether a row agrees with arithmetic on whole numbers: at each of its k below the threshold, where the proof does
/// not reach, and for a row with a finding also at a few periods of k above it, which stand for all the rest.
fn row_holds(formula: &Formula, row: &ClassRow) -> bool {
    let branch = &formula.branches[row.branch];
    let (first, residue) = row.from.div_rem(&formula.stride);
    if residue != branch.residue {
        return false;
    }
    match &row.finding {
        Some(finding) => holds_in_class(formula, branch, first, |k| branch.holds(finding, k)),
        None if is_affordable_in_general(&formula.branches) => {
            (first..=first.max(branch.threshold())).all(|k| branch.holds_in_general(k))
        }
        // The numbers are too long to try, so the row may claim only what the identity proves.
        None => matches!(branch.proof, Proof::Identity(_)) && first >= branch.threshold(),
    }
}

/// Whether the exponent is never whole in this class of the letter, from [`Formula::fractional_from`] on.
fn is_fractional(formula: &Formula, residue: u64) -> bool {
    let periods_skipped = formula.fractional_from.saturating_sub(residue).div_ceil(formula.modulus);
    let first = (residue + periods_skipped * formula.modulus) / formula.stride;
    formula.branch_of(residue).is_some_and(|branch| holds_in_class(formula, branch, first, |k| !branch.is_whole_at(k)))
}

/// Whether a claim is true at every k in the class of `first`, up to [`CHECKED_PERIODS`] periods past the threshold.
///
/// The period is the branch's own and not the formula's, which may be shorter: a merged row must hold in each class
/// that went into it.
fn holds_in_class(formula: &Formula, branch: &Branch, first: u64, claim: impl Fn(u64) -> bool) -> bool {
    let step = formula.modulus / formula.stride;
    let Some(period) = branch.period(MAX_CLASSES) else { return false };
    let end = first.max(branch.threshold()) + CHECKED_PERIODS * period.lcm(&step);
    (first..end).step_by(step as usize).all(claim)
}

#[cfg(test)]
mod tests {
    use super::super::branch::Finding;
    use super::*;
    use crate::number::Polynomial;

    pub(super) fn with_planted_fault(mut formula: Formula) -> Formula {
        if let Some(ClassRow { finding: Some(Finding::Inverse { kappa, .. }), .. }) = formula.rows.last_mut() {
            *kappa += u32::from(crate::system::fault::Fault::FormulaRow.is_planted());
        }
        formula
    }

    /// A polynomial in w over a denominator. The coefficients are lowest first.
    fn fraction(coefficients: &[i64], denominator: u64) -> Fraction {
        let terms = coefficients.iter().enumerate().map(|(power, &value)| Polynomial::term(value.into(), power));
        Fraction::new(terms.fold(Polynomial::default(), |sum, term| &sum + &term), denominator)
    }

    fn by_class(exponent: Fraction, n: (u64, i64)) -> Formula {
        let branch = Branch::new(None, 0, n, exponent);
        let period = branch.period(MAX_CLASSES).unwrap();
        Formula::by_class(1, vec![branch], &[period]).unwrap()
    }

    fn in_general(exponent: Fraction, n: (u64, i64)) -> Formula {
        Formula::in_general(1, vec![Branch::new(None, 0, n, exponent)]).unwrap()
    }

    /// 2^k + 3 with n = 2k + 1, which has an identity.
    fn welch() -> Formula {
        by_class(fraction(&[3, 1], 1), (2, 1))
    }

    /// (4^k - 1)/3 with n = k, whose common factor is (2^k - 1)/3 for even k and 2^k - 1 for odd k.
    fn with_common_factor() -> Formula {
        by_class(fraction(&[-1, 0, 1], 3), (1, 0))
    }

    /// Asserts that the formula passes as it is built, and fails with `expected` once `fault` has changed it.
    fn assert_caught(build: impl Fn() -> Formula, expected: FailedCheck, fault: impl FnOnce(&mut Formula)) {
        assert_eq!(checked(build()).err(), None);
        let mut formula = build();
        fault(&mut formula);
        assert_eq!(checked(formula).err(), Some(expected));
    }

    #[test]
    fn a_false_identity_is_caught() {
        // No listed row depends on B.
        assert_caught(welch, FALSE_PROOF, |formula| {
            let Proof::Identity(identity) = &mut formula.branches[0].proof else { panic!("an identity") };
            identity.b = &identity.b + &1.into();
        });
    }

    #[test]
    fn a_false_factorisation_is_caught() {
        for side in 0..2 {
            assert_caught(with_common_factor, FALSE_PROOF, |formula| {
                let Proof::Factor(_, rests) = &mut formula.branches[0].proof else { panic!("a factorisation") };
                rests[side].denominator *= 5;
            });
        }
    }

    #[test]
    fn a_false_inverse_or_degree_is_caught() {
        assert_caught(welch, FALSE_ROW, |formula| {
            let Some(Finding::Inverse { kappa, .. }) = &mut formula.rows[1].finding else { panic!("an inverse") };
            *kappa += 17;
        });
        assert_caught(welch, FALSE_ROW, |formula| {
            let Some(Finding::Inverse { degree, .. }) = &mut formula.rows[1].finding else { panic!("an inverse") };
            degree.numerator = &degree.numerator + &1.into();
        });
    }

    #[test]
    fn a_row_that_starts_too_early_is_caught() {
        assert_caught(with_common_factor, FALSE_ROW, |formula| formula.rows[0].from -= formula.modulus);
    }

    #[test]
    fn a_merged_row_is_tried_in_every_class_that_went_into_it() {
        // For (2^(5k) - 1)/31, the factor 2^k - 1 is right unless 5 divides k.
        let build = || by_class(fraction(&[-1, 0, 0, 0, 0, 1], 31), (1, 0));
        assert_caught(build, FALSE_ROW, |formula| {
            let from = formula.branches[0].threshold().next_multiple_of(5) + 1;
            formula.rows = vec![ClassRow { branch: 0, from, finding: Some(Finding::Factor(fraction(&[-1, 1], 1))) }];
            formula.modulus = 1;
        });
    }

    #[test]
    fn a_row_in_the_class_of_another_branch_is_caught() {
        let build = || Formula::in_general(2, vec![Branch::new(None, 0, (2, 1), fraction(&[3, 1], 1))]).unwrap();
        assert_caught(build, FALSE_ROW, |formula| formula.rows[0].from += 1);
    }

    #[test]
    fn a_general_row_that_starts_too_early_is_caught() {
        let short = || in_general(fraction(&[22, 1], 1), (2, 1));
        assert_caught(short, FALSE_ROW, |formula| formula.rows[0].from -= 1);
        let too_long_to_try = || in_general(fraction(&[1 << 40, 1], 1), (64, 1));
        assert!(!is_affordable_in_general(&too_long_to_try().branches));
        assert_caught(too_long_to_try, FALSE_ROW, |formula| formula.rows[0].from -= 1);
    }

    #[test]
    fn a_whole_exponent_in_a_class_without_a_row_is_caught() {
        assert_caught(welch, MISSING_ROW, |formula| formula.rows.truncate(7));
        // (2^k + 2)/4 is whole at k = 1 alone.
        assert_caught(|| by_class(fraction(&[2, 1], 4), (2, 1)), MISSING_ROW, |formula| formula.fractional_from -= 1);
    }

    #[test]
    fn an_identity_that_gives_no_inverse_is_an_error_before_any_row() {
        let mut branch = Branch::new(None, 0, (2, 1), fraction(&[3, 1], 1));
        let Proof::Identity(identity) = &mut branch.proof else { panic!("an identity") };
        identity.a = &identity.a + &1.into();
        assert!(Formula::by_class(1, vec![branch], &[8]).is_err());
    }
}
