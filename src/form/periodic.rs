//! A small odd exponent l, its negative, or a cyclic shift of either.
//!
//! With k = (1 - 2^n)^-1 mod l, the inverse is (k (2^n - 1) + 1) / l: the first n binary digits
//! of k/l, which repeat with the order of 2 modulo l. Kyureghyan and Suder, *On inversion in
//! Z_{2^n-1}*, determined the inverses of a fixed exponent.

use num_traits::ToPrimitive;

use super::{Case, ClosedForm, case, quotient};
use crate::number::{Exponent, MAX_PERIOD, Obstruction, add_mod, gcd_and_inverse, mul_mod, pow_mod, sub_mod};

const SOURCE: &str = "the period of a fraction";
static POSITIVE: Case = case!("period", SOURCE,
    ["l = q * 2^h"] " with " ["q"] " odd, so the inverse is " ["2^(-h) * (k(2^n - 1) + 1)/q"] ", of period " ["p"]);
static NEGATIVE: Case = case!("period", SOURCE,
    ["l = -q * 2^h"] " with " ["q"] " odd, so the inverse is " ["2^(-h) * (k(2^n - 1) - 1)/q"] ", of period " ["p"]);

const SMALL_BITS: u64 = 63;

/// `None` if the exponent is not small, or its period is too long.
pub(crate) fn invert_small(exponent: &Exponent) -> Result<Option<ClosedForm>, Obstruction> {
    let n = exponent.n;
    let shortest = exponent.reduced().shortest_form();
    if shortest.magnitude.bits() == 0 {
        return Err(Obstruction::of_zero(n));
    }
    let small = (shortest.magnitude.bits() <= SMALL_BITS).then(|| shortest.magnitude.value().ok()?.to_u64());
    let Some(q) = small.flatten() else { return Ok(None) };

    let (common, inverse) = gcd_and_inverse(sub_mod(1 % q, pow_mod(2, n, q), q), q);
    if common > 1 {
        return Err(Obstruction::computed(common.into()));
    }
    let Some(period) = order_of_two(q) else { return Ok(None) };
    let (case, k, last) =
        if shortest.negative { (&NEGATIVE, q - inverse % q, -1) } else { (&POSITIVE, inverse % q, 1) };
    let digits = quotient(n, k as i64, &[(last, 0)], q).rotated(shortest.shift);
    let parameters = [("q", q), ("h", shortest.shift), ("k", k), ("p", period)];
    Ok(Some(ClosedForm::natural(case, &exponent.terms, digits).with(&parameters)))
}

/// The order of 2 modulo an odd q, if it is at most [`MAX_PERIOD`]: baby steps, giant steps.
fn order_of_two(q: u64) -> Option<u64> {
    let stride = MAX_PERIOD.isqrt();
    let mut baby_steps = Vec::new();
    let mut power = 1 % q;
    for exponent in 0..stride {
        baby_steps.push((power, exponent));
        power = add_mod(power, power, q);
        if power == 1 % q {
            return Some(exponent + 1);
        }
    }
    baby_steps.sort_unstable();
    let giant_steps = std::iter::successors(Some(power), |&giant| Some(mul_mod(giant, power, q)));
    (1..=stride).zip(giant_steps).find_map(|(count, giant)| {
        let found = baby_steps.binary_search_by_key(&giant, |&(power, _)| power).ok()?;
        Some(count * stride - baby_steps[found].1)
    })
}
