//! The boomerang spectrum: for each b ≠ 0, the pairs (x, y) with x^l - y^l = b = (x + 1)^l - (y + 1)^l.
//!
//! The two sides are equal exactly when the derivative (x + 1)^l - x^l has the same value at x and y. So the points are
//! grouped by that value, and only the pairs within a group are tried.

use num_integer::Integer;

use super::zech::{Zech, histogram};
use super::{PROGRESS_STEP, Progress};
use crate::query::Result;
use crate::system::{Limit, zeroed};

/// The most ordered pairs of points with the same derivative, counting each (x, x). An APN map has 2^(n+1) of them, and
/// a linear map has 2^(2n).
const MAX_PAIRS: u64 = 1 << 31;

fn require_pairs_within_limit(pairs: u64) -> Result<(), Limit> {
    if pairs <= MAX_PAIRS { Ok(()) } else { Err(Limit::Pairs) }
}

/// The points of the field, in groups that have the same derivative.
struct Groups {
    /// x^l for each point x, group after group, written as in [`Zech`].
    images: Vec<u32>,
    /// For each value of the derivative, the index in `images` at which its group ends.
    ends: Vec<u32>,
    /// The number of ordered pairs within the groups.
    pairs: u64,
}

impl Groups {
    /// Groups the points by a counting sort. It fails as soon as there are over [`MAX_PAIRS`] pairs.
    fn new(zech: &Zech, l: u64) -> Result<Self> {
        let size = zech.order() + 1;
        let mut sizes: Vec<u32> = zeroed(size)?;
        let mut pairs = 0;
        zech.for_each_derivative(l, zech.n, |values| {
            for &value in values {
                // A group that grows from k points to k + 1 gains 2k + 1 pairs.
                pairs += 2 * u64::from(sizes[value as usize]) + 1;
                sizes[value as usize] += 1;
            }
            pairs <= MAX_PAIRS
        });
        require_pairs_within_limit(pairs)?;

        // Each entry becomes its group's start, and then moves to the end as the group is filled.
        let mut ends = sizes;
        let mut start = 0;
        for entry in &mut ends {
            let group_size = *entry;
            *entry = start;
            start += group_size;
        }
        let mut images: Vec<u32> = zeroed(size)?;
        let mut powers = zech.powers(l);
        zech.for_each_derivative(l, zech.n, |values| {
            for (&value, image) in values.iter().zip(&mut powers) {
                images[ends[value as usize] as usize] = image;
                ends[value as usize] += 1;
            }
            true
        });
        Ok(Self { images, ends, pairs })
    }

    /// The images of each group.
    fn iter(&self) -> impl Iterator<Item = &[u32]> {
        let starts = [&0].into_iter().chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.images[start as usize..end as usize])
    }
}

/// Refuses a map whose exponent alone shows that it has too many pairs, so that no table is built in vain.
pub(crate) fn require_few_pairs(p: u64, n: u32, l: u64) -> Result<()> {
    let size = p.pow(n);
    // The derivative is 0 at gcd - 1 points.
    let pairs_at_zero = (l.gcd(&(size - 1)) - 1).pow(2);
    // The derivative of a linear map is constant, and that of x^(2^i + 2^j) is 2^d to one, with d = gcd(n, i - j).
    let is_linear = (0..n).any(|shift| p.pow(shift) == l);
    let points_per_value = if is_linear {
        size
    } else if p == 2 && l.count_ones() == 2 {
        1 << n.gcd(&(l.ilog2() - l.trailing_zeros()))
    } else {
        1
    };
    require_pairs_within_limit(pairs_at_zero.max(size * points_per_value))?;
    Ok(())
}

/// For each number of solutions that occurs, ascending, how many b ≠ 0 have it. The exponent is reduced, and 0^l is 0.
///
/// It takes 12 p^n bytes besides the field's table.
pub(crate) fn spectrum(zech: &Zech, l: u64, progress: Progress) -> Result<Vec<(u64, u64)>> {
    let groups = Groups::new(zech, l)?;
    let mut solutions: Vec<u32> = zeroed(zech.order() + 1)?;
    let mut done = 0;
    let mut next_report = 0;
    for group in groups.iter().filter(|group| group.len() > 1) {
        for &x_image in group {
            for &y_image in group {
                solutions[zech.difference(x_image, y_image) as usize] += 1;
            }
            done += group.len();
            if done > next_report {
                progress(done as f64 / groups.pairs as f64);
                next_report = done + PROGRESS_STEP;
            }
        }
    }
    // The last entry is for b = 0.
    Ok(histogram(&solutions[..zech.order() as usize]))
}
