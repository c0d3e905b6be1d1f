//! This file prints bigints in decimal.
//!
//! There is a method for each size. A short number is divided by 10^19 repeatedly, with no allocation. A medium one is
//! left to num-bigint. A long one is cut in two, and dashu converts the halves on two threads.

use std::io::{self, Write};

use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem};
use num_bigint::BigUint;

use super::long::{LONG_BITS, map_pair_in_parallel, to_dashu};

/// For numbers of up to this many 64-bit words, schoolbook division on the stack is the quickest method.
pub(crate) const SHORT_WORDS: usize = 32;

/// Decimal digits are made in groups of this many, the most that always fit a `u64`.
const GROUP_DIGITS: usize = 19;
/// 10^19, the divisor that splits off one group.
const GROUP: u64 = 10_u64.pow(GROUP_DIGITS as u32);

/// Writes the number in decimal, with no leading zeros or separators.
pub(crate) fn write_decimal(out: &mut dyn Write, number: &BigUint) -> io::Result<()> {
    match number.bits() {
        bits if bits <= 64 * SHORT_WORDS as u64 => write_short_decimal(out, number.iter_u64_digits()),
        ..LONG_BITS => out.write_all(number.to_string().as_bytes()),
        _ => write_long(out, number),
    }
}

/// The text that [`write_decimal`] writes.
pub(crate) fn decimal_text(number: &BigUint) -> io::Result<String> {
    let mut digits = Vec::new();
    write_decimal(&mut digits, number)?;
    Ok(String::from_utf8_lossy(&digits).into())
}

/// Writes a number of at most [`SHORT_WORDS`] words, which come lowest first. Each division by 10^19 gives one group of
/// digits, from the lowest up, until a single word is left.
pub(crate) fn write_short_decimal(
    out: &mut (impl Write + ?Sized),
    number: impl Iterator<Item = u64>,
) -> io::Result<()> {
    let mut words = [0; SHORT_WORDS];
    let mut len = 0;
    for (word, digit) in words.iter_mut().zip(number) {
        *word = digit;
        len += 1;
    }
    let significant = |words: &[u64]| words.iter().rposition(|&word| word != 0).map_or(1, |top| top + 1);
    len = significant(&words[..len]);
    // The text is filled from its end. A group of 19 digits is written as three blocks of 8, and the five extra
    // leading zeros are overwritten by the next group, or lie before `start`.
    let mut text = [0; (SHORT_WORDS + 2) * GROUP_DIGITS];
    let mut start = text.len();
    let mut push_group = |group: u64| {
        let parts = [group / 10_u64.pow(16), group / 10_u64.pow(8) % 10_u64.pow(8), group % 10_u64.pow(8)];
        text[start - 24..start].copy_from_slice(parts.map(eight_digits).as_flattened());
        start -= GROUP_DIGITS;
    };
    // Each step of a division waits for the last, so two divisions run side by side, one on the other's quotient.
    while len > 2 {
        let mut groups = [0; 2];
        for word in words[..len].iter_mut().rev() {
            (*word, groups[0]) = divide_by_group(groups[0], *word);
            (*word, groups[1]) = divide_by_group(groups[1], *word);
        }
        len = significant(&words[..len]);
        groups.into_iter().for_each(&mut push_group);
    }
    while words[1] != 0 {
        let group;
        (words[0], group) = divide_by_group(words[1] % GROUP, words[0]);
        words[1] /= GROUP;
        push_group(group);
    }
    out.write_all(itoa::Buffer::new().format(words[0]).as_bytes())?;
    out.write_all(&text[start..])
}

/// The quotient and remainder of high · 2^64 + low by 10^19, for `high` below 10^19.
///
/// It multiplies by a reciprocal in place of a division instruction: Möller and Granlund, *Improved division by
/// invariant integers*, Algorithm 4.
#[inline]
fn divide_by_group(high: u64, low: u64) -> (u64, u64) {
    const RECIPROCAL: u64 = (u128::MAX / GROUP as u128) as u64;
    let estimate = (u128::from(high) * u128::from(RECIPROCAL)).wrapping_add(u128::from(high) << 64 | u128::from(low));
    let quotient = ((estimate >> 64) as u64).wrapping_add(1);
    let remainder = low.wrapping_sub(quotient.wrapping_mul(GROUP));
    let is_too_large = remainder > estimate as u64;
    let quotient = quotient.wrapping_sub(is_too_large.into());
    let remainder = std::hint::select_unpredictable(is_too_large, remainder.wrapping_add(GROUP), remainder);
    if remainder >= GROUP { (quotient + 1, remainder - GROUP) } else { (quotient, remainder) }
}

/// The eight ASCII digits of a number below 10^8, with leading zeros.
///
/// The number is split into 2, 4 and then 8 parts that sit side by side in one word, so that one multiplication divides
/// all the parts at once.
#[inline]
fn eight_digits(number: u64) -> [u8; 8] {
    let halves = (number / 10_000) | (number % 10_000) << 32;
    // For parts this small, x · 10486 / 2^20 rounds down to x / 100, and x · 103 / 2^10 to x / 10.
    let hundreds = ((halves * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | (halves - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | (pairs - 10 * tens) << 8 | u64::from_le_bytes([b'0'; 8])).to_le_bytes()
}

/// Writes a long number as two halves, which are converted on two threads.
fn write_long(out: &mut dyn Write, number: &BigUint) -> io::Result<()> {
    // A bit is 0.301 decimal digits, so the low half gets about half of the digits.
    let low_digits = (number.bits() * 150 / 1000) as usize;
    // To divide by 10^k = 2^k · 5^k, shift out k bits and divide only by 5^k.
    let (shifted_out, upper) = to_dashu(number).split_bits(low_digits);
    let (high, low) = upper.div_rem(UBig::from(5_u8).pow(low_digits));
    let [high, low] =
        map_pair_in_parallel(high.bit_len() as u64, [&high, &((low << low_digits) + shifted_out)], UBig::to_string);
    write!(out, "{high}{}{low}", "0".repeat(low_digits - low.len()))
}

#[cfg(test)]
mod tests {
    use num_traits::Pow;
    use proptest::prelude::*;

    use super::*;
    use crate::query::testing::seeded;

    fn assert_agrees_with_num_bigint(number: &BigUint) {
        let mut text = Vec::new();
        write_decimal(&mut text, number).unwrap();
        assert!(text == number.to_string().as_bytes(), "{number}");
    }

    #[test]
    fn numbers_near_powers_of_ten_and_of_two() {
        for power in (0..700_u32).chain([30_000]) {
            for round in [Pow::pow(BigUint::from(10_u32), power), BigUint::ONE << (3 * power + 2)] {
                for number in [&round - 1_u32, &round + 7_u32, round] {
                    assert_agrees_with_num_bigint(&number);
                }
            }
        }
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn random_numbers(limbs in prop::collection::vec(prop_oneof![any::<u32>(), Just(0), Just(u32::MAX)], 0..70)) {
            assert_agrees_with_num_bigint(&BigUint::new(limbs));
        }
    }
}
