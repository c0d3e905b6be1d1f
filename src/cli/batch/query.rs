//! This module makes the query of one row. Every row off the fast path ends here, in any format.
//!
//! The row's words take the same road as those of a command line. What is left to do here is to check that the rest of
//! the row agrees with that query.

use super::defaults::Defaults;
use super::doubt::{Assumption, NamedNumbers, UnusedCell, degree_doubt, listed_inverses, require_listed_inverse};
use super::own_rules::{RowWords, require_no_stray_value, stated_exponent, words_of_row};
use super::values::{LetterCell, RowValues};
use crate::cli::meaning::{Purpose, Role, Scope, interpret};
use crate::cli::sweep::{Detail, Sweep, WrittenQuery, parse_claim};
use crate::cli::terminal::{Result, require};
use crate::query::AnyQuery;

/// The query of a row, with what the reader must know to compare it with the text around the row.
pub(super) struct ReadRow {
    pub(super) written: WrittenQuery,
    /// Whether this is an `exp` row whose characteristic is 2 only by default.
    pub(super) assumes_binary: bool,
    /// Whether the row has a place for the characteristic, even a blank one.
    pub(super) has_place_for_p: bool,
    /// Whether the row itself gives the characteristic.
    pub(super) has_own_p: bool,
}

/// The query that a row states. `around` holds the numbers in the title and in nested JSON objects, which may put a
/// default in doubt.
pub(super) fn query_of_row(values: &RowValues, defaults: Defaults, around: &[&NamedNumbers]) -> Result<ReadRow> {
    let RowWords { words, left_out, has_guessed_exponent, r_as_exponent } = words_of_row(values, defaults)?;
    let meaning = interpret(words, Purpose::Row);
    // If the words have no meaning, a damaged cell may be why. Only the letters that name a value are then known to be
    // used.
    let is_unused = |letter| match &meaning {
        Ok(meaning) => meaning.letters.is_unused(letter) || left_out.iter().any(|cell| cell.letter == letter),
        Err(_) => Role::of(letter).is_none() && letter != 'L',
    };
    values.require_sound_cells(|letter| !is_unused(letter) && Some(letter) != r_as_exponent)?;
    // The letters in kinv's own tables are spent: the other cells show what came of them.
    let is_spare = |cell: &LetterCell| is_unused(cell.letter) && !values.is_kinvs_own;
    let spare_letters: Vec<_> = values.letters.iter().copied().filter(is_spare).collect();

    let sweep = Sweep::new(meaning?, true)?;
    require!(sweep.is_single(), "a row of a batch is one query, and takes no range or list");
    let point = sweep.only_point()?;
    let scope = sweep.scope(&point);
    let mut written = sweep.query_at(&point, None, Detail::Letters)?;

    require_no_stray_value(values, &spare_letters, scope, &mut written)?;
    let assumes_n_is_1 = sweep.letters().assumed().n && sweep.subject().family().is_none();
    // A blank n is likely an oversight.
    require!(!(assumes_n_is_1 && values.has_place_for_n), "n is missing");
    let row = RowCheck { values, spare_letters, sweep: &sweep, scope, query: &written.query };
    row.require_sure_guesses(has_guessed_exponent, around)?;
    if let Some(doubt) = assumes_n_is_1.then(|| degree_doubt(&values.unused)).flatten() {
        written.notation_mut().doubts.push(doubt);
    }
    if let Some(cell) = values.expect {
        let text = values.checked("the expected value", cell, true)?;
        written.claim = Some(Box::new(parse_claim(&text, &written.query, scope)?));
    }
    Ok(ReadRow {
        written,
        assumes_binary: sweep.assumes_binary(),
        has_place_for_p: values.has_place_for_p,
        has_own_p: values.letter('p').is_some(),
    })
}

/// A row beside the query that its words gave.
struct RowCheck<'a> {
    values: &'a RowValues<'a>,
    /// The cells of the letters that the query does not use.
    spare_letters: Vec<LetterCell<'a>>,
    sweep: &'a Sweep,
    scope: Scope<'a>,
    query: &'a AnyQuery,
}

impl RowCheck<'_> {
    /// The values that the row leaves to kinv.
    fn assumptions(&self) -> Vec<Assumption> {
        let (letters, query) = (self.sweep.letters(), self.query);
        let mut assumptions = Vec::new();
        if self.sweep.assumes_binary() {
            assumptions.push(Assumption::Binary { n: query.n() });
        }
        if letters.assumed().n {
            assumptions.push(Assumption::Count { name: "n", value: query.n() });
        }
        // An exponent in a family's row has been checked, and so confirms the r.
        if let (true, None, Some(value)) =
            (letters.assumed().r, stated_exponent(self.values, &self.spare_letters), query.r())
        {
            let is_from_letter = letters.roles().parameter.is_some();
            assumptions.push(if is_from_letter {
                Assumption::Letter { value }
            } else {
                Assumption::Count { name: "r", value }
            });
        }
        assumptions
    }

    /// Refuses the row if it leaves a value to kinv, and its unused text suggests another.
    fn require_sure_guesses(&self, has_guessed_exponent: bool, around: &[&NamedNumbers]) -> Result<()> {
        let RowValues { unused, note, is_kinvs_own, .. } = self.values;
        let assumptions = self.assumptions();
        // kinv's own table for a family does not name it, so `--family` could name another.
        let has_guessed_family = *is_kinvs_own && self.values.family.is_none() && self.query.family_name() != "exp";
        if assumptions.is_empty() && !has_guessed_exponent && !has_guessed_family {
            return Ok(());
        }
        let names: Vec<String> = self.spare_letters.iter().map(|cell| cell.letter.to_string()).collect();
        let letters: Vec<_> =
            self.spare_letters.iter().zip(&names).map(|(cell, name)| UnusedCell { name, text: cell.text }).collect();
        let scope = self.scope;
        for assumption in &assumptions {
            match assumption {
                // Only another letter could have been meant in place of the one that gives r.
                Assumption::Letter { .. } => assumption.require_no_doubt(&letters, "", &[], scope)?,
                _ => assumption.require_no_doubt(&[&letters[..], unused].concat(), note, around, scope)?,
            }
        }
        let mut guesses: Vec<_> = assumptions.into_iter().map(Assumption::what).collect();
        guesses.extend(has_guessed_exponent.then_some("exponent").or(has_guessed_family.then_some("right family")));
        let verdict = require_listed_inverse(self.query, unused, *is_kinvs_own, &guesses);
        let is_confirmed = verdict.is_ok() && listed_inverses(unused).any(|(_, listed)| listed.is_some());
        require!(
            !(has_guessed_exponent && *is_kinvs_own) || is_confirmed,
            "this table of kinv's does not show the exponent; make it with --print family,n,char,exponent"
        );
        verdict
    }
}
