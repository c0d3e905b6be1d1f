//! Tests that each operation on runs agrees with the same operation on the digits written out.

use proptest::prelude::*;

use super::walk::{Cursor, for_each_distinct_stretch};
use super::{Digit, DigitRange, MAX_SHORT_ROW, Piece, Runs, ShortRow};
use crate::query::testing::seeded;

/// The digits of a sequence, looked up one at a time. Every operation on runs is compared with these.
fn written_out(sequence: &Runs) -> Vec<Digit> {
    (0..sequence.len()).map(|index| sequence.get(index)).collect()
}

/// Zeros and ones in runs of any period, nested one level deep.
pub(crate) fn sequences() -> impl Strategy<Value = Runs> {
    let flat = || {
        prop::collection::vec((prop::collection::vec(0..2_i8, 1..12), 1..60_u64), 1..4).prop_map(|runs| {
            let mut sequence = Runs::default();
            for (block, len) in &runs {
                sequence.push_cycle(block, *len);
            }
            sequence
        })
    };
    (flat(), flat(), 0..9_u64, flat()).prop_map(|(mut sequence, nested, copies, tail)| {
        nested.append_to(&mut sequence, copies);
        tail.append_to(&mut sequence, 1);
        sequence
    })
}

#[test]
fn the_macro_reads_like_the_paper() {
    let sequence = runs![[2], [0, 1] => 2, [5] => 0, runs![[3], [4] => 2] => 2];
    assert_eq!(written_out(&sequence), [2, 0, 1, 0, 1, 3, 4, 4, 3, 4, 4]);
}

#[test]
fn a_changed_digit_leaves_the_later_copies_in_phase() {
    let mut expected = Runs::default();
    expected.push_cycle(&[0, 1, 1], 4);
    expected.push_cycle(&[7], 1);
    expected.push_cycle(&[1, 0, 1], 1);
    expected.push_cycle(&[0, 1, 1], 9);
    assert_eq!(runs![[0, 1, 1] => 5].with_digit(4, 7), expected);
}

#[test]
fn nothing_is_found_or_visited_past_an_end() {
    let mut cut = Runs::default();
    cut.push_cycle(&[0, 0, 1], 2);
    assert_eq!(cut.position(&|digit| digit == 1), None);

    let sequence = runs![[0, 1, 1, 0, 1] => 9];
    let mut visited = Vec::new();
    let outcome = for_each_distinct_stretch::<()>(&mut [Cursor::new(&sequence, 0)], 7..9, &mut |range, _| {
        visited.extend(range);
        Ok(())
    });
    assert_eq!((outcome, visited), (Ok(()), vec![7, 8]));
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn operations_match_the_digits(sequence in sequences(), place: u64) {
        let digits = written_out(&sequence);
        let len = digits.len();
        let place = place % sequence.len();
        let reordered = |source: &dyn Fn(usize) -> usize| (0..len).map(|j| digits[source(j) % len]).collect::<Vec<_>>();
        let mut appended = Vec::new();
        sequence.write_out(&mut appended);
        prop_assert_eq!(&appended, &digits);
        prop_assert_eq!(&sequence.digits().collect::<Vec<_>>(), &digits);
        prop_assert_eq!(sequence.sum_by(&i64::from), digits.iter().copied().map(i64::from).sum::<i64>());
        let mut bits = ShortRow::<1>::EMPTY;
        if len <= MAX_SHORT_ROW as usize && bits.load(&sequence, DigitRange { least: 0, count: 2 }, len) {
            prop_assert!((0..2 * len).all(|column| (bits.word_at(column)[0] & 1) as Digit == digits[column % len]));
            prop_assert_eq!(bits.ones(len) as i64, sequence.sum_by(&i64::from));
        }
        prop_assert_eq!(written_out(&sequence.rotated(place)), reordered(&|j| j + place as usize));
        prop_assert_eq!(written_out(&sequence.reflected(place)), reordered(&|j| len + place as usize - j));

        let changed = sequence.with_digit(place, 7);
        prop_assert_eq!(changed.position(&|digit| digit == 7), Some(place));
        let nested = runs![[0], runs![changed.clone()] => 2];
        prop_assert_eq!(nested.position(&|digit| digit == 7), Some(1 + place));
        prop_assert_eq!(sequence.position(&|digit| digit == 1), digits.iter().position(|&digit| digit == 1).map(|at| at as u64));
        let original = digits[place as usize];
        prop_assert_eq!(written_out(&changed.map(&|digit| if digit == 7 { original } else { digit })), digits);
    }
}
