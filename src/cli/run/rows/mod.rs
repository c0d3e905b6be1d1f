//! The one loop over rows. A single query is a sweep of one row, and a batch is a sweep whose rows come from a file.
//!
//! ```text
//! sweep ─┐
//!        ├─> row ─> plan: make the query, validate, answer ─> whole rows, in order
//! batch ─┘                                                 └─> notes ─> tally: messages and the exit status
//! ```
//!
//! Quick rows are answered in blocks, on several threads, and held until their turn. Any other row is answered in its
//! turn, and streams. Both kinds go through [`Plan::answer`].
//!
//! The few functions that every row passes through are `inline(always)`. Left to itself, the compiler copies the query
//! from call to call, and the way through the loop takes a quarter longer.
//!
//! | File | Job |
//! |---|---|
//! | `sweep`, `batch` | the sources of rows: the command line, and a file |
//! | `row` | one row, and the notes that can be made about it |
//! | `policy` | all that differs between a query alone, in a sweep and in a batch |
//! | `plan` | what is decided once for a run, and the answer to one row |
//! | `schedule`, `block` | which rows go in blocks, and a block's rows while they are held |
//! | `tally` | the messages about rows, and the outcome of the run |

pub(super) mod batch;
mod block;
mod plan;
mod policy;
mod row;
mod schedule;
pub(super) mod sweep;
mod tally;
#[cfg(test)]
mod tests;

use std::io::Write;

use crate::cli::answer::{Answer, OnRefusal};
use crate::cli::terminal::Result;
use crate::cli::write::{Table, explain, report};
use crate::system::ordered;
use block::{Blocks, Held, HeldRows};
use plan::{Destination, Plan, Prose};
use row::{Note, PendingRow, Scheduled};
use tally::Tally;

pub use schedule::Threads;

/// Is called whenever rows have been written, with their number so far.
type AfterRows<'a, W> = &'a dyn Fn(u64, &mut W) -> Result<()>;

/// The loop, which writes rows in order.
struct RowLoop<'a, W> {
    plan: &'a Plan<'a>,
    table: Table<'a, W>,
    tally: Tally,
    rows_done: u64,
    /// Whether an error cut a row short as it streamed. Nothing may follow such a row.
    is_broken: bool,
}

impl<'a, W: Write> RowLoop<'a, W> {
    fn new(plan: &'a Plan<'a>, out: &'a mut W) -> Self {
        Self {
            plan,
            table: Table::new(&plan.layout, out),
            tally: Tally::new(plan.policy),
            rows_done: 0,
            is_broken: false,
        }
    }

    /// Answers the rows. An error among them ends the run, once the rows before it are written.
    fn answer<'r>(&mut self, mut rows: impl Iterator<Item = Result<Scheduled<'r>>>, after: AfterRows<W>) -> Result<()> {
        loop {
            let mut blocks = Blocks::new(&mut rows, self.plan.schedule.threads.block_work);
            self.answer_blocks(&mut blocks, after)?;
            let Some(row) = blocks.stopped_at() else { return Ok(()) };
            let row = row?;
            self.rows_done += row.count();
            self.answer_in_turn(row)?;
            after(self.rows_done, self.table.out)?;
        }
    }

    /// Answers and writes the blocks, on several threads if there is more than one block.
    fn answer_blocks<'r>(
        &mut self,
        blocks: &mut dyn Iterator<Item = Vec<PendingRow<'r>>>,
        after: AfterRows<W>,
    ) -> Result<()> {
        let plan = self.plan;
        let Some(first) = blocks.next() else { return Ok(()) };
        let second = blocks.next();
        let threads = if second.is_some() { (plan.schedule.threads.count)() } else { 0 };
        let write = |held: HeldRows| {
            self.write_held(held)?;
            after(self.rows_done, self.table.out)
        };
        let blocks = [first].into_iter().chain(second).chain(blocks);
        ordered::for_each(threads, blocks, |rows| HeldRows::answer(plan, rows), write)
    }

    fn write_held(&mut self, HeldRows { text, between, rows }: HeldRows) -> Result<()> {
        let mut start = 0;
        for (end, held) in between {
            self.table.push_formatted_rows(&text[start..end])?;
            start = end;
            match held {
                Held::Note(note) => self.note(note)?,
                Held::TooLong(row) => self.answer_in_turn(row)?,
            }
        }
        self.rows_done += rows;
        self.table.push_formatted_rows(&text[start..])
    }

    fn answer_in_turn(&mut self, row: PendingRow) -> Result<()> {
        self.plan.answer(row, self)
    }

    /// Ends the run, whose rows came to this `outcome`. With `expects_rows`, it says so if there were none.
    fn finish(self, outcome: Result<()>, expects_rows: bool) -> Result<()> {
        let closes_table = match &outcome {
            Ok(()) => self.plan.prose.is_none(),
            // After a failed check, the output must not look whole.
            Err(error) => self.table.is_begun() && !self.is_broken && error.reason().is_bad_input(),
        };
        if closes_table {
            self.table.finish()?;
        }
        outcome?;
        self.tally.conclude(expects_rows.then_some(self.rows_done))
    }
}

impl<W: Write> Destination<'_> for RowLoop<'_, W> {
    const HOLDS_ROWS: bool = false;

    fn note(&mut self, note: Note) -> Result<()> {
        match note {
            Note::Failed(place, error) if self.is_broken => Err(place.blame(error)),
            note => self.tally.add(note, self.table.out),
        }
    }

    fn hand_back(&mut self, _: PendingRow) {
        unreachable!("no row is too long for a destination that streams");
    }

    fn write(&mut self, answer: &Answer, on_refusal: OnRefusal) -> Result<()> {
        // Every value is made before the first is written, so that nothing can refuse a row that has begun.
        let mut values = Vec::new();
        if self.plan.prose.is_some() {
            answer.inverse()?;
        } else {
            self.plan.layout.for_each_value(answer, on_refusal, |_, value| {
                values.push(value);
                Ok(())
            })?;
        }
        answer.drain_remarks(|remark| self.note(Note::Remark(remark)))?;
        match self.plan.prose {
            Some(Prose::Derivation) => explain::write(self.table.out, answer, &self.plan.options.format),
            Some(Prose::Report) => report::write(self.table.out, answer, self.plan.options.expect.is_some()),
            None => self.table.push(values).inspect_err(|_| self.is_broken = true),
        }
    }
}
