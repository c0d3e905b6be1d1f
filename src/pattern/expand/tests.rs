use std::ops::Range;

use proptest::prelude::*;

use super::orbit::{Orbit, Visits};
use super::tape::Tape;
use super::{Bits, Expander};
use crate::number::MAX_N;
use crate::pattern::matrix::{Matrix, Shape};
use crate::pattern::runs::runs;
use crate::pattern::runs::tests::sequences;
use crate::query::testing::{queries, seeded, up_to};

fn packed(bits: impl Iterator<Item = u64>) -> Vec<u64> {
    bits.collect::<Vec<_>>().chunks(64).map(|word| word.iter().rev().fold(0, |word, bit| word << 1 | bit)).collect()
}

/// The obvious twin: the definition of the r-matrix, a bit at a time.
fn bit_by_bit(shape: Shape, matrix: &Matrix, positions: Range<u64>) -> Vec<u64> {
    packed(positions.map(|position| matrix.digit(shape, position) as u64))
}

proptest! {
    #![proptest_config(seeded(1200))]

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
        let (m, shape) = (row.len(), Shape::new(d * row.len(), d * r));
        if shape.d == d {
            let matrix = Matrix::new([row.rotated(r % m), row], runs![[0], [1, 0] => (d - 1) / 2, [1] => (d - 1) % 2]);
            prop_assert!(Expander::new(shape, matrix.clone()).read(0..d * m).unwrap() == bit_by_bit(shape, &matrix, 0..d * m));
            prop_assert!(Bits::of_matrix(shape, &matrix).read(r % m..d * m).unwrap() == bit_by_bit(shape, &matrix, r % m..d * m));
        }
    }

    #[test]
    fn visits_are_the_times_inside_the_window(m in 8..3000_u64, r in 1..3000_u64, width: u64, start: u64, from in 0..9000_u64) {
        let shape = Shape::new(m, r);
        if shape.d == 1 {
            let (orbit, width, start) = (Orbit::new(shape), 2 + width % (m / 2 - 1), start % m);
            let inside = (from..).filter(|&time| (orbit.column_at(time) + m - start) % m < width);
            prop_assert!(Visits::new(orbit, width).to_window(start, from).take(40).eq(inside.take(40)));
        }
    }

    #[test]
    fn the_tape_repeats_at_any_distance(steps in prop::collection::vec((any::<u64>(), 1..=64_u64, up_to(400), 0..500_u64), 1..8)) {
        let (mut tape, mut bits) = (Tape::default(), Vec::new());
        tape.reset(5000).unwrap();
        for (word, pushed, distance, repeated) in steps {
            tape.push(word, pushed);
            bits.extend((0..pushed).map(|bit| word >> bit & 1));
            let distance = distance.min(tape.len);
            tape.repeat(distance, repeated);
            (0..repeated).for_each(|_| bits.push(bits[bits.len() - distance as usize]));
        }
        prop_assert_eq!(tape.words(), packed(bits.into_iter()));
    }
}
