//! This solver recognises an exponent that is given by its value, but is a polynomial in w = 2^k for k = ⌊n/m⌋.
//!
//! Such an exponent has few signed terms. Counted from the lowest term, their positions lie close to multiples of n/m.
//! The solver picks the m for which they lie closest, reads off the polynomial, and leaves the inverse to
//! [`super::derived`].

use super::derived::polynomial_exponent::{Monomial, PolynomialExponent, max_divisor_bits};
use super::{Candidate, Case, Proposal, Witness, case, require_memory_for_form};
use crate::number::{CommonFactor, Exponent, sub_mod};
use crate::pattern::Shape;
use crate::system::Limit;

/// The largest m of n = mk + c that is tried.
const MAX_M: u64 = 32;

/// The most signed terms that are looked at. A carry can be as large as their number, and must fit an `i8`.
const MAX_TERMS: usize = 100;

static DERIVED: Case = case!("derived", "a polynomial identity", ["F"] " is a polynomial in " ["w"]);

/// Proposes an inverse or a common factor. `None` if the exponent is no polynomial in 2^k, or if it has an inverse
/// whose digits are out of reach: R is too long, or the period is too long to write out and check.
pub(crate) fn propose(exponent: &Exponent) -> Result<Option<Proposal>, Limit> {
    let Some(polynomial) = as_polynomial(exponent) else { return Ok(None) };
    let invertible = match polynomial.derive(exponent.n) {
        Ok(invertible) => invertible,
        Err(factor) => return Ok(Some(Err(factor))),
    };
    let Some(digits) = invertible.digits_to_write(exponent) else { return Ok(None) };
    require_memory_for_form(digits)?;
    let candidate = Candidate::Form(invertible.form(&DERIVED, exponent), Shape::natural(exponent.n));
    Ok(Some(Ok(candidate)))
}

/// Decides whether there is an inverse, without making its digits. `None` if the exponent is no polynomial in 2^k.
pub(crate) fn verdict(exponent: &Exponent) -> Option<Result<Witness, CommonFactor>> {
    Some(as_polynomial(exponent)?.derive(exponent.n).map(|invertible| invertible.witness(exponent.n)))
}

/// Writes the exponent as 2^shift · F(w) for a polynomial F with short coefficients, if some m allows that.
fn as_polynomial(exponent: &Exponent) -> Option<PolynomialExponent> {
    if exponent.term_count() > MAX_TERMS {
        return None;
    }
    let n = exponent.n;
    let terms = exponent.terms();
    let lowest_term = terms.last()?.shift % n;
    let positions: Vec<u64> = terms.iter().map(|term| sub_mod(term.shift % n, lowest_term, n)).collect();
    let m = best_m(&positions, n)?;

    // An offset may be negative, but a coefficient must be whole. So the least offset goes into the shift.
    let placed: Vec<(u64, i64)> = positions.iter().map(|&position| power_and_offset(position, n, m)).collect();
    let least_offset = placed.iter().map(|&(_, offset)| offset).min()?;
    let mut monomials = Vec::with_capacity(terms.len());
    for (term, (power, offset)) in terms.iter().zip(placed) {
        monomials.push(Monomial { sign: term.sign, offset: offset.abs_diff(least_offset), power });
    }
    let shift = sub_mod(lowest_term, least_offset.unsigned_abs(), n);
    Some(PolynomialExponent::new(m, n % m, shift, &monomials))
}

/// The m with the least [`spread`], and the smallest such m. `None` if the spread is too wide for every m.
fn best_m(positions: &[u64], n: u64) -> Option<u64> {
    let spreads = (2..=MAX_M.min(n / 4)).filter_map(|m| Some((spread(positions, n, m)?, m)));
    spreads.min().map(|(_, m)| m)
}

/// Writes 2^position as w^power · 2^offset modulo 2^n - 1, with the nearest power of w = 2^⌊n/m⌋. A position just below
/// n counts as just below 0.
fn power_and_offset(position: u64, n: u64, m: u64) -> (u64, i64) {
    let power = nearest_multiple(position, n, m);
    if power == m { (0, position as i64 - n as i64) } else { (power, position as i64 - (power * (n / m)) as i64) }
}

/// The j for which j · n/m is closest to the position.
fn nearest_multiple(position: u64, n: u64, m: u64) -> u64 {
    ((u128::from(position) * u128::from(m) + u128::from(n / 2)) / u128::from(n)) as u64
}

/// How far the positions stray from the multiples of n/m: m times the width of the band in which they lie. `None` if
/// that is too wide.
///
/// The constant R of the polynomial's identity has about as many bits as the spread, and the cost of the inverse grows
/// with R.
fn spread(positions: &[u64], n: u64, m: u64) -> Option<i128> {
    let widest = i128::from((2 * max_divisor_bits(n)).min(n / 2));
    let mut low = 0;
    let mut high = 0;
    for &position in positions {
        let nearest = i128::from(nearest_multiple(position, n, m));
        let distance = i128::from(position) * i128::from(m) - nearest * i128::from(n);
        low = distance.min(low);
        high = distance.max(high);
        if high - low > widest {
            return None;
        }
    }
    Some(high - low)
}
