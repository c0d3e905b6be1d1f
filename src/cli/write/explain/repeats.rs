//! Finds the repeats in a matrix that is written out: its equal rows, and the repeated blocks within a row.

use std::fmt::Display;

/// The longest block that is looked for.
const MAX_PERIOD: usize = 256;

/// The most entries of a row that are written, with a repeated block counted once.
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
                pieces.extend([joined(&row[plain..at]), format!("({})^{copies}", joined(&row[at..at + period]))]);
                at += period * copies;
                plain = at;
                shown += period;
            }
            None => (at, shown) = (at + 1, shown + 1),
        }
    }
    pieces.push(joined(&row[plain..at]));
    pieces.extend((at < row.len()).then(|| CUT.into()));
    pieces.retain(|piece| !piece.is_empty());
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
}
