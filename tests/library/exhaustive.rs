//! Every small query.

use std::collections::BTreeSet;

use kinv::family::{self, BRACKEN_LEANDER, Family, RoleOfR};
use kinv::limits::MAX_PERIOD;
use kinv::{Error, Method, Query};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use crate::{exponent, member, modulus, pairs, two_to};

/// Compares everything about a query with direct computation, and returns the case that answered.
fn compare(query: &Query, l: &BigUint) -> Option<&'static str> {
    let modulus = modulus(query.n());
    assert_eq!(query.exponent().reduced().to_biguint().unwrap(), *l, "{query:?}");
    assert_eq!(query.exponent().reduced().weight(), l.count_ones(), "{query:?}");
    match (query.invert(), l.modinv(&modulus)) {
        (Ok(inverse), Some(direct)) => {
            assert_eq!(inverse.to_biguint().unwrap(), direct, "{query:?}");
            assert_eq!(inverse.weight(), direct.count_ones(), "{query:?}");
            Some(inverse.case().map_or("bigint", |case| case.label))
        }
        (Err(Error::NotInvertible(why)), None) => {
            assert_eq!(why.common_factor().unwrap(), l.gcd(&modulus), "{query:?}");
            None
        }
        (outcome, direct) => panic!("{query:?}: {outcome:?}, but the inverse is {direct:?}"),
    }
}

fn cases_reached(family: &'static Family, members: impl Iterator<Item = (u64, Option<u64>)>) -> BTreeSet<&'static str> {
    members.filter_map(|(n, r)| compare(&Query::new(family, n, r).unwrap(), &exponent(family, n, r))).collect()
}

#[test]
fn every_r_up_to_n_256() {
    for &family in family::ALL.iter().filter(|family| family.r != RoleOfR::Absent) {
        let reached = cases_reached(family, (2..=256).flat_map(|n| (1..=n + 2).map(move |r| (n, Some(r)))));
        assert_eq!(reached, family.cases.iter().copied().collect(), "{family:?}");
    }
    assert_eq!(family::KASAMI.cases.len(), 18);
}

#[test]
fn every_n_up_to_2001() {
    for &family in family::ALL.iter().filter(|family| family.r != RoleOfR::Free) {
        let reached = cases_reached(family, (2..=2001).filter(|&n| family.admits(n)).map(|n| (n, None)));
        let cases = if family == &BRACKEN_LEANDER { &["11"] } else { family.cases };
        assert_eq!(reached, cases.iter().copied().collect(), "{family:?}");
    }
}

#[test]
#[ignore = "a long run"]
fn mersenne_at_every_n_up_to_2001() {
    let members = (257..=2001).flat_map(|n| [2, 3, n * 382 / 1000, n / 2, n - 1].map(|r| (n, Some(r))));
    assert_eq!(cases_reached(&family::MERSENNE, members), ["mersenne"].into());
}

#[test]
fn every_small_exponent_and_its_shifts() {
    for (n, l) in (2..=70_u64).flat_map(|n| (-130..=130).map(move |l| (n, l))) {
        for l in [0_u64, 5, n - 1, 3 * n + 1].map(|shift| BigInt::from(l) << shift) {
            let reduced = l.mod_floor(&modulus(n).into()).into_parts().1;
            assert_ne!(compare(&Query::power(&l, n).unwrap(), &reduced), Some("bigint"));
        }
    }
}

#[test]
fn long_periods_and_dense_exponents() {
    // 2 is a primitive root of both primes, which lie either side of the cap. At this n that does not matter.
    const { assert!(1_048_573 <= MAX_PERIOD && MAX_PERIOD + 1 < 1_048_589) };
    let cases = [(1_048_573_u32.into(), "period"), (1_048_589_u32.into(), "period"), (two_to(61) + 1_u32, "period")];
    for (l, case) in cases.into_iter().chain([(BigUint::from(7_u32).pow(2000), "bigint")]) {
        assert_eq!(compare(&Query::power(&l.clone().into(), 9001).unwrap(), &l), Some(case));
    }
}

#[test]
fn both_methods_give_the_same_matrices() {
    for (family, (n, r)) in
        [&family::GOLD, &family::KASAMI, &BRACKEN_LEANDER].into_iter().flat_map(|f| pairs(45).map(move |p| (f, p)))
    {
        let query = member(family, n, r);
        let Ok(closed) = query.invert_by(Method::ClosedForm) else { continue };
        let direct = query.invert_by(Method::Bigint).unwrap();
        assert!(closed.matrix().unwrap().eq(direct.matrix().unwrap()), "{query:?}");
        assert!(closed.carry_matrix().unwrap().eq(direct.carry_matrix().unwrap()), "{query:?}");
        assert_eq!(closed.bits().read(n / 3..n - 1), direct.bits().read(n / 3..n - 1), "{query:?}");
    }
}
