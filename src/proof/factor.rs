//! Checks a claim that an exponent and 2^n - 1 have a common factor, or that they have none.
//!
//! The numbers are held by their few terms where they can be, so neither check has to write out n digits.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::violation::{Violation, require};
use crate::form::Witness;
use crate::number::{CommonFactor, Exponent, Factor, Residue, Term, Word, pieces, times_terms};

/// Whether the factor is above 1, and divides the exponent and the modulus.
///
/// The claim names a period P, which is n by default. P must divide n, so that 2^P - 1 divides the modulus. It is then
/// enough that the factor divides both 2^P - 1 and the exponent reduced modulo 2^P - 1.
pub(super) fn divides_both(common: &CommonFactor, exponent: &Exponent) -> bool {
    let period = common.period.unwrap_or(exponent.n);
    if period == 0 || !exponent.n.is_multiple_of(period) {
        return false;
    }
    // The same test follows three times: in double words, for an exponent that is held as digits, and by terms.
    if let Factor::Number(factor) = &common.factor
        && let (Some(factor), Some(folded)) = (factor.to_u128(), folded_into_word(exponent, period))
    {
        return factor > 1 && folded.modulus().is_multiple_of(factor) && folded.value.is_multiple_of(factor);
    }
    if let (Factor::Number(factor), Some(dense)) = (&common.factor, exponent.dense()) {
        return *factor > BigUint::ONE
            && is_multiple(&Residue::all_ones(period), factor)
            && dense.value.is_multiple_of(factor);
    }
    let numbers = [Residue::all_ones(period), Residue::of_terms(exponent.terms(), period)];
    match &common.factor {
        Factor::Number(factor) => *factor > BigUint::ONE && numbers.iter().all(|number| is_multiple(number, factor)),
        Factor::Sparse { terms, times } => divides_each(terms, times, &numbers),
    }
}

/// The exponent modulo 2^period - 1, if that modulus fits a double word.
fn folded_into_word(exponent: &Exponent, period: u64) -> Option<Word> {
    if period == exponent.n { exponent.word() } else { Word::of_terms(exponent.terms(), period) }
}

/// Whether the factor is not 0 and divides the number.
fn is_multiple(number: &Residue, factor: &BigUint) -> bool {
    !factor.is_zero() && number.remainder(factor).is_zero()
}

/// Whether `times` · Σ `terms` is above 1 and divides each number.
///
/// Each number is first divided by Σ `terms`, which leaves a quotient with few terms, and that quotient by `times`.
fn divides_each(terms: &[Term], times: &BigUint, numbers: &[Residue]) -> bool {
    // The terms must descend from a positive one. Their sum is then positive, and below the modulus of `sparse`.
    let is_descending = terms.is_sorted_by(|higher, lower| higher.shift > lower.shift);
    let Some(highest) = terms.first().filter(|highest| is_descending && highest.sign > 0) else { return false };
    let sparse = Residue::of_terms(terms, highest.shift + 2);
    let divides = |number: &Residue| number.exact_quotient(&sparse).is_some_and(|rest| is_multiple(&rest, times));
    (sparse.bits() > 1 || *times > BigUint::ONE) && numbers.iter().all(divides)
}

/// Proves that the exponent and 2^n - 1 have no common factor.
///
/// The witness claims that multiplier · exponent ≡ value, and that is checked first. Any common factor then divides the
/// short value, so the gcd can be taken modulo the value.
pub(super) fn check_coprime(Witness { multiplier, value }: &Witness, exponent: &Exponent) -> Result<(), Violation> {
    let n = exponent.n;
    let product = Residue::from_sum(times_terms(multiplier, exponent.terms()), n);
    require(!value.is_zero() && product == Residue::from_sum(pieces(1, value, 0), n), Violation::Exponent)?;
    let common = value.gcd(&exponent.reduced().remainder(value)).gcd(&Residue::all_ones(n).remainder(value));
    require(common.is_one(), Violation::Factor)
}
