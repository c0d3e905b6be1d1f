//! The fields of a table for which the user chose none.
//!
//! A table for people is narrow, and ends with a glimpse of the inverse. A table for programs, in CSV or JSON, has more
//! fields. Its columns and their order are part of what each release promises.

use super::options::Options;
use crate::cli::answer::{Field, LISTED_EXPONENT, SHORT_EXPONENT, SHORT_INVERSE, letter_field};
use crate::cli::read::WrittenQuery;

/// Up to this n, a table for programs includes the exponent and the inverse in decimal.
const MAX_DEFAULT_DECIMAL_N: u64 = 4096;

/// The columns so far.
struct Columns(Vec<&'static Field>);

impl Columns {
    fn add_if(&mut self, is_wanted: bool, names: &[&str]) {
        if is_wanted {
            self.0.extend(names.iter().map(|name| Field::find(name).expect("a default column is a field")));
        }
    }
}

impl Options {
    /// The fields after `--print`, or else the default ones.
    ///
    /// `largest` is a row with about the largest n, or `None` for a batch, whose rows are not known yet. `own_letters`
    /// are the letters that the user gave numbers, as opposed to formulas. `may_be_odd` says that rows other than
    /// `largest` may have an odd characteristic.
    pub fn fields(
        &self,
        largest: Option<&WrittenQuery>,
        own_letters: &[char],
        may_be_odd: bool,
    ) -> Vec<&'static Field> {
        if !self.print.is_empty() {
            return self.print.clone();
        }
        let query = largest.map(|written| &written.query);
        let is_batch = largest.is_none();
        let sweeps_exponents = largest.is_some_and(|written| written.listed.is_some());
        let is_odd = query.is_some_and(|query| query.is_odd());
        let may_have_r = query.is_none_or(|query| query.r().is_some());
        let is_short = query.is_some_and(|query| query.n() <= MAX_DEFAULT_DECIMAL_N);
        let for_people = self.format.is_for_people;
        let for_programs = !for_people;

        let mut columns = Columns(Vec::new());
        columns.add_if(for_programs || is_batch, &["family"]);
        columns.add_if(true, &["n"]);
        columns.0.extend(self.letter_columns(largest, own_letters));
        // A letter that is called L must not be taken for the exponent.
        if for_people && !may_have_r && own_letters.contains(&'L') {
            columns.0.push(&SHORT_EXPONENT);
        } else if for_people && sweeps_exponents {
            columns.0.push(&LISTED_EXPONENT);
        }
        columns.add_if(may_have_r, &["d", "e"]);
        columns.add_if(for_people && (is_odd || may_be_odd), &["char"]);
        columns.add_if(for_programs, &["exponent-degree", "invertible"]);
        columns.add_if(true, &["weight", "degree"]);
        columns.add_if(!is_odd, &["case"]);
        if for_people {
            columns.0.push(&SHORT_INVERSE);
        }
        columns.add_if(for_programs, &["method", "checks"]);
        columns.add_if(for_programs && (is_short || sweeps_exponents), &["exponent"]);
        columns.add_if(for_programs && is_short, &["dec"]);
        columns.add_if(self.settings.bits.is_some(), &[if is_odd { "digits" } else { "bin" }]);
        columns.add_if(for_programs && (is_odd || (may_be_odd && !is_batch)), &["char"]);
        columns.0
    }

    /// The default columns for r and the other letters.
    ///
    /// In a table for programs, a single letter is the column r, whatever it is called. Several letters, and any in a
    /// table for people, are columns under their own names.
    fn letter_columns(&self, largest: Option<&WrittenQuery>, own_letters: &[char]) -> Vec<&'static Field> {
        let is_family_with_r = largest.is_none_or(|written| written.query.r().is_some());
        let uses_own_names = own_letters.len() > 1 || (self.format.is_for_people && !is_family_with_r);

        // r is placed below. A family with an r has a d and an e of its own.
        let is_taken = |letter: char| letter == 'r' || (is_family_with_r && "de".contains(letter));
        let named = own_letters.iter().filter(|&&letter| uses_own_names && !is_taken(letter));
        let mut columns: Vec<_> = named.filter_map(|&letter| letter_field(letter)).collect();

        let has_parameter =
            largest.is_some_and(|written| written.parameter.is_some() && written.query.family_name() == "exp");
        let shows_parameter_as_r = has_parameter && (!uses_own_names || own_letters.is_empty());
        let place_of_r = own_letters.iter().position(|&letter| letter == 'r');
        if is_family_with_r || shows_parameter_as_r || place_of_r.is_some() {
            columns.insert(place_of_r.unwrap_or(0).min(columns.len()), Field::find("r").expect("r is a field"));
        }
        columns
    }
}
