//! Any number of rows that each follow from the last. The entries have few values, so the rows soon repeat, and only
//! the first few are made.

use num_integer::Integer;

use super::row::Row;

/// The way in which the rows follow each other when they are set side by side.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Rightward,
    Leftward,
}

/// A first row, that row with a change made to every entry, the result changed again, and so on.
pub(super) struct Iterates<T> {
    /// The rows before the cycle, and then one cycle.
    rows: Vec<Row<T>>,
    /// The number of rows before the cycle.
    lead: usize,
    /// The number of rows in all.
    count: u64,
}

impl<T: Copy + PartialEq> Iterates<T> {
    /// The first `count` rows. If they all differ, the last of them counts as the cycle.
    pub(super) fn new(first: Row<T>, change: &impl Fn(T) -> T, count: u64) -> Self {
        let mut rows = vec![first];
        while (rows.len() as u64) < count {
            let next = rows[rows.len() - 1].map(change);
            if let Some(lead) = rows.iter().position(|row| *row == next) {
                return Self { rows, lead, count };
            }
            rows.push(next);
        }
        Self { lead: rows.len() - 1, rows, count }
    }

    pub(super) fn lead(&self) -> u64 {
        self.lead as u64
    }

    pub(super) fn period(&self) -> u64 {
        (self.rows.len() - self.lead) as u64
    }

    pub(super) fn get(&self, index: u64) -> &Row<T> {
        let place = index.checked_sub(self.lead()).map_or(index, |in_cycle| self.lead() + in_cycle % self.period());
        &self.rows[place as usize]
    }

    /// Appends all the rows to `row`, side by side.
    ///
    /// The entries must tell their column modulo N, so that a cycle of rows is a multiple of N long.
    pub(super) fn append_to(&self, row: &mut Row<T>, direction: Direction) {
        let joined = |parts: &[Row<T>]| {
            let mut joined = row.slice(0..0);
            match direction {
                Direction::Rightward => parts.iter().for_each(|part| joined.append(part)),
                Direction::Leftward => parts.iter().rev().for_each(|part| joined.append(part)),
            }
            joined
        };
        let (copies, rest) = (self.count - self.lead()).div_rem(&self.period());
        let (lead, cycle) = self.rows.split_at(self.lead);
        let [lead, rest, cycle] = [lead, &cycle[..rest as usize], cycle].map(joined);
        let [first, last] = if direction == Direction::Rightward { [lead, rest] } else { [rest, lead] };
        row.append(&first);
        row.push_copies(&cycle, copies);
        row.append(&last);
    }
}
