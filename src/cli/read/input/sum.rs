//! Exact arithmetic with a budget. Powers of two stay symbolic, so `2^(n-1)-1` is cheap at any n.

use anyhow::{Result, anyhow, bail, ensure};
use num_bigint::BigInt;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

/// Powers of two up to this are written out.
const SMALL_SHIFT: u64 = 4096;

/// The most bits that one expression may compute in all: about a second's work.
const MAX_WORK: u64 = 1 << 25;

/// What the smallest operation is charged.
const LEAST_WORK: u64 = 32;

/// Σ coefficient · 2^shift, with distinct shifts and no zero coefficient.
#[derive(Clone, Debug, Default)]
pub struct Sum(Vec<(BigInt, u64)>);

impl From<BigInt> for Sum {
    fn from(value: BigInt) -> Self {
        Self(if value.is_zero() { Vec::new() } else { vec![(value, 0)] })
    }
}

impl Sum {
    pub fn parts(&self) -> &[(BigInt, u64)] {
        &self.0
    }

    fn bits(&self) -> u64 {
        self.0.iter().map(|(coefficient, shift)| coefficient.bits().saturating_add(*shift)).max().unwrap_or(0)
    }

    /// The number, if no part of it is longer than `max_bits`.
    pub fn written_out(&self, max_bits: u64) -> Option<BigInt> {
        (self.bits() <= max_bits).then(|| self.0.iter().map(|(coefficient, shift)| coefficient << shift).sum())
    }

    pub(super) fn negated(self) -> Self {
        Self(self.0.into_iter().map(|(coefficient, shift)| (-coefficient, shift)).collect())
    }
}

pub(super) struct Arithmetic {
    max_bits: u64,
    work: u64,
}

impl Arithmetic {
    /// Products and powers may have up to `max_bits` bits.
    pub(super) fn new(max_bits: u64) -> Self {
        Self { max_bits, work: 0 }
    }

    fn too_large(&self) -> anyhow::Error {
        anyhow!("it is too large: a product or power is limited to 2^{} bits here", self.max_bits.ilog2())
    }

    fn charge(&mut self, bits: u64) -> Result<()> {
        self.work += bits.max(LEAST_WORK);
        ensure!(self.work <= MAX_WORK, "it takes too much work: the limit is 2^25 bits of results in all");
        Ok(())
    }

    fn add_part(&mut self, sum: &mut Sum, coefficient: BigInt, shift: u64) -> Result<()> {
        let (coefficient, shift) = if shift <= SMALL_SHIFT { (coefficient << shift, 0) } else { (coefficient, shift) };
        let index = sum.0.iter().position(|part| part.1 == shift);
        let total = index.map_or(BigInt::ZERO, |index| sum.0.swap_remove(index).0) + coefficient;
        self.charge(total.bits() / 64 + sum.0.len() as u64)?;
        sum.0.extend((!total.is_zero()).then_some((total, shift)));
        Ok(())
    }

    pub(super) fn add(&mut self, mut sum: Sum, other: Sum) -> Result<Sum> {
        other.0.into_iter().try_for_each(|(coefficient, shift)| self.add_part(&mut sum, coefficient, shift))?;
        Ok(sum)
    }

    pub(super) fn multiply(&mut self, left: Sum, right: Sum) -> Result<Sum> {
        let mut product = Sum::default();
        for ((a, a_shift), (b, b_shift)) in left.0.iter().flat_map(|a| right.0.iter().map(move |b| (a, b))) {
            ensure!(a.bits() + b.bits() <= self.max_bits, self.too_large());
            self.charge(a.bits() + b.bits())?;
            let shift = a_shift.checked_add(*b_shift).ok_or_else(|| self.too_large())?;
            self.add_part(&mut product, a * b, shift)?;
        }
        Ok(product)
    }

    pub(super) fn power(&mut self, base: Sum, exponent: Sum) -> Result<Sum> {
        let exponent = exponent.written_out(SMALL_SHIFT).ok_or_else(|| self.too_large())?;
        ensure!(!exponent.is_negative(), "it has a negative power, which is not a whole number");
        let exponent = exponent.to_u64().ok_or_else(|| self.too_large())?;
        let (factor, shift) = match base.parts() {
            [(coefficient, shift)] => (coefficient.clone(), *shift),
            _ => match base.written_out(self.max_bits) {
                Some(value) => (value, 0),
                None if exponent <= 8 => {
                    return (0..exponent).try_fold(BigInt::one().into(), |power, _| self.multiply(power, base.clone()));
                }
                None => bail!(self.too_large()),
            },
        };
        let twos = factor.trailing_zeros().unwrap_or(0);
        let odd = factor >> twos;
        let bits = if odd.bits() <= 1 { 1 } else { odd.bits().saturating_mul(exponent) };
        ensure!(bits <= self.max_bits, self.too_large());
        self.charge(bits.max(base.0.len() as u64 * odd.bits()))?;
        let shift =
            shift.checked_add(twos).and_then(|shift| shift.checked_mul(exponent)).ok_or_else(|| self.too_large())?;
        let mut power = Sum::default();
        self.add_part(&mut power, Pow::pow(odd, exponent), shift)?;
        Ok(power)
    }
}
