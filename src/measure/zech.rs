//! The field GF(p^n) by its Zech logarithms: for a generator g, the table of z(i) with g^i + 1 = g^z(i).
//!
//! An element is written as its logarithm, so 1 is written as 0. A power is then one product, and a sum is one look-up,
//! since g^a + g^b = g^(a + z(b - a)). The element 0 has no logarithm. It is written as p^n - 1, so that every element
//! is an index below p^n. Only inside the table is it [`ZERO`].

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::recurrence::primitive_recurrence;
use super::{PROGRESS_STEP, Progress};
use crate::number::{add_mod, coset_leaders, least_word_rotation, sub_mod};
use crate::system::{Limit, MAX_MEASURED_N, zeroed};

/// The table's entry where g^i + 1 is 0.
pub(super) const ZERO: u32 = u32::MAX;

/// The largest field whose table counts as small. The cache keeps many small tables, but only the last large one.
const MAX_SMALL_SIZE: u64 = 1 << 20;

/// The number of tables at which the cache is emptied.
const MAX_CACHED: usize = 64;

/// One x ≠ 0, 1 that stands for its orbit: see [`Zech::orbits`].
pub(super) struct Orbit {
    pub(super) log_x: u32,
    pub(super) log_x_plus_one: u32,
}

/// The table of one field's Zech logarithms.
pub(crate) struct Zech {
    pub(crate) p: u64,
    pub(crate) n: u32,
    /// z(i), for each i below p^n - 1.
    pub(super) table: Vec<u32>,
    /// See [`Zech::orbits`].
    orbits: OnceLock<Vec<Orbit>>,
}

/// p^n, if it is within the limit on measurement.
pub(crate) fn measurable_size(p: &BigUint, n: u64) -> Result<u64, Limit> {
    let size = p.to_u64().zip(u32::try_from(n).ok()).and_then(|(p, n)| p.checked_pow(n));
    size.filter(|&size| size <= 1 << MAX_MEASURED_N).ok_or(Limit::Measured)
}

/// The logarithm of each element, at the index that has the element's coordinates as its digits in base p.
///
/// The coordinates of g^i are the n terms from i on of a sequence that follows the field's recurrence. The sequence
/// starts with 0, ..., 0, 1, so adding 1 to an element changes its last coordinate alone.
fn logarithms_by_coordinates(p: u64, n: u32, size: u64) -> Result<Vec<u32>, Limit> {
    let rule = primitive_recurrence(p, n as usize, size - 1);
    let taps: Vec<_> = rule.into_iter().enumerate().filter(|&(_, factor)| factor != 0).collect();
    let mut logarithms: Vec<u32> = zeroed(size)?;
    logarithms[0] = ZERO;
    // Term i of the sequence is at i mod 32, which is room enough since n <= 28.
    let mut recent = [0; 32];
    recent[n as usize - 1] = 1;
    let mut coordinates = 1;
    for i in 0..size as usize - 1 {
        logarithms[coordinates as usize] = i as u32;
        let sum: u64 = taps.iter().map(|&(j, factor)| factor * recent[(i + j) % 32]).sum();
        let next = sum % p;
        coordinates = coordinates * p + next - recent[i % 32] * size;
        recent[(i + n as usize) % 32] = next;
    }
    Ok(logarithms)
}

impl Zech {
    /// The table of GF(p^n), from a cache that all threads share. It takes 8 p^n bytes to build, and half that to keep.
    pub(crate) fn of(p: &BigUint, n: u64) -> Result<Arc<Self>, Limit> {
        static CACHE: Mutex<Vec<Arc<Zech>>> = Mutex::new(Vec::new());
        let size = measurable_size(p, n)?;
        let p = p.to_u64().unwrap_or(0);
        let n = n as u32;
        let mut cache = CACHE.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if let Some(zech) = cache.iter().find(|zech| (zech.p, zech.n) == (p, n)) {
            return Ok(zech.clone());
        }
        if cache.len() >= MAX_CACHED {
            cache.clear();
        } else if size > MAX_SMALL_SIZE {
            cache.retain(|zech| zech.order() < MAX_SMALL_SIZE);
        }
        let zech = Arc::new(Self::new(p, n, size)?);
        cache.push(zech.clone());
        Ok(zech)
    }

    fn new(p: u64, n: u32, size: u64) -> Result<Self, Limit> {
        let logarithms = logarithms_by_coordinates(p, n, size)?;
        let mut table: Vec<u32> = zeroed(size - 1)?;
        // A line has the logarithms of x, x + 1, ..., x + p - 1, after which comes x again.
        for line in logarithms.chunks(p as usize) {
            let successors = line[1..].iter().chain(line);
            for (&log_x, &log_x_plus_one) in line.iter().zip(successors) {
                if log_x != ZERO {
                    table[log_x as usize] = log_x_plus_one;
                }
            }
        }
        Ok(Self { p, n, table, orbits: OnceLock::new() })
    }

    /// The number of non-zero elements, p^n - 1. It is also how the element 0 is written.
    pub(crate) fn order(&self) -> u64 {
        self.table.len() as u64
    }

    /// The logarithm of -1.
    fn minus_one(&self) -> u64 {
        if self.p == 2 { 0 } else { self.order() / 2 }
    }

    /// In characteristic 2: one x ≠ 0, 1 from each orbit under the maps x², x + 1 and 1/x.
    ///
    /// Those three maps keep the solutions of (x + 1)^l + x^l = 1, and there are only about 2^n/6n orbits.
    pub(super) fn orbits(&self) -> &[Orbit] {
        self.orbits.get_or_init(|| coset_leaders(2, self.n.into()).filter_map(|(x, _)| self.orbit_led_by(x)).collect())
    }

    /// The orbit of x, if x has the least logarithm in it. `log_x` must be the least of its cyclotomic coset.
    fn orbit_led_by(&self, log_x: u64) -> Option<Orbit> {
        let order = self.order();
        let log_x_plus_one = u64::from(self.table[log_x as usize]);
        let log_ratio = sub_mod(log_x_plus_one, log_x, order);
        // Up to squaring, the other members are 1/x, x + 1, 1/(x + 1), (x + 1)/x and x/(x + 1).
        let others = [order - log_x, log_x_plus_one, order - log_x_plus_one, log_ratio, order - log_ratio];
        let is_least = others.iter().all(|&other| log_x <= least_word_rotation(other, self.n));
        is_least.then_some(Orbit { log_x: log_x as u32, log_x_plus_one: log_x_plus_one as u32 })
    }

    /// The difference a - b of two elements, either of which may be 0.
    #[inline]
    pub(super) fn difference(&self, a: u32, b: u32) -> u32 {
        let (order, a, b) = (self.order(), u64::from(a), u64::from(b));
        if b == order {
            return a as u32;
        }
        let minus_b = add_mod(b, self.minus_one(), order);
        if a == order {
            return minus_b as u32;
        }
        match self.table[sub_mod(minus_b, a, order) as usize] {
            ZERO => order as u32,
            log_sum => add_mod(a, log_sum.into(), order) as u32,
        }
    }

    /// x^l at each x of the field, in the order in which [`Zech::for_each_derivative`] takes them.
    pub(super) fn powers(&self, l: u64) -> impl Iterator<Item = u32> {
        let (order, minus_one) = (self.order(), self.minus_one());
        let logarithms = [minus_one].into_iter().chain((0..order).filter(move |&x| x != minus_one));
        [order as u32].into_iter().chain(logarithms.map(move |x| (l * x % order) as u32))
    }

    /// Calls `visit` with the derivative (x + 1)^l - x^l at each x of the subfield of this degree, until it returns
    /// false.
    ///
    /// The values come a few at a time, so that their look-ups overlap. The first two are at x = 0 and x = -1. 0^l is
    /// 0.
    #[inline]
    pub(crate) fn for_each_derivative(&self, l: u64, degree: u32, mut visit: impl FnMut(&[u32]) -> bool) {
        const AT_A_TIME: usize = 64;
        let order = self.order();
        let minus_one = self.minus_one();
        // The subfield's non-zero elements are the powers of g^stride.
        let stride = order / (self.p.pow(degree) - 1);
        // At x = 0 the derivative is 1, and at x = -1 it is -(-1)^l.
        if !visit(&[0, if l.is_multiple_of(2) { minus_one as u32 } else { 0 }]) {
            return;
        }
        let step = l * stride % order;
        // Elsewhere it is -x^l (1 + ratio), where ratio is -(x + 1)^l / x^l. The factor -x^l starts one step early.
        let mut log_minus_power = sub_mod(minus_one, step, order);
        // Each entry of `values` is first the ratio, and then the derivative.
        let mut values = Vec::with_capacity(AT_A_TIME);
        let mut factors = [0; AT_A_TIME];
        for stretch in self.table.chunks(AT_A_TIME * stride as usize) {
            values.clear();
            for &log_x_plus_one in stretch.iter().step_by(stride as usize) {
                log_minus_power = add_mod(log_minus_power, step, order);
                if log_x_plus_one != ZERO {
                    factors[values.len()] = log_minus_power;
                    values.push(sub_mod(l * u64::from(log_x_plus_one) % order, log_minus_power, order) as u32);
                }
            }
            for (value, factor) in values.iter_mut().zip(factors) {
                let log_sum = self.table[*value as usize];
                *value = if log_sum == ZERO { order } else { add_mod(factor, log_sum.into(), order) } as u32;
            }
            if !visit(&values) {
                return;
            }
        }
    }

    /// As [`PowerMap::spectrum`](super::PowerMap::spectrum), for a reduced exponent.
    pub(crate) fn spectrum(&self, l: u64, progress: Progress) -> Result<Vec<(u64, u64)>, Limit> {
        let mut counts: Vec<u32> = zeroed(self.order() + 1)?;
        let mut done = 0_u64;
        self.for_each_derivative(l, self.n, |values| {
            for &value in values {
                counts[value as usize] += 1;
            }
            done += values.len() as u64;
            if done % (PROGRESS_STEP as u64) < values.len() as u64 {
                progress(done as f64 / self.order() as f64);
            }
            true
        });
        Ok(histogram(&counts))
    }
}

/// Each count that occurs, ascending, with how often it does.
pub(super) fn histogram(counts: &[u32]) -> Vec<(u64, u64)> {
    let mut small_counts = [0; 256];
    let mut histogram = BTreeMap::new();
    for &count in counts {
        match small_counts.get_mut(count as usize) {
            Some(times) => *times += 1,
            None => *histogram.entry(count.into()).or_default() += 1,
        }
    }
    histogram.extend((0..).zip(small_counts).filter(|&(_, times)| times > 0));
    histogram.into_iter().collect()
}
