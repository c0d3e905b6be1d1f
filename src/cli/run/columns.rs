//! The fields of a table for which the user chose none.
//!
//! A table for people fits a terminal, and says each thing once. A table for programs, in CSV or JSON, has more fields.
//! Its columns and their order are part of what each release promises.
//!
//! `kinv batch` knows a default table by some of its headings, which `are_kinvs_own` lists. A table that has none
//! of those must state its queries in full, or not be readable at all.

use num_traits::ToPrimitive;

use super::options::Options;
use crate::cli::answer::Filter;
use crate::cli::answer::field::{
    BIN, CASE, CHAR, CHECKS, D, DEC, DEGREE, DIGITS, E, EXPONENT, EXPONENT_DEGREE, FAMILY, Field, Fields, INVERTIBLE,
    METHOD, N, R, WEIGHT, letter_field,
};
use crate::cli::answer::glimpse::MAX_DECIMAL_N;
use crate::cli::answer::short_fields::{
    KNOWN_AS, LISTED_EXPONENT, SHORT_CHAR, SHORT_EXPONENT, SHORT_HEX_INVERSE, SHORT_INVERSE,
};
use crate::cli::meaning::Subject;
use crate::cli::sweep::Sweep;
use crate::cli::syntax::{Name, Sum};

type Columns = Vec<&'static Field>;

/// Any row may come in a batch, so these columns can state any query.
static OF_A_BATCH_FOR_PEOPLE: [&Field; 7] = [&FAMILY, &N, &R, &SHORT_EXPONENT, &SHORT_CHAR, &WEIGHT, &SHORT_INVERSE];

/// Above this n, a table for people would be too wide for a terminal if it had the columns d and e.
const MAX_N_BESIDE_D_AND_E: u64 = 99_999_999;

/// What the columns of a table depend on. A batch's rows are not known beforehand, so it has none of these traits.
#[derive(Default)]
struct Traits {
    lists_exponents: bool,
    /// Whether some row has an odd characteristic.
    has_odd_p: bool,
    /// Whether the rows may differ in p, or have an odd one.
    shows_char: bool,
    /// Whether some n is too large for the inverse to be in decimal.
    has_long_n: bool,
}

impl Traits {
    fn of(sweep: &Sweep) -> Self {
        let roles = sweep.letters().roles();
        let has_odd_p = sweep.may_have_value(roles.characteristic, |p| as_count(p) != Some(2));
        Self {
            lists_exponents: sweep.subject().is_many(),
            has_odd_p,
            shows_char: has_odd_p || (!sweep.is_single() && !sweep.is_binary()),
            has_long_n: has_n_above(sweep, MAX_DECIMAL_N),
        }
    }
}

fn has_n_above(sweep: &Sweep, bound: u64) -> bool {
    sweep.may_have_value(sweep.letters().roles().degree, |n| as_count(n).is_some_and(|n| n > bound))
}

fn has_n_other_than_1(sweep: &Sweep) -> bool {
    sweep.may_have_value(sweep.letters().roles().degree, |n| as_count(n) != Some(1))
}

/// The groups of columns that are wanted, in order.
fn chosen(groups: &[(bool, &[&'static Field])]) -> Columns {
    groups.iter().filter(|(is_wanted, _)| *is_wanted).flat_map(|(_, fields)| fields.iter().copied()).collect()
}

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
        if sweep.subject().is_family_with_r() {
            return self;
        }
        let letters = sweep.letters();
        let letter_called =
            |text: &str| letters.shown().iter().map(|&slot| letters[slot].name).find(|name| name.spelled_out() == text);
        let letter_or_field = |&field: &&'static Field| {
            let is_d_or_e = [&D, &E].contains(&field);
            if is_d_or_e { letter_called(field.name).map_or(field, letter_field) } else { field }
        };
        Self { print: self.print.iter().map(letter_or_field).collect(), ..self }
    }

    /// The fields after `--print`, or else the default ones. `sweep` is `None` for a batch, whose rows are not known
    /// yet.
    pub fn fields(&self, sweep: Option<&Sweep>) -> Fields {
        if !self.print.is_empty() {
            return self.print.clone();
        }
        let traits = sweep.map(Traits::of).unwrap_or_default();
        let window = if traits.has_odd_p { &DIGITS } else { &BIN };
        let window = chosen(&[(self.settings.bits.is_some(), &[window])]);
        let columns = match sweep {
            _ if !self.format.is_for_people => self.for_programs(sweep, &traits, &window),
            Some(sweep) => self.for_people(sweep, &traits, &window),
            None => [&OF_A_BATCH_FOR_PEOPLE, &window[..]].concat(),
        };
        columns.into_iter().collect()
    }

    /// `window` holds the column for the digits of `--bits`, if there is one.
    fn for_programs(&self, sweep: Option<&Sweep>, traits: &Traits, window: &[&'static Field]) -> Columns {
        let has_decimals = sweep.is_some() && !traits.has_long_n;
        chosen(&[
            (true, &[&FAMILY, &N]),
            (true, &self.letter_columns(sweep)),
            (may_have_r(sweep), &[&D, &E]),
            (true, &[&EXPONENT_DEGREE, &INVERTIBLE, &WEIGHT, &DEGREE]),
            (!traits.has_odd_p, &[&CASE]),
            (true, &[&METHOD, &CHECKS]),
            (has_decimals || traits.lists_exponents, &[&EXPONENT]),
            (has_decimals, &[&DEC]),
            (true, window),
            (traits.shows_char, &[&CHAR]),
        ])
    }

    fn for_people(&self, sweep: &Sweep, traits: &Traits, window: &[&'static Field]) -> Columns {
        let Traits { lists_exponents, has_odd_p, shows_char, has_long_n } = *traits;
        let is_of_prime_fields = has_odd_p && !has_n_other_than_1(sweep);
        let is_family_with_r = sweep.subject().is_family_with_r();
        let own_letters = sweep.own_letters();
        // A letter that is called L must not be taken for the exponent.
        let has_letter_l = !is_family_with_r && own_letters.contains(&'L'.into());
        // A table for prime fields has none of the headings by which a batch knows that letters are not exponents, so it
        // shows what its letters came to.
        let shows_exponent = has_letter_l || (is_of_prime_fields && !lists_exponents && !own_letters.is_empty());
        // Someone who picks exponents by a property of their maps asks about those exponents, and not their inverses.
        let asks_about_maps = lists_exponents && self.settings.only.is_some_and(Filter::may_measure);
        let names_exponents = !has_odd_p && (asks_about_maps || matches!(sweep.subject(), Subject::All));
        // In a prime field a number is its own only digit, so weights and degrees say nothing.
        let has_digits = !is_of_prime_fields;
        let shows_d_and_e = is_family_with_r && !(has_long_n && has_n_above(sweep, MAX_N_BESIDE_D_AND_E));
        chosen(&[
            (true, &[&N]),
            (true, &self.letter_columns(Some(sweep))),
            (shows_exponent, &[&SHORT_EXPONENT]),
            (lists_exponents && !has_letter_l, &[&LISTED_EXPONENT]),
            (shows_d_and_e, &[&D, &E]),
            (shows_char, &[&SHORT_CHAR]),
            (has_digits && asks_about_maps, &[&EXPONENT_DEGREE]),
            (has_digits && !asks_about_maps, &[&WEIGHT]),
            // In characteristic 2 the degree is the weight.
            (has_digits && !asks_about_maps && has_odd_p, &[&DEGREE]),
            (!has_odd_p && !names_exponents, &[&CASE]),
            (true, &[if has_long_n { &SHORT_HEX_INVERSE } else { &SHORT_INVERSE }]),
            (true, window),
            (names_exponents, &[&KNOWN_AS]),
        ])
    }

    /// The default columns for r, and for the other letters that the user gave numbers, as opposed to formulas.
    ///
    /// In a table for programs, a single letter is the column r, whatever it is called. Several letters, and any in a
    /// table for people, are columns under their own names.
    fn letter_columns(&self, sweep: Option<&Sweep>) -> Columns {
        let own_letters = sweep.map(Sweep::own_letters).unwrap_or_default();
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
