//! These tests compare direct inversion with num-bigint's, and check which long exponents the dense limit refuses.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;
use proptest::prelude::*;

use super::invert;
use crate::number::rotation::all_ones;
use crate::query::testing::seeded;
use crate::system::limits::{Limit, MAX_DENSE_BITS};

fn numbers() -> impl Strategy<Value = BigUint> {
    // Long stretches of equal bits make the large quotients that the leading digits misjudge.
    let limb = prop_oneof![any::<u32>(), Just(0), Just(u32::MAX)];
    let stretches = prop::collection::vec((limb, 1..12_usize), 1..30);
    let lumpy =
        stretches.prop_map(|stretches| stretches.into_iter().flat_map(|(limb, count)| vec![limb; count]).collect());
    prop_oneof![prop::collection::vec(any::<u32>(), 1..150), lumpy].prop_map(BigUint::new)
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn agrees_with_num_bigint(value in numbers(), modulus in numbers()) {
        let modulus = modulus + 2_u32;
        let value = value % &modulus;
        match invert(&value, &modulus).unwrap() {
            Err(why) => {
                prop_assert!(value.modinv(&modulus).is_none());
                prop_assert_eq!(why.value().unwrap(), value.gcd(&modulus));
            }
            outcome => prop_assert_eq!(outcome.ok(), value.modinv(&modulus)),
        }
    }
}

#[test]
fn the_dense_limit_spares_a_sparse_exponent() {
    let t = MAX_DENSE_BITS + 100;
    let modulus = all_ones(2 * t + 1);
    let inverse = invert(&((BigUint::one() << t) + 3_u32), &modulus).unwrap().unwrap();
    assert!((((&inverse << t) + inverse * 3_u32) % &modulus).is_one());

    let noise = (0..t as u32 / 16).map(|index| index.wrapping_mul(index).wrapping_mul(0x9e37_79b9).rotate_left(index));
    assert_eq!(invert(&BigUint::new(noise.collect()), &modulus), Err(Limit::Dense));
}
