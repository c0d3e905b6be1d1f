use num_bigint::{BigInt, BigUint};
use num_integer::{Integer, lcm};
use proptest::prelude::*;

use super::*;
use crate::form::family::{BRACKEN_LEANDER, GOLD, KASAMI};
use crate::number::{Exponent, all_ones};
use crate::pattern::{Bits, Cursor, Matrix, for_each_distinct_stretch};
use crate::proof::prove;
use crate::query::Query;
use crate::query::testing::{n_and_r, seeded};
use crate::system::MAX_N;

/// The product of the cyclotomic polynomials Φ_k with these k.
fn product_of(indices: &[u64]) -> Polynomial {
    let cyclotomic = |&k: &u64| {
        let smaller: Vec<u64> = (1..k).filter(|j| k % j == 0).collect();
        (&Polynomial::term(1.into(), k as usize) - &1.into()).scaled_div_rem(&product_of(&smaller)).1
    };
    indices.iter().map(cyclotomic).fold(1.into(), |product, factor| &product * &factor)
}

/// Any product within the limits.
fn products() -> impl Strategy<Value = Polynomial> {
    (1..=64_u64, any::<u64>()).prop_filter_map("past the limits", |(order, choice)| {
        let indices: Vec<u64> = (1..=order).filter(|k| order % k == 0 && choice >> (k - 1) & 1 == 1).collect();
        Some(product_of(&indices)).filter(|f| (1..=32).contains(&f.degree()))
    })
}

/// F(2^r), made without the solver.
fn exponent(f: &Polynomial, n: u64, r: u64) -> Exponent {
    let coefficients: Vec<i64> = f.coefficients().iter().map(|c| c.try_into().unwrap()).collect();
    Query::polynomial(&coefficients, n, r).unwrap().exponent().clone()
}

/// Asserts that the proposal passes the gate, and is what whole numbers give.
fn assert_agrees_with_whole_numbers(f: &Polynomial, n: u64, r: u64) {
    let modulus = all_ones(n);
    let l: BigUint = f.at_modulo(&(BigInt::from(1) << (r % n)), &modulus.clone().into()).into_parts().1;
    let proposal = propose(f, n, r).unwrap();
    match prove(&exponent(f, n, r), proposal).unwrap_or_else(|violation| panic!("{f:?} {n} {r}: {violation}")) {
        Ok(proved) => {
            let Candidate::Form(form, shape) = proved.claim() else { panic!("no form") };
            let mut bits = Bits::of_matrix(*shape, &form.inverse);
            let bytes: Vec<u8> = bits.read(0..n).unwrap().iter().flat_map(|word| word.to_le_bytes()).collect();
            assert_eq!(BigUint::from_bytes_le(&bytes) * l % modulus, BigUint::ONE, "{f:?} {n} {r}");
        }
        Err(obstruction) => assert_eq!(obstruction.factor().unwrap(), l.gcd(&modulus), "{f:?} {n} {r}"),
    }
}

fn assert_every_pair_agrees(last_n: u64) {
    let indices: [&[u64]; 9] = [&[1], &[2], &[3], &[6], &[1, 4], &[7], &[2, 4, 8], &[3, 9], &[1, 2, 5, 12]];
    for f in indices.map(product_of) {
        (2..=last_n).for_each(|n| (1..=n).for_each(|r| assert_agrees_with_whole_numbers(&f, n, r)));
    }
}

#[test]
fn every_small_n_and_r_agrees_with_whole_numbers() {
    assert_every_pair_agrees(45);
}

#[test]
#[ignore = "slow without optimisation"]
fn every_n_and_r_up_to_300_agrees_with_whole_numbers() {
    assert_every_pair_agrees(300);
}

#[test]
fn only_products_of_distinct_factors_within_the_limits_are_recognised() {
    for indices in [&[1][..], &[64], &[1, 2, 31], &[2, 3, 5, 30, 60], &[7, 9]] {
        let order = indices.iter().copied().fold(1, lcm);
        for f in [product_of(indices), product_of(indices).times(&(-1).into())] {
            assert_eq!(Product::recognise(&f).map(|product| product.order()), Some(order));
        }
    }
    let others = [&[3, 1][..], &[-1, 1, 1], &[0, 1, 1], &[1, 2], &[1, 30_000, 1], &[1], &[]];
    let others = others.map(|coefficients| Polynomial::trimmed(coefficients.iter().map(|&c| c.into()).collect()));
    for f in others.into_iter().chain([&[2, 2][..], &[1, 1], &[37], &[5, 13], &[1, 64]].map(product_of)) {
        assert!(propose(&f, 101, 7).is_none(), "{f:?}");
    }
}

#[test]
fn carries_that_outgrow_a_digit_go_with_fewer_terms() {
    let (f, n, r) = (product_of(&[1, 6, 10, 15, 60]), 14_410_191_485, 254_524_584);
    let proved = prove(&exponent(&f, n, r), propose(&f, n, r).unwrap()).unwrap().unwrap();
    let Candidate::Form(form, _) = proved.claim() else { panic!("no form") };
    assert!(form.exponent(&exponent(&f, n, r)).terms().iter().any(|term| term.shift == r + 1));
}

/// Whether two matrices have the same entries, in a time that does not depend on their size.
fn are_equal(first: &Matrix, second: &Matrix, Shape { d, m, .. }: Shape) -> bool {
    let rows_are_equal = |row| {
        let mut cursors = [first, second].map(|matrix| Cursor::new(matrix.row(row), 0));
        for_each_distinct_stretch(&mut cursors, 0..m, &mut |mut columns, _| {
            columns.all(|j| first.row(row).get(j) == second.row(row).get(j)).then_some(()).ok_or(())
        })
    };
    let mut orders = [first, second].map(|matrix| Cursor::new(&matrix.order, 0));
    for_each_distinct_stretch(&mut orders, 0..d, &mut |mut rows, _| rows.try_for_each(rows_are_equal)).is_ok()
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn any_product_agrees_with_whole_numbers(f in products(), is_negated: bool, (n, r) in n_and_r(3000)) {
        assert_agrees_with_whole_numbers(&f.times(&if is_negated { -1 } else { 1 }.into()), n, r);
    }

    #[test]
    fn any_product_passes_the_gate_at_any_size(f in products(), (n, r) in n_and_r(MAX_N)) {
        prop_assert!(prove(&exponent(&f, n, r), propose(&f, n, r).unwrap()).is_ok());
    }

    #[test]
    fn the_matrices_are_the_papers_own(which in 0..3_usize, (n, r) in n_and_r(MAX_N)) {
        let (family, index) = [(&GOLD, 2), (&KASAMI, 6), (&BRACKEN_LEANDER, 3)][which];
        // The paper's Bracken-Leander exponent has n = 4r.
        let (n, r) = if index == 3 { (n.div_ceil(4) * 4, n.div_ceil(4)) } else { (n, r) };
        let papers = Query::new(family, n, Some(r)).unwrap().closed_form();
        match (papers, propose(&product_of(&[index]), n, r).unwrap()) {
            (Ok(Some(papers)), Ok(Candidate::Form(form, shape))) => {
                prop_assert!(are_equal(&papers.inverse, &form.inverse, shape));
                prop_assert!(are_equal(&papers.carry, &form.carry, shape));
            }
            (papers, proposal) => prop_assert!(papers.is_err() && proposal.is_err()),
        }
    }
}
