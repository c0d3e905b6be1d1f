//! A *block* is a stretch of quick rows that one thread answers, and holds until its turn to be written.

use super::plan::{Destination, Plan};
use super::row::{Note, PendingRow, Scheduled};
use crate::cli::answer::{Answer, OnRefusal};
use crate::cli::terminal::Result;
use crate::cli::write::Layout;

/// The quick rows that come next, in blocks.
pub struct Blocks<'a, 'r, Rows> {
    rows: &'a mut Rows,
    block_work: u64,
    /// The rows in the last block. The next is likely to have as many.
    last_len: usize,
    stop: Option<AfterBlocks<'r>>,
}

/// What the source gave in place of a further quick row.
enum AfterBlocks<'r> {
    End,
    At(Result<PendingRow<'r>>),
}

impl<'a, 'r, Rows> Blocks<'a, 'r, Rows> {
    pub fn new(rows: &'a mut Rows, block_work: u64) -> Self {
        Self { rows, block_work, last_len: 0, stop: None }
    }

    /// The slow row or the error that follows the blocks, if the rows did not just end.
    pub fn stopped_at(self) -> Option<Result<PendingRow<'r>>> {
        if let Some(AfterBlocks::At(row)) = self.stop { Some(row) } else { None }
    }
}

impl<'r, Rows: Iterator<Item = Result<Scheduled<'r>>>> Iterator for Blocks<'_, 'r, Rows> {
    type Item = Vec<PendingRow<'r>>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut block = Vec::with_capacity(self.last_len);
        let mut filled = 0;
        while self.stop.is_none() && filled < self.block_work {
            match self.rows.next() {
                Some(Ok((row, Some(work)))) => {
                    block.push(row);
                    filled += work;
                }
                Some(other) => self.stop = Some(AfterBlocks::At(other.map(|(row, _)| row))),
                None => self.stop = Some(AfterBlocks::End),
            }
        }
        self.last_len = block.len();
        (!block.is_empty()).then_some(block)
    }
}

/// What a thread makes of a block.
#[derive(Default)]
pub struct HeldRows<'r> {
    /// The rows that are answered, all in one buffer.
    pub text: Vec<u8>,
    /// What must happen between those rows, each with the length of the text before it.
    pub between: Vec<(usize, Held<'r>)>,
    /// The number of rows that the block had.
    pub rows: u64,
}

pub enum Held<'r> {
    Note(Note),
    TooLong(PendingRow<'r>),
}

impl<'r> HeldRows<'r> {
    pub fn answer(plan: &Plan, rows: Vec<PendingRow<'r>>) -> Self {
        let mut holder = Holder {
            layout: &plan.layout,
            held: Self { rows: rows.iter().map(PendingRow::count).sum(), ..Self::default() },
        };
        for row in rows {
            plan.answer(row, &mut holder).expect("a block holds every error as a note");
        }
        holder.held
    }
}

struct Holder<'a, 'r> {
    layout: &'a Layout,
    held: HeldRows<'r>,
}

impl<'r> Destination<'r> for Holder<'_, 'r> {
    const HOLDS_ROWS: bool = true;

    fn note(&mut self, note: Note) -> Result<()> {
        self.held.between.push((self.held.text.len(), Held::Note(note)));
        Ok(())
    }

    fn hand_back(&mut self, row: PendingRow<'r>) {
        self.held.between.push((self.held.text.len(), Held::TooLong(row)));
    }

    #[inline(always)]
    fn write(&mut self, answer: &Answer, on_refusal: OnRefusal) -> Result<()> {
        let (layout, text) = (self.layout, &mut self.held.text);
        let start = text.len();
        layout
            .for_each_value(answer, on_refusal, |column, value| layout.write_column(text, column, value))
            .inspect_err(|_| text.truncate(start))?;
        answer.drain_remarks(|remark| {
            self.held.between.push((start, Held::Note(Note::Remark(remark))));
            Ok(())
        })
    }
}
