//! Odd characteristic.

use kinv::Error;
use kinv::odd::{Prime, Query};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use crate::{modulus, two_to};

fn is_odd_prime(number: impl Into<BigUint>) -> bool {
    Prime::new(number.into()).is_ok()
}

#[test]
fn primes_are_told_from_composites() {
    for number in (0..3000_u64).chain(65_000..140_000) {
        assert_eq!(
            is_odd_prime(number),
            number > 2 && (2..=number.isqrt()).all(|divisor| number % divisor != 0),
            "{number}"
        );
    }
    // Strong pseudoprimes to base 2 with no small factor: 1093², and ones to many more bases.
    for composite in [1_194_649_u128, 25_326_001, 341_550_071_728_321, 3_317_044_064_679_887_385_961_981] {
        assert!(!is_odd_prime(composite), "{composite}");
    }
    assert!(is_odd_prime(modulus(521)) && is_odd_prime(two_to(255) - 19_u32));
    assert!(!is_odd_prime(modulus(523)) && !is_odd_prime(two_to(128) + 1_u32));
}

#[test]
fn inverses_digits_and_carries_match_their_definitions() {
    let primes =
        [3_u32.into(), 5_u32.into(), 251_u32.into(), modulus(31), two_to(64) - two_to(32) + 1_u32, modulus(127)];
    for (p, n) in primes.iter().flat_map(|p: &BigUint| [1, 2, 3, 7, 70].map(|n| (p, n))) {
        let (prime, modulus) = (Prime::new(p.clone()).unwrap(), p.pow(n) - 1_u32);
        for l in (-12..=12).map(BigInt::from).chain([BigInt::from(11).pow(900)]) {
            let query = Query::new(&l, prime.clone(), n.into()).unwrap();
            let reduced = l.mod_floor(&modulus.clone().into()).into_parts().1;
            let Some(direct) = reduced.modinv(&modulus) else {
                assert!(
                    matches!(query.invert(), Err(Error::NotInvertible(why)) if why.common_factor() == Ok(reduced.gcd(&modulus)))
                );
                continue;
            };
            let inverse = query.invert().unwrap();
            let digits: Vec<BigUint> = (0..n).map(|i| &direct / p.pow(i) % p).collect();
            assert_eq!(*inverse.value(), direct);
            assert_eq!(inverse.digits().iter().collect::<Vec<_>>(), digits);
            assert_eq!(inverse.digits().degree(), digits.iter().sum());
            assert_eq!(inverse.digits().weight(), digits.iter().filter(|digit| digit.bits() > 0).count() as u64);
            assert_eq!(Some(inverse.digits().leader().0), (0..n).map(|i| &direct * p.pow(i) % &modulus).min());
            if l.bits() < 5 && l > BigInt::ZERO && *p > 12_u32.into() {
                // With the one term t_0 = l, the equations add up to (p - 1) Σ c + 1 = l Σ a.
                assert_eq!(
                    BigInt::from(p - 1_u32) * inverse.carry().sum::<BigInt>() + 1,
                    l * BigInt::from(inverse.digits().degree())
                );
            }
        }
    }
}
