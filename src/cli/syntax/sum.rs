//! Exact arithmetic on whole numbers, in which powers of two are not written out.
//!
//! A [`Sum`] holds a number as a few *parts*, each a coefficient times a power of two. So `2^(n-1)-1` is two short
//! parts at any n. [`Arithmetic`] does the operations. It limits the size of each result and the work in all, so that
//! text such as `9^9^9^9` is refused at once.

use std::fmt;

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::cli::terminal::{Gap, Reason, Stop, require};
use crate::number::{Term, invert, long_power, long_product};
use crate::query::Error;
use crate::system::{Limit, linear_peak, product_peak, require_memory};

/// Parts that are at most this many bits apart are merged into one. A number of up to this length counts as short.
const GAP: u64 = 4096;

/// The most bits that one expression may compute in all: about a second's work.
const MAX_WORK: u64 = 1 << 25;

/// The least that any operation is charged, in bits.
const LEAST_WORK: u64 = 32;

/// The most parts in a quotient that is found without writing the numbers out.
const MAX_QUOTIENT_PARTS: usize = 256;

/// The peak memory of a short part while a sum is made of it, in bytes: its places in two lists, and a gap that it may
/// fill.
const PART_PEAK: u64 = 256 + GAP / 8;

/// A coefficient and a shift, which stand for coefficient · 2^shift.
type Part = (BigInt, u64);

/// A whole number, held as Σ coefficient · 2^shift. The shifts ascend, no coefficient is 0, and there is a wide gap
/// between parts. So the highest part decides the sign, and 0 has no parts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sum(Vec<Part>);

/// Why an operation has no result. After the first two, a division can still be kept as a fraction.
pub enum ArithmeticError {
    /// A `/` is not exact.
    Remainder,
    TooLarge(TooLarge),
    Other(Stop),
}

type Result<T, E = ArithmeticError> = std::result::Result<T, E>;

impl From<Stop> for ArithmeticError {
    fn from(stop: Stop) -> Self {
        Self::Other(stop)
    }
}

impl From<Limit> for ArithmeticError {
    fn from(limit: Limit) -> Self {
        Self::Other(limit.into())
    }
}

impl From<ArithmeticError> for Stop {
    fn from(error: ArithmeticError) -> Self {
        match error {
            ArithmeticError::Remainder => {
                Self::new(Reason::NoQuery(Gap::Remainder), "the division leaves a remainder; // rounds down")
            }
            ArithmeticError::TooLarge(too_large) => Self::refused(too_large),
            ArithmeticError::Other(stop) => stop,
        }
    }
}

/// The error for a result that would be too long.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TooLarge {
    max_bits: u64,
    /// Whether the result is a quotient, which escapes the limit if it is exact and has few parts.
    is_quotient: bool,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "it is too large: a product, quotient or power is limited to 2^{} bits here", self.max_bits.ilog2())?;
        f.write_str(if self.is_quotient { ", unless it is exact and has few terms" } else { "" })
    }
}

impl From<BigInt> for Sum {
    fn from(value: BigInt) -> Self {
        Self(if value.is_zero() { Vec::new() } else { vec![(value, 0)] })
    }
}

impl Sum {
    /// The coefficient and the shift of each part, the lowest first.
    pub fn parts(&self) -> &[Part] {
        &self.0
    }

    /// The length of the number in bits, or one more than that. It can pass 2^64.
    pub fn bits(&self) -> u128 {
        self.0.last().map_or(0, |(coefficient, shift)| u128::from(coefficient.bits()) + u128::from(*shift))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn power_of_two(shift: u64) -> Self {
        Self(vec![(BigInt::one(), shift)])
    }

    /// The h for which the number is 2^h, if there is one.
    pub fn log2(&self) -> Option<u128> {
        let [only] = &self.0[..] else { return None };
        let (odd, shift) = odd_part(only);
        odd.is_one().then_some(shift)
    }

    pub fn is_negative(&self) -> bool {
        self.0.last().is_some_and(|(coefficient, _)| coefficient.is_negative())
    }

    /// The number as one bigint, or `None` if [`Sum::bits`] is above `max_bits`.
    pub fn written_out(&self, max_bits: u64) -> Option<BigInt> {
        (self.bits() <= max_bits.into()).then(|| self.0.iter().map(|(coefficient, shift)| coefficient << shift).sum())
    }

    /// As [`Sum::written_out`], for a number that may be long: it first checks that there is memory for it.
    pub fn to_bigint(&self, max_bits: u64) -> Result<Option<BigInt>, Limit> {
        let bits = u64::try_from(self.bits()).ok().filter(|&bits| bits <= max_bits);
        require_memory(bits.map_or(0, linear_peak))?;
        Ok(self.written_out(max_bits))
    }

    /// The length of all coefficients together, which is about the room that the number takes.
    pub(super) fn coefficient_bits(&self) -> u64 {
        self.0.iter().map(|(coefficient, _)| coefficient.bits()).sum()
    }

    /// The peak memory of copying the parts or adding to them, in bytes.
    fn peak(&self) -> u64 {
        self.0.len() as u64 * PART_PEAK + linear_peak(self.coefficient_bits())
    }

    pub(super) fn negated(self) -> Self {
        Self(self.0.into_iter().map(|(coefficient, shift)| (-coefficient, shift)).collect())
    }
}

/// Moves the factors 2 of a part from its coefficient into its shift, which can then pass 2^64.
fn odd_part((coefficient, shift): &Part) -> (BigInt, u128) {
    let twos = coefficient.trailing_zeros().unwrap_or(0);
    (coefficient >> twos, u128::from(*shift) + u128::from(twos))
}

/// The operations on [`Sum`]s, with the limits for evaluating one expression.
pub struct Arithmetic {
    /// The most bits in a product or a power, not counting its factors 2.
    max_bits: u64,
    /// The work so far, in bits of results.
    work: u64,
}

impl Arithmetic {
    /// Products and powers may have up to `max_bits` bits.
    pub fn new(max_bits: u64) -> Self {
        Self { max_bits, work: 0 }
    }

    /// The sum of signed powers of two.
    pub fn sum_of_terms(&mut self, terms: &[Term]) -> Result<Sum> {
        self.gather(terms.iter().map(|term| (term.sign.into(), term.shift)).collect())
    }

    pub(super) fn add(&mut self, left: Sum, right: Sum) -> Result<Sum> {
        require_memory(left.peak() + right.peak())?;
        self.gather([left.0, right.0].into_iter().flatten().collect())
    }

    fn too_large(&self) -> ArithmeticError {
        ArithmeticError::TooLarge(TooLarge { max_bits: self.max_bits, is_quotient: false })
    }

    /// A sum as one bigint, or else the error [`TooLarge`].
    pub(super) fn written_out(&self, sum: &Sum) -> Result<BigInt> {
        sum.to_bigint(self.max_bits)?.ok_or_else(|| self.too_large())
    }

    /// Counts one operation against the budget of work, by the length of its result.
    pub fn charge(&mut self, bits: u64) -> Result<()> {
        self.spend(bits.max(LEAST_WORK))
    }

    /// As [`Arithmetic::charge`], for a step within an operation, which has no least charge.
    fn spend(&mut self, bits: u64) -> Result<()> {
        self.work = self.work.saturating_add(bits);
        require!(self.work <= MAX_WORK, "it takes too much work: the limit is 2^25 bits of results in all");
        Ok(())
    }

    /// Makes the part coefficient · 2^shift. Any of the shift that a `u64` cannot hold goes into the coefficient.
    fn part(&mut self, coefficient: BigInt, shift: u128) -> Result<Part> {
        if let Ok(shift) = u64::try_from(shift) {
            return Ok((coefficient, shift));
        }
        let excess = u64::try_from(shift - u128::from(u64::MAX)).ok().filter(|&excess| excess <= self.max_bits);
        let excess = excess.ok_or_else(|| self.too_large())?;
        self.charge(excess)?;
        Ok((coefficient << excess, u64::MAX))
    }

    /// Adds up parts that come in any order and may overlap. It merges those that are close, and drops those that
    /// cancel.
    fn gather(&mut self, mut parts: Vec<Part>) -> Result<Sum> {
        parts.sort_by_key(|&(_, shift)| shift);
        self.charge(parts.len() as u64)?;
        let mut sum: Vec<Part> = Vec::with_capacity(parts.len());
        for (coefficient, shift) in parts {
            match sum.last_mut() {
                Some((last, last_shift)) if shift - *last_shift <= last.bits() + GAP => {
                    self.spend((last.bits() + coefficient.bits()) / 64)?;
                    *last += coefficient << (shift - *last_shift);
                }
                _ => sum.push((coefficient, shift)),
            }
            sum.pop_if(|(last, _)| last.is_zero());
        }
        Ok(Sum(sum))
    }

    /// Multiplies each part of one number by each part of the other.
    pub fn multiply(&mut self, left: &Sum, right: &Sum) -> Result<Sum> {
        // The budget on work ends a product that has more parts or bits than these.
        let products = (left.0.len() as u64 * right.0.len() as u64).min(MAX_WORK / LEAST_WORK);
        let all_bits = left.coefficient_bits() * right.0.len() as u64 + right.coefficient_bits() * left.0.len() as u64;
        require_memory(products * PART_PEAK + product_peak(all_bits.min(MAX_WORK)))?;
        let mut parts = Vec::new();
        for left_part in &left.0 {
            for right_part in &right.0 {
                let (a, a_shift) = odd_part(left_part);
                let (b, b_shift) = odd_part(right_part);
                require!(a.bits() + b.bits() - 1 <= self.max_bits, self.too_large());
                self.charge(a.bits() + b.bits())?;
                parts.push(self.part(a * b, a_shift + b_shift)?);
            }
        }
        self.gather(parts)
    }

    /// Long division from the lowest part up: each part of the quotient cancels the lowest part of `rest`, which starts
    /// as the dividend. `None` if that does not come out even within a few parts.
    fn divide_by_parts(&mut self, mut rest: Sum, divisor: &Sum) -> Result<Option<Sum>> {
        let (lowest, lowest_shift) = odd_part(&divisor.0[0]);
        let dividend_bits = rest.bits();
        let mut parts = Vec::new();
        while let Some((coefficient, shift)) = rest.0.first().map(odd_part) {
            let is_in_reach = parts.len() < MAX_QUOTIENT_PARTS && (lowest_shift..=dividend_bits).contains(&shift);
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

    /// The remainder, with the sign of the divisor, which must not be 0. A short divisor reduces each part on its own,
    /// so the dividend may have any length.
    pub(super) fn remainder(&mut self, dividend: &Sum, divisor: &BigInt) -> Result<BigInt> {
        if divisor.bits() > GAP {
            let dividend = self.written_out(dividend)?;
            self.charge(dividend.bits())?;
            require_memory(product_peak(dividend.bits()))?;
            return Ok(dividend.mod_floor(divisor));
        }
        let work_of = |(coefficient, _): &Part| coefficient.bits() / 64 + 64 * divisor.bits();
        self.charge(dividend.0.iter().map(work_of).sum::<u64>() / 64)?;
        let power = |shift: u64| BigInt::from(2).modpow(&shift.into(), divisor);
        let remainders = dividend.0.iter().map(|(coefficient, shift)| coefficient % divisor * power(*shift));
        Ok(remainders.sum::<BigInt>().mod_floor(divisor))
    }

    /// The inverse of a value below the modulus, checked by multiplication. The inner error is their common factor.
    pub(super) fn inverse(&mut self, value: &BigUint, modulus: &BigUint) -> Result<Result<BigUint, BigUint>> {
        /// Euclid's algorithm takes about as long as this many products.
        const PRODUCTS: u64 = 8;
        self.charge(PRODUCTS * value.bits() + modulus.bits())?;
        Ok(match invert(value, modulus)? {
            Ok(inverse) if long_product(value, &inverse) % modulus == 1_u32 % modulus => Ok(inverse),
            Ok(_) => {
                return Err(Stop::from(Error::FailedCheck("an inverse modulo the number after mod is wrong")).into());
            }
            Err(common) => Err(common.value()?),
        })
    }

    /// The exact quotient, or else the error [`ArithmeticError::Remainder`].
    pub(super) fn divide(&mut self, dividend: Sum, divisor: &Sum) -> Result<Sum> {
        // A dividend that is shorter than the divisor is its own remainder, however long the two are.
        require!(dividend.is_zero() || dividend.bits() + 1 >= divisor.bits(), ArithmeticError::Remainder);
        self.quotient(dividend, divisor, false)
    }

    pub(super) fn floor_divide(&mut self, dividend: Sum, divisor: &Sum) -> Result<Sum> {
        self.quotient(dividend, divisor, true)
    }

    /// Divides by parts if it can, and otherwise writes both numbers out. A remainder is an error unless `rounds_down`.
    fn quotient(&mut self, mut dividend: Sum, divisor: &Sum, rounds_down: bool) -> Result<Sum> {
        require!(!divisor.is_zero(), "it divides by zero");
        // Rounding a whole number, as at the end of most ranges, divides it by 1.
        if divisor.log2() == Some(0) {
            return Ok(dividend);
        }
        require_memory(dividend.peak() + divisor.peak())?;
        let short_divisor = divisor.written_out(GAP);
        // The remainder by a short divisor is cheap, and taking it off makes the division exact.
        if let Some(divisor) = &short_divisor {
            let remainder = self.remainder(&dividend, divisor)?;
            require!(rounds_down || remainder.is_zero(), ArithmeticError::Remainder);
            dividend = self.add(dividend, (-remainder).into())?;
        }
        if dividend.bits() > GAP.into()
            && let Some(quotient) = self.divide_by_parts(dividend.clone(), divisor)?
        {
            return Ok(quotient);
        }
        // Dividing by a short number takes linear time, so the dividend of (2^(n+1) - 1)/3 may be four times as long as
        // a product. For an exponent, that is the bigint limit.
        let max_bits = if short_divisor.is_some() { 4 * self.max_bits + GAP } else { self.max_bits };
        let Some((dividend, divisor)) = dividend.to_bigint(max_bits)?.zip(divisor.to_bigint(max_bits)?) else {
            return Err(ArithmeticError::TooLarge(TooLarge { max_bits: self.max_bits, is_quotient: true }));
        };
        self.charge(if short_divisor.is_some() { dividend.bits() / 8 } else { dividend.bits() })?;
        require_memory(product_peak(dividend.bits()))?;
        let (quotient, remainder) = dividend.div_mod_floor(&divisor);
        require!(rounds_down || remainder.is_zero(), ArithmeticError::Remainder);
        Ok(quotient.into())
    }

    /// Raises to an exponent that is not negative. The factors 2 of the base only add to the shift.
    pub(super) fn power(&mut self, base: &Sum, exponent: &Sum) -> Result<Sum> {
        let exponent =
            exponent.written_out(GAP).and_then(|exponent| exponent.to_u64()).ok_or_else(|| self.too_large())?;
        let (odd, twos) = match base.parts() {
            [only] => odd_part(only),
            // A low power of several parts, such as (2^k + 1)^3, still has few parts.
            [_, ..] if exponent <= 8 => {
                let mut power = Sum::from(BigInt::one());
                for _ in 0..exponent {
                    power = self.multiply(&power, base)?;
                }
                return Ok(power);
            }
            _ => odd_part(&(self.written_out(base)?, 0)),
        };
        let bits = least_power_bits(odd.magnitude(), exponent);
        require!(bits <= self.max_bits, self.too_large());
        self.charge(bits.max(odd.bits()))?;
        require_memory(product_peak(bits))?;
        let shift = twos.checked_mul(exponent.into()).ok_or_else(|| self.too_large())?;
        let sign = if odd.is_negative() && exponent % 2 == 1 { Sign::Minus } else { Sign::Plus };
        let power = self.part(BigInt::from_biguint(sign, long_power(odd.magnitude(), exponent)), shift)?;
        self.gather(vec![power])
    }
}

/// The length in bits of base^exponent, or perhaps one less, found without working out the power.
///
/// It squares and multiplies approximations top · 2^dropped, in which top keeps only the leading 64 bits.
fn least_power_bits(base: &BigUint, exponent: u64) -> u64 {
    let shorten = |top: u128, dropped: u128| {
        let excess = 64_u32.saturating_sub(top.leading_zeros());
        (top >> excess, dropped + u128::from(excess))
    };
    let base_dropped = base.bits().saturating_sub(64);
    let base_top = (base >> base_dropped).to_u128().unwrap_or(0);
    let mut top = 1_u128;
    let mut dropped = 0_u128;
    for bit in (0..64 - exponent.leading_zeros()).rev() {
        (top, dropped) = shorten(top * top, 2 * dropped);
        if exponent >> bit & 1 == 1 {
            (top, dropped) = shorten(top * base_top, dropped + u128::from(base_dropped));
        }
    }
    (dropped + u128::from(128 - top.leading_zeros())).try_into().unwrap_or(u64::MAX)
}
