//! Leaders, classes and shifts, against listing the coset.

use kinv::family::{self, BRACKEN_LEANDER, KASAMI, MERSENNE, RoleOfR};
use kinv::{Class, Query};
use num_bigint::BigUint;

use crate::{exponent, member, modulus};

fn coset(value: &BigUint, n: u64) -> Vec<BigUint> {
    (0..n).map(|shift| (value << shift) % modulus(n)).collect()
}

fn names(classes: Vec<Class>) -> Vec<String> {
    classes.iter().map(Class::to_string).collect()
}

/// Every exponent of the two tables at this n, by name.
fn known(n: u64) -> Vec<(String, BigUint)> {
    let mut known = Vec::new();
    for &family in family::ALL.iter().filter(|&&family| family != &MERSENNE && family.admits(n)) {
        let rs = if family == &BRACKEN_LEANDER { n / 4..=n / 4 } else { 1..=n / 2 };
        match family.r {
            RoleOfR::Absent => known.push((family.name.to_string(), exponent(family, n, None))),
            _ => known.extend(rs.map(|r| (format!("{}:{r}", family.name), exponent(family, n, Some(r))))),
        }
    }
    known
}

#[test]
fn every_exponent_up_to_n_12() {
    for n in 2..=12 {
        let known = known(n);
        let listed = |coset: &[BigUint]| {
            known.iter().filter(|(_, l)| coset.contains(l)).map(|(name, _)| name.clone()).collect::<Vec<_>>()
        };
        for l in 1..(1_u32 << n) - 1 {
            let (query, own) = (Query::power(&l.into(), n).unwrap(), coset(&l.into(), n));
            assert_eq!(query.exponent().reduced().leader().ok().as_ref(), own.iter().min());
            assert_eq!(names(query.exponent().reduced().classes()), listed(&own), "n={n} l={l}");
            let Ok(inverse) = query.invert() else { continue };
            let shifts = coset(&inverse.to_biguint().unwrap(), n);
            assert_eq!(inverse.leader().ok().as_ref(), shifts.iter().min());
            assert_eq!(names(inverse.classes().unwrap()), listed(&shifts), "n={n} l={l}");
            let claim = BigUint::from(l * 7 % ((1 << n) - 1));
            for claim in [&claim, &shifts[l as usize % shifts.len()]] {
                let shift = shifts.iter().position(|shift| shift == claim).map(|shift| shift as u64);
                assert_eq!(inverse.shift_to(&claim.clone().into()), Ok(shift));
            }
        }
    }
}

#[test]
fn every_known_exponent_is_recognised_when_shifted() {
    for n in [35, 60, 101, 255] {
        for (name, l) in known(n) {
            let query = Query::power(&(l << (n - 3)).into(), n).unwrap();
            assert!(names(query.exponent().reduced().classes()).contains(&name), "{name} at n={n}");
        }
    }
}

#[test]
fn the_digits_rediscover_propositions_9_and_10() {
    let classes = |n, r| names(member(&KASAMI, n, r).invert().unwrap().classes().unwrap());
    for d in [3, 4, 7, 64, 100_003] {
        assert_eq!(classes(5 * d, d), [format!("kasami:{}", 2 * d)]);
        assert_eq!(classes(5 * d, 2 * d), [format!("kasami:{d}")]);
        assert_eq!(classes(3 * d, d), [format!("gold:{d}")]);
    }
}
