//! The Walsh spectrum and the nonlinearity, from one Walsh transform for each class of components Tr(b x^l).

use std::collections::BTreeMap;

use super::components::{Components, Over};
use super::{PowerMap, Progress};
use crate::number::{Limit, MAX_WALSH_POINTS, zeroed};
use crate::query::Error;

impl PowerMap {
    /// The number of Walsh transforms that [`PowerMap::nonlinearity`] takes: 1 for a permutation.
    ///
    /// # Errors
    /// [`Limit::Walsh`] if they are too many.
    pub fn walsh_transforms(&self) -> Result<u64, Error> {
        Ok(self.components(Over::AllComponents)?.count())
    }

    fn components(&self, over: Over) -> Result<Components, Limit> {
        let components = Components::new(2, self.field.n, self.exponent, over);
        let transforms = components.count();
        if transforms << self.field.n <= MAX_WALSH_POINTS { Ok(components) } else { Err(Limit::Walsh { transforms }) }
    }

    /// The least distance from a non-zero component to an affine function.
    ///
    /// Takes n · 2^n steps for each transform, and 8 · 2^n bytes.
    ///
    /// # Errors
    /// [`Limit::Walsh`] or [`Limit::Memory`].
    pub fn nonlinearity(&self, progress: Progress) -> Result<u64, Error> {
        let mut linearity = 0;
        self.for_each_transform(Over::AllComponents, progress, |values, _| {
            linearity = values.iter().fold(linearity, |largest, value| largest.max(value.unsigned_abs()));
        })?;
        Ok((self.field.order() + 1 - u64::from(linearity)) / 2)
    }

    /// Each value of the sum over x of (-1)^Tr(b x^l + a x), ascending, with its count over all a and the chosen b.
    pub(crate) fn walsh(&self, over: Over, progress: Progress) -> Result<Vec<(i64, u64)>, Error> {
        // Nearly all values are near the square root of the size, and are counted in a table.
        let reach = 16 * self.field.order().isqrt() as i32;
        let (mut near, mut spectrum) = (vec![0_u64; 2 * reach as usize], BTreeMap::new());
        self.for_each_transform(over, progress, |values, weight| {
            for &value in values {
                match near.get_mut((value + reach) as usize) {
                    Some(count) => *count += weight,
                    None => *spectrum.entry(i64::from(value)).or_default() += weight,
                }
            }
        })?;
        spectrum.extend((i64::from(-reach)..).zip(near).filter(|&(_, count)| count > 0));
        Ok(spectrum.into_iter().collect())
    }

    /// Hands `visit` the values of one component of each class, and the size of the class.
    fn for_each_transform(
        &self,
        over: Over,
        progress: Progress,
        mut visit: impl FnMut(&[i32], u64),
    ) -> Result<(), Error> {
        let components = self.components(over)?;
        let transforms = components.count() as f64;
        self.with_table(1.0 / (1.0 + transforms), progress, |table, progress| {
            let mut values: Vec<i32> = zeroed(table.len())?;
            for (done, component) in components.iter().enumerate() {
                progress(done as f64 / transforms);
                let mask = self.field.trace_mask(component.k);
                for (value, image) in values.iter_mut().zip(table) {
                    *value = 1 - 2 * ((image & mask).count_ones() & 1) as i32;
                }
                transform(&mut values);
                visit(&values, component.size);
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
