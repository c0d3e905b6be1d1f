//! Decides whether x^l is planar or APN in odd characteristic, which means a differential uniformity of 1 or 2.
//!
//! Two theorems rule most exponents out. For the rest, the derivative's values are counted until one occurs too often.

use num_integer::Integer;

use crate::number::Limit;
use crate::property::measure::early_stop::most_solutions;
use crate::property::measure::zech::Zech;

/// Whether a theorem shows that the map's differential uniformity is above `uniformity`, which is 1 or 2.
fn is_ruled_out(zech: &Zech, l: u64, uniformity: u8) -> bool {
    // A planar map of a prime field is quadratic (Gluck; Hiramine; Rónyai and Szőnyi).
    let is_quadratic_on_prime_field = l % (zech.p - 1) == 2 % (zech.p - 1);
    // The derivative is 0 at gcd - 1 points.
    (uniformity == 1 && !is_quadratic_on_prime_field) || l.gcd(&zech.order()) > u64::from(uniformity) + 1
}

/// Whether the map's differential uniformity is exactly `uniformity`, which is 1 or 2. l is reduced, and 0^l is 0.
pub(crate) fn has_uniformity(zech: &Zech, l: u64, uniformity: u8) -> Result<bool, Limit> {
    Ok(!is_ruled_out(zech, l, uniformity) && most_solutions(zech, l, uniformity, |_| true)? == uniformity)
}
