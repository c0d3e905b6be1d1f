//! Exact arithmetic with a budget. Powers of two stay symbolic, so `2^(n-1)-1` is cheap at any n.

use std::fmt;

use anyhow::{Result, bail, ensure};
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::number::{FailedCheck, Limit, invert, linear_peak, long_power, long_product, product_peak, require_memory};

/// Parts that are closer than this are written out as one.
const GAP: u64 = 4096;

/// The most bits that one expression may compute in all: about a second's work.
const MAX_WORK: u64 = 1 << 25;

/// What the smallest operation is charged.
const LEAST_WORK: u64 = 32;

/// The most parts in a quotient that stays symbolic.
const MAX_QUOTIENT_PARTS: usize = 256;

/// The peak, in bytes, of a short part while it is gathered: its places in two lists, and a gap that it may fill.
const PART_PEAK: u64 = 256 + GAP / 8;

/// Σ coefficient · 2^shift, ascending, with a wide gap between parts and no zero coefficient.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sum(Vec<(BigInt, u64)>);

/// A `/` that is not exact, where it has to be. A sweep passes over the row.
#[derive(Debug)]
pub struct Remainder;

impl fmt::Display for Remainder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the division leaves a remainder; // rounds down")
    }
}

impl std::error::Error for Remainder {}

/// A result that would be too long.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TooLarge {
    max_bits: u64,
    is_quotient: bool,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "it is too large: a product, quotient or power is limited to 2^{} bits here", self.max_bits.ilog2())?;
        f.write_str(if self.is_quotient { ", unless it is exact and has few terms" } else { "" })
    }
}

impl std::error::Error for TooLarge {}

impl From<BigInt> for Sum {
    fn from(value: BigInt) -> Self {
        Self(if value.is_zero() { Vec::new() } else { vec![(value, 0)] })
    }
}

impl Sum {
    pub fn parts(&self) -> &[(BigInt, u64)] {
        &self.0
    }

    /// The length, or one more. It can pass 2^64.
    pub fn bits(&self) -> u128 {
        self.0.last().map_or(0, |(coefficient, shift)| u128::from(coefficient.bits()) + u128::from(*shift))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn power_of_two(shift: u64) -> Self {
        Self(vec![(BigInt::one(), shift)])
    }

    /// The h for which it is 2^h, if there is one.
    pub fn log2(&self) -> Option<u128> {
        let [only] = &self.0[..] else { return None };
        let (odd, shift) = odd_part(only);
        odd.is_one().then_some(shift)
    }

    pub fn is_negative(&self) -> bool {
        self.0.last().is_some_and(|(coefficient, _)| coefficient.is_negative())
    }

    /// The number, if [`Sum::bits`] is at most `max_bits`.
    pub fn written_out(&self, max_bits: u64) -> Option<BigInt> {
        (self.bits() <= max_bits.into()).then(|| self.0.iter().map(|(coefficient, shift)| coefficient << shift).sum())
    }

    /// As [`Sum::written_out`] for a number that may be long, so that memory has to be asked for.
    pub fn to_bigint(&self, max_bits: u64) -> Result<Option<BigInt>, Limit> {
        let bits = u64::try_from(self.bits()).ok().filter(|&bits| bits <= max_bits);
        require_memory(bits.map_or(0, linear_peak))?;
        Ok(self.written_out(max_bits))
    }

    pub(super) fn coefficient_bits(&self) -> u64 {
        self.0.iter().map(|(coefficient, _)| coefficient.bits()).sum()
    }

    /// The peak, in bytes, of copying the parts or adding to them.
    fn peak(&self) -> u64 {
        self.0.len() as u64 * PART_PEAK + linear_peak(self.coefficient_bits())
    }

    pub(super) fn negated(self) -> Self {
        Self(self.0.into_iter().map(|(coefficient, shift)| (-coefficient, shift)).collect())
    }
}

/// The same part as an odd coefficient and a shift, which can pass 2^64.
fn odd_part((coefficient, shift): &(BigInt, u64)) -> (BigInt, u128) {
    let twos = coefficient.trailing_zeros().unwrap_or(0);
    (coefficient >> twos, u128::from(*shift) + u128::from(twos))
}

pub struct Arithmetic {
    max_bits: u64,
    work: u64,
}

impl Arithmetic {
    /// Products and powers may have up to `max_bits` bits.
    pub fn new(max_bits: u64) -> Self {
        Self { max_bits, work: 0 }
    }

    pub(super) fn add(&mut self, left: Sum, right: Sum) -> Result<Sum> {
        require_memory(left.peak() + right.peak())?;
        self.gather([left.0, right.0].into_iter().flatten().collect())
    }

    fn too_large(&self) -> TooLarge {
        TooLarge { max_bits: self.max_bits, is_quotient: false }
    }

    pub(super) fn written_out(&self, sum: &Sum) -> Result<BigInt> {
        Ok(sum.to_bigint(self.max_bits)?.ok_or(self.too_large())?)
    }

    pub fn charge(&mut self, bits: u64) -> Result<()> {
        self.spend(bits.max(LEAST_WORK))
    }

    fn spend(&mut self, bits: u64) -> Result<()> {
        self.work = self.work.saturating_add(bits);
        ensure!(self.work <= MAX_WORK, "it takes too much work: the limit is 2^25 bits of results in all");
        Ok(())
    }

    /// coefficient · 2^shift as a part. What a `u64` cannot hold of the shift goes into the coefficient.
    fn part(&mut self, coefficient: BigInt, shift: u128) -> Result<(BigInt, u64)> {
        if let Ok(shift) = u64::try_from(shift) {
            return Ok((coefficient, shift));
        }
        let excess = u64::try_from(shift - u128::from(u64::MAX)).ok().filter(|&excess| excess <= self.max_bits);
        let excess = excess.ok_or(self.too_large())?;
        self.charge(excess)?;
        Ok((coefficient << excess, u64::MAX))
    }

    /// The sum of any parts.
    fn gather(&mut self, mut parts: Vec<(BigInt, u64)>) -> Result<Sum> {
        parts.sort_by_key(|&(_, shift)| shift);
        self.charge(parts.len() as u64)?;
        let mut sum: Vec<(BigInt, u64)> = Vec::with_capacity(parts.len());
        for (coefficient, shift) in parts {
            match sum.last_mut() {
                Some((last, below)) if shift - *below <= last.bits() + GAP => {
                    self.spend((last.bits() + coefficient.bits()) / 64)?;
                    *last += coefficient << (shift - *below);
                }
                _ => sum.push((coefficient, shift)),
            }
            sum.pop_if(|(last, _)| last.is_zero());
        }
        Ok(Sum(sum))
    }

    pub fn multiply(&mut self, left: &Sum, right: &Sum) -> Result<Sum> {
        // The budget on work ends a product that has more parts or bits than these.
        let products = (left.0.len() as u64 * right.0.len() as u64).min(MAX_WORK / LEAST_WORK);
        let all_bits = left.coefficient_bits() * right.0.len() as u64 + right.coefficient_bits() * left.0.len() as u64;
        require_memory(products * PART_PEAK + product_peak(all_bits.min(MAX_WORK)))?;
        let mut parts = Vec::new();
        for (a, b) in left.0.iter().flat_map(|a| right.0.iter().map(move |b| (a, b))) {
            let ((a, a_shift), (b, b_shift)) = (odd_part(a), odd_part(b));
            ensure!(a.bits() + b.bits() - 1 <= self.max_bits, self.too_large());
            self.charge(a.bits() + b.bits())?;
            parts.push(self.part(a * b, a_shift + b_shift)?);
        }
        self.gather(parts)
    }

    /// The exact quotient, if it has few parts. They are found from the lowest up.
    fn divide_symbolically(&mut self, mut rest: Sum, divisor: &Sum) -> Result<Option<Sum>> {
        let ((lowest, lowest_shift), end) = (odd_part(&divisor.0[0]), rest.bits());
        let mut parts = Vec::new();
        while let Some((coefficient, shift)) = rest.0.first().map(odd_part) {
            let is_in_reach = parts.len() < MAX_QUOTIENT_PARTS && (lowest_shift..=end).contains(&shift);
            if !is_in_reach || coefficient.bits() > self.max_bits || !coefficient.is_multiple_of(&lowest) {
                return Ok(None);
            }
            let part = self.part(coefficient / &lowest, shift - lowest_shift)?;
            let product = self.multiply(&Sum(vec![part.clone()]), divisor)?;
            rest = self.add(rest, product.negated())?;
            parts.push(part);
        }
        self.gather(parts).map(Some)
    }

    /// The remainder has the sign of the divisor, which is not 0.
    pub(super) fn remainder(&mut self, dividend: &Sum, divisor: &BigInt) -> Result<BigInt> {
        if divisor.bits() > GAP {
            let dividend = self.written_out(dividend)?;
            self.charge(dividend.bits())?;
            require_memory(product_peak(dividend.bits()))?;
            return Ok(dividend.mod_floor(divisor));
        }
        self.charge(dividend.0.iter().map(|part| part.0.bits() / 64 + 64 * divisor.bits()).sum::<u64>() / 64)?;
        let power = |shift: u64| BigInt::from(2).modpow(&shift.into(), divisor);
        let remainders = dividend.0.iter().map(|(coefficient, shift)| coefficient % divisor * power(*shift));
        Ok(remainders.sum::<BigInt>().mod_floor(divisor))
    }

    /// The inverse of a value below the modulus, or else their common factor.
    pub(super) fn inverse(&mut self, value: &BigUint, modulus: &BigUint) -> Result<Result<BigUint, BigUint>> {
        /// Euclid's algorithm takes about as long as this many products.
        const PRODUCTS: u64 = 8;
        self.charge(PRODUCTS * value.bits() + modulus.bits())?;
        Ok(match invert(value, modulus)? {
            Ok(inverse) if long_product(value, &inverse) % modulus == 1_u32 % modulus => Ok(inverse),
            Ok(_) => bail!(FailedCheck("an inverse modulo the number after mod is wrong")),
            Err(common) => Err(common.value()?),
        })
    }

    /// The exact quotient, or else [`Remainder`].
    pub(super) fn divide(&mut self, dividend: Sum, divisor: &Sum) -> Result<Sum> {
        ensure!(dividend.is_zero() || dividend.bits() + 1 >= divisor.bits(), Remainder);
        self.quotient(dividend, divisor, false)
    }

    pub(super) fn floor_divide(&mut self, dividend: Sum, divisor: &Sum) -> Result<Sum> {
        self.quotient(dividend, divisor, true)
    }

    fn quotient(&mut self, mut dividend: Sum, divisor: &Sum, rounds_down: bool) -> Result<Sum> {
        ensure!(!divisor.is_zero(), "it divides by zero");
        require_memory(dividend.peak() + divisor.peak())?;
        let short_divisor = divisor.written_out(GAP);
        if let Some(divisor) = &short_divisor {
            let remainder = self.remainder(&dividend, divisor)?;
            ensure!(rounds_down || remainder.is_zero(), Remainder);
            dividend = self.add(dividend, (-remainder).into())?;
        }
        if dividend.bits() > GAP.into()
            && let Some(quotient) = self.divide_symbolically(dividend.clone(), divisor)?
        {
            return Ok(quotient);
        }
        // Dividing by a short number takes linear time, so (2^(n+1) - 1)/3 may reach the bigint limit,
        // which is four times that on products.
        let max_bits = if short_divisor.is_some() { 4 * self.max_bits + GAP } else { self.max_bits };
        let Some((dividend, divisor)) = dividend.to_bigint(max_bits)?.zip(divisor.to_bigint(max_bits)?) else {
            bail!(TooLarge { is_quotient: true, ..self.too_large() });
        };
        self.charge(if short_divisor.is_some() { dividend.bits() / 8 } else { dividend.bits() })?;
        require_memory(product_peak(dividend.bits()))?;
        let (quotient, remainder) = dividend.div_mod_floor(&divisor);
        ensure!(rounds_down || remainder.is_zero(), Remainder);
        Ok(quotient.into())
    }

    /// The exponent is not negative.
    pub(super) fn power(&mut self, base: &Sum, exponent: &Sum) -> Result<Sum> {
        let exponent = exponent.written_out(GAP).and_then(|exponent| exponent.to_u64()).ok_or(self.too_large())?;
        let (odd, twos) = match base.parts() {
            [only] => odd_part(only),
            [_, ..] if exponent <= 8 => {
                return (0..exponent).try_fold(BigInt::one().into(), |power, _| self.multiply(&power, base));
            }
            _ => odd_part(&(self.written_out(base)?, 0)),
        };
        let bits = least_power_bits(odd.magnitude(), exponent);
        ensure!(bits <= self.max_bits, self.too_large());
        self.charge(bits.max(odd.bits()))?;
        require_memory(product_peak(bits))?;
        let shift = twos.checked_mul(exponent.into()).ok_or(self.too_large())?;
        let sign = if odd.is_negative() && exponent % 2 == 1 { Sign::Minus } else { Sign::Plus };
        let power = self.part(BigInt::from_biguint(sign, long_power(odd.magnitude(), exponent)), shift)?;
        self.gather(vec![power])
    }
}

/// The length of a power, or perhaps one less: square and multiply on the leading 64 bits alone.
fn least_power_bits(base: &BigUint, exponent: u64) -> u64 {
    let leading = |top: u128, below: u128| {
        let cut = 64_u32.saturating_sub(top.leading_zeros());
        (top >> cut, below + u128::from(cut))
    };
    let cut = base.bits().saturating_sub(64);
    let base = ((base >> cut).to_u128().unwrap_or(0), u128::from(cut));
    let (top, below) = (0..64 - exponent.leading_zeros()).rev().fold((1, 0), |(top, below), bit| {
        let (top, below) = leading(top * top, 2 * below);
        if exponent >> bit & 1 == 1 { leading(top * base.0, below + base.1) } else { (top, below) }
    });
    (below + u128::from(128 - top.leading_zeros())).try_into().unwrap_or(u64::MAX)
}
