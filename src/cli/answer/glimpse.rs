//! Long values with their middle left out, in time independent of their length.

use std::ops::Range;

use anyhow::Result;
use num_bigint::BigUint;

use crate::cli::write::table::{Radix, expansion_text};
use crate::number::exponent::Exponent;
use crate::query::inverse::Inverse;

/// A value of up to this many characters is shown whole.
pub const WHOLE: usize = 64;

/// Otherwise, this many are shown at each end.
const END: usize = 16;

/// The longest number, in bits, that is turned into decimal just to be looked at.
pub const MAX_DECIMAL_BITS: u64 = 1 << 16;

const MAX_TERMS: usize = 8;

pub fn text(whole: &str) -> String {
    if whole.len() <= WHOLE { whole.into() } else { format!("{}...{}", &whole[..END], &whole[whole.len() - END..]) }
}

/// In decimal, or in hex if that would take long.
pub fn number(value: &BigUint) -> String {
    if value.bits() <= MAX_DECIMAL_BITS { text(&value.to_string()) } else { text(&format!("{value:#x}")) }
}

/// The text, and whether any of it was left out.
pub fn expansion(radix: Radix, inverse: &Inverse, window: Range<u64>) -> Result<(String, bool)> {
    let digits = (window.end - window.start).div_ceil(radix.bits());
    if digits <= WHOLE as u64 {
        return Ok((expansion_text(radix, inverse, window)?, false));
    }
    let top = expansion_text(radix, inverse, window.start + (digits - END as u64) * radix.bits()..window.end)?;
    let bottom = expansion_text(radix, inverse, window.start..window.start + END as u64 * radix.bits())?;
    Ok((format!("{top}...{}", bottom.trim_start_matches("0x")), true))
}

/// In decimal if that is short, and otherwise in hex.
pub fn inverse(inverse: &Inverse, n: u64) -> Result<String> {
    Ok(if n <= 3 * WHOLE as u64 { inverse.to_biguint()?.to_string() } else { expansion(Radix::Hex, inverse, 0..n)?.0 })
}

/// The signed terms, if they are few.
pub fn terms(exponent: &Exponent) -> Option<String> {
    (exponent.terms().len() <= MAX_TERMS).then(|| exponent.to_string())
}
