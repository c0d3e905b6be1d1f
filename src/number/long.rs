//! Arithmetic on very long numbers, by dashu and on two threads. num-bigint stays the type that is passed around.

use std::thread;

use dashu_int::UBig;
use num_bigint::BigUint;
use num_traits::Pow;

use super::limits::has_room_for_threads;

/// From this length on, converting a number or starting a thread costs next to nothing beside the work.
pub(super) const LONG_BITS: u64 = 1 << 16;

pub(crate) fn to_long(number: &BigUint) -> UBig {
    UBig::from_le_bytes(&number.to_bytes_le())
}

pub(crate) fn from_long(number: &UBig) -> BigUint {
    BigUint::from_bytes_le(&number.to_le_bytes())
}

/// `work` on each of the two, at once if their numbers have so many bits and a thread is to be had.
pub(crate) fn on_both<T: Sync, R: Send>(bits: u64, [first, second]: [&T; 2], work: impl Fn(&T) -> R + Sync) -> [R; 2] {
    if bits < LONG_BITS / 2 || !has_room_for_threads(1) {
        return [work(first), work(second)];
    }
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, || work(first));
        let second = work(second);
        [helper.map_or_else(|_| work(first), |helper| helper.join().expect("a panic ends the process")), second]
    })
}

pub(crate) fn long_product(a: &BigUint, b: &BigUint) -> BigUint {
    if a.bits().min(b.bits()) < LONG_BITS { a * b } else { from_long(&(to_long(a) * to_long(b))) }
}

pub(crate) fn long_power(base: &BigUint, exponent: u64) -> BigUint {
    match usize::try_from(exponent) {
        Ok(power) if base.bits().saturating_mul(exponent) >= LONG_BITS => from_long(&to_long(base).pow(power)),
        _ => Pow::pow(base, exponent),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_num_bigint() {
        let (power, round) = (Pow::pow(BigUint::from(3_u32), 70_001_u32), Pow::pow(BigUint::from(10_u32), 30_000_u32));
        assert!(long_power(&3_u32.into(), 70_001) == power && long_product(&power, &round) == &power * &round);
    }
}
