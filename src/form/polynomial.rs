//! An exponent that is given by its value, and turns out to be a polynomial in 2^k for a k near n/m.
//!
//! Its few terms then lie close to multiples of n/m, counted from the lowest term.

use super::derived::polynomial_exponent::{Monomial, PolynomialExponent, max_divisor_bits};
use super::{Candidate, Case, Proposal, Witness, case, require_memory_for_runs};
use crate::number::{CommonFactor, Exponent, Limit, sub_mod};
use crate::pattern::Shape;

/// The largest m that is looked for.
const MAX_M: u64 = 32;

/// The most signed terms that are looked at. A carry can be as large as their number, and must fit an `i8`.
const MAX_TERMS: usize = 100;

static DERIVED: Case = case!("derived", "a polynomial identity", ["F"] " is a polynomial in " ["w"]);

/// `None` if the exponent is no such polynomial, or if it has an inverse whose period is too long.
pub(crate) fn propose(exponent: &Exponent) -> Result<Option<Proposal>, Limit> {
    let invertible = match find_tie(exponent).map(|tie| tie.derive(exponent.n)) {
        Some(Ok(invertible)) => invertible,
        Some(Err(factor)) => return Ok(Some(Err(factor))),
        None => return Ok(None),
    };
    let Some(digits) = invertible.digits_to_write(exponent) else { return Ok(None) };
    require_memory_for_runs(digits)?;
    Ok(Some(Ok(Candidate::Form(invertible.form(&DERIVED, exponent), Shape::natural(exponent.n)))))
}

/// Whether such an exponent has an inverse, however long its period.
pub(crate) fn verdict(exponent: &Exponent) -> Option<Result<Witness, CommonFactor>> {
    Some(find_tie(exponent)?.derive(exponent.n).map(|invertible| invertible.witness(exponent.n)))
}

fn find_tie(exponent: &Exponent) -> Option<PolynomialExponent> {
    if exponent.term_count() > MAX_TERMS {
        return None;
    }
    let (n, terms) = (exponent.n, exponent.terms());
    let lowest_term = terms.last()?.shift % n;
    let positions: Vec<u64> = terms.iter().map(|term| sub_mod(term.shift % n, lowest_term, n)).collect();
    let (_, m) = (2..=MAX_M.min(n / 4)).filter_map(|m| Some((spread(&positions, n, m)?, m))).min()?;

    // Each term is w^power times 2^offset. The offsets may be negative until the least is taken out as a shift.
    let k = n / m;
    let power_and_offset = |&position: &u64| match nearest_multiple(position, n, m) {
        power if power == m => (0, position as i64 - n as i64),
        power => (power, position as i64 - (power * k) as i64),
    };
    let placed: Vec<(u64, i64)> = positions.iter().map(power_and_offset).collect();
    let least_offset = placed.iter().map(|&(_, offset)| offset).min()?;
    let monomials: Vec<Monomial> = terms
        .iter()
        .zip(placed)
        .map(|(term, (power, offset))| (term.sign, offset.abs_diff(least_offset), power))
        .collect();
    Some(PolynomialExponent::new(m, n % m, sub_mod(lowest_term, least_offset.unsigned_abs(), n), &monomials))
}

/// The j for which j · n/m is closest to the position.
fn nearest_multiple(position: u64, n: u64, m: u64) -> u64 {
    ((u128::from(position) * u128::from(m) + u128::from(n / 2)) / u128::from(n)) as u64
}

/// m times the width of the band around the multiples of n/m in which the positions lie, unless it is too wide.
/// The constant R of the polynomial's identity has about that many bits.
fn spread(positions: &[u64], n: u64, m: u64) -> Option<i128> {
    let widest = i128::from((2 * max_divisor_bits(n)).min(n / 2));
    let (mut low, mut high) = (0, 0);
    for &position in positions {
        let nearest = i128::from(nearest_multiple(position, n, m));
        let distance = i128::from(position) * i128::from(m) - nearest * i128::from(n);
        (low, high) = (distance.min(low), distance.max(high));
        if high - low > widest {
            return None;
        }
    }
    Some(high - low)
}
