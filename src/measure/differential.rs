//! The differential spectrum in characteristic 2, from the table of x^l.
//!
//! For a power map, (x + a)^l + x^l is a rescaling of the derivative (x + 1)^l + x^l, so that one derivative is enough.
//! x and x + 1 differ in their lowest bit, so each value of it is the sum of two neighbouring entries of the table.

use std::collections::BTreeMap;

use super::{PROGRESS_STEP, PowerMap, Progress};
use crate::query::Error;
use crate::system::zeroed;

impl PowerMap {
    /// Two points with the same derivative, other than x and x + 1. `None` if the map is APN.
    pub(crate) fn first_collision(&self) -> Result<Option<[u64; 2]>, Error> {
        self.with_table(1.0, &|_| (), |table, _| {
            // Item i is the derivative at x = 2i.
            let derivatives = || table.chunks_exact(2).map(|images| (images[0] ^ images[1]) as usize);
            let mut is_seen: Vec<bool> = zeroed(table.len())?;
            for (second, value) in derivatives().enumerate() {
                if is_seen[value] {
                    let first = derivatives().position(|earlier| earlier == value);
                    return Ok(first.map(|first| [2 * first as u64, 2 * second as u64]));
                }
                is_seen[value] = true;
            }
            Ok(None)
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
        self.with_table(0.6, progress, |table, progress| Ok(PairCounts::of_table(table, progress)?.spectrum()))
    }
}

/// For each b, the number of pairs {x, x + 1} at which the derivative is b. Nearly all these counts fit in a byte.
struct PairCounts {
    /// Each count modulo 256.
    low_bytes: Vec<u8>,
    /// The rest of the count, for the few b that have one.
    overflows: BTreeMap<u64, u64>,
}

impl PairCounts {
    fn of_table(table: &[u32], progress: Progress) -> Result<Self, Error> {
        let mut low_bytes: Vec<u8> = zeroed(table.len())?;
        let mut overflows = BTreeMap::new();
        for (index, stretch) in table.chunks(PROGRESS_STEP).enumerate() {
            progress((index * PROGRESS_STEP) as f64 / table.len() as f64);
            for images in stretch.chunks_exact(2) {
                let b = images[0] ^ images[1];
                let count = &mut low_bytes[b as usize];
                *count = count.wrapping_add(1);
                if *count == 0 {
                    *overflows.entry(b.into()).or_default() += 256;
                }
            }
        }
        Ok(Self { low_bytes, overflows })
    }

    /// See [`PowerMap::spectrum`]. Each pair is two solutions.
    fn spectrum(self) -> Vec<(u64, u64)> {
        let mut histogram = [0; 256];
        for &count in &self.low_bytes {
            histogram[usize::from(count)] += 1;
        }
        let mut spectrum = BTreeMap::new();
        for (b, overflow) in self.overflows {
            let low_byte = self.low_bytes[b as usize];
            histogram[usize::from(low_byte)] -= 1;
            *spectrum.entry(2 * (overflow + u64::from(low_byte))).or_default() += 1;
        }
        spectrum.extend((0..).step_by(2).zip(histogram).filter(|&(_, count)| count > 0));
        spectrum.into_iter().collect()
    }
}
