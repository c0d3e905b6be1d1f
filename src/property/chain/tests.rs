use num_bigint::BigUint;
use proptest::prelude::*;

use super::check::{Target, checked};
use super::digits::{by_search, by_window};
use super::runs::{Rows, by_runs};
use crate::number::{MAX_N, sub_mod};
use crate::query::testing::{queries, seeded};

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_number_gets_a_right_chain(limbs in prop::collection::vec(prop_oneof![any::<u32>(), 0..9_u32, Just(u32::MAX)], 1..4), cost in 0..3000_u64) {
        let value = BigUint::new(limbs) + 1_u32;
        for chain in (1..6).map(|width| by_window(&value, width)).chain([by_search(&value, cost, &|_| ())]) {
            prop_assert!(checked(chain.clone(), &Target::Value { value: &value, n: None }).is_ok(), "{chain}");
            prop_assert!(checked(chain, &Target::Value { value: &(&value + 2_u32), n: None }).is_err(), "{value}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_runs_give_a_right_chain_of_few_multiplications(query in prop_oneof![queries(30_000), queries(MAX_N)]) {
        let (Ok(inverse), Some(r), n) = (query.invert(), query.r(), query.n()) else { return Ok(()) };
        let groups = &inverse.derivation().unwrap().inverse;
        let rows = Rows { n, step: sub_mod(0, r % n, n), groups };
        let mut chain = by_runs(&rows);
        prop_assert!(checked(chain.clone(), &Target::Rows(&rows)).is_ok());
        if n < 100_000 {
            let value = &inverse.to_biguint().unwrap();
            prop_assert!(checked(chain.clone(), &Target::Value { value, n: Some(n) }).is_ok(), "{query:?}");
        }
        // Below this the search does better still.
        prop_assert!(n <= 2048 || chain.multiplications() <= 6 * u64::from(n.ilog2()) + 20, "{}", chain.multiplications());

        let last = chain.to_string().matches('=').count();
        let shifted = chain.square(last, 1);
        prop_assert!(checked(chain.ending_with(shifted), &Target::Rows(&rows)).is_err());
    }
}
