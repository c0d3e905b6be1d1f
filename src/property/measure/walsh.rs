//! The Walsh spectrum and the nonlinearity, from one Walsh transform for each class of components Tr(b x^l).
//!
//! Replacing b by b c^l or by b² permutes the Walsh values. So b = g^k matters only through the
//! cyclotomic coset of k modulo gcd(l, 2^n - 1).

use std::collections::BTreeMap;

use num_integer::Integer;

use super::{PowerMap, Progress};
use crate::number::{Limit, MAX_WALSH_POINTS, zeroed};
use crate::query::Error;

impl PowerMap {
    /// The number of Walsh transforms that [`PowerMap::nonlinearity`] takes: 1 for a permutation.
    ///
    /// # Errors
    /// [`Limit::Walsh`] if they are too many.
    pub fn walsh_transforms(&self) -> Result<u64, Error> {
        let (classes, n) = (self.classes(), u64::from(self.field.order().count_ones()));
        // Burnside's lemma: the mean number of k that a power of the doubling map fixes.
        let transforms = (0..n).map(|power| classes.gcd(&((1 << power) - 1))).sum::<u64>() / n;
        if transforms << n <= MAX_WALSH_POINTS { Ok(transforms) } else { Err(Limit::Walsh { transforms }.into()) }
    }

    fn classes(&self) -> u64 {
        self.exponent.gcd(&self.field.order())
    }

    /// The least distance from a non-zero component to an affine function.
    ///
    /// Takes n · 2^n steps for each transform, and 8 · 2^n bytes.
    ///
    /// # Errors
    /// [`Limit::Walsh`] or [`Limit::Memory`].
    pub fn nonlinearity(&self, progress: Progress) -> Result<u64, Error> {
        let mut linearity = 0;
        self.for_each_transform(&self.components()?, progress, |values, _| {
            linearity = values.iter().fold(linearity, |largest, value| largest.max(value.unsigned_abs()));
        })?;
        Ok((self.field.order() + 1 - u64::from(linearity)) / 2)
    }

    /// Each value of the sum over x of (-1)^Tr(b x^l + a x), ascending, with its count over all a, and over
    /// all b ≠ 0 or else b = 1 alone.
    pub(crate) fn walsh(&self, of_all_b: bool, progress: Progress) -> Result<Vec<(i64, u64)>, Error> {
        // Nearly all values are near the square root of the size, and are counted in a table.
        let reach = 16 * self.field.order().isqrt() as i32;
        let (mut near, mut spectrum) = (vec![0_u64; 2 * reach as usize], BTreeMap::new());
        self.for_each_transform(
            &if of_all_b { self.components()? } else { vec![(0, 1)] },
            progress,
            |values, weight| {
                for &value in values {
                    match near.get_mut((value + reach) as usize) {
                        Some(count) => *count += weight,
                        None => *spectrum.entry(i64::from(value)).or_default() += weight,
                    }
                }
            },
        )?;
        spectrum.extend((i64::from(-reach)..).zip(near).filter(|&(_, count)| count > 0));
        Ok(spectrum.into_iter().collect())
    }

    /// A k for each class of b = g^k, and the number of b in the class.
    fn components(&self) -> Result<Vec<(u64, u64)>, Error> {
        self.walsh_transforms()?;
        let classes = self.classes();
        let if_leader = |k: u64| {
            let doubles = std::iter::successors(Some(2 * k % classes), |k| Some(2 * k % classes));
            let (size, first_not_above) = (1..).zip(doubles).find(|&(_, other)| other <= k)?;
            (first_not_above == k).then_some((k, size * (self.field.order() / classes)))
        };
        Ok((0..classes).filter_map(if_leader).collect())
    }

    fn for_each_transform(
        &self,
        components: &[(u64, u64)],
        progress: Progress,
        mut visit: impl FnMut(&[i32], u64),
    ) -> Result<(), Error> {
        let transforms = components.len() as f64;
        self.with_table(1.0 / (1.0 + transforms), progress, |table, progress| {
            let mut values: Vec<i32> = zeroed(table.len())?;
            for (done, &(k, weight)) in components.iter().enumerate() {
                progress(done as f64 / transforms);
                let mask = self.field.trace_mask(k);
                for (value, image) in values.iter_mut().zip(table) {
                    *value = 1 - 2 * ((image & mask).count_ones() & 1) as i32;
                }
                transform(&mut values);
                visit(&values, weight);
            }
            Ok(())
        })
    }
}

/// The Walsh-Hadamard transform of at least four values, two levels to a pass over memory.
fn transform(values: &mut [i32]) {
    let butterflies =
        |[a, b, c, d]: [i32; 4]| [(a + b) + (c + d), (a - b) + (c - d), (a + b) - (c + d), (a - b) - (c - d)];
    if let Ok(four) = <&mut [i32; 4]>::try_from(&mut *values) {
        *four = butterflies(*four);
        return;
    }
    let (low, high) = values.split_at_mut(values.len() / 2);
    if low.len().ilog2() % 2 == 0 {
        transform(low);
        transform(high);
        low.iter_mut().zip(high).for_each(|(a, b)| (*a, *b) = (*a + *b, *a - *b));
        return;
    }
    let ((first, second), (third, fourth)) = (low.split_at_mut(low.len() / 2), high.split_at_mut(high.len() / 2));
    for quarter in [&mut *first, second, third, fourth] {
        transform(quarter);
    }
    for ((a, b), (c, d)) in first.iter_mut().zip(second).zip(third.iter_mut().zip(fourth)) {
        [*a, *b, *c, *d] = butterflies([*a, *b, *c, *d]);
    }
}
