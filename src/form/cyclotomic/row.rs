//! A row of a matrix while the solver works on it.
//!
//! It is like [`Runs`], which it becomes in the end. But its entries may be of any type, and all its blocks have one
//! period N, so that runs which continue each other are seen and joined. That keeps a row short through all the stages
//! of Euclid's algorithm.

use std::ops::Range;

use crate::pattern::{Digit, Runs, runs};

#[derive(Clone, PartialEq)]
pub(super) struct Row<T> {
    /// N.
    period: u64,
    runs: Vec<Run<T>>,
    len: u64,
}

#[derive(Clone, PartialEq)]
struct Run<T> {
    /// The column at which the run starts.
    start: u64,
    len: u64,
    body: Body<T>,
}

#[derive(Clone, PartialEq)]
enum Body<T> {
    /// The run's first N entries, or all if it has fewer.
    Block(Vec<T>),
    /// A row of which the run is whole copies. Its length is a multiple of N.
    Nested(Row<T>),
}

impl<T: Copy + PartialEq> Run<T> {
    fn get(&self, offset: u64) -> T {
        match &self.body {
            Body::Block(block) => block[(offset % block.len() as u64) as usize],
            Body::Nested(inner) => inner.get(offset % inner.len),
        }
    }

    /// The entry that the run would have in this column if it went on both ways. `None` unless it has a whole block.
    fn continued(&self, column: u64, period: u64) -> Option<T> {
        let is_whole = matches!(&self.body, Body::Block(block) if block.len() as u64 == period);
        is_whole.then(|| self.get((column + period - self.start % period) % period))
    }
}

impl<T: Copy + PartialEq> Row<T> {
    fn empty(period: u64) -> Self {
        Self { period, runs: Vec::new(), len: 0 }
    }

    pub(super) fn of_one(period: u64, entry: T) -> Self {
        let mut row = Self::empty(period);
        row.push_periodic(1, |_| entry);
        row
    }

    fn get(&self, column: u64) -> T {
        let run = &self.runs[self.runs.partition_point(|run| run.start <= column) - 1];
        run.get(column - run.start)
    }

    /// Appends `entry(0)` to `entry(len - 1)`, which have the period N. The last run takes as many as continue it.
    fn push_periodic(&mut self, len: u64, entry: impl Fn(u64) -> T) {
        let period = self.period;
        let mut taken = 0;
        if let Some(Run { len: last_len, body: Body::Block(block), .. }) = self.runs.last_mut() {
            let filling = len.min(period - block.len() as u64);
            block.extend((0..filling).map(&entry));
            let differs = |&offset: &u64| entry(offset) != block[((*last_len + offset) % period) as usize];
            taken = (filling..len.min(filling + period)).find(differs).unwrap_or(len);
            *last_len += taken;
        }
        if taken < len {
            let body = Body::Block((taken..len.min(taken + period)).map(entry).collect());
            self.runs.push(Run { start: self.len + taken, len: len - taken, body });
        }
        self.len += len;
    }

    /// Appends copies of a row whose length is a multiple of N.
    pub(super) fn push_copies(&mut self, inner: &Self, copies: u64) {
        let len = inner.len * copies;
        match &inner.runs[..] {
            [only @ Run { body: Body::Block(_), .. }] => self.push_periodic(len, |offset| only.get(offset)),
            _ if copies < 3 => (0..copies).for_each(|_| self.append(inner)),
            _ => {
                self.runs.push(Run { start: self.len, len, body: Body::Nested(inner.clone()) });
                self.len += len;
            }
        }
    }

    pub(super) fn append(&mut self, other: &Self) {
        self.push_slice(other, 0..other.len);
    }

    fn push_slice(&mut self, source: &Self, columns: Range<u64>) {
        for run in &source.runs {
            let from = columns.start.saturating_sub(run.start);
            let len = run.len.min(columns.end.saturating_sub(run.start)).saturating_sub(from);
            match &run.body {
                _ if len == 0 => {}
                Body::Block(_) => self.push_periodic(len, |offset| run.get(from + offset)),
                Body::Nested(inner) => {
                    // A copy that is cut at either end becomes runs of its own.
                    let phase = from % inner.len;
                    let head = len.min((inner.len - phase) % inner.len);
                    self.push_slice(inner, phase..phase + head);
                    self.push_copies(inner, (len - head) / inner.len);
                    self.push_slice(inner, 0..(len - head) % inner.len);
                }
            }
        }
    }

    pub(super) fn slice(&self, columns: Range<u64>) -> Self {
        let mut slice = Self::empty(self.period);
        slice.push_slice(self, columns);
        slice
    }

    /// Entry j of the result is entry j + by of this row, which is read as a cycle.
    pub(super) fn rotated(&self, by: u64) -> Self {
        let mut rotated = self.slice(by..self.len);
        rotated.push_slice(self, 0..by);
        rotated
    }

    pub(super) fn map<U: Copy + PartialEq>(&self, change: &impl Fn(T) -> U) -> Row<U> {
        let mut mapped = Row::empty(self.period);
        for run in &self.runs {
            match &run.body {
                Body::Block(_) => mapped.push_periodic(run.len, |offset| change(run.get(offset))),
                Body::Nested(inner) => mapped.push_copies(&inner.map(change), run.len / inner.len),
            }
        }
        mapped
    }

    /// Entry j of the result is `value` of the entries j - reach to j, where the row is read as a cycle. The reach is at
    /// most N.
    pub(super) fn map_windows(&self, reach: u64, value: &impl Fn(&[T]) -> i64) -> Row<i64> {
        self.map_windows_after(reach, value, &|places| self.get(self.len - 1 - (places - 1) % self.len))
    }

    /// The same, where `before(k)` is the entry that stands k places before the row.
    fn map_windows_after(&self, reach: u64, value: &impl Fn(&[T]) -> i64, before: &dyn Fn(u64) -> T) -> Row<i64> {
        let mut mapped = Row::empty(self.period);
        for run in &self.runs {
            let before_run =
                |places| if places <= run.start { self.get(run.start - places) } else { before(places - run.start) };
            match &run.body {
                Body::Block(_) => {
                    // Only the first few windows reach back past the start of the run. The others are periodic.
                    let first_entries = (0..run.len.min(reach + self.period)).map(|offset| run.get(offset));
                    let entries: Vec<T> = (1..=reach).rev().map(before_run).chain(first_entries).collect();
                    let values: Vec<i64> = entries.windows(reach as usize + 1).map(value).collect();
                    let head = run.len.min(reach);
                    mapped.push_periodic(head, |offset| values[offset as usize]);
                    mapped.push_periodic(run.len - head, |offset| values[(head + offset % self.period) as usize]);
                }
                Body::Nested(inner) => {
                    mapped.append(&inner.map_windows_after(reach, value, &before_run));
                    mapped.push_copies(&inner.map_windows(reach, value), run.len / inner.len - 1);
                }
            }
        }
        mapped
    }
}

impl Row<i64> {
    pub(super) fn add_to_entry(&mut self, column: u64, amount: i64) {
        let mut changed = self.slice(0..column);
        changed.push_periodic(1, |_| self.get(column) + amount);
        changed.push_slice(self, column + 1..self.len);
        *self = changed;
    }

    /// The finished row. `None` if an entry does not fit a [`Digit`].
    ///
    /// A run has taken its first N entries whatever they were. Those that fit the next run go to that one now, so that
    /// the row reads -1 (0)^9 and not -1 0 0 0 (0)^6.
    pub(super) fn to_runs(&self) -> Option<Runs> {
        let mut finished = Runs::default();
        for (index, run) in self.runs.iter().enumerate() {
            match &run.body {
                Body::Block(block) => {
                    let entry = |column| run.continued(column, self.period).unwrap_or_else(|| self.get(column));
                    let fits_next = |&column: &u64| {
                        self.runs.get(index + 1).and_then(|next| next.continued(column, self.period))
                            == Some(entry(column))
                    };
                    let columns = finished.len()..run.start + run.len;
                    let given_up = columns.clone().rev().take(block.len()).take_while(fits_next).count() as u64;
                    let len = columns.end - given_up - columns.start;
                    let digits =
                        columns.take(block.len().min(len as usize)).map(|column| Digit::try_from(entry(column)).ok());
                    finished.push_cycle(shortest_period(&digits.collect::<Option<Vec<_>>>()?, self.period), len);
                }
                Body::Nested(inner) => finished = runs![finished, inner.to_runs()? => run.len / inner.len],
            }
        }
        Some(finished)
    }
}

/// The shortest start of a block that repeats through it, and whose length divides the block's `period`.
pub(super) fn shortest_period(block: &[Digit], period: u64) -> &[Digit] {
    let repeats = |&len: &usize| period.is_multiple_of(len as u64) && block[len..] == block[..block.len() - len];
    &block[..(1..block.len()).find(repeats).unwrap_or(block.len())]
}
