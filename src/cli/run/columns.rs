//! The fields of a table for which the user chose none.
//!
//! A table for people is narrow, and ends with a glimpse of the inverse. A table for programs, in CSV or JSON, has more
//! fields. Its columns and their order are part of what each release promises.

use num_traits::ToPrimitive;

use super::options::Options;
use crate::cli::answer::field::{
    BIN, CASE, CHAR, CHECKS, D, DEC, DEGREE, DIGITS, E, EXPONENT, EXPONENT_DEGREE, FAMILY, Field, Fields, INVERTIBLE,
    LISTED_EXPONENT, METHOD, N, R, SHORT_EXPONENT, SHORT_INVERSE, WEIGHT, letter_field,
};
use crate::cli::sweep::Sweep;
use crate::cli::syntax::{Name, Sum};

/// Up to this n, a table for programs includes the exponent and the inverse in decimal.
const MAX_DEFAULT_DECIMAL_N: u64 = 4096;

/// Whether every row has an r, or as in a batch may have one.
fn may_have_r(sweep: Option<&Sweep>) -> bool {
    sweep.is_none_or(|sweep| sweep.subject().is_family_with_r())
}

/// The value, if it fits a word.
fn as_count(value: &Sum) -> Option<u64> {
    value.written_out(64)?.to_u64()
}

impl Options {
    /// Where the query has no d and no e of its own, `--print d` and `--print e` name the letters, if they are bound.
    pub fn with_letters_of(self, sweep: &Sweep) -> Self {
        let letters = sweep.letters();
        let as_letter = |&field: &&'static Field| {
            let is_namesake = |name: &Name| [&D, &E].contains(&field) && name.spelled_out() == field.name;
            let namesake = letters.shown().iter().map(|&slot| letters[slot].name).find(is_namesake);
            namesake.filter(|_| !may_have_r(Some(sweep))).map_or(field, letter_field)
        };
        Self { print: self.print.iter().map(as_letter).collect(), ..self }
    }

    /// The fields after `--print`, or else the default ones. `sweep` is `None` for a batch, whose rows are not known
    /// yet.
    pub fn fields(&self, sweep: Option<&Sweep>) -> Fields {
        if !self.print.is_empty() {
            return self.print.clone();
        }
        let is_batch = sweep.is_none();
        let for_people = self.format.is_for_people;
        let for_programs = !for_people;
        let may_have_r = may_have_r(sweep);
        let own_letters = sweep.map(Sweep::own_letters).unwrap_or_default();
        let sweeps_exponents = sweep.is_some_and(|sweep| sweep.subject().is_many());
        let has_odd_row = sweep.is_some_and(|sweep| {
            sweep.may_have_value(sweep.letters().roles().characteristic, |p| as_count(p) != Some(2))
        });
        let p_may_vary = sweep.is_some_and(|sweep| !sweep.is_single() && !sweep.is_binary());
        let is_long = |n: &Sum| as_count(n).is_some_and(|n| n > MAX_DEFAULT_DECIMAL_N);
        let has_decimals =
            for_programs && sweep.is_some_and(|sweep| !sweep.may_have_value(sweep.letters().roles().degree, is_long));

        let mut columns = Vec::new();
        let mut add_if = |is_wanted: bool, fields: &[&'static Field]| {
            if is_wanted {
                columns.extend(fields);
            }
        };
        add_if(for_programs || is_batch, &[&FAMILY]);
        add_if(true, &[&N]);
        add_if(true, &self.letter_columns(sweep, &own_letters));
        // A letter that is called L must not be taken for the exponent.
        let has_letter_l = !may_have_r && own_letters.contains(&'L'.into());
        add_if(for_people && has_letter_l, &[&SHORT_EXPONENT]);
        add_if(for_people && sweeps_exponents && !has_letter_l, &[&LISTED_EXPONENT]);
        add_if(may_have_r, &[&D, &E]);
        add_if(for_people && (has_odd_row || p_may_vary || is_batch), &[&CHAR]);
        add_if(for_programs, &[&EXPONENT_DEGREE, &INVERTIBLE]);
        add_if(true, &[&WEIGHT, &DEGREE]);
        add_if(!has_odd_row, &[&CASE]);
        add_if(for_people, &[&SHORT_INVERSE]);
        add_if(for_programs, &[&METHOD, &CHECKS]);
        add_if(has_decimals || (for_programs && sweeps_exponents), &[&EXPONENT]);
        add_if(has_decimals, &[&DEC]);
        add_if(self.settings.bits.is_some(), &[if has_odd_row { &DIGITS } else { &BIN }]);
        add_if(for_programs && (has_odd_row || p_may_vary), &[&CHAR]);
        columns.into_iter().collect()
    }

    /// The default columns for r and the other letters. `own_letters` are those that the user gave numbers, as opposed
    /// to formulas.
    ///
    /// In a table for programs, a single letter is the column r, whatever it is called. Several letters, and any in a
    /// table for people, are columns under their own names.
    fn letter_columns(&self, sweep: Option<&Sweep>, own_letters: &[Name]) -> Vec<&'static Field> {
        let is_family_with_r = may_have_r(sweep);
        let uses_own_names = own_letters.len() > 1 || (self.format.is_for_people && !is_family_with_r);

        // r is placed below. A family with an r has a d and an e of its own.
        let is_taken = |letter: Name| letter == 'r' || (is_family_with_r && (letter == 'd' || letter == 'e'));
        let named = own_letters.iter().filter(|&&letter| uses_own_names && !is_taken(letter));
        let mut columns: Vec<_> = named.map(|&letter| letter_field(letter)).collect();

        let has_parameter = sweep
            .is_some_and(|sweep| sweep.letters().roles().parameter.is_some() && sweep.subject().family().is_none());
        let shows_parameter_as_r = has_parameter && (!uses_own_names || own_letters.is_empty());
        let place_of_r = own_letters.iter().position(|&letter| letter == 'r');
        if is_family_with_r || shows_parameter_as_r || place_of_r.is_some() {
            columns.insert(place_of_r.unwrap_or(0).min(columns.len()), &R);
        }
        columns
    }
}
