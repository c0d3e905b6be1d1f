//! Whether a claimed inverse is right, and if not, whether it is only shifted.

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
        None => "it is not a cyclic shift of the inverse either".into(),
    };
    let truth = glimpse::inverse(query, inverse)?;
    Err(Stop::new(Reason::No, format!("the expected value is wrong; {how}; the inverse is {truth}")))
}
