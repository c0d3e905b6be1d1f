//! What Kölsch proves about the inverses, as corrected in docs/corrections.md.

use kinv::family::{BRACKEN_LEANDER, DOBBERTIN, GOLD, INVERSE, KASAMI, MERSENNE, NIHO, WELCH};
use kinv::{Inverse, Query, Shape};

use crate::{exponent, member, modulus, pairs, two_to};

/// Every invertible Kasami exponent up to n = 160.
fn for_each_kasami(law: impl Fn(u64, u64, Shape, &Inverse)) {
    for (n, r) in pairs(160) {
        let query = member(&KASAMI, n, r);
        if let Ok(inverse) = query.invert() {
            law(n, r, query.shape().unwrap(), &inverse);
        }
    }
}

#[test]
fn lemma_2() {
    for_each_kasami(|n, r, _, inverse| {
        let carry = inverse.carry().read(0..n).to_vec();
        assert!((0..n).all(|i| (carry[i as usize] + carry[((i + n - r) % n) as usize]).abs() <= 1), "{n} {r}");
        assert_eq!(carry.iter().sum::<i32>() + 1, inverse.weight() as i32, "{n} {r}");
    });
}

#[test]
fn kasami_weights() {
    for_each_kasami(|n, r, Shape { d, m, e, .. }, inverse| {
        let s = m / if e % 2 == 1 { e } else { m - e };
        let twice = match inverse.case().unwrap().label {
            "4a" | "4b" => n + 1,
            "5a" | "5d" => n - s + 1,
            "5b" | "5c" => n - s,
            "6a" | "6b" => n - 3 * d + 4,
            "7a" | "7b" | "7c" | "7d" => n - d + 2,
            "7e" | "7h" => n - d * (s + 1) + 2,
            "7f" | "7g" => n - d * (s + 2) + 2,
            _ => n + 2,
        };
        assert_eq!(2 * inverse.weight(), twice, "{n} {r}");
    });
}

#[test]
fn weights_of_the_other_families_small_and_huge() {
    let weight = |family, n, r| Query::new(family, n, r).ok()?.invert().ok().map(|inverse| inverse.weight());
    for n in (2..400).chain(999_999_999_999_999_900..=1_000_000_000_000_000_000) {
        let t = n / 2;
        for r in [1, 2, 3, 10, 63, n / 3 + 1] {
            let Shape { d, m, e, .. } = member(&GOLD, n, r).shape().unwrap();
            assert_eq!(weight(&GOLD, n, Some(r)), (m % 2 == 1).then_some((n - d + 2) / 2));
            let first_row = [None, Some((2 * m + 1) / 3), Some((m + 1) / 3)][(m % 3) as usize].filter(|_| d % 2 == 1);
            assert_eq!(weight(&BRACKEN_LEANDER, n, Some(r)), first_row.map(|ones| ones + m * (d - 1) / 2));
            assert_eq!(weight(&MERSENNE, n, Some(r)), (d == 1).then_some(e));
        }
        assert_eq!(weight(&BRACKEN_LEANDER, n, None), (n % 8 == 4).then_some((n + 2) / 2));
        assert_eq!(weight(&WELCH, n, None), (n % 2 == 1).then_some(t + u64::from(matches!(t % 8, 0 | 1 | 6 | 7))));
        assert_eq!(weight(&NIHO, n, None), (n % 2 == 1).then_some(3 * (t / 4) + 1 + t % 4));
        assert_eq!(weight(&DOBBERTIN, n, None), (n % 10 == 5).then_some((n + 3) / 2));
        assert_eq!(weight(&INVERSE, n, None), Some(n - 1));
    }
}

#[test]
fn corollary_1() {
    for_each_kasami(|n, r, Shape { d, e, .. }, inverse| match (d, n % 3) {
        (1, 0) => assert_eq!(2 * inverse.weight(), n + 1, "{n} {r}"),
        (1, _) => {
            assert!(inverse.weight() >= n.div_ceil(3), "{n} {r}");
            assert_eq!(inverse.weight() == n.div_ceil(3), e == 3 || e == n - 3, "{n} {r}");
        }
        _ => {}
    });
}

#[test]
fn corollary_3() {
    for_each_kasami(|n, r, Shape { d, m, .. }, inverse| match m % 6 {
        3 => assert_eq!(2 * inverse.weight(), n - 3 * d + 4, "{n} {r}"),
        1 | 5 => assert!(2 * inverse.weight() <= n - d + 2 && 3 * inverse.weight() >= n - (m % 3) * d + 3, "{n} {r}"),
        _ => {}
    });
    // As printed, with n in place of m, it would give 5.
    assert_eq!(member(&KASAMI, 15, 3).invert().unwrap().weight(), 7);
}

#[test]
fn proposition_9() {
    for (d, b) in (1..=30).flat_map(|d| (1..=14).filter(|b| b % 5 != 0).map(move |b| (d, b))) {
        let (n, r) = (5 * d, b * d);
        let kasami = exponent(&KASAMI, n, Some(if matches!(b % 5, 1 | 4) { 2 * d } else { d }));
        let shift = if b % 5 <= 2 { 2 * d } else { 2 * (d + n - r % n) };
        assert_eq!(member(&KASAMI, n, r).invert().unwrap().to_biguint().unwrap(), (kasami << shift) % modulus(n));
    }
}

#[test]
fn proposition_10() {
    for_each_kasami(|n, r, Shape { d, m, .. }, inverse| {
        assert!(n < 6 || (inverse.weight() == 2) == (m == 3), "{n} {r}");
        if m == 3 {
            assert_eq!(inverse.to_biguint().unwrap(), two_to(n - 1) + two_to(r / d % 3 * d - 1), "{n} {r}");
        }
    });
}
