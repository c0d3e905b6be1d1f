//! Tests that the checkers of matrices and the recovery of carries accept true inverses and reject damaged ones.
//!
//! The reference is `check_each_digit`, which evaluates Theorem 1 one digit at a time.

use std::ops::Range;

use num_bigint::BigUint;
use proptest::prelude::*;

use super::convolution::{by_transform, term_by_term};
use super::matrices::walk_runs;
use super::short;
use super::{Carries, Violation};
use crate::form::family::{self, RoleOfR};
use crate::form::{ClosedForm, Origin};
use crate::number::{Term, all_ones, carry_range, minus, plus};
use crate::pattern::runs::tests::sequences;
use crate::pattern::{Bits, Matrix, Runs, Shape, runs};
use crate::query::Query;
use crate::query::testing::{queries, seeded, up_to};
use crate::system::MAX_N;

/// The verdict of the whole check, with the number of equations that the general checker evaluated. It also asserts
/// that the check of short rows never accepts what the general checker rejects.
fn check(terms: &[Term], shape: Shape, inverse: &Matrix, carry: &Matrix) -> Result<u64, Violation> {
    let verdict = super::matrices::check(terms, shape, inverse, carry);
    if verdict == Err(Violation::Size) {
        return Err(Violation::Size);
    }
    let walked = walk_runs(terms, shape, inverse, carry);
    assert_eq!(verdict.map(|counts| counts.weight), walked.map(|counts| counts.weight));
    walked.map(|counts| counts.evaluated)
}

/// Queries that have a closed form, each with that form.
fn forms(max_n: u64) -> impl Strategy<Value = (Query, ClosedForm)> {
    queries(max_n).prop_filter_map("no closed form", |query| {
        let form = ClosedForm::clone(&*query.closed_form().ok()??);
        Some((query, form))
    })
}

#[test]
fn the_short_check_declines_matrices_that_run_opposite_ways() {
    let (terms, shape) = ([plus(1), minus(1), plus(0)], Shape::natural(5));
    let (inverse, mut carry) = (Matrix::uniform(runs![[1], [0] => 4], 1), Matrix::uniform(runs![[0] => 5], 1));
    assert!(short::accept(&terms, shape, &inverse, &carry).is_some());
    carry.mirror(0);
    assert!(short::accept(&terms, shape, &inverse, &carry).is_none());
}

#[test]
fn a_row_that_is_not_stored_is_rejected() {
    let terms = [plus(2), plus(0)];
    let shape = Shape::new(6, 2);
    for index in [-1, 2, 8] {
        let matrix = Matrix::new([runs![[0, 1, 0]], runs![[1, 0, 0]]], runs![[0, index]]);
        assert_eq!(check(&terms, shape, &matrix, &matrix), Err(Violation::Size));
    }
}

#[test]
fn the_short_check_accepts_every_short_form_of_a_family_with_an_r() {
    for family in family::ALL.iter().filter(|family| family.r != RoleOfR::Absent) {
        for (n, r) in (2..140).chain(1020..=1024).flat_map(|n| (1..=n).map(move |r| (n, r))) {
            let query = Query::new(family, n, Some(r)).unwrap();
            let Ok(Some(form)) = query.closed_form() else { continue };
            assert!(short::accept(query.exponent().terms(), query.layout(), &form.inverse, &form.carry).is_some());
        }
    }
}

/// Some of these sequences satisfy every equation modulo 4, so only the top bit of a sum tells them from a proof.
#[test]
fn the_short_check_accepts_no_digits_and_carries_but_those_of_the_inverse() {
    let row = |number: u64, base: u64, n: u64, least: i64| {
        let digits: Vec<_> = (0..n as u32).map(|i| ((number / base.pow(i) % base) as i64 + least) as i8).collect();
        let mut row = Runs::default();
        row.push_cycle(&digits, n);
        Matrix::uniform(row, 1)
    };
    for terms in
        [&[plus(2), minus(1), plus(0)][..], &[plus(2), plus(1), plus(0)], &[plus(3), plus(2), minus(1), plus(0)]]
    {
        let (base, least) = (terms.len() as u64, crate::number::carry_range(terms).start);
        for (n, digits) in (2..=4).flat_map(|n| (0..1 << n).map(move |digits| (n, digits))) {
            for carries in 0..base.pow(n as u32) {
                let (shape, inverse, carry) = (Shape::natural(n), row(digits, 2, n, 0), row(carries, base, n, least));
                let is_proof = check_each_digit(terms, shape, &inverse, &carry).is_ok();
                assert_eq!(short::accept(terms, shape, &inverse, &carry).is_some(), is_proof, "{n} {digits} {carries}");
            }
        }
    }
}

/// Changing an entry of a mirrored matrix gives one with no pivot, so these faults are planted before the mirroring.
#[test]
fn the_short_check_rejects_a_wrong_digit_or_pivot_in_mirrored_rows() {
    for (n, r) in [(21, 4), (131, 5), (393, 15)] {
        let [query, mirror] = [r, n - r].map(|r| Query::new(&family::KASAMI, n, Some(r)).unwrap());
        let form = mirror.closed_form().unwrap().unwrap();
        let shape = query.layout();
        let (form, query) = if form.mirrored { (query.closed_form().unwrap().unwrap(), mirror) } else { (form, query) };
        let accepts = |mut inverse: Matrix, pivot| {
            let mut carry = form.carry.clone();
            inverse.mirror(pivot);
            carry.mirror(0);
            short::accept(query.exponent().terms(), query.layout(), &inverse, &carry).is_some()
        };
        assert!(accepts(form.inverse.clone(), 2) && !accepts(form.inverse.clone(), 1));
        assert!((0..n).all(|position| !accepts(flipped(&form.inverse, shape.locate(position)), 2)));
    }
}

/// Theorem 1 as it is printed: digit by digit, in natural order. Reports the first fault by row.
fn check_each_digit(terms: &[Term], shape: Shape, inverse: &Matrix, carry: &Matrix) -> Result<(), Violation> {
    let n = shape.n();
    let digit = |matrix: &Matrix, i: u64| i64::from(matrix.digit(shape, i % n));
    let first = |wrong: &dyn Fn(u64) -> bool, fault: fn(u64, u64) -> Violation| {
        (0..n)
            .filter(|&i| wrong(i))
            .map(|i| shape.locate(i))
            .min()
            .map_or(Ok(()), |(row, column)| Err(fault(row, column)))
    };
    let right = |i| terms.iter().map(|term| i64::from(term.sign) * digit(inverse, i + n - term.shift % n)).sum::<i64>();
    first(&|i| !matches!(digit(inverse, i), 0 | 1), Violation::Digit)?;
    first(&|i| !carry_range(terms).contains(&digit(carry, i)), Violation::CarryRange)?;
    first(&|i| 2 * digit(carry, i) - digit(carry, i + n - 1) + i64::from(i == 0) != right(i), Violation::Equation)
}

/// Whether a number has n carries. Finding them as a window and as a whole must agree.
fn has_carries(query: &Query, inverse: &BigUint) -> bool {
    let readers =
        [Carries::Whole(inverse, Vec::new()), Carries::Windowed(Bits::of_value(inverse, query.n()), Vec::new())];
    let [whole, windowed] = readers.map(|mut carries| carries.read(query.exponent(), 0..query.n()).unwrap().is_ok());
    assert_eq!(whole, windowed, "{query:?} {inverse}");
    whole
}

/// The matrix with `by` added to one entry.
fn changed(matrix: &Matrix, (row, column): (u64, u64), by: i8) -> Matrix {
    matrix.with_entry(row, column, matrix.row(row).get(column) + by)
}

/// The matrix of zeros and ones with one entry flipped.
fn flipped(matrix: &Matrix, (row, column): (u64, u64)) -> Matrix {
    matrix.with_entry(row, column, 1 - matrix.row(row).get(column))
}

#[test]
fn rejects_any_one_changed_digit() {
    let mut rejected = 0;
    for (&family, n) in family::ALL.iter().flat_map(|family| (2..=40).map(move |n| (family, n))) {
        let rs = if family.r == RoleOfR::Free { (1..=n).map(Some).collect() } else { vec![None] };
        for query in rs.into_iter().filter_map(|r| Query::new(family, n, r).ok()) {
            let Ok(Some(form)) = query.closed_form() else { continue };
            let terms = query.exponent().terms();
            let shape = query.layout();
            for place in (0..n).map(|position| shape.locate(position)) {
                assert!(
                    check(terms, shape, &flipped(&form.inverse, place), &form.carry).is_err(),
                    "{query:?} {place:?}"
                );
                for by in [-2, -1, 1, 2] {
                    assert!(
                        check(terms, shape, &form.inverse, &changed(&form.carry, place, by)).is_err(),
                        "{query:?} {place:?}"
                    );
                }
                rejected += 1;
            }
        }
    }
    assert!(rejected > 40_000);
}

#[test]
fn names_the_fault_and_its_place() {
    let query = Query::new(&family::KASAMI, 35, Some(5)).unwrap();
    let form = query.closed_form().unwrap().unwrap();
    let terms = query.exponent().terms();
    let shape = query.layout();
    let fault = |inverse: &Matrix, carry: &Matrix| check(terms, shape, inverse, carry).unwrap_err().to_string();
    assert_eq!(fault(&form.inverse, &form.carry.with_entry(3, 4, 2)), "a carry is out of range at row 3, column 4");
    assert_eq!(fault(&form.inverse.with_entry(1, 6, -1), &form.carry), "a digit is out of range at row 1, column 6");
    let too_wide = Matrix::uniform(runs![[0] => 8], 5);
    for (inverse, carry) in [(&too_wide, &form.carry), (&form.inverse, &too_wide)] {
        assert_eq!(fault(inverse, carry), "a matrix has the wrong size");
    }
    assert_eq!(fault(&flipped(&form.inverse, (2, 5)), &form.carry), "the equation does not hold at row 2, column 3");
}

#[test]
fn the_equation_with_the_one_is_not_taken_for_the_rest() {
    // For l = 1, all ones with no carry satisfies equation 0 and no other. With r = 1, c_(i-1) is
    // the next column, so no run ends within the first 49.
    let terms = [plus(0)];
    let shape = Shape::new(50, 1);
    let ones = Matrix::uniform(runs![[1] => 50], 1);
    let zeros = Matrix::uniform(runs![[0] => 50], 1);
    assert_eq!(check(&terms, shape, &ones, &zeros), Err(Violation::Equation(0, 1)));
}

#[test]
fn the_carry_that_wraps_around_is_compared() {
    // With a = 0, the carry -1 into digit 0 satisfies every equation but the one that closes the cycle.
    let query = Query::power(&7.into(), 64).unwrap();
    assert!(!has_carries(&query, &BigUint::ZERO));
}

#[test]
fn a_wrong_digit_far_from_both_ends_leaves_no_carries() {
    let query = Query::power(&7.into(), 200).unwrap();
    let inverse = query.invert().unwrap().to_biguint().unwrap();
    assert!(has_carries(&query, &inverse) && !has_carries(&query, &(inverse ^ (BigUint::ONE << 100))));
}

/// The row with the first `period` digits of `stretch` repeated all through it.
fn with_repeats(row: &Runs, stretch: Range<u64>, period: u64) -> Runs {
    let digits: Vec<_> = row.digits().collect();
    let start = stretch.start as usize;
    let end = stretch.end as usize;
    let mut changed = Runs::default();
    changed.push_cycle(&digits[..start], stretch.start);
    changed.push_cycle(&digits[start..end.min(start + period as usize)], stretch.end - stretch.start);
    changed.push_cycle(&digits[end..], row.len() - stretch.end);
    changed
}

proptest! {
    #![proptest_config(seeded(30_000))]

    /// The first equations of the stretch still hold, so a checker that stops short accepts it.
    #[test]
    fn a_repeated_stretch_passes_only_if_it_is_the_inverse(
        (query, form) in forms(200),
        (start, after) in (prop_oneof![Just(0), 0..200_u64], 0..200_u64),
        periods in [1..=14_u64, 1..=14_u64],
    ) {
        let terms = query.exponent().terms();
        let shape = query.layout();
        let start = start % shape.m;
        let stretch = start..shape.m - after % (shape.m - start);
        let inverse = form.inverse.clone().map_rows(|row| with_repeats(row, stretch.clone(), periods[0]));
        let carry = form.carry.clone().map_rows(|row| with_repeats(row, stretch.clone(), periods[1]));
        let verdict = check(terms, shape, &inverse, &carry).map(drop);
        prop_assert!(verdict.is_err() || inverse.entries().eq(form.inverse.entries()));
        prop_assert_eq!(verdict, check_each_digit(terms, shape, &inverse, &carry));
    }
}

#[test]
fn the_inverse_has_carries_and_no_other_number() {
    for n in 2..=7 {
        let modulus = (1_u32 << n) - 1;
        for (l, a) in (0..modulus).flat_map(|l| (0..=modulus).map(move |a| (l, a))) {
            let outcome = has_carries(&Query::power(&l.into(), n).unwrap(), &a.into());
            assert_eq!(outcome, l * a % modulus == 1, "n={n} l={l} a={a}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn agrees_with_the_obvious_checker((query, mut form) in forms(1500), place: u64, by in -2..=2_i8, in_carry: bool) {
        let terms = query.exponent().terms();
        let shape = query.layout();
        let target = if in_carry { &mut form.carry } else { &mut form.inverse };
        *target = changed(target, shape.locate(place % query.n()), by);
        let verdict = check(terms, shape, &form.inverse, &form.carry).map(drop);
        prop_assert_eq!(verdict.is_ok(), by == 0);
        prop_assert_eq!(verdict, check_each_digit(terms, shape, &form.inverse, &form.carry));
    }

    /// A shift that d does not divide makes the terms wrap around at different rows.
    #[test]
    fn agrees_on_shifted_forms((query, form) in forms(600).prop_filter("a stated form", |(_, form)| matches!(form.origin, Origin::Stated)), shift in 0..600_u64, place: u64, by in -1..=1_i8) {
        let shape = query.layout();
        let shift = shift % query.n();
        let terms: Vec<_> = query.exponent().terms().iter().map(|&term| Term { shift: term.shift + shift, ..term }).collect();
        let inverse = form.inverse.shifted_down(shape, shift);
        let carry = if by == 0 { form.carry.clone() } else { changed(&form.carry, shape.locate(place % query.n()), by) };
        prop_assert_eq!(check(&terms, shape, &inverse, &carry).map(drop), check_each_digit(&terms, shape, &inverse, &carry));
        prop_assert_eq!(check(&terms, shape, &inverse, &carry).is_ok(), by == 0);
    }

    /// For l = 2^h - 2^h + 1 the inverse is 1. The carry is wrong wherever a random pattern is 1.
    #[test]
    fn agrees_on_unrelated_periods(pattern in sequences(), zeros in sequences(), h in 0..99_u64) {
        let carry = runs![zeros.map(&|_| 0), pattern];
        let shape = Shape::natural(carry.len() + 1);
        let terms = [plus(h), minus(h), plus(0)];
        let inverse = Matrix::uniform(runs![[1], carry.map(&|_| 0).rotated(h % carry.len())], 1);
        let carry = Matrix::uniform(runs![[0], carry], 1);
        prop_assert_eq!(check(&terms, shape, &inverse, &carry).map(drop), check_each_digit(&terms, shape, &inverse, &carry));
    }

    #[test]
    fn finds_damage_deep_in_a_run_at_any_size((query, form) in forms(MAX_N), row in up_to(MAX_N), column in up_to(MAX_N)) {
        let terms = query.exponent().terms();
        let shape = query.layout();
        let evaluated = check(terms, shape, &form.inverse, &form.carry).unwrap();
        prop_assert!(evaluated >= 2 && (query.family().is_none() || evaluated < 500), "{evaluated} equations");
        let place = (row % shape.d, column % shape.m);
        prop_assert!(check(terms, shape, &flipped(&form.inverse, place), &form.carry).is_err());
        prop_assert!(check(terms, shape, &form.inverse, &changed(&form.carry, place, -1)).is_err());
    }

    #[test]
    fn the_transform_adds_up_the_same_sums(n in 2..700_u64, l: Vec<u32>, a: Vec<u32>) {
        let query = Query::power(&BigUint::new(l).into(), n).unwrap();
        let inverse = BigUint::new(a) & all_ones(n);
        prop_assert_eq!(by_transform(query.exponent(), &inverse), term_by_term(query.exponent(), &inverse));
    }
}
