//! The fields that can be printed: each one's name, needs, help and value, in one table.

use std::sync::LazyLock;

use anyhow::{Result, ensure};

use super::value::{Entries, Radix, Value};
use super::{Answer, glimpse};
use crate::cli::read::{GREEK, as_letter};
use crate::property::apn::Collision;
use crate::property::measure::Over::{AllComponents, FirstComponent};
use crate::query::{AnyInverse, Inverse};

/// What a field needs of a query, or what it costs, as a set of the flags below. They let a command refuse a request,
/// and plan its work, before anything is computed.
type Needs = u16;

const NOTHING: Needs = 0;
/// The query must be solved, though the answer may be "not invertible".
pub const SOLVING: Needs = 1;
/// The field has no meaning without a family's r.
pub const R: Needs = 1 << 1;
/// The field is not implemented in odd characteristic.
pub const BINARY: Needs = 1 << 2;
/// All n digits are held at once.
pub const BIGINT: Needs = 1 << 3;
/// The field streams one entry for each digit.
pub const STREAM: Needs = 1 << 4;
/// `--bits` cuts the field to a window.
pub const WINDOW: Needs = 1 << 5;
/// The value is measured on GF(p^n) where no theorem gives it.
pub const MAY_MEASURE: Needs = 1 << 6;
/// The value is always measured on GF(p^n).
pub const MEASURE: Needs = 1 << 7;
/// The value may be as long as the modulus.
pub const LONG: Needs = 1 << 8;
/// The value is a whole document, and cannot be a cell of a row.
pub const ALONE: Needs = 1 << 9;
/// The field shows only the first and last few digits.
pub const GLIMPSE: Needs = 1 << 10;
/// The field has no meaning without a parameter: a family's r, or a letter that stands in the column r.
pub const PARAMETER: Needs = 1 << 11;
/// The field's digits are binary ones in any characteristic.
pub const BITS: Needs = 1 << 12;
/// The value comes from the search for a chain.
pub const SEARCH: Needs = 1 << 13;
/// The field's entries are carries, and not the digits themselves.
const CARRIES: Needs = 1 << 14;
/// The value is that of a letter, which a query need not have.
pub const LETTER: Needs = 1 << 15;

const DIGITS: Needs = STREAM | WINDOW;

/// Something that `--print` can ask for.
pub struct Field {
    pub name: &'static str,
    needs: Needs,
    pub help: &'static str,
    pub source: Source,
    /// Refuses a query that is past a limit of this field's own. It runs before any of the row is computed.
    pub require_limit: fn(&Answer) -> Result<()>,
}

/// Where a field's value comes from.
pub enum Source {
    /// The query alone, so the field has a value even where there is no inverse.
    Query(for<'a> fn(&'a Answer) -> Result<Value<'a>>),
    /// The inverse, so the field is blank where there is none.
    Inverse(for<'a> fn(&'a Answer, &'a AnyInverse<'a>) -> Result<Value<'a>>),
    /// The value that the user gave this letter.
    Letter(char),
}

/// Makes [`FIELDS`] from entries of the form `name needs, help, source(|answer| value) if limit;`. The limit is
/// optional.
///
/// In the entries, `a` is the answer and `x` is the inverse.
macro_rules! fields {
    (@limit) => { |_| Ok(()) };
    (@limit $limit:expr) => { $limit };
    ($($name:literal $needs:expr, $help:literal, $source:ident(|$($argument:pat_param),+| $value:expr) $(if $limit:expr)?;)+) => {
        pub static FIELDS: &[Field] = &[$(Field {
            name: $name,
            needs: $needs,
            help: $help,
            source: Source::$source(|$($argument),+| Ok($value)),
            require_limit: fields!(@limit $($limit)?),
        }),+];
    };
}

fields! {
    "family" NOTHING, "the family's name, or exp", Query(|a| Value::Word(a.query.family_name()));
    "n" NOTHING, "n, as given", Query(|a| Value::Count(a.query.n()));
    "r" PARAMETER, "r as given, or the only parameter, whatever its name",
        Query(|a| a.written.parameter.map_or(Value::Missing, Value::integer));
    "d" R, "gcd(n, r)", Query(|a| Value::optional(a.query.shape().map(|shape| shape.d)));
    "e" R, "the inverse of r/d modulo n/d", Query(|a| Value::optional(a.query.shape().map(|shape| shape.e)));
    "char" NOTHING, "the characteristic", Query(|a| Value::Big(a.query.characteristic()));
    "exponent" LONG, "the exponent, reduced, in decimal", Query(|a| Value::Big(a.query.exponent_value()?));
    "exponent-degree" NOTHING, "the algebraic degree of the reduced exponent",
        Query(|a| Value::count(a.query.exponent_degree()));
    "invertible" SOLVING, "true or false", Query(|a| Value::Flag(a.is_invertible()?));
    "common-factor" SOLVING | LONG, "gcd(exponent, modulus), in decimal",
        Query(|a| Value::Big(a.common_factor()?));
    "dec" BIGINT, "the inverse: its least positive residue, in decimal", Inverse(|_, x| Value::Big(x.value()?));
    "inverse" BIGINT, "the same as dec", Inverse(|_, x| Value::Big(x.value()?));
    "bin" DIGITS | BITS, "binary digits, as many as the modulus has, highest first",
        Inverse(|a, x| Value::Expansion(Radix::Binary, x.bits().into(), a.bit_window()));
    "hex" DIGITS | BITS, "0x and hex digits, as many as the modulus has",
        Inverse(|a, x| Value::Expansion(Radix::Hex, x.bits().into(), a.bit_window()));
    "raw" DIGITS | BITS | ALONE, "bytes, little-endian, no newline; only on its own",
        Inverse(|a, x| Value::Expansion(Radix::Bytes, x.bits().into(), a.bit_window()));
    "limbs" DIGITS | BITS, "64-bit words, lowest first", Inverse(|a, x| Value::Limbs(x.bits().into(), a.bit_window()));
    "positions" DIGITS | BITS, "the set bits, ascending", Inverse(|a, x| Value::Positions(x.bits().into(), a.bit_window()));
    "digits" DIGITS, "the n digits in base P, most significant first",
        Inverse(|a, x| Value::Sequence(x.digits(a.window()).into()));
    "weight" NOTHING, "the number of non-zero digits", Inverse(|_, x| Value::Count(x.weight()));
    "degree" NOTHING, "the digit sum: the algebraic degree of the inverse map", Inverse(|_, x| Value::count(x.degree()));
    "carry" DIGITS | CARRIES, "the carry sequence, from c_(n-1) down to c_0", Inverse(|a, x| Value::Sequence(x.carries(a.window()).into()));
    "matrix" STREAM | R, "the r-matrix of the inverse", Inverse(|_, x| matrix(x, Inverse::matrix));
    "carry-matrix" STREAM | R, "the r-matrix of the carry sequence",
        Inverse(|_, x| matrix(x, Inverse::carry_matrix));
    "case" NOTHING, "the case of the closed form, such as 5b",
        Inverse(|_, x| x.case().map_or(Value::Missing, |case| Value::Word(case.label)));
    "method" NOTHING, "closed-form or bigint", Inverse(|_, x| Value::Word(x.case().map_or("bigint", |_| "closed-form")));
    "checks" NOTHING, "the checks that ran, from carry, bigint and product", Inverse(|_, x| Value::Checks(x));
    "leader" BIGINT, "the least member of the inverse's cyclotomic coset", Inverse(|_, x| Value::Big(x.leader()?));
    "exponent-leader" LONG, "the same for the exponent", Query(|a| Value::Big(a.query.exponent_leader()?));
    "coset-size" NOTHING, "the size of the exponent's cyclotomic coset", Query(|a| Value::Count(a.query.coset_size()));
    "class" BIGINT | BINARY, "the known exponents in the inverse's coset, or none",
        Inverse(|_, x| Value::words(x.classes()?));
    "exponent-class" BINARY, "the same for the exponent", Query(|a| Value::words(a.properties().classes()));
    "uniformity" MAY_MEASURE, "the differential uniformity of x^exponent",
        Query(|a| Value::Count(a.properties().uniformity(a.known_inverse())?.value()));
    "spectrum" MEASURE, "its differential spectrum at a = 1, as solutions:count",
        Query(|a| solution_counts(a.properties().spectrum()?));
    "boomerang" MEASURE, "its boomerang uniformity",
        Query(|a| Value::Count(a.properties().boomerang_uniformity()?));
    "boomerang-spectrum" MEASURE, "its boomerang spectrum over b != 0, as solutions:count",
        Query(|a| solution_counts(a.properties().boomerang_spectrum()?));
    "collision" MAY_MEASURE | BINARY, "f,x,y in hex: why it is not APN, for n up to 48",
        Query(|a| a.properties().collision()?.map_or(Value::Missing, collision));
    "nonlinearity" MEASURE | BINARY, "its nonlinearity",
        Query(|a| Value::Count(a.properties().nonlinearity()?)) if |a| a.properties().require_walsh(AllComponents);
    "walsh" MEASURE, "its Walsh spectrum over all a and b != 0, as value:count",
        Query(|a| Value::Pairs(a.properties().walsh(AllComponents)?)) if |a| a.properties().require_walsh(AllComponents);
    "walsh-component" MEASURE, "the same for b = 1 alone",
        Query(|a| Value::Pairs(a.properties().walsh(FirstComponent)?)) if |a| a.properties().require_walsh(FirstComponent);
    "chain" SEARCH, "a program for y = x^inverse; for x^L, see kinv chain", Inverse(|a, x| Value::Code(a.chain(x)?.to_string()));
    "multiplications" SEARCH, "that chain's multiplications", Inverse(|a, x| Value::Count(a.chain(x)?.multiplications()));
    "squarings" SEARCH, "its squarings; ^(2^5) is five", Inverse(|a, x| Value::count(a.chain(x)?.squarings().into()));
    "svg" R | ALONE, "a picture of both matrices; only on its own", Inverse(|a, x| Value::Picture(a.query, x)) if require_small_picture;
}

/// The Latin letters that can be bound: all but x and X, which name the map's variable.
const ALPHABET: &str = "abcdefghijklmnopqrstuvwyzABCDEFGHIJKLMNOPQRSTUVWYZ";

/// One field for each letter that can be bound. A field of the main table that has the same name comes first. A Greek
/// letter's field is called by its name, such as `alpha`, which every format can hold.
pub static LETTER_FIELDS: LazyLock<Vec<Field>> = LazyLock::new(|| {
    let latin = ALPHABET.char_indices().map(|(at, letter)| (letter, &ALPHABET[at..=at]));
    latin.chain(GREEK).map(|(letter, name)| Field::unlisted(name, LETTER, Source::Letter(letter))).collect()
});

pub fn letter_field(letter: char) -> Option<&'static Field> {
    LETTER_FIELDS.iter().find(|field| matches!(field.source, Source::Letter(own) if own == letter))
}

/// The inverse as far as a default table has room for it.
pub static SHORT_INVERSE: Field = Field::unlisted(
    "inverse",
    GLIMPSE,
    Source::Inverse(|answer, inverse| Ok(Value::Text(glimpse::inverse(answer.query, inverse)?))),
);

/// The exponent as far as a default table has room for it.
pub static SHORT_EXPONENT: Field =
    Field::unlisted("exponent", NOTHING, Source::Query(|answer| Ok(Value::Text(glimpse::exponent(answer.query)?))));

/// L as a sweep over exponents lists it, for a default table.
pub static LISTED_EXPONENT: Field = Field::unlisted(
    "L",
    NOTHING,
    Source::Query(|answer| Ok(answer.written.listed.as_ref().map(glimpse::signed).map_or(Value::Missing, Value::Text))),
);

fn solution_counts(spectrum: &[(u64, u64)]) -> Value<'static> {
    Value::Pairs(spectrum.iter().map(|&(solutions, count)| (solutions as i64, count)).collect())
}

fn collision(found: Collision) -> Value<'static> {
    Value::words(found.words().map(|word| format!("{word:#x}")))
}

/// One of the two r-matrices, if there is an r.
fn matrix<'a>(inverse: &'a AnyInverse, entries: fn(&'a Inverse<'a>) -> Option<Entries<'a>>) -> Value<'a> {
    let AnyInverse::Binary(inverse) = inverse else { return Value::Missing };
    entries(inverse).zip(inverse.query.shape()).map_or(Value::Missing, |(entries, shape)| Value::Matrix(entries, shape))
}

fn require_small_picture(answer: &Answer) -> Result<()> {
    let fits = answer.query.n() <= 4096 && answer.query.shape().is_none_or(|shape| shape.d <= 256);
    ensure!(fits, "it is limited to n <= 4096 and gcd(n, r) <= 256; --explain shows the matrices at any size");
    Ok(())
}

impl Field {
    /// A field that the help does not list.
    pub(super) const fn unlisted(name: &'static str, needs: Needs, source: Source) -> Self {
        Self { name, needs, help: "", source, require_limit: |_| Ok(()) }
    }

    /// The field of this name, in any case, or else the field of this letter.
    pub fn find(name: &str) -> Option<&'static Self> {
        let listed = FIELDS.iter().find(|field| field.name.eq_ignore_ascii_case(name));
        listed.or_else(|| letter_field(as_letter(name)?))
    }

    /// Whether the field has any of these flags.
    pub fn needs(&self, any_of: Needs) -> bool {
        self.needs & any_of != 0
    }

    /// Whether the field takes the binary digits from a reader, so that `--verify` sees them.
    pub fn reads_digits(&self) -> bool {
        self.needs(BIGINT | WINDOW | GLIMPSE) && !self.needs(CARRIES)
    }

    pub fn needs_inverse(&self) -> bool {
        matches!(self.source, Source::Inverse(_))
    }
}
