//! Tests that each way of expanding digits agrees with the definition of the r-matrix, and that the expander does few
//! look-ups.

use std::ops::Range;

use proptest::prelude::*;

use super::Bits;
use super::expander::Expander;
use super::orbit::{Orbit, Visits};
use super::small::is_small;
use super::tape::Tape;
use crate::form::family::{KASAMI, WELCH};
use crate::number::gcd_and_inverse;
use crate::pattern::matrix::{Matrix, Shape};
use crate::pattern::runs::tests::sequences;
use crate::pattern::runs::{Runs, runs};
use crate::query::Query;
use crate::query::testing::{queries, seeded, up_to};
use crate::system::MAX_N;

/// Packs single bits into words, lowest first.
fn packed(bits: impl Iterator<Item = u64>) -> Vec<u64> {
    bits.collect::<Vec<_>>().chunks(64).map(|word| word.iter().rev().fold(0, |word, bit| word << 1 | bit)).collect()
}

/// The digits at `positions` by the definition of the r-matrix, a bit at a time. Every expansion is compared with
/// these.
fn bit_by_bit(shape: Shape, matrix: &Matrix, positions: Range<u64>) -> Vec<u64> {
    packed(positions.map(|position| matrix.digit(shape, position) as u64))
}

/// The Kasami inverse with this d and e, for the least odd m from `m` on that allows them.
fn kasami(d: u64, m: u64, e: u64) -> (Shape, Matrix) {
    let m = (m | 1..).step_by(2).find(|&m| gcd_and_inverse(e, m).0 == 1).unwrap();
    let query = Query::new(&KASAMI, d * m, Some(d * gcd_and_inverse(e, m).1)).unwrap();
    (query.layout(), query.closed_form().unwrap().unwrap().inverse.clone())
}

#[test]
#[ignore = "a long run"]
fn nested_runs_are_right_up_to_the_ends_of_their_seams() {
    for (d, m, e) in (0..900).map(|index| (1 + index % 3, 6001 + 14 * index, 6 * (20 + index % 211) + 3)) {
        for e in [e, (m | 1) - e] {
            let (shape, matrix) = kasami(d, m, e);
            let positions = e % 700..shape.n();
            assert!(
                Expander::new(shape, matrix.clone()).read(positions.clone()).unwrap()
                    == bit_by_bit(shape, &matrix, positions),
                "{shape:?}"
            );
        }
    }
}

/// Any plan gives the right digits, so only a count can tell that the plan is a good one.
#[test]
fn four_million_digits_take_few_reads_of_the_matrix() {
    let shapes = [
        (1, 3),
        (1, 27),
        (1, 31_623),
        (1, 1_003_011),
        (1, 381_966_013),
        (1, 618_033_988),
        (1, 998_996_990),
        (10, 16_453_041),
        (1000, 18_867),
    ];
    let mut forms = Vec::from(shapes.map(|(d, e)| kasami(d, 1_000_000_000 / d, e)));
    let welch = Query::new(&WELCH, 1_000_000_001, None).unwrap();
    forms.push((welch.layout(), welch.closed_form().unwrap().unwrap().inverse.clone()));
    let reads = forms.into_iter().map(|(shape, matrix)| {
        let mut expander = Expander::new(shape, matrix);
        expander.read(123_456_789..123_456_789 + (1 << 22)).unwrap();
        expander.matrix_reads()
    });
    let reads: Vec<_> = reads.collect();
    let most = [30, 30, 118, 80, 346, 428, 82, 444, 42, 0];
    assert!(reads.iter().zip(most).all(|(&reads, most)| reads <= most), "{reads:?}");
}

/// The inverse of F(2^r), for an F with these coefficients that has a form of the case `cyclotomic`.
fn cyclotomic(coefficients: &[i64], n: u64, r: u64) -> (Shape, Matrix) {
    let form = Query::polynomial(coefficients, n, r).unwrap().closed_form().unwrap().unwrap();
    assert_eq!(form.case.label, "cyclotomic");
    (Shape::new(n, r), form.inverse.clone())
}

#[test]
fn long_periods_and_nested_runs_out_of_step_are_right_and_take_few_reads() {
    const LEN: u64 = 1 << 19;
    let forms = [
        // Here e/m is close to 29/90, so the nested runs keep step only with every 90th column of the walk.
        cyclotomic(&[1, -2, 3, -3, 3, -2, 1], 816_225_819, 758_155_582),
        cyclotomic(&[1, 1, 0, 0, 1, 0, 0, 1, 1], 1_828_275_981, 1_124_500_475),
        cyclotomic(&[-1, 2, -3, 4, -5, 6, -7, 7, -6, 5, -4, 3, -2, 1], 589_036_431, 357_583_511),
    ];
    for (shape, matrix) in forms {
        let mut expander = Expander::new(shape, matrix.clone());
        let mut reads = Vec::new();
        for start in (0..3).map(|index| 123_456_789 + index * LEN) {
            let before = expander.matrix_reads();
            assert!(expander.read(start..start + LEN).unwrap() == bit_by_bit(shape, &matrix, start..start + LEN));
            reads.push(expander.matrix_reads() - before);
        }
        assert!(reads.iter().all(|&reads| reads < LEN / 50), "{shape:?}: {reads:?}");
    }
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn any_stretches_one_after_the_other(row in sequences(), copies in 1..400_u64, r: u16, lens in prop::collection::vec(up_to(4096), 1..6)) {
        let row = runs![row.clone(), row.rotated(1) => copies, row];
        let shape = Shape::new(row.len(), r.into());
        let matrix = Matrix::uniform(row, 1);
        let mut expander = Expander::new(shape, matrix.clone());
        let mut start = 0;
        for len in lens.into_iter().filter(|_| shape.d == 1) {
            // Only a stretch of whole words can be grown from.
            let positions = start..shape.m.min(start + if len % 4 == 0 { len } else { len.next_multiple_of(64) });
            start = positions.end;
            prop_assert!(expander.read(positions.clone()).unwrap() == bit_by_bit(shape, &matrix, positions));
        }
    }

    #[test]
    fn any_window_of_any_form(
        query in prop_oneof![queries(200_000), queries(1_000_000_000), queries(MAX_N)],
        anywhere in (up_to(MAX_N), up_to(200_000)),
        first in up_to(20_000),
    ) {
        let Ok(Some(form)) = query.closed_form() else { return Ok(()) };
        let mut expander = Expander::new(query.layout(), form.inverse.clone());
        for (start, len) in [anywhere, (1, first)] {
            let start = (start - 1) % query.n();
            let positions = start..query.n().min(start + len);
            prop_assert!(expander.read(positions.clone()).unwrap() == bit_by_bit(query.layout(), &form.inverse, positions));
        }
    }

    #[test]
    fn any_pattern_with_any_step(row in sequences(), d in 1..70_u64, r in 1..2000_u64) {
        let m = row.len();
        let shape = Shape::new(d * m, d * r);
        if shape.d == d {
            let matrix = Matrix::new([row.rotated(r % m), row], runs![[0], [1, 0] => (d - 1) / 2, [1] => (d - 1) % 2]);
            prop_assert!(Expander::new(shape, matrix.clone()).read(0..d * m).unwrap() == bit_by_bit(shape, &matrix, 0..d * m));
            prop_assert!(Bits::of_matrix(shape, &matrix).read(r % m..d * m).unwrap() == bit_by_bit(shape, &matrix, r % m..d * m));
        }
    }

    #[test]
    fn any_small_matrix_mirrored_or_not(
        (d, m, r) in (up_to(63), up_to(4096), up_to(4096)),
        blocks in prop::collection::vec(prop::collection::vec(0..=1_i8, 1..70), 3),
        order in prop::collection::vec(0..3_i8, 1..=8),
        pivot: Option<u64>,
    ) {
        let m = m.min(4096 / d);
        let r = (r..).find(|&r| gcd_and_inverse(r, m).0 == 1).unwrap();
        let shape = Shape::new(d * m, d * r);
        let cycle = |digits: &[_], len| {
            let mut sequence = Runs::default();
            sequence.push_cycle(digits, len);
            sequence
        };
        let mut matrix = Matrix::new(blocks.iter().map(|block| cycle(block, m)), cycle(&order, d));
        if let Some(pivot) = pivot {
            matrix.mirror(pivot);
        }
        prop_assert!(is_small(shape));
        prop_assert!(Bits::of_matrix(shape, &matrix).read(0..d * m).unwrap() == bit_by_bit(shape, &matrix, 0..d * m));
    }

    #[test]
    fn the_closest_return_is_one_that_no_shorter_wait_beats(m in 500..3000_u64, r in 1..3000_u64, period in 1..13_u64, longest in 13..200_u64) {
        let shape = Shape::new(m, r);
        if shape.d == 1 {
            let orbit = Orbit::new(shape);
            let drifts = |time| (-13..13).map(move |laps| orbit.column_at(time) as i64 + laps * m as i64).filter(|drift| drift % period as i64 == 0);
            let least = (1..=longest).flat_map(drifts).map(i64::abs).min();
            let found = orbit.closest_return(period, longest).unwrap();
            prop_assert!(found.time <= longest && drifts(found.time).any(|drift| drift == found.drift));
            prop_assert!(Some(found.drift.abs()) == least || 2 * least.unwrap() >= (m * period / num_integer::gcd(m, period)) as i64 / 2);
        }
    }

    #[test]
    fn visits_are_the_times_inside_the_window(m in 8..3000_u64, r in 1..3000_u64, width: u64, start: u64, from in 0..9000_u64) {
        let shape = Shape::new(m, r);
        if shape.d == 1 {
            let orbit = Orbit::new(shape);
            let width = 2 + width % (m / 2 - 1);
            let start = start % m;
            let inside = (from..).filter(|&time| (orbit.column_at(time) + m - start) % m < width);
            prop_assert!(Visits::new(orbit, width).to_window(start, from).take(40).eq(inside.take(40)));
        }
    }

    #[test]
    fn the_tape_repeats_at_any_distance(steps in prop::collection::vec((any::<u64>(), 1..=64_u64, up_to(400), 0..500_u64), 1..8)) {
        let mut tape = Tape::default();
        let mut bits = Vec::new();
        tape.reset(5000).unwrap();
        for (word, pushed, distance, repeated) in steps {
            tape.push(word, pushed);
            bits.extend((0..pushed).map(|bit| word >> bit & 1));
            let distance = distance.min(tape.len);
            tape.repeat(distance, repeated);
            for _ in 0..repeated {
                bits.push(bits[bits.len() - distance as usize]);
            }
        }
        prop_assert_eq!(tape.words(), packed(bits.into_iter()));
    }
}
