//! This module makes the query of one row. Every row off the fast path ends here, in any format.
//!
//! The row's words take the same road as those of a command line. What is left to do here is to check that the rest of
//! the row agrees with that query.

use super::column::{Column, Use, columns_option};
use super::defaults::Defaults;
use super::doubt::{Assumption, NamedNumbers, UnusedCell, listed_inverses, require_listed_inverse};
use super::number::is_blank;
use super::own_rules::{RowWords, require_no_stray_value, stated_exponent, words_of_row};
use super::reading::RowReading;
use super::values::{Cell, LetterCell, RowValues};
use crate::cli::answer::glimpse;
use crate::cli::meaning::{LetterValue, Letters, Purpose, Role, Scope, interpret};
use crate::cli::sweep::{Detail, Sweep, WrittenQuery, parse_claim};
use crate::cli::syntax::{Name, is_digits};
use crate::cli::terminal::{Result, require};
use crate::query::AnyQuery;

/// The query of a row, with what the reader must know to compare it with the text around the row.
pub(super) struct ReadRow {
    pub(super) written: WrittenQuery,
    /// Whether this is an `exp` row whose characteristic is 2 only by default.
    pub(super) assumes_binary: bool,
    pub(super) reading: RowReading,
}

/// The query that a row states. `around` holds the numbers in the title and in nested JSON objects, which may put a
/// default in doubt.
pub(super) fn query_of_row(values: &RowValues, defaults: &Defaults, around: &[&NamedNumbers]) -> Result<ReadRow> {
    query_as_spelt(values, defaults, around).or_else(|refusal| match values.loosened(defaults) {
        Some(loose) => query_as_spelt(&loose?, defaults, around),
        None => Err(refusal),
    })
}

fn query_as_spelt(values: &RowValues, defaults: &Defaults, around: &[&NamedNumbers]) -> Result<ReadRow> {
    let RowWords { words, left_out, family_name, has_guessed_exponent, r_as_exponent, exponent_letter } =
        words_of_row(values, defaults)?;
    let meaning = interpret(words, Purpose::Row);
    let is_unused_in =
        |letters: &Letters, letter| letters.is_unused(letter) || left_out.iter().any(|cell| cell.letter == letter);
    // If the words have no meaning, a damaged cell may be why. Only the letters that name a value are then known to be
    // used.
    let is_unused = |letter| match &meaning {
        Ok(meaning) => is_unused_in(&meaning.letters, letter),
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
    require!(!(assumes_n_is_1 && values.has_place_for(Column::N)), "n is missing");
    let has_family = sweep.subject().family().is_some();
    let use_of = |cell: &Cell| match cell.taken_as {
        Use::Letter(letter) if Some(letter) == exponent_letter => Use::Exponent,
        // In a family's row, such a cell has been checked against the family's exponent.
        Use::Letter(letter)
            if has_family && letter.is_like('l') && stated_exponent(values, &spare_letters) == Some(cell.text) =>
        {
            Use::Exponent
        }
        Use::Letter(_) | Use::Unused if values.family.is_none() && std::ptr::eq(cell.text, family_name) => Use::Family,
        Use::Letter(letter) if !is_blank(cell.text) && is_unused_in(sweep.letters(), letter) => Use::Unused,
        taken_as => taken_as,
    };
    let uses: Vec<Use> = values.cells.iter().map(use_of).collect();
    let row = RowCheck {
        values,
        uses: &uses,
        spare_letters,
        left_out: &left_out,
        sweep: &sweep,
        scope,
        query: &written.query,
    };
    row.require_sure_guesses(has_guessed_exponent, around)?;
    let reading = row.reading(defaults);
    if let Some(cell) = values.expect {
        let text = values.checked("the expected value", cell, true)?;
        written.claim = Some(Box::new(parse_claim(&text, &written.query, scope)?));
    }
    Ok(ReadRow { written, assumes_binary: sweep.assumes_binary(), reading })
}

/// A row beside the query that its words gave.
struct RowCheck<'a> {
    values: &'a RowValues<'a>,
    /// What each of its cells has been taken as.
    uses: &'a [Use],
    /// The cells of the letters that only describe the row.
    left_out: &'a [LetterCell<'a>],
    /// The cells of the letters that the query does not use.
    spare_letters: Vec<LetterCell<'a>>,
    sweep: &'a Sweep,
    scope: Scope<'a>,
    query: &'a AnyQuery,
}

impl RowCheck<'_> {
    fn reading(&self, defaults: &Defaults) -> RowReading {
        let Self { values, query, .. } = self;
        let roles = self.sweep.letters().roles();
        // A part of the field is the row's own if the row has it or, as with q, the letter that it comes from.
        let has_own_q = roles.field_size.is_some() && values.letter('q').is_some();
        let [gives_n, gives_p] = ['n', 'p'].map(|letter| values.letter(letter).is_some() || has_own_q);
        let n = if gives_n || defaults.get('n').is_some_and(|n| !is_digits(n)) {
            "n".into()
        } else {
            query.n().to_string()
        };
        let is_exp = self.sweep.subject().family().is_none();
        let p = if gives_p && is_exp { "p".into() } else { glimpse::number(&query.characteristic()) };
        let modulus = match &defaults.words.modulus {
            Some(stated) => stated.clone(),
            None if roles.field_size.is_some() => "q - 1".into(),
            None => format!("{p}^{n} - 1"),
        };
        let mut reading = RowReading {
            uses: self.uses.to_vec(),
            modulus,
            has_note: values.has_remark || !(values.note.is_empty() || values.is_note_in_columns),
            gives: (is_exp && defaults.words.modulus.is_none()).then_some([gives_n, gives_p]),
            ..RowReading::default()
        };
        for (place, (cell, &used)) in values.cells.iter().zip(self.uses).enumerate() {
            if used == Use::Unused && !(cell.name.is_empty() && cell.text.is_empty()) {
                reading.add_unused_column(cell.name, place);
            }
        }
        reading
    }

    /// The `--columns` under which the column of this `name` is `taken_as` something else. `None` if there is no such
    /// column.
    fn columns_with(&self, name: &str, taken_as: Use) -> Option<String> {
        let cells = &self.values.cells;
        let place =
            cells.iter().position(|cell| cell.is_column && (cell.name == name || cell.taken_as.to_string() == name))?;
        let mut uses = self.uses.to_vec();
        uses[place] = taken_as;
        Some(columns_option(&uses))
    }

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
        let has_guessed_family = *is_kinvs_own && self.values.family.is_none() && self.query.family().is_some();
        if assumptions.is_empty() && !has_guessed_exponent && !has_guessed_family {
            return Ok(());
        }
        let names: Vec<String> = self.spare_letters.iter().map(|cell| cell.letter.to_string()).collect();
        let letters = || {
            self.spare_letters
                .iter()
                .zip(&names)
                .map(|(cell, name)| (cell.letter, UnusedCell { name, text: cell.text }))
        };
        for assumption in &assumptions {
            let rival = if let Assumption::Letter { .. } = assumption {
                // Only another letter could have been meant in place of the one that gives r. One that describes the row is
                // a rival only if n is a formula, for which the first letter may be meant.
                let degree = self.scope.value_of(self.sweep.letters().roles().degree);
                let is_free = |(letter, _): &(Name, _)| {
                    matches!(degree, Some(LetterValue::Formula(_)))
                        || self.left_out.iter().all(|other| other.letter != *letter)
                };
                assumption.rival(
                    &Vec::from_iter(letters().filter(is_free).map(|(_, cell)| cell)),
                    "",
                    &[],
                    self.scope,
                )?
            } else {
                assumption.rival(
                    &Vec::from_iter(letters().map(|(_, cell)| cell).chain(unused.clone())),
                    note,
                    around,
                    self.scope,
                )?
            };
            if let Some(rival) = rival {
                return Err(assumption.refusal(&rival, |taken_as| self.columns_with(&rival.name, taken_as)));
            }
        }
        let mut guesses: Vec<_> = assumptions.into_iter().map(Assumption::what).collect();
        guesses.extend(has_guessed_exponent.then_some("exponent").or(has_guessed_family.then_some("right family")));
        let verdict = require_listed_inverse(self.query, unused, *is_kinvs_own, &guesses);
        let is_confirmed = verdict.is_ok() && listed_inverses(unused).any(|(_, listed)| listed.is_some());
        require!(
            !(has_guessed_exponent && *is_kinvs_own) || is_confirmed,
            "this table of kinv's does not show the exponent; make it with --print n,char,exponent"
        );
        verdict
    }
}
