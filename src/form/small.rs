//! A small exponent, or a cyclic shift of one or of its negative, in machine words.
//!
//! This is the derivation of `derived` for a constant F = q, where A = 1 and R = q. It needs no polynomials, and
//! its digits are never written out as runs, however long their period.

use num_traits::ToPrimitive;

use crate::number::{
    Exponent, MAX_PERIOD, Obstruction, Residue, ShortestForm, Word, add_mod, gcd_and_inverse, order_of_two, pow_mod,
    sub_mod,
};
use crate::pattern::Reciprocal;

/// The most signed terms of a small exponent.
pub(crate) const MAX_SMALL_TERMS: usize = 35;

/// `None` unless the exponent is ±q · 2^h for an odd q from 3 to 2^63.
pub(crate) fn reciprocal(exponent: &Exponent, word: Option<Word>) -> Result<Option<Reciprocal>, Obstruction> {
    let n = exponent.n;
    let (negative, magnitude, shift) = match word.filter(|_| n <= 64) {
        Some(word) if word.value >> 63 == 0 => (false, word.value as u64, 0),
        Some(word) => (true, word.negated().value as u64, 0),
        None if exponent.terms.len() > MAX_SMALL_TERMS => return Ok(None),
        None => {
            let residue = exponent.reduced();
            let ShortestForm { negative, magnitude, shift } = residue.shortest_form();
            let Some(q) = (magnitude.bits() < 64).then(|| magnitude.value().ok()?.to_i64()).flatten() else {
                return Ok(None);
            };
            assert_eq!(
                Residue::from_sum([(if negative { -q } else { q }, shift)], n),
                residue,
                "a shift changed the exponent"
            );
            (negative, q as u64, shift)
        }
    };
    let twos = magnitude.trailing_zeros() % 64;
    let q @ 3.. = magnitude >> twos else { return Ok(None) };
    let (common, kappa) = gcd_and_inverse(sub_mod(1, pow_mod(2, n, q), q), q);
    if common > 1 {
        return Err(Obstruction::computed(common.into()));
    }
    // Up to the cap, all n digits are quicker to make than a long period is to find.
    let doublings = std::iter::successors(Some(2), |&power| Some(add_mod(power, power, q)));
    let short_period =
        || (1..=(n / 64).min(1024)).zip(doublings).find(|&(_, power)| power == 1).map(|(period, _)| period);
    let period = if n > MAX_PERIOD || is_sparse(exponent, q) { order_of_two(q) } else { short_period() };
    Ok(Some(Reciprocal { n, q, kappa, shift: shift + u64::from(twos), negative, period }))
}

/// Whether a family or a polynomial may give it a better form than a period past the cap.
pub(crate) fn is_sparse(exponent: &Exponent, q: u64) -> bool {
    exponent.n > 64 && exponent.terms.len() <= 6 && q > MAX_PERIOD + 1
}
