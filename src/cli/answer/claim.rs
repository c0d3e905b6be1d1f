//! Whether a claimed inverse is right, and if not, whether it has one of the usual mistakes.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow};

use super::glimpse::MAX_DECIMAL_BITS;
use super::{Answer, glimpse};
use crate::cli::sweep::Claim;
use crate::cli::terminal::{Reason, Result, Stop};

/// Returns the answer "no", with how the claim is wrong, unless it is congruent to the inverse.
///
/// A claim such as 1110001 can be read in more than one base, and is right if any reading is.
pub fn judge(Claim { readings, reversed, remarks }: &Claim, answer: &Answer) -> Result<()> {
    remarks.iter().cloned().for_each(|remark| answer.remark(remark));
    let query = answer.query;
    let inverse = answer.inverse()?;
    let shifts = readings.iter().map(|claim| inverse.shift_to(claim)).collect::<Result<Vec<_>, _>>()?;
    let shift_if_reversed = || reversed.as_ref().map_or(Ok(None), |reversed| inverse.shift_to(reversed));
    let how = match shifts.into_iter().flatten().min() {
        Some(0) => return Ok(()),
        _ if shift_if_reversed()? == Some(0) => "its limbs are in reversed order: the lowest must come first".into(),
        Some(left) => format!(
            "it is a cyclic shift of the inverse, left by {left} (right by {}): the inverse times {}^{left}",
            query.n() - left,
            glimpse::number(&query.characteristic())
        ),
        None if inverts_modulo_field_size(readings, answer)? => {
            let size = glimpse::field_size(query);
            format!("it is the inverse modulo {size}, but exponents count modulo {size} - 1")
        }
        None if query.n() == 1 => format!("it does not invert the exponent modulo {}", glimpse::modulus(query)),
        None => "it is not even a cyclic shift of the inverse".into(),
    };
    let truth = glimpse::inverse(query, inverse)?;
    Err(Stop::new(Reason::No, format!("the expected value is wrong; {how}; the inverse is {truth}")))
}

/// Whether some reading inverts the exponent modulo p^n, the size of the field, in place of p^n - 1. A long modulus is
/// not tried, since this is only for a hint.
fn inverts_modulo_field_size(readings: &[BigInt], Answer { query, written, .. }: &Answer) -> Result<bool> {
    if query.width() > MAX_DECIMAL_BITS {
        return Ok(false);
    }
    let size = BigInt::from(Pow::pow(query.characteristic(), query.n()));
    let as_typed = written.exponent.as_ref().and_then(|sum| sum.written_out(MAX_DECIMAL_BITS));
    let exponent = as_typed.map_or_else(|| query.exponent_value().map(BigInt::from), Ok)?;
    Ok(readings.iter().any(|claim| (claim.mod_floor(&size) * &exponent).mod_floor(&size).is_one()))
}
