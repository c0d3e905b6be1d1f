//! Digits that are read from the matrix itself, by following the walk through its columns.
//!
//! While the walk stays inside the same run of every row, its columns repeat, so one period of them is read and the
//! rest are copied. Within a column, one period of each run of the row order is read, and the rest is copied too.

use std::ops::Range;

use num_integer::Integer;

use super::orbit::Orbit;
use super::tape::Tape;
use crate::number::saturating_lcm;
use crate::pattern::matrix::{Matrix, Shape};
use crate::pattern::runs::{Body, Cursor, WINDOW};

/// A range of columns in which every row stays inside one of its outermost runs.
struct Zone {
    columns: Range<u64>,
    /// The number of steps after which the walk meets equal columns, while it stays in the zone.
    period: u64,
}

/// A matrix of zeros and ones, prepared for reading its digits in natural order.
pub(super) struct Lookup {
    pub(super) matrix: Matrix,
    pub(super) orbit: Orbit,
    /// The number of rows, and so of digits in a column.
    pub(super) d: u64,
    /// The zones from left to right. Together they cover every column.
    zones: Vec<Zone>,
    /// How often the matrix was read, which is what expansion costs beyond copying.
    pub(super) reads: std::cell::Cell<u64>,
}

impl Lookup {
    pub(super) fn new(shape: Shape, matrix: Matrix) -> Self {
        let orbit = Orbit::new(shape);
        let all_runs = || matrix.rows().iter().flat_map(|row| row.runs());
        let mut edges: Vec<u64> = all_runs().map(|(start, _)| start).chain([shape.m]).collect();
        edges.sort_unstable();
        edges.dedup();
        let zone = |edges: &[u64]| {
            let covering = all_runs().filter(|(start, run)| (*start..start + run.len).contains(&edges[0]));
            let periods = covering.map(|(_, run)| run.period() / run.period().gcd(&orbit.stride()));
            Zone { columns: edges[0]..edges[1], period: periods.fold(1, saturating_lcm) }
        };
        let zones = edges.windows(2).map(zone).collect();
        Self { matrix, orbit, d: shape.d, zones, reads: 0.into() }
    }

    /// Appends the digits at `positions` to the tape.
    pub(super) fn append(&self, tape: &mut Tape, positions: Range<u64>) {
        let (mut time, first_row) = positions.start.div_rem(&self.d);
        let mut column = self.orbit.column_at(time);
        let mut left = positions.end - positions.start;
        // Finish a column that the positions enter partway down.
        if first_row > 0 {
            let rows = first_row..self.d.min(first_row + left);
            left -= rows.end - rows.start;
            self.append_column(tape, column, rows);
            time += 1;
            column = self.orbit.next(column);
        }
        while left > 0 {
            let (stay, period) = if left > self.d { self.stay_in_zone(column) } else { (1, 1) };
            let read = left.min(period * self.d);
            column = self.append_columns(tape, column, read);
            left -= read;
            time += stay;
            if stay > period {
                let copied = left.min((stay - period) * self.d);
                tape.repeat(period * self.d, copied);
                left -= copied;
                column = self.orbit.column_at(time);
            }
        }
    }

    /// Returns `(stay, period)`. From `column` on, the walk meets `stay` columns before it leaves their zone. The first
    /// `period` of them repeat through the rest.
    fn stay_in_zone(&self, column: u64) -> (u64, u64) {
        let zone = &self.zones[self.zones.partition_point(|zone| zone.columns.end <= column)];
        let room = if self.orbit.moves_right() { zone.columns.end - 1 - column } else { column - zone.columns.start };
        let stay = room / self.orbit.stride() + 1;
        (stay, zone.period.min(stay))
    }

    /// Appends `count` digits from the top of `column` on, and returns the column after them.
    fn append_columns(&self, tape: &mut Tape, mut column: u64, mut count: u64) -> u64 {
        // A single row in natural order is read a window at a time, since its period can be very long.
        while self.d == 1 && self.orbit.stride() == 1 && self.orbit.moves_right() && count > 0 {
            let cursor = Cursor::in_block(self.matrix.row(0), column);
            let len = count.min(cursor.left);
            for offset in (0..len).step_by(WINDOW) {
                // The product gathers the low bit of each byte in the top byte.
                let bytes = u64::from_le_bytes(cursor.window(offset).map(|digit| digit as u8));
                tape.push(bytes.wrapping_mul(0x0102_0408_1020_4080) >> 56, (len - offset).min(WINDOW as u64));
            }
            column = (column + len) % self.orbit.m;
            count -= len;
        }
        while count > 0 {
            let rows = count.min(self.d);
            self.append_column(tape, column, 0..rows);
            column = self.orbit.next(column);
            count -= rows;
        }
        column
    }

    /// Appends the entries of one column in the given rows. For each run of the row order, one period is read and the
    /// rest is copied.
    #[inline]
    fn append_column(&self, tape: &mut Tape, column: u64, rows: Range<u64>) {
        self.reads.update(|reads| reads + 1);
        if self.d == 1 {
            return tape.push(self.matrix.row(0).get(column) as u64, 1);
        }
        for (start, run) in self.matrix.order.runs() {
            let from = rows.start.max(start);
            let to = rows.end.min(start + run.len);
            if from >= to {
                continue;
            }
            let Body::Block(block) = &run.body else { unreachable!("the order of rows is not nested") };
            let row_indices = block.digits_from(((from - start) % run.period()) as usize).iter().rev();
            let word = row_indices.fold(0, |word, &row| 2 * word + self.matrix.rows()[row as usize].get(column) as u64);
            let read = run.period().min(to - from);
            tape.push(word, read);
            tape.repeat(read, to - from - read);
        }
    }
}
