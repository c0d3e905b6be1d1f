//! The differential spectrum. Every derivative of a power map is a rescaling of the one at 1.

use std::collections::BTreeMap;

use super::{PROGRESS_STEP, PowerMap, Progress};
use crate::number::zeroed;
use crate::query::Error;

impl PowerMap {
    /// Two points with the same derivative, other than x and x + 1. `None` if the map is APN.
    pub(crate) fn first_collision(&self) -> Result<Option<[u64; 2]>, Error> {
        self.with_table(1.0, &|_| (), |table, _| {
            let derivatives = || table.chunks_exact(2).map(|images| (images[0] ^ images[1]) as usize);
            let mut is_seen: Vec<bool> = zeroed(table.len())?;
            let repeated = derivatives().find(|&value| std::mem::replace(&mut is_seen[value], true));
            let mut points = (0..).step_by(2).zip(derivatives()).filter(|&(_, value)| Some(value) == repeated);
            Ok(points.next().zip(points.next()).map(|((x, _), (y, _))| [x, y]))
        })
    }

    /// For each number of solutions x of (x + 1)^l + x^l = b that occurs, ascending, how many b
    /// have it. The last is the differential uniformity.
    ///
    /// Takes about 2^n steps and 5 · 2^n bytes.
    ///
    /// # Errors
    /// [`Limit::Memory`](crate::limits::Limit::Memory).
    pub fn spectrum(&self, progress: Progress) -> Result<Vec<(u64, u64)>, Error> {
        self.with_table(0.6, progress, |table, progress| {
            // Solutions come in pairs x, x + 1. A byte counts them, and the rare overflow is listed.
            let mut pairs: Vec<u8> = zeroed(table.len())?;
            let mut overflows = BTreeMap::<u32, u64>::new();
            for (index, stretch) in table.chunks(PROGRESS_STEP).enumerate() {
                progress((index * PROGRESS_STEP) as f64 / table.len() as f64);
                for images in stretch.chunks_exact(2) {
                    let difference = images[0] ^ images[1];
                    let count = &mut pairs[difference as usize];
                    *count = count.wrapping_add(1);
                    if *count == 0 {
                        *overflows.entry(difference).or_default() += 256;
                    }
                }
            }
            let mut histogram = [0; 256];
            pairs.iter().for_each(|&count| histogram[usize::from(count)] += 1);
            let mut spectrum = BTreeMap::new();
            for (difference, overflow) in overflows {
                let count = pairs[difference as usize];
                histogram[usize::from(count)] -= 1;
                *spectrum.entry(2 * (overflow + u64::from(count))).or_default() += 1;
            }
            spectrum.extend((0..).step_by(2).zip(histogram).filter(|&(_, count)| count > 0));
            Ok(spectrum.into_iter().collect())
        })
    }
}
