//! What is decided once for a run, and with it the answer to one row.

use super::policy::Policy;
use super::row::{Note, PendingRow};
use super::schedule::{Schedule, Threads};
use crate::cli::answer::field::{D, E};
use crate::cli::answer::{Answer, Field, MAX_THOROUGH_N, Needs, OnRefusal, collapse_warning, judge};
use crate::cli::run::options::Options;
use crate::cli::run::validate::Validation;
use crate::cli::sweep::{Detail, Notation, PassedOver, WrittenQuery, read_claim};
use crate::cli::terminal::{Reason, Result, Stop};
use crate::cli::write::Layout;
use crate::query::Error;

/// What a query alone may get in place of a row of fields.
#[derive(Clone, Copy)]
pub enum Prose {
    Report,
    Derivation,
}

/// Where the outcome of a row goes: to the output, or into a block.
pub trait Destination<'r> {
    /// Whether the rows are held in memory, so that they must be short.
    const HOLDS_ROWS: bool;

    /// Takes a note. An error ends the run.
    fn note(&mut self, note: Note) -> Result<()>;

    /// Takes a row that has turned out too long to hold, unanswered.
    fn hand_back(&mut self, row: PendingRow<'r>);

    /// Writes the answer's row, whole or not at all, after the remarks on it. Only a failed check, or the system refusing
    /// memory or a write, can cut short a row that streams, and that ends the run.
    fn write(&mut self, answer: &Answer, on_refusal: OnRefusal) -> Result<()>;
}

/// All that the rows of a run share. It does not change as they are answered, so threads can share it.
pub struct Plan<'a> {
    pub options: &'a Options,
    pub policy: Policy,
    pub layout: Layout,
    pub prose: Option<Prose>,
    pub schedule: Schedule,
    /// `None` if there is nothing to check.
    validation: Option<Validation<'a>>,
    detail: Detail,
}

impl<'a> Plan<'a> {
    pub fn new(options: &'a Options, policy: Policy, layout: Layout, prose: Option<Prose>, threads: Threads) -> Self {
        let may_be_blank = |field: &Field| field == &D || field == &E || field.needs(Needs::PARAMETER | Needs::LETTER);
        let demanded = layout.fields.iter().copied().filter(|&field| !(policy == Policy::Batch && may_be_blank(field)));
        let schedule = Schedule::new(&options.settings, &layout.fields, threads);
        let validation = Some(Validation::new(options, demanded.collect())).filter(|validation| !validation.is_empty());
        let detail = if prose.is_some() || layout.fields.need(Needs::LETTER) { Detail::Letters } else { Detail::Least };
        Self { options, policy, layout, prose, schedule, validation, detail }
    }

    /// Makes the query of a row, validates it and answers it; and so on, if more rows follow it. A row's error becomes a
    /// note, and the destination decides whether that ends the run.
    pub fn answer<'r, To: Destination<'r>>(&self, mut row: PendingRow<'r>, to: &mut To) -> Result<()> {
        loop {
            let handled = match row {
                PendingRow::Swept(sweep, ref range) => {
                    match sweep.query_at(&range.point, range.listed.as_deref(), self.detail) {
                        Ok(ref written) => self.answer_query(written, &row, to),
                        Err(stop) => Err(stop),
                    }
                }
                PendingRow::Plain(_, plain) => {
                    plain.into_query().and_then(|written| self.answer_query(&written, &row, to))
                }
                PendingRow::Read(_, ref written) => self.answer_query(written, &row, to),
                PendingRow::Note(note) => return to.note(*note),
            };
            match (handled, &row) {
                (Ok(Handled::Done), _) => {}
                (Ok(Handled::TooLong), PendingRow::Swept(sweep, range)) => {
                    to.hand_back(PendingRow::Swept(sweep, range.first_row()))
                }
                (Ok(Handled::TooLong), _) => {
                    to.hand_back(row);
                    return Ok(());
                }
                (Err(stop), _) => to.note(self.note_of(stop, &row))?,
            }
            let PendingRow::Swept(_, range) = &mut row else { return Ok(()) };
            if !range.advance() {
                return Ok(());
            }
        }
    }

    fn note_of(&self, stop: Stop, row: &PendingRow) -> Note {
        match (stop.reason(), self.policy) {
            (Reason::NoQuery(gap), Policy::Sweep) => Note::PassedOver(PassedOver { gap, rows: 1 }),
            _ => Note::Failed(row.place(), stop),
        }
    }

    /// An error refuses the row, or names a flaw in a row that has been written.
    #[inline(always)]
    fn answer_query<'r, To: Destination<'r>>(
        &self,
        written: &WrittenQuery,
        row: &PendingRow,
        to: &mut To,
    ) -> Result<Handled> {
        if To::HOLDS_ROWS && !self.schedule.can_hold(&written.query) {
            return Ok(Handled::TooLong);
        }
        if let Some(validation) = &self.validation {
            validation.require_meaning(written)?;
            validation.require_within_limits(written)?;
        }
        let is_thorough = self.prose.is_some() && written.query.n() <= MAX_THOROUGH_N;
        let answer = Answer::new(written, &self.options.settings, is_thorough);
        if self.policy != Policy::Sweep {
            answer.require_field_limits(&self.layout.fields)?;
        }
        if let Some(notation) = &written.notation {
            note_notation(written, notation, row, to)?;
        }
        let has_claim = self.options.expect.is_some() || written.claim.is_some();
        let outcome =
            if has_claim { self.judge_and_write(&answer, row, to) } else { self.filter_and_write(&answer, to) };
        if let Err(stop) = outcome {
            // A row that is refused may have remarks too.
            answer.drain_remarks(|remark| to.note(Note::Remark(remark)))?;
            return Err(stop);
        }
        Ok(Handled::Done)
    }

    /// Judges the inverse that `--expect` or the row itself claims, and writes the row.
    fn judge_and_write<'r>(&self, answer: &Answer, row: &PendingRow, to: &mut impl Destination<'r>) -> Result<()> {
        let verdict = match (&self.options.expect, row, &answer.written.claim) {
            (Some(text), PendingRow::Swept(sweep, swept), _) => {
                judge(&read_claim(text, answer.query, sweep.scope(&swept.point))?, answer)
            }
            (_, _, claim) => claim.as_ref().map_or(Ok(()), |claim| judge(claim, answer)),
        };
        match verdict {
            // In a batch, the row is written although its claim is wrong.
            Err(no) if no.reason() == Reason::No && self.policy != Policy::Alone => {
                let outcome = self.filter_and_write(answer, to);
                to.note(Note::Failed(row.place(), no))?;
                outcome
            }
            verdict => verdict.and_then(|()| self.filter_and_write(answer, to)),
        }
    }

    #[inline(always)]
    fn filter_and_write<'r>(&self, answer: &Answer, to: &mut impl Destination<'r>) -> Result<()> {
        // What is wrong with a row that is written all the same.
        let mut flaw = None;
        if self.policy == Policy::Alone && self.layout.fields.need(Needs::INVERSE) {
            answer.inverse()?;
        }
        if let Some(filter) = self.options.settings.only {
            match answer.passes(filter)? {
                Some(true) => {}
                Some(false) => return answer.drain_remarks(|remark| to.note(Note::Remark(remark))),
                None => flaw = Some(Error::Undecided.into()),
            }
        }
        to.write(answer, &mut |stop| {
            if self.policy != Policy::Sweep || !stop.reason().is_bad_input() {
                return Err(stop);
            }
            flaw.get_or_insert(stop);
            Ok(())
        })?;
        flaw.map_or(Ok(()), Err)
    }
}

/// What became of a row that has a query.
enum Handled {
    Done,
    TooLong,
}

fn note_notation<'r>(
    written: &WrittenQuery,
    notation: &Notation,
    row: &PendingRow,
    to: &mut impl Destination<'r>,
) -> Result<()> {
    for remark in &notation.remarks {
        to.note(Note::Remark(remark.clone()))?;
    }
    for (index, doubt) in notation.doubts.iter().enumerate() {
        to.note(Note::Doubt { place: row.place(), index, text: doubt.clone() })?;
    }
    if notation.has_collapsed {
        to.note(Note::Collapse(row.place(), collapse_warning(written)))?;
    }
    Ok(())
}
