//! Finds the repeats in a matrix: its equal rows, and the repeated blocks within a row.

use std::fmt::Display;

use crate::pattern::Pattern;

/// The longest block that is looked for.
const MAX_PERIOD: usize = 256;

/// Writing a row stops once this many entries are shown. A repeated block counts once.
const MAX_SHOWN_ENTRIES: usize = 512;

/// The most groups of equal rows that are listed.
const MAX_GROUPS: usize = 32;

/// What stands for the entries or the rows that are left out.
pub(super) const CUT: &str = "...";

/// Equal rows: `first`, `first + step`, and so on up to `last`.
pub(super) struct EqualRows<'a, T> {
    pub(super) first: u64,
    pub(super) last: u64,
    pub(super) step: u64,
    pub(super) entries: &'a [T],
}

/// The rows in groups, and the first row that is left out if the groups are too many.
pub(super) fn equal_rows<'a, T: Eq>(rows: impl Iterator<Item = &'a [T]>) -> (Vec<EqualRows<'a, T>>, Option<u64>) {
    let mut groups: Vec<EqualRows<T>> = Vec::new();
    for (row, entries) in (0..).zip(rows) {
        let is_full = groups.len() == MAX_GROUPS;
        let goes_on = |group: &EqualRows<T>| group.first == group.last || group.last + group.step == row;
        match groups.iter_mut().rfind(|group| goes_on(group) && group.entries == entries) {
            Some(group) => (group.step, group.last) = (row - group.last, row),
            None if is_full => return (groups, Some(row)),
            None => groups.push(EqualRows { first: row, last: row, step: 1, entries }),
        }
    }
    (groups, None)
}

/// A row as text such as `0 (011)^5 1`, with `separator` between the entries of a block. From left to right it takes
/// the repeat that saves the most characters, wherever one saves any.
pub(super) fn in_blocks<T: Eq + Display>(row: &[T], separator: &str) -> String {
    let joined = |entries: &[T]| entries.iter().map(T::to_string).collect::<Vec<_>>().join(separator);
    // A long stretch gets spaces, at which the line can break.
    let per_word = if separator.is_empty() { 48 } else { 16 };
    let mut pieces = Vec::new();
    // The entries from `plain` up to `at` are in no repeat, and not yet written.
    let (mut plain, mut at, mut shown) = (0, 0, 0);
    while at < row.len() && shown < MAX_SHOWN_ENTRIES {
        let saving = |&(period, copies): &(usize, usize)| {
            let block = joined(&row[at..at + period]).len();
            let spaces = usize::from(at > 0) + usize::from(at + period * copies < row.len());
            let as_power = block + format!("()^{copies}").len() + spaces;
            (copies * block + (copies - 1 + spaces) * separator.len()).saturating_sub(as_power)
        };
        match repeats(&row[at..]).into_iter().rev().max_by_key(saving).filter(|repeat| saving(repeat) > 0) {
            Some((period, copies)) => {
                pieces.extend(row[plain..at].chunks(per_word).map(joined));
                pieces.push(format!("({})^{copies}", joined(&row[at..at + period])));
                at += period * copies;
                plain = at;
                shown += period;
            }
            None => (at, shown) = (at + 1, shown + 1),
        }
    }
    pieces.extend(row[plain..at].chunks(per_word).map(joined));
    pieces.extend((at < row.len()).then(|| CUT.into()));
    pieces.join(" ")
}

/// Each block that `entries` starts with at least twice, as its length and its number of copies, shortest first.
fn repeats<T: Eq>(entries: &[T]) -> Vec<(usize, usize)> {
    let mut found: Vec<(usize, usize)> = Vec::new();
    for period in 1..=MAX_PERIOD.min(entries.len() / 2) {
        // Some copies of a shorter block make no new block.
        if found.iter().any(|&(shorter, copies)| period.is_multiple_of(shorter) && period <= shorter * copies) {
            continue;
        }
        let matching = entries.iter().zip(&entries[period..]).take_while(|(entry, later)| entry == later).count();
        if matching >= period {
            found.push((period, 1 + matching / period));
        }
    }
    found
}

/// The same row, in which a power takes in the copies of its block that stand beside it, and is written out unless that
/// makes it longer.
pub(super) fn tidied(row: Vec<Pattern>) -> Vec<Pattern> {
    let mut pieces = Vec::new();
    for piece in row {
        match piece {
            Pattern::Repeat(inner, copies) => join(&mut pieces, Pattern::Repeat(tidied(inner), copies)),
            digits => join(&mut pieces, digits),
        }
    }
    let mut tidy = Vec::new();
    for piece in pieces {
        let written_out = match &piece {
            Pattern::Repeat(inner, copies) => plain_block(inner)
                .filter(|block| (copies - 1).saturating_mul(block.len() as u64) <= "()^2".len() as u64)
                .map(|block| Pattern::Digits(block.repeat(*copies as usize))),
            Pattern::Digits(_) => None,
        };
        join(&mut tidy, written_out.unwrap_or(piece));
    }
    tidy
}

/// The digits of a block that holds no power itself.
fn plain_block(block: &[Pattern]) -> Option<&[i8]> {
    if let [Pattern::Digits(digits)] = block { Some(digits) } else { None }
}

/// Appends a piece to a row, and merges it with the last one as far as they are alike.
fn join(row: &mut Vec<Pattern>, mut piece: Pattern) {
    use Pattern::{Digits, Repeat};
    match (row.last_mut(), &mut piece) {
        (Some(Digits(earlier)), Digits(digits)) => earlier.append(digits),
        (Some(Repeat(earlier, copies)), Repeat(block, more)) if earlier == block => {
            *copies += *more;
            return;
        }
        (Some(Repeat(block, copies)), Digits(digits)) => {
            while let Some(block) = plain_block(block).filter(|block| digits.starts_with(block)) {
                digits.drain(..block.len());
                *copies += 1;
            }
        }
        (Some(Digits(digits)), Repeat(block, copies)) => {
            while let Some(block) = plain_block(block).filter(|block| digits.ends_with(block)) {
                digits.truncate(digits.len() - block.len());
                *copies += 1;
            }
            if digits.is_empty() {
                row.pop();
                return join(row, piece);
            }
        }
        _ => {}
    }
    if piece != Digits(Vec::new()) {
        row.push(piece);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeat_is_written_as_a_power_only_where_that_is_shorter() {
        let text = |row: &str| in_blocks(&Vec::from_iter(row.chars()), "");
        assert_eq!(text("00110110110110111"), "0 (011)^5 1");
        assert_eq!(text("0101"), "0101");
        assert_eq!(text("11111111"), "(1)^8");
        assert_eq!(in_blocks(&[-1, 0, -1, 0, -1, 0, 2], ","), "(-1,0)^3 2");
        assert!(in_blocks(&Vec::from_iter(0..600), ",").ends_with("511 ..."));
    }

    #[test]
    fn a_power_takes_in_the_copies_beside_it() {
        let digits = |digits: &[i8]| Pattern::Digits(digits.into());
        let power = |block, copies| Pattern::Repeat(vec![digits(block)], copies);
        let row = vec![digits(&[1, 0, 1]), power(&[0, 1], 4), digits(&[0, 1]), power(&[0, 1], 2), power(&[1], 2)];
        assert_eq!(tidied(row), [digits(&[1]), power(&[0, 1], 8), digits(&[1, 1])]);
    }
}
