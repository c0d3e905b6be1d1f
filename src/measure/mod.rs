//! Measures the map x -> x^l as an S-box, by visiting every point of its field. Inverting an exponent needs none of
//! this.
//!
//! The *derivative* of the map is (x + 1)^l - x^l. A field is held in one of two ways:
//!
//! | Field | Measured with it |
//! |---|---|
//! | `field`: GF(2^n) as polynomials, where [`PowerMap`] keeps a table of x^l | `differential`, `walsh` |
//! | `zech`: any GF(p^n) as logarithms | the differential spectrum, `boomerang`, `early_stop` |
//!
//! `odd_walsh` needs only a table of traces. This file, `differential` and `walsh` together hold the methods of
//! [`PowerMap`].
//!
//! # Example
//! ```
//! let aes = kinv::Query::power(&254.into(), 8)?;
//! let map = kinv::sbox::PowerMap::new(&aes)?;
//! assert_eq!(map.spectrum(&|_| ())?, [(0, 129), (2, 126), (4, 1)]);
//! assert_eq!(map.nonlinearity(&|_| ())?, 112);
//! # Ok::<(), kinv::Error>(())
//! ```

pub(crate) mod boomerang;
mod components;
mod differential;
pub(crate) mod early_stop;
pub(crate) mod field;
pub(crate) mod odd_walsh;
mod recurrence;
#[cfg(test)]
mod tests;
mod walsh;
pub(crate) mod zech;

pub(crate) use components::Over;

use std::cell::OnceCell;

use num_traits::ToPrimitive;

use crate::query::{Error, Query};
use crate::system::{Limit, MAX_MEASURED_N, zeroed};
use field::BinaryField;

/// Called now and then with the fraction of the work that is done.
pub type Progress<'a> = &'a dyn Fn(f64);

/// Is told what long work is under way, and the fraction of it that is done if that is known.
pub(crate) type Report = fn(task: &'static str, done: Option<f64>);

/// Each number of solutions that occurs, ascending, with how many right-hand sides b have it.
pub(crate) type SolutionCounts = Vec<(u64, u64)>;

/// How many points pass between two reports of progress.
const PROGRESS_STEP: usize = 1 << 20;

/// A power map to be measured. 0 maps to 0, unless the exponent was given as 0 itself.
pub struct PowerMap {
    field: &'static BinaryField,
    /// l, reduced modulo 2^n - 1.
    exponent: u64,
    /// 0^l, which is 1 only for the constant map x^0.
    image_of_zero: u32,
    /// x^l for each x, built when first needed.
    table: OnceCell<Vec<u32>>,
}

impl PowerMap {
    /// The map of a query, invertible or not. Nothing large is allocated yet.
    ///
    /// # Errors
    /// [`Limit::Measured`] if n is too large.
    pub fn new(query: &Query) -> Result<Self, Error> {
        if query.n() > MAX_MEASURED_N {
            return Err(Limit::Measured.into());
        }
        let exponent = query.exponent().reduced().value()?.to_u64().ok_or(Limit::Measured)?;
        Ok(Self {
            field: BinaryField::of_degree(query.n() as u32),
            exponent,
            image_of_zero: query.is_constant.into(),
            table: OnceCell::new(),
        })
    }

    /// Runs `measure` on the table of x^l. If the table has yet to be built, that counts as `build_share` of the
    /// progress.
    fn with_table<T>(
        &self,
        build_share: f64,
        progress: Progress,
        measure: impl FnOnce(&[u32], Progress) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if let Some(table) = self.table.get() {
            return measure(table, progress);
        }
        let table = self.build_table(&|done| progress(build_share * done))?;
        measure(self.table.get_or_init(|| table), &|done| progress(build_share + (1.0 - build_share) * done))
    }

    /// The table of x^l. As x steps through the powers of the generator g, x^l steps through those of g^l.
    fn build_table(&self, progress: Progress) -> Result<Vec<u32>, Error> {
        let order = self.field.order() as usize;
        let mut table = zeroed(order + 1)?;
        table[0] = self.image_of_zero;
        let times_step = self.field.multiplier(self.field.generator_power(self.exponent));
        let (mut x, mut image) = (1, 1);
        for start in (0..order).step_by(PROGRESS_STEP) {
            progress(start as f64 / order as f64);
            for _ in start..order.min(start + PROGRESS_STEP) {
                table[x as usize] = image;
                x = self.field.times_generator(x);
                image = times_step(image);
            }
        }
        Ok(table)
    }
}
