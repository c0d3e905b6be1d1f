//! The Walsh spectrum and the nonlinearity in characteristic 2.
//!
//! The Walsh value at (a, b) is the sum over x of (-1)^Tr(b x^l + a x). For one b, a Walsh-Hadamard transform of the
//! signs (-1)^Tr(b x^l) gives the values at all a. One b from each class of `components` is enough.

use std::collections::BTreeMap;

use super::components::{Components, Over};
use super::{PowerMap, Progress};
use crate::query::Error;
use crate::system::{Limit, MAX_WALSH_POINTS, zeroed};

impl PowerMap {
    /// The number of Walsh transforms that [`PowerMap::nonlinearity`] takes: 1 for a permutation.
    ///
    /// # Errors
    /// [`Limit::Walsh`] if they are too many.
    pub fn walsh_transforms(&self) -> Result<u64, Error> {
        Ok(self.components(Over::AllComponents)?.count())
    }

    /// The classes of components to transform, unless they are past the limit on work.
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
        // Nearly all values are within a few times 2^(n/2) of 0. A table counts those, and a map counts the rest.
        let reach = 16 * self.field.order().isqrt() as i32;
        let mut near_zero = vec![0_u64; 2 * reach as usize];
        let mut spectrum = BTreeMap::new();
        self.for_each_transform(over, progress, |values, class_size| {
            for &value in values {
                match near_zero.get_mut((value + reach) as usize) {
                    Some(count) => *count += class_size,
                    None => *spectrum.entry(i64::from(value)).or_default() += class_size,
                }
            }
        })?;
        spectrum.extend((i64::from(-reach)..).zip(near_zero).filter(|&(_, count)| count > 0));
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

/// The Walsh-Hadamard transform, in place. The number of values is a power of two, and at least four.
///
/// It recurses on quarters, so that one pass over memory does two levels. An odd number of levels first splits in
/// halves.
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
        for (a, b) in low.iter_mut().zip(high) {
            (*a, *b) = (*a + *b, *a - *b);
        }
        return;
    }
    let (first, second) = low.split_at_mut(low.len() / 2);
    let (third, fourth) = high.split_at_mut(high.len() / 2);
    for quarter in [&mut *first, second, third, fourth] {
        transform(quarter);
    }
    for ((a, b), (c, d)) in first.iter_mut().zip(second).zip(third.iter_mut().zip(fourth)) {
        [*a, *b, *c, *d] = butterflies([*a, *b, *c, *d]);
    }
}
