//! Very long numbers are multiplied with the dashu crate, which is faster at that size than num-bigint, and some work
//! is split over two threads.
//!
//! The rest of kinv passes num-bigint's `BigUint` around.

use dashu_int::UBig;
use num_bigint::BigUint;
use num_traits::Pow;

use crate::system::map_pair_on_two_threads;

/// From this many bits on, converting a number to dashu costs next to nothing beside the work. A second thread is
/// started from half this length.
pub(super) const LONG_BITS: u64 = 1 << 16;

/// Converts from num-bigint's type to dashu's.
pub(crate) fn to_dashu(number: &BigUint) -> UBig {
    UBig::from_le_bytes(&number.to_bytes_le())
}

/// Converts from dashu's type to num-bigint's.
pub(crate) fn from_dashu(number: &UBig) -> BigUint {
    BigUint::from_bytes_le(&number.to_le_bytes())
}

/// Applies `work` to two inputs, and returns the results in the same order.
///
/// `bits` is the length of the numbers involved. If they are long enough to pay for a second thread, the two calls run
/// in parallel.
pub(super) fn map_pair_in_parallel<T: Sync, R: Send>(
    bits: u64,
    pair: [&T; 2],
    work: impl Fn(&T) -> R + Sync,
) -> [R; 2] {
    if bits < LONG_BITS / 2 { pair.map(work) } else { map_pair_on_two_threads(pair, work) }
}

/// a · b, computed by dashu if both factors are long.
pub(crate) fn long_product(a: &BigUint, b: &BigUint) -> BigUint {
    if a.bits().min(b.bits()) < LONG_BITS { a * b } else { from_dashu(&(to_dashu(a) * to_dashu(b))) }
}

/// base^exponent, computed by dashu if the result is long.
pub(crate) fn long_power(base: &BigUint, exponent: u64) -> BigUint {
    match usize::try_from(exponent) {
        Ok(power) if base.bits().saturating_mul(exponent) >= LONG_BITS => from_dashu(&to_dashu(base).pow(power)),
        _ => Pow::pow(base, exponent),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// dashu multiplies by a transform from about 2,500 words. The solver and the gate both rely on that, so here it
    /// meets num-bigint's own product, and at greater lengths remainders that need no long product at all.
    #[test]
    fn the_longest_products_agree_with_other_arithmetic() {
        let scattered = |words: u32, seed: u32| {
            let limbs =
                std::iter::successors(Some(seed), |limb| Some(limb.wrapping_mul(2_891_336_453).rotate_left(13) ^ 1));
            BigUint::new(limbs.take(2 * words as usize).collect())
        };
        for (a_words, b_words) in [(2400, 2400), (2600, 2600), (4097, 4096), (9000, 3000), (70_000, 50_000)] {
            let all_ones = |words: u32| (BigUint::ONE << (64 * words)) - 1_u32;
            for (a, b) in [(scattered(a_words, 1), scattered(b_words, 2)), (all_ones(a_words), all_ones(b_words))] {
                let square = from_dashu(&to_dashu(&a).sqr());
                for (product, b) in [(long_product(&a, &b), &b), (square, &a)] {
                    assert!(a_words > 9000 || product == &a * b, "{a_words} words");
                    for prime in [u64::MAX - 58, (1 << 61) - 1] {
                        assert_eq!(&product % prime, (&a % prime) * (b % prime) % prime, "{a_words} words");
                    }
                }
            }
        }
    }

    #[test]
    fn agrees_with_num_bigint() {
        let power = Pow::pow(BigUint::from(3_u32), 70_001_u32);
        let round = Pow::pow(BigUint::from(10_u32), 30_000_u32);
        assert!(long_power(&3_u32.into(), 70_001) == power && long_product(&power, &round) == &power * &round);
    }
}
