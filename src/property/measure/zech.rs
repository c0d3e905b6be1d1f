//! GF(p^n) by its Zech logarithms: g^i + 1 = g^z(i). Powers are then products, and sums are look-ups.
//!
//! Outside the table, an element is written as its logarithm, so 1 is written as 0. The element 0 is written as p^n - 1, which
//! makes each element an index. A name such as `of_next` is the logarithm of something: here, of x + 1.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Progress;
use super::field::prime_factors;
use crate::number::{Limit, MAX_MEASURED_N, add_mod, coset_leaders, least_word_rotation, sub_mod, zeroed};

/// The table's entry where g^i + 1 is 0.
pub(super) const ZERO: u32 = u32::MAX;

/// Up to 64 tables of at most this size are kept. Of the larger ones, only the last is.
const ALWAYS_KEPT: u64 = 1 << 20;

pub(crate) struct Zech {
    pub(crate) p: u64,
    pub(crate) n: u32,
    /// z(i), for each i below p^n - 1.
    pub(super) table: Vec<u32>,
    /// See [`Zech::orbits`].
    orbits: OnceLock<Vec<[u32; 2]>>,
}

/// p^n, if it is within the limit on measurement.
pub(crate) fn measurable_size(p: &BigUint, n: u64) -> Result<u64, Limit> {
    let size = p.to_u64().zip(u32::try_from(n).ok()).and_then(|(p, n)| p.checked_pow(n));
    size.filter(|&size| size <= 1 << MAX_MEASURED_N).ok_or(Limit::Measured)
}

/// The c_j of a primitive X^n = Σ c_j X^j, lowest first.
pub(super) fn primitive_recurrence(p: u64, n: usize, order: u64) -> Vec<u64> {
    const X: &[u64] = &[0, 1];
    // Horner's rule on the digits of y, reducing by the rule at each step.
    let multiply = |x: &[u64], y: &[u64], rule: &[u64]| {
        y.iter().rev().fold(vec![0; n], |product, factor| {
            let below = |j: usize| j.checked_sub(1).map_or(0, |j| product[j]);
            (0..n).map(|j| (below(j) + product[n - 1] * rule[j] + factor * x[j]) % p).collect()
        })
    };
    let one: Vec<u64> = (0..n).map(|j| (j == 0).into()).collect();
    let is_one = |exponent: u64, rule: &[u64]| {
        let step = |power: Vec<u64>, bit: u32| {
            let square = multiply(&power, &power, rule);
            if exponent >> bit & 1 == 1 { multiply(&square, X, rule) } else { square }
        };
        (0..=exponent.ilog2()).rev().fold(one.clone(), step) == one
    };
    let primes = prime_factors(order);
    // If X has order p^n - 1, every non-zero residue is a unit, so the ring is a field.
    let mut rules = (1..=order).map(|index| (0..n as u32).map(|j| index / p.pow(j) % p).collect::<Vec<_>>());
    let is_primitive = |rule: &Vec<u64>| {
        rule[0] != 0 && is_one(order, rule) && !primes.iter().any(|prime| is_one(order / prime, rule))
    };
    rules.find(is_primitive).expect("there are primitive polynomials of every degree")
}

impl Zech {
    /// It is built once, and shared by all rows and threads. It takes 8 p^n bytes to build, and half that to keep.
    pub(crate) fn of(p: &BigUint, n: u64) -> Result<Arc<Self>, Limit> {
        static BUILT: Mutex<Vec<Arc<Zech>>> = Mutex::new(Vec::new());
        let (size, p, n) = (measurable_size(p, n)?, p.to_u64().unwrap_or(0), n as u32);
        let mut built = BUILT.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if let Some(zech) = built.iter().find(|zech| (zech.p, zech.n) == (p, n)) {
            return Ok(zech.clone());
        }
        if size > ALWAYS_KEPT || built.len() >= 64 {
            let keeps_small = built.len() < 64;
            built.retain(|zech| keeps_small && zech.order() < ALWAYS_KEPT);
        }
        built.push(Arc::new(Self::new(p, n, size)?));
        Ok(built[built.len() - 1].clone())
    }

    /// The n terms from i on of a sequence that follows the recurrence are coordinates of g^i. If it starts
    /// with 0, ..., 0, 1, then adding 1 changes the last coordinate alone.
    fn new(p: u64, n: u32, size: u64) -> Result<Self, Limit> {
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
        let mut table: Vec<u32> = zeroed(size - 1)?;
        // A line has the logarithms of x, x + 1, ..., x + p - 1.
        for line in logarithms.chunks(p as usize) {
            for (&logarithm, &of_next) in
                line.iter().zip(line[1..].iter().chain(line)).filter(|(logarithm, _)| **logarithm != ZERO)
            {
                table[logarithm as usize] = of_next;
            }
        }
        Ok(Self { p, n, table, orbits: OnceLock::new() })
    }

    pub(crate) fn order(&self) -> u64 {
        self.table.len() as u64
    }

    /// The logarithm of -1.
    fn minus_one(&self) -> u64 {
        if self.p == 2 { 0 } else { self.order() / 2 }
    }

    /// In characteristic 2: the logarithms of x and of x + 1, for one x ≠ 0, 1 of each orbit under x², x + 1 and 1/x.
    ///
    /// Those three maps keep the solutions of (x + 1)^l + x^l = 1, and there are only about 2^n/6n orbits.
    pub(super) fn orbits(&self) -> &[[u32; 2]] {
        let order = self.order();
        let if_least = |(x, _): (u64, _)| {
            let next = u64::from(self.table[x as usize]);
            let ratio = sub_mod(next, x, order);
            let others = [order - x, next, order - next, ratio, order - ratio];
            others.iter().all(|&other| x <= least_word_rotation(other, self.n)).then_some([x as u32, next as u32])
        };
        self.orbits.get_or_init(|| coset_leaders(2, self.n.into()).filter_map(if_least).collect())
    }

    /// a - b.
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
            of_sum => add_mod(a, of_sum.into(), order) as u32,
        }
    }

    /// x^l at each x of the field, in the order in which [`Zech::for_each_derivative`] takes them.
    pub(super) fn powers(&self, l: u64) -> impl Iterator<Item = u32> {
        let (order, minus_one) = (self.order(), self.minus_one());
        let logarithms = [minus_one].into_iter().chain((0..order).filter(move |&x| x != minus_one));
        [order as u32].into_iter().chain(logarithms.map(move |x| (l * x % order) as u32))
    }

    /// Hands the derivative (x + 1)^l - x^l at each x of the subfield of this degree to `visit`, a few at a time so that
    /// their look-ups overlap, until that returns false. It starts with x = 0 and x = -1. 0^l is 0.
    #[inline]
    pub(crate) fn for_each_derivative(&self, l: u64, degree: u32, mut visit: impl FnMut(&[u32]) -> bool) {
        const AT_A_TIME: usize = 64;
        let order = self.order();
        let (minus_one, stride) = (self.minus_one(), order / (self.p.pow(degree) - 1));
        // At x = 0 it is 1, and at x = -1 it is -(-1)^l.
        if !visit(&[0, if l.is_multiple_of(2) { minus_one as u32 } else { 0 }]) {
            return;
        }
        let step = l * stride % order;
        // Elsewhere it is -x^l (1 + ratio), where ratio is -(x + 1)^l / x^l.
        let mut of_minus_power = sub_mod(minus_one, step, order);
        // Each entry of `values` is first the ratio, and then the derivative.
        let mut values = Vec::with_capacity(AT_A_TIME);
        let mut factors = [0; AT_A_TIME];
        for stretch in self.table.chunks(AT_A_TIME * stride as usize) {
            values.clear();
            for &of_next in stretch.iter().step_by(stride as usize) {
                of_minus_power = add_mod(of_minus_power, step, order);
                if of_next != ZERO {
                    factors[values.len()] = of_minus_power;
                    values.push(sub_mod(l * u64::from(of_next) % order, of_minus_power, order) as u32);
                }
            }
            for (value, factor) in values.iter_mut().zip(factors) {
                let of_sum = self.table[*value as usize];
                *value = if of_sum == ZERO { order } else { add_mod(factor, of_sum.into(), order) } as u32;
            }
            if !visit(&values) {
                return;
            }
        }
    }

    /// As [`PowerMap::spectrum`](super::PowerMap::spectrum), for a reduced exponent.
    pub(crate) fn spectrum(&self, l: u64, progress: Progress) -> Result<Vec<(u64, u64)>, Limit> {
        let (mut counts, mut done): (Vec<u32>, _) = (zeroed(self.order() + 1)?, 0_u64);
        self.for_each_derivative(l, self.n, |values| {
            for &value in values {
                counts[value as usize] += 1;
            }
            done += values.len() as u64;
            if done % (1 << 20) < values.len() as u64 {
                progress(done as f64 / self.order() as f64);
            }
            true
        });
        Ok(histogram(&counts))
    }
}

/// Each count that occurs, ascending, with how often it does.
pub(super) fn histogram(counts: &[u32]) -> Vec<(u64, u64)> {
    let mut of_small = [0; 256];
    let mut of_all = BTreeMap::new();
    for &count in counts {
        match of_small.get_mut(count as usize) {
            Some(times) => *times += 1,
            None => *of_all.entry(count.into()).or_default() += 1,
        }
    }
    of_all.extend((0..).zip(of_small).filter(|&(_, times)| times > 0));
    of_all.into_iter().collect()
}
