//! Decides whether x^l is planar or APN in odd characteristic, which means a differential uniformity of 1 or 2.
//!
//! Two theorems rule most exponents out. For the rest, the derivative's values are counted until one occurs too often.

use num_integer::Integer;

use super::part::{Part, gather};
use crate::measure::Progress;
use crate::measure::early_stop::most_solutions;
use crate::measure::zech::Zech;
use crate::number::Prime;
use crate::query::{Error, Result, require_in_range};
use crate::system::{Limit, ordered};

/// The leaders that a thread takes at a time.
const BLOCK: usize = 1024;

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

/// The exponents of GF(p^n) whose differential uniformity is exactly 1 (planar) or 2 (APN), or those of one part of
/// that search. Each class of cyclic shifts is given by its least member, and they ascend. The exponent p^n - 1 is not
/// listed, which misses x^2 on GF(3).
///
/// # Errors
/// [`Error::Invalid`] for any other uniformity, [`Error::OutOfRange`] if n is 0, and [`Error::Limit`] if p^n is above
/// 2^28 or there is no memory for the field's table.
///
/// # Example
/// ```
/// use kinv::apn::{Part, search_odd};
///
/// let three = kinv::odd::Prime::new(3_u32.into())?;
/// assert_eq!(search_odd(&three, 5, 1, Part::WHOLE, &|_| ())?, [2, 4, 10, 14]);
/// # Ok::<(), kinv::Error>(())
/// ```
pub fn search_odd(prime: &Prime, n: u64, uniformity: u8, part: Part, progress: Progress) -> Result<Vec<u64>> {
    if !(1..=2).contains(&uniformity) {
        return Err(Error::Invalid("a search is for the uniformity 1 or 2"));
    }
    require_in_range("n", n, 1)?;
    let zech = Zech::of(prime.value(), n)?;
    let job_count = (zech.order() / n / part.count).div_ceil(BLOCK as u64).max(1);
    let survivors = |block: Vec<u64>| {
        let mut found = Vec::new();
        for l in block {
            if has_uniformity(&zech, l, uniformity)? {
                found.push(l);
            }
        }
        Ok(found)
    };
    let (jobs, mut found) = (ordered::blocks(part.leaders(zech.p, n), BLOCK), Vec::new());
    gather(ordered::useful_threads(), jobs, job_count, progress, survivors, |more| found.extend(more))?;
    Ok(found)
}
