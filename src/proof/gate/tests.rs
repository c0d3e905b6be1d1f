//! Each test hands the gate a fault that only one of its checks would catch.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use proptest::prelude::*;

use super::{Provable, prove};
use crate::form::family::{GOLD, KASAMI};
use crate::form::{Candidate, ClosedForm, Witness, polynomial, shifted, small};
use crate::number::{
    CommonFactor, Digits, Exponent, Factor, OddExponent, Packed, Prime, Term, all_ones, invert_directly, minus, plus,
};
use crate::pattern::{Reciprocal, Shape, runs};
use crate::proof::{OddCandidate, OddWitness, Violation};
use crate::query::testing::{queries, seeded};
use crate::query::{Error, Query};
use crate::system::MAX_N;

/// The exponent Σ coefficient · 2^shift modulo 2^n - 1.
fn sum(parts: &[(i64, u64)], n: u64) -> Exponent {
    let parts: Vec<_> = parts.iter().map(|&(coefficient, shift)| (BigInt::from(coefficient), shift)).collect();
    Exponent::of_sum(&parts, n)
}

/// Whether the gate passes a claim that the exponent is invertible, and if not, why.
fn verdict<C: Provable>(subject: &C::Subject, claim: C) -> Result<(), Violation> {
    prove(subject, Ok(claim)).map(drop)
}

/// Whether the gate passes a claim that the exponent and the modulus have this common factor.
fn accepts_factor(exponent: &Exponent, factor: CommonFactor) -> bool {
    prove::<Candidate>(exponent, Err(factor)).is_ok()
}

#[test]
fn the_inverse_of_q_is_not_taken_for_that_of_its_shift_or_its_negative() {
    for n in [7, 101, 331, MAX_N - 1] {
        let six = sum(&[(6, 0)], n);
        let Some(Ok(Candidate::Reciprocal(right))) = small::propose(&six) else { panic!("6 is small") };
        assert_eq!(verdict(&six, Candidate::Reciprocal(right)), Ok(()));
        let Some(Ok(Candidate::Reciprocal(at_other_n))) = small::propose(&sum(&[(6, 0)], n - 2)) else { panic!() };
        for wrong in [Reciprocal { shift: 0, ..right }, Reciprocal { negative: true, ..right }, at_other_n] {
            assert_eq!(verdict(&six, Candidate::Reciprocal(wrong)), Err(Violation::Exponent), "{wrong:?}");
        }
        let wrong_digits = Reciprocal { kappa: 3 - right.kappa, ..right };
        assert_eq!(verdict(&six, Candidate::Reciprocal(wrong_digits)), Err(Violation::Sum));
    }
}

#[test]
fn a_sound_form_is_not_taken_for_another_exponent_or_modulus() {
    let gold_shifted_by = |shift| sum(&[(1, 100 + shift), (1, shift)], 331);
    let form = shifted::propose(&gold_shifted_by(5)).unwrap().unwrap();
    assert_eq!(verdict(&gold_shifted_by(5), form.clone()), Ok(()));
    assert_eq!(verdict(&gold_shifted_by(6), form), Err(Violation::Exponent));

    let [at_21, at_23] = [21, 23].map(|n| Query::new(&KASAMI, n, Some(4)).unwrap());
    let mut form = at_21.closed_form().unwrap().unwrap();
    assert_eq!(verdict(at_23.exponent(), Candidate::Form(form.clone(), Shape::new(21, 4))), Err(Violation::Exponent));
    form.inverse = form.inverse.with_entry(0, 0, 0);
    assert!(matches!(
        verdict(at_21.exponent(), Candidate::Form(form, Shape::new(21, 4))),
        Err(Violation::Equation(..))
    ));
}

#[test]
fn a_shape_whose_columns_form_no_single_cycle_is_refused() {
    // With e = 0 each equation speaks of one digit alone, and 1 - 1 + 1 times that digit is itself.
    let query = Query::new(&KASAMI, 21, Some(4)).unwrap();
    let form = ClosedForm::row(&small::PERIOD, runs![[1], [0] => 20], runs![[0] => 21]);
    assert_eq!(verdict(query.exponent(), Candidate::Form(form, Shape { d: 1, m: 21, e: 0 })), Err(Violation::Exponent));
}

#[test]
fn a_number_passes_only_if_it_is_the_least_inverse() {
    for n in 2..=7 {
        let modulus = (1_i64 << n) - 1;
        for (l, a) in (0..modulus).flat_map(|l| (0..=2 * modulus).map(move |a| (l, a))) {
            let passes = verdict(&sum(&[(l, 0)], n), Candidate::Value((a as u64).into())).is_ok();
            assert_eq!(passes, a < modulus && l * a % modulus == 1, "n={n} l={l} a={a}");
        }
    }
    // Either side of the longest double word.
    for n in [127, 131] {
        let exponent = sum(&[(1_234_567, 90), (-77, 0)], n);
        let right = invert_directly(&exponent).unwrap().unwrap();
        assert_eq!(verdict(&exponent, Candidate::Value(right.clone())), Ok(()));
        for wrong in (0..n).map(|bit| &right ^ (BigUint::ONE << bit)).chain([&right + all_ones(n)]) {
            assert!(verdict(&exponent, Candidate::Value(wrong)).is_err());
        }
    }
}

#[test]
fn a_short_factor_passes_only_if_it_is_above_1_and_divides_both() {
    for (n, l) in [12, 60, 132, 9000].into_iter().flat_map(|n| (0..100).map(move |l| (n, l))) {
        let gcd = all_ones(n).gcd(&BigUint::from(l as u64));
        for factor in (0..70_u32).map(BigUint::from) {
            let is_common = factor > BigUint::ONE && gcd.is_multiple_of(&factor);
            assert_eq!(accepts_factor(&sum(&[(l, 0)], n), CommonFactor::computed(factor)), is_common, "n={n} l={l}");
        }
    }
}

#[test]
fn a_factor_of_a_dense_exponent_passes_only_if_it_divides_both() {
    // 3, 5 and 7 divide 2^1200 - 1, and 19 does not.
    let exponent = Exponent::of_sum(&[(BigInt::from(3).pow(500) * 19, 0)], 1200);
    assert!(exponent.dense().is_some());
    for (factor, is_common) in [(1_u32, false), (3, true), (5, false), (19, false), (21, false)] {
        assert_eq!(accepts_factor(&exponent, CommonFactor::computed(factor.into())), is_common, "{factor}");
    }
}

#[test]
fn a_sparse_factor_passes_only_if_it_is_above_1_and_divides_both() {
    for d in [5, 70, MAX_N / 100] {
        let accepts = |m: u64, r: u64, factor: &[Term], period| {
            let query = Query::new(&GOLD, m * d, Some(r * d)).unwrap();
            accepts_factor(query.exponent(), CommonFactor::sparse("", factor, period))
        };
        let factor = [plus(d), plus(0)];
        assert!(accepts(10, 3, &factor, 2 * d));
        assert!(!accepts(9, 3, &factor, 2 * d), "the period does not divide n");
        assert!(!accepts(9, 3, &factor, 3 * d), "it does not divide the modulus");
        assert!(!accepts(10, 2, &factor, 2 * d), "it does not divide the exponent");
        assert!(!accepts(10, 3, &[plus(d), minus(d), plus(0)], 2 * d), "it is 1");
    }
}

#[test]
fn both_parts_of_a_polynomial_factor_are_checked() {
    // The exponent is (w + 1)(w + 4) and the modulus (w + 1)(w - 1), where 5 divides w - 1.
    let k = MAX_N / 4;
    let exponent = sum(&[(1, 2 * k), (5, k), (4, 0)], 4 * k);
    let Some(Err(right)) = polynomial::propose(&exponent).unwrap() else { panic!("there is a common factor") };
    let Factor::Sparse { terms, times } = right.factor.clone() else { panic!("it is long") };
    assert_eq!((&terms[..], &times), (&[plus(k), plus(0)][..], &5_u32.into()));
    assert!(accepts_factor(&exponent, right));
    assert!(!accepts_factor(&exponent, CommonFactor::polynomial(vec![minus(1)], BigUint::ONE)), "-2 is 5 modulo 7");
    for times in [0_u32, 3, 7] {
        assert!(!accepts_factor(&exponent, CommonFactor::polynomial(terms.clone(), times.into())), "{times}");
    }
}

#[test]
fn invertible_without_digits_needs_a_true_multiple_with_no_common_factor() {
    let k = MAX_N / 16 - 1;
    let exponent = sum(&[(1, 15 * k + 9), (1, 7 * k + 9), (1, k + 9), (5, 9)], 16 * k + 1);
    let right = polynomial::verdict(&exponent).unwrap().unwrap();
    assert_eq!(verdict(&exponent, right.clone()), Ok(()));
    assert_eq!(verdict(&exponent, Witness { value: BigUint::ONE, ..right }), Err(Violation::Exponent));

    let itself = || Witness { multiplier: vec![(1, 0)], value: 21_u32.into() };
    assert_eq!(verdict(&sum(&[(21, 0)], MAX_N + 1), itself()), Ok(()));
    assert_eq!(verdict(&sum(&[(21, 0)], MAX_N), itself()), Err(Violation::Factor));
}

#[test]
fn odd_characteristic_has_the_same_gate() {
    let prime = Prime::new(3_u32.into()).unwrap();
    let exponent = |l: i32| OddExponent::new(l.into(), prime.clone(), 5);
    let candidate = |value: u32, digits: u32, n| OddCandidate {
        inverted: 7.into(),
        value: value.into(),
        digits: Digits::new(&digits.into(), &prime, n),
    };
    assert_eq!(verdict(&exponent(7), candidate(173, 173, 5)), Ok(()));
    assert_eq!(verdict(&exponent(9), candidate(173, 173, 5)), Err(Violation::Exponent));
    let with_too_many_terms = OddCandidate { inverted: (7 + 242).into(), ..candidate(173, 173, 5) };
    assert_eq!(verdict(&exponent(7), with_too_many_terms), Err(Violation::Exponent));
    // 173 is 20102 in base 3, and 20032 has the same value.
    let digits = Digits { prime: prime.clone(), packed: Packed::of_words(vec![2, 3, 0, 0, 2]) };
    assert_eq!(verdict(&exponent(7), OddCandidate { digits, ..candidate(173, 173, 5) }), Err(Violation::Digit(0, 1)));
    for wrong in [candidate(172, 173, 5), candidate(173 + 242, 173, 5), candidate(173, 172, 5), candidate(173, 23, 4)] {
        assert!(verdict(&exponent(7), wrong.clone()).is_err(), "{wrong:?}");
    }
    for (l, number) in (-30..30).flat_map(|l| (0..30_u32).map(move |number| (l, number))) {
        let passes = prove::<OddWitness>(&exponent(l), Err(CommonFactor::computed(number.into()))).is_ok();
        assert_eq!(passes, number > 1 && l.gcd(&242) % number as i32 == 0, "{l} {number}");
        let is_witness = l != 0 && (242 * number as i32 - 1) % l == 0;
        assert_eq!(verdict(&exponent(l), OddWitness(number.into())).is_ok(), is_witness, "{l} {number}");
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_answer_of_every_family_passes_at_any_n(query in queries(MAX_N)) {
        prop_assert!(matches!(query.invert(), Ok(_) | Err(Error::NotInvertible(_))));
    }

    /// (w ± 1) F(w) shares a polynomial with the modulus, and often a further number.
    #[test]
    fn a_shared_polynomial_passes_at_any_n_and_shift(
        (half_m, k) in (1..=8_u64, prop_oneof![70..400_u64, 1..MAX_N / 16]),
        (sign, shift) in (prop_oneof![Just(1), Just(-1)], 0..MAX_N),
        terms in prop::collection::vec((-9..=9_i64, 0..16_u64), 1..4),
    ) {
        let n = 2 * half_m * k;
        let shifted = |&(coefficient, power): &(i64, u64)| {
            [(coefficient, (power + 1) * k + shift), (sign * coefficient, power * k + shift)]
        };
        let exponent = sum(&terms.iter().flat_map(shifted).collect::<Vec<_>>(), n);
        if let Some(Err(factor)) = polynomial::propose(&exponent).unwrap() {
            if n < 10_000 {
                prop_assert_eq!(factor.value(), invert_directly(&exponent).unwrap().unwrap_err().value());
            }
            prop_assert!(accepts_factor(&exponent, factor));
        }
    }
}
