//! What became of the rows of a sweep. A row is *refused* if bad input or a limit keeps it from being answered in full,
//! and *passed over* if there is no query to answer, as where a family has no member. Both kinds are reported, but only
//! a refusal fails the sweep. Rows that `--only` drops are not reported.

use anyhow::{Result, bail};

use crate::cli::read::PassedOver;
use crate::cli::terminal::say;

/// How many refusals are spelt out.
const MAX_MESSAGES: u64 = 5;

#[derive(Default)]
pub struct Tally {
    /// The rows whose query could be made.
    pub queries: u64,
    refused: u64,
    /// The refusals that have yet to be said.
    messages: Vec<String>,
    /// One entry for each reason.
    passed_over: Vec<PassedOver>,
    /// The rows whose exponent came to 0 or a power of p, and the warning for the first of them.
    collapsed: u64,
    first_collapse: Option<String>,
    /// The doubts about the first row that raised any.
    doubts: Vec<String>,
}

impl Tally {
    /// Counts a row that is not answered in full. Only the first few get their message.
    pub fn refuse(&mut self, message: impl FnOnce() -> String) {
        if self.refused < MAX_MESSAGES {
            self.messages.push(message());
        }
        self.refused += 1;
    }

    #[cfg(test)]
    pub fn messages(&self) -> &[String] {
        &self.messages
    }

    /// Counts the rows that an error passes over, as where a family has no member. Any other error is returned.
    pub fn pass_over_or_fail(&mut self, error: anyhow::Error) -> Result<()> {
        let rows = PassedOver::of(&error).ok_or(error)?;
        self.pass_over(rows);
        Ok(())
    }

    fn pass_over(&mut self, more: PassedOver) {
        match self.passed_over.iter_mut().find(|earlier| earlier.reason == more.reason) {
            Some(earlier) => earlier.rows = earlier.rows.saturating_add(more.rows),
            None => self.passed_over.push(more),
        }
    }

    /// Counts a row whose exponent comes to 0 or a power of p.
    pub fn collapse(&mut self, warning: impl FnOnce() -> String) {
        self.first_collapse.get_or_insert_with(warning);
        self.collapsed += 1;
    }

    pub fn doubt(&mut self, doubts: &[String]) {
        if doubts.len() > self.doubts.len() {
            self.doubts = doubts.into();
        }
    }

    /// Adds the tally of later rows, once those have been written, and says their refusals.
    pub fn add(&mut self, later: Self) {
        for message in later.messages.iter().take(MAX_MESSAGES.saturating_sub(self.refused) as usize) {
            say(message);
        }
        later.doubts.iter().skip(self.doubts.len()).for_each(|doubt| say(doubt));
        self.doubt(&later.doubts);
        self.queries += later.queries;
        self.refused += later.refused;
        for passed_over in later.passed_over {
            self.pass_over(passed_over);
        }
        self.collapsed += later.collapsed;
        self.first_collapse = self.first_collapse.take().or(later.first_collapse);
    }

    /// Says what the rows do not show. It fails if any was refused.
    ///
    /// With `may_be_empty`, it does not say that there are no rows, since a search or one part of it may well find
    /// nothing.
    pub fn conclude(self, may_be_empty: bool) -> Result<()> {
        match (self.first_collapse, self.collapsed) {
            (Some(warning), 1) => say(&warning),
            (Some(warning), rows) => say(&format!("{warning}; it collapses in {rows} rows in all")),
            (None, _) => {}
        }
        let reasons: Vec<String> = self.passed_over.iter().map(PassedOver::to_string).collect();
        let reasons = reasons.join(", and ");
        match (self.queries + self.refused == 0 && !may_be_empty, reasons.is_empty()) {
            (true, true) => say("there are no rows: the ranges are empty"),
            (true, false) => say(&format!("there are no rows: passed over {reasons}")),
            (false, false) => say(&format!("passed over {reasons}")),
            (false, true) => {}
        }
        match self.refused {
            0 => Ok(()),
            1 => bail!("1 row is not answered in full"),
            refused => bail!("{refused} rows are not answered in full"),
        }
    }
}
