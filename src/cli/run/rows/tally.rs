//! Turns the notes about rows into messages, and into the outcome of the run.
//!
//! A row is *refused* if bad input or a limit keeps it from being answered in full, and *passed over* if there is no
//! query to answer, as where a family has no member. Both kinds are reported, but only a refusal fails the run. Rows
//! that `--only` drops are not reported.

use std::io::Write;
use std::mem::{Discriminant, discriminant};

use super::policy::Policy;
use super::row::{Note, Place};
use crate::cli::sweep::PassedOver;
use crate::cli::terminal::{Reason, Remark, Result, Stop, refuse, say};

/// How many refusals are spelt out in a sweep.
const MAX_MESSAGES: u64 = 5;

pub struct Tally {
    policy: Policy,
    refused: u64,
    wrong_claims: u64,
    /// One entry for each reason.
    passed_over: Vec<PassedOver>,
    /// The number of notes that passed over one or more rows.
    notes_passing_over: u64,
    /// The rows whose exponent came to 0 or a power of p, and the warning for the first of them.
    collapsed: u64,
    first_collapse: Option<String>,
    /// The number of doubts that have been said for all rows.
    doubts_said: usize,
    remarks_said: Vec<Discriminant<Remark>>,
    /// The refusals up to this line of a file have been said ahead of their turn.
    pub said_up_to_line: u64,
}

/// Says something about a row, after the rows above it have gone out.
fn say_in_turn(out: &mut impl Write, message: &str) -> Result<()> {
    out.flush()?;
    say(message);
    Ok(())
}

/// The message for a row that has failed.
pub fn failure_message(place: &Place, error: &Stop) -> String {
    format!("{place}{}", error.message())
}

impl Tally {
    pub fn new(policy: Policy) -> Self {
        Self {
            policy,
            refused: 0,
            wrong_claims: 0,
            passed_over: Vec::new(),
            notes_passing_over: 0,
            collapsed: 0,
            first_collapse: None,
            doubts_said: 0,
            remarks_said: Vec::new(),
            said_up_to_line: 0,
        }
    }

    /// Counts a note, and says it if it is to be said now. An error ends the run.
    pub fn add(&mut self, note: Note, out: &mut impl Write) -> Result<()> {
        match note {
            Note::Failed(place, error) => return self.add_failure(&place, error, out),
            Note::PassedOver(rows) => self.pass_over(rows),
            Note::Remark(remark) if self.remarks_said.contains(&discriminant(&remark)) => {}
            Note::Remark(remark) => {
                self.remarks_said.push(discriminant(&remark));
                say_in_turn(out, &remark.to_string())?;
            }
            Note::Doubt { index, .. } if self.policy == Policy::Sweep && index < self.doubts_said => {}
            Note::Doubt { index, text, .. } if self.policy == Policy::Sweep => {
                self.doubts_said = index + 1;
                say_in_turn(out, &text)?;
            }
            Note::Collapse(_, warning) if self.policy == Policy::Sweep => {
                self.first_collapse.get_or_insert(warning);
                self.collapsed += 1;
            }
            Note::Doubt { place, text, .. } | Note::Collapse(place, text) => {
                say_in_turn(out, &format!("{place}{text}"))?
            }
        }
        Ok(())
    }

    /// A failed check or a failed write ends the run, and so does any error of a query alone.
    fn add_failure(&mut self, place: &Place, error: Stop, out: &mut impl Write) -> Result<()> {
        match error.reason() {
            _ if self.policy == Policy::Alone => return Err(place.blame(error)),
            Reason::NoQuery(_) | Reason::BadValues | Reason::Refused => self.refused += 1,
            Reason::No => self.wrong_claims += 1,
            Reason::FailedCheck | Reason::FailedWrite | Reason::ClosedPipe => return Err(place.blame(error)),
        }
        let is_said = matches!(*place, Place::Line(line) if line <= self.said_up_to_line);
        let is_one_of_many = self.policy == Policy::Sweep && self.refused > MAX_MESSAGES;
        if is_said || is_one_of_many { Ok(()) } else { say_in_turn(out, &failure_message(place, &error)) }
    }

    fn pass_over(&mut self, more: PassedOver) {
        self.notes_passing_over += 1;
        match self.passed_over.iter_mut().find(|earlier| earlier.gap == more.gap) {
            Some(earlier) => earlier.rows = earlier.rows.saturating_add(more.rows),
            None => self.passed_over.push(more),
        }
    }

    /// Says what the rows do not show. It fails if any was refused, or claimed a wrong inverse.
    ///
    /// `rows` is the number that the loop was given, if it is news that none of them had a query.
    pub fn conclude(self, rows: Option<u64>) -> Result<()> {
        match (self.first_collapse, self.collapsed) {
            (Some(warning), 1) => say(&warning),
            (Some(warning), rows) => say(&format!("{warning}; it collapses in {rows} rows in all")),
            (None, _) => {}
        }
        let reasons: Vec<String> = self.passed_over.iter().map(PassedOver::to_string).collect();
        let reasons = reasons.join(", and ");
        match (rows == Some(self.notes_passing_over), reasons.is_empty()) {
            (true, true) => say("there are no rows: a range is empty, or holds no prime for p or prime power for q"),
            (true, false) => say(&format!("there are no rows: passed over {reasons}")),
            (false, false) => say(&format!("passed over {reasons}")),
            (false, true) => {}
        }
        let in_full = if self.policy == Policy::Sweep { " in full" } else { "" };
        match (self.refused, self.wrong_claims) {
            (0, 0) => Ok(()),
            (0, 1) => Err(Stop::new(Reason::No, "1 expected value is wrong")),
            (0, wrong) => Err(Stop::new(Reason::No, format!("{wrong} expected values are wrong"))),
            (1, _) => refuse!("1 row was not answered{in_full}"),
            (refused, _) => refuse!("{refused} rows were not answered{in_full}"),
        }
    }
}
