//! Exponents that are given by their value, and still have a closed form.

use kinv::family::{self, RoleOfR};
use kinv::limits::MAX_N;
use kinv::{Error, Method, Query};
use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Compares the closed form with direct inversion, and returns its case; `None` if there is no inverse.
fn case_of(query: &Query) -> Result<Option<&'static str>, Error> {
    match query.invert_by(Method::ClosedForm) {
        Ok(mut inverse) => {
            let (direct, n) = (query.invert_by(Method::Bigint)?, query.n());
            inverse.verify_reads();
            assert_eq!((inverse.to_biguint()?, inverse.weight()), (direct.to_biguint()?, direct.weight()), "{query:?}");
            assert!(inverse.carry().read(0..n) == direct.carry().read(0..n), "{query:?}");
            Ok(inverse.case().map(|case| case.label))
        }
        Err(Error::NotInvertible(why)) => query.cross_check(&why).map(|()| None),
        Err(error) => Err(error),
    }
}

fn sum(parts: impl IntoIterator<Item = (i64, u64)>, n: u64) -> Query {
    Query::sum(&parts.into_iter().map(|(coefficient, shift)| (BigInt::from(coefficient), shift)).collect::<Vec<_>>(), n)
        .unwrap()
}

#[test]
#[ignore = "a long run"]
fn every_shift_of_a_member_and_of_its_negative_has_a_closed_form() {
    for (&family, n) in family::ALL.iter().flat_map(|family| [255, 260, 391].map(|n| (family, n))) {
        let rs = if family.r == RoleOfR::Absent { vec![None] } else { [68, 85, 100, 130, 195].map(Some).into() };
        for member in rs.into_iter().filter_map(|r| Query::new(family, n, r).ok()) {
            for (sign, shift) in (0..n).map(|shift| (if shift % 3 == 0 { -1 } else { 1 }, shift)) {
                let terms = member.exponent().terms().iter();
                let case =
                    case_of(&sum(terms.map(|term| (sign * i64::from(term.sign), term.shift + shift)), n)).unwrap();
                assert!(case.is_some() == member.invert().is_ok() && case != Some("derived"), "{member:?} {shift}");
            }
        }
    }
}

#[test]
fn forms_and_obstructions_at_any_n() {
    let weight = |query: Query| query.invert().map(|inverse| (inverse.case().unwrap().label, inverse.weight()));
    assert_eq!(weight(sum([(1, 1000), (1, 0)], MAX_N - 1)), Ok(("1", MAX_N / 2)));
    assert_eq!(weight(sum([(-1, 1007), (-1, 7)], MAX_N - 1)), Ok(("1", MAX_N / 2 - 1)));
    assert!(matches!(weight(sum([(1, 500_000_000), (5, 0)], 1_000_000_001)), Ok(("derived", _))));
    // 2^n - 1 is a multiple of 11 here, and so is w + 1000009 for w = 2^(n/16). The period of R is far too long.
    let Err(Error::NotInvertible(why)) = weight(sum([(1, MAX_N / 16), (1_000_009, 0)], MAX_N)) else { panic!() };
    assert_eq!(why.common_factor().unwrap() % 11_u32, 0_u32.into());
}

#[test]
#[ignore = "a long run"]
fn a_long_period_needs_no_bigint() {
    for (l, n) in
        [(1_048_573, 3_000_001), (-1_048_573, 2_200_001), (0x5a5a_1234_5677_0001, 1_100_001), (-1_000_000_007, 64)]
    {
        assert_eq!(case_of(&sum([(l, 77)], n)), Ok(Some("period")), "{l}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1500, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn polynomials_agree_with_direct_inversion(
        (m, c, k, shift) in (2..=16_u64, -9..=9_i64, 70..400_u64, 0..9000_u64),
        terms in prop::collection::vec((-3..=3_i64, 0..16_u64), 1..5),
    ) {
        let n = (m * k).saturating_add_signed(c);
        let outcome = case_of(&sum(terms.iter().map(|&(coefficient, power)| (coefficient, power % m * k + shift)), n));
        // Only a long period leaves it without a form, and with m = 2 the period is short.
        prop_assert!(outcome.is_ok() || (m > 2 && outcome == Err(Error::NoClosedForm)), "{outcome:?}");
    }
}
