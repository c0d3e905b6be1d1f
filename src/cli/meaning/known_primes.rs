//! Remembers the primes that have passed the primality test, so that the rows of a batch or a sweep need not repeat it.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use num_bigint::BigUint;

use crate::cli::terminal::progress;
use crate::number::{Prime, as_power};
use crate::system::Limit;

/// The most primes that are remembered. One more clears them all, so that ever new primes cannot fill the memory.
const CAPACITY: usize = 256;

/// The remembered primes, by their value. All threads share them.
static KNOWN: Mutex<BTreeMap<BigUint, Prime>> = Mutex::new(BTreeMap::new());

fn known() -> MutexGuard<'static, BTreeMap<BigUint, Prime>> {
    KNOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// As [`Prime::test`], but a prime that has passed lately is not tested again.
pub fn test(number: BigUint) -> Result<Option<Prime>, Limit> {
    if let Some(prime) = known().get(&number) {
        return Ok(Some(prime.clone()));
    }
    progress::begin("testing the prime");
    let Some(prime) = Prime::test(number)? else { return Ok(None) };
    let mut known = known();
    if known.len() == CAPACITY {
        known.clear();
    }
    known.insert(prime.value().clone(), prime.clone());
    Ok(Some(prime))
}

/// The prime p and the n for which the number is p^n, if there are any.
pub fn as_prime_power(number: BigUint) -> Result<Option<(BigUint, u64)>, Limit> {
    if number <= BigUint::ONE {
        return Ok(None);
    }
    let (root, degree) = as_power(number);
    let is_prime = root == 2_u32.into() || test(root.clone())?.is_some();
    Ok(is_prime.then_some((root, degree)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_each_prime_power_and_nothing_else() {
        for (p, n) in [(2_u32, 1), (2, 77), (3, 5), (251, 2), (257, 1), (257, 2), (257, 12), (2_147_483_647, 35)] {
            let size = BigUint::from(p).pow(n);
            assert_eq!(as_prime_power(size.clone()), Ok(Some((p.into(), n.into()))));
            assert_eq!(as_prime_power(size * 263_u32 * 263_u32), Ok(None));
        }
        assert_eq!(as_prime_power(BigUint::ONE), Ok(None));
    }

    #[test]
    fn agrees_with_the_plain_test_and_stays_within_its_capacity() {
        for number in (0..4000_u32).flat_map(|number| [number, number, number / 2]) {
            assert_eq!(test(number.into()), Prime::test(number.into()));
            assert!(known().len() <= CAPACITY);
        }
    }
}
