//! What is decided once for a run, and with it the answer to one row.

use super::policy::Policy;
use super::row::{Note, Row};
use super::schedule::{Schedule, Threads};
use crate::cli::answer::{Answer, D, E, Field, Fields, MAX_THOROUGH_N, Needs, OnRefusal, collapse_warning, judge};
use crate::cli::meaning::{PassedOver, WrittenQuery, read_claim};
use crate::cli::run::options::Options;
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
    fn hand_back(&mut self, row: Row<'r>);

    /// Writes the answer's row, whole or not at all. Only a failed check, or the system refusing memory or a write, can
    /// cut short a row that streams, and that ends the run.
    fn write(&mut self, answer: &Answer, on_refusal: OnRefusal) -> Result<()>;
}

/// All that the rows of a run share. It does not change as they are answered, so threads can share it.
pub struct Plan<'a> {
    pub options: &'a Options,
    pub policy: Policy,
    pub layout: Layout,
    pub prose: Option<Prose>,
    pub schedule: Schedule,
    /// The fields that every row must have a meaning for.
    demanded: Fields,
    /// Whether there is any query for which validation could refuse those fields or the options.
    has_conditions: bool,
}

impl<'a> Plan<'a> {
    pub fn new(options: &'a Options, policy: Policy, layout: Layout, threads: Threads) -> Self {
        let may_be_blank = |field: &Field| field == &D || field == &E || field.needs(Needs::PARAMETER | Needs::LETTER);
        let demanded = layout.fields.iter().copied().filter(|&field| !(policy == Policy::Batch && may_be_blank(field)));
        let schedule = Schedule::new(&options.settings, &layout.fields, threads);
        let demanded = demanded.collect();
        Self {
            options,
            policy,
            has_conditions: options.has_conditions(&demanded),
            demanded,
            layout,
            prose: None,
            schedule,
        }
    }

    /// Makes the query of a row, validates it and answers it. An error ends the run, whereas a bad row is only noted.
    #[inline]
    pub fn answer<'r, To: Destination<'r>>(&self, row: Row<'r>, to: &mut To) -> Result<()> {
        let handled = match row {
            Row::Swept(template, ref point, ref listed) => {
                template.query_at(point, listed.as_deref()).and_then(|written| self.answer_query(&written, &row, to))
            }
            Row::Plain(_, plain) => plain.into_query().and_then(|written| self.answer_query(&written, &row, to)),
            Row::Read(_, ref written) => self.answer_query(written, &row, to),
            Row::Note(note) => return to.note(*note),
        };
        match handled {
            Ok(Handled::Done) => Ok(()),
            Ok(Handled::TooLong) => {
                to.hand_back(row);
                Ok(())
            }
            Err(stop) => match (stop.reason(), self.policy) {
                (Reason::NoQuery(gap), Policy::Sweep) => to.note(Note::PassedOver(PassedOver { gap, rows: 1 })),
                _ => to.note(Note::Failed(row.place(), stop)),
            },
        }
    }

    /// An error refuses the row, or names a flaw in a row that has been written.
    fn answer_query<'r, To: Destination<'r>>(&self, written: &WrittenQuery, row: &Row, to: &mut To) -> Result<Handled> {
        if To::HOLDS_ROWS && !self.schedule.can_hold(&written.query) {
            return Ok(Handled::TooLong);
        }
        if self.has_conditions {
            self.options.require_meaning(&self.demanded, written)?;
            self.options.require_within_limits(&self.demanded, &written.query)?;
        }
        let is_thorough = self.prose.is_some() && written.query.n() <= MAX_THOROUGH_N;
        let answer = Answer::new(written, &self.options.settings, is_thorough);
        if self.policy != Policy::Sweep {
            answer.require_field_limits(&self.layout.fields)?;
        }
        if written.notation.is_some() {
            note_doubts(written, row, to)?;
        }

        let wrong_claim = self.wrong_claim(&answer, row)?;
        let outcome = self.filter_and_write(&answer, to);
        if let Some(no) = wrong_claim {
            to.note(Note::Failed(row.place(), no))?;
        }
        outcome.map(|()| Handled::Done)
    }

    #[inline(always)]
    fn filter_and_write<'r>(&self, answer: &Answer, to: &mut impl Destination<'r>) -> Result<()> {
        // What is wrong with a row that is written all the same.
        let mut flaw = None;
        if self.policy == Policy::Alone && self.layout.fields.need(Needs::INVERSE) {
            answer.inverse()?;
        }
        let passes = answer.passes_filter()?.unwrap_or_else(|| {
            flaw = Some(Error::Undecided.into());
            true
        });
        if passes {
            to.write(answer, &mut |error| {
                if self.policy != Policy::Sweep || !error.reason().is_bad_input() {
                    return Err(error);
                }
                flaw.get_or_insert(error);
                Ok(())
            })?;
        }
        flaw.map_or(Ok(()), Err)
    }

    /// The answer "no" to the inverse that `--expect` or the row itself claims, unless that answer ends the run.
    #[inline(always)]
    fn wrong_claim(&self, answer: &Answer, row: &Row) -> Result<Option<Stop>> {
        let verdict = match (&self.options.expect, row, &answer.written.claim) {
            (Some(text), Row::Swept(template, point, _), _) => {
                judge(&read_claim(text, answer.query, template, point)?, answer)
            }
            (_, _, Some(claim)) => judge(claim, answer),
            _ => return Ok(None),
        };
        match verdict {
            Err(no) if no.reason() == Reason::No && self.policy != Policy::Alone => Ok(Some(no)),
            verdict => verdict.map(|()| None),
        }
    }
}

/// What became of a row that has a query.
enum Handled {
    Done,
    TooLong,
}

fn note_doubts<'r>(written: &WrittenQuery, row: &Row, to: &mut impl Destination<'r>) -> Result<()> {
    for (index, doubt) in written.doubts().iter().enumerate() {
        to.note(Note::Doubt { place: row.place(), index, text: doubt.clone() })?;
    }
    if written.has_collapsed() {
        to.note(Note::Collapse(row.place(), collapse_warning(written)))?;
    }
    Ok(())
}
