//! The fields that can be printed: each one's name, needs, help and value, in one table.

use std::ops::Deref;

use super::Answer;
use super::needs::Needs;
use super::value::{MAX_SHORT_DECIMAL_BITS, Radix, Value};
use crate::apn::Collision;
use crate::cli::meaning::as_letter;
use crate::cli::syntax::Name;
use crate::cli::terminal::Result;
use crate::measure::Over::{AllComponents, FirstComponent};
use crate::query::{AnyInverse, MatrixOf};

/// Something that `--print` can ask for.
pub struct Field {
    pub name: &'static str,
    needs: Needs,
    pub help: &'static str,
    pub value_from: ValueFrom,
    /// Refuses a query that is past a limit of this field's own. It runs before any of the row is computed.
    pub require_limit: Option<LimitCheck>,
}

type LimitCheck = fn(&Answer) -> Result<()>;

/// Where a field's value comes from.
pub enum ValueFrom {
    /// The query alone, so the field has a value even where there is no inverse.
    Query(for<'a> fn(&'a Answer) -> Result<Value<'a>>),
    /// The inverse, so the field is blank where there is none.
    Inverse(for<'a> fn(&'a Answer, &'a AnyInverse<'a>) -> Result<Value<'a>>),
    /// The value that the user gave this letter.
    Letter(Name),
}

/// Makes a static for each field, and lists them all in [`FIELDS`] and [`FIELD_GROUPS`]. A group is what its fields are
/// about, and then their entries in braces. An entry is `STATIC "name" [NEEDS], "help", From(|answer| value) if limit;`,
/// and the limit is optional.
///
/// In the entries, `a` is the answer and `x` is the inverse.
macro_rules! fields {
    (@limit) => { None };
    (@limit $limit:expr) => { Some($limit) };
    ($($topic:literal { $(
        $static:ident $name:literal [$($needs:ident),*], $help:literal,
        $from:ident(|$($argument:pat_param),+| $value:expr) $(if $limit:expr)?;
    )+ })+) => {
        $($(pub static $static: Field = Field::new(
            $name,
            Needs::empty()$(.union(Needs::$needs))*,
            $help,
            ValueFrom::$from(|$($argument),+| Ok($value)),
            fields!(@limit $($limit)?),
        );)+)+

        pub static FIELDS: &[&Field] = &[$($(&$static),+),+];

        /// The fields as the help groups them, each group with what it is about.
        pub static FIELD_GROUPS: &[(&str, &[&Field])] = &[$(($topic, &[$(&$static),+])),+];
    };
}

fields! {
    "the inverse" {
        DEC "dec" [BIGINT], "its least positive residue, in decimal", Inverse(|_, x| decimal(x)?);
        HEX "hex" [DIGITS, BITS], "0x and hex digits, as many as the modulus has",
            Inverse(|a, x| expansion(Radix::Hex, a, x)?);
        BIN "bin" [DIGITS, BITS], "binary digits, as many as the modulus has, highest first",
            Inverse(|a, x| expansion(Radix::Binary, a, x)?);
        WEIGHT "weight" [], "the number of non-zero digits", Inverse(|_, x| Value::Count(x.weight()));
        DEGREE "degree" [], "the digit sum: the algebraic degree of the inverse map", Inverse(|_, x| Value::count(x.degree()));
        INVERTIBLE "invertible" [SOLVING], "whether there is an inverse: true or false", Query(|a| Value::Flag(a.is_invertible()?));
        COMMON_FACTOR "common-factor" [SOLVING, LONG], "gcd(exponent, modulus), in decimal",
            Query(|a| Value::Big(a.common_factor()?));
        POSITIONS "positions" [DIGITS, BITS], "the set bits, ascending", Inverse(|a, x| Value::Positions(x.readable()?, a.bit_window()));
        LIMBS "limbs" [DIGITS, BITS], "64-bit words, lowest first", Inverse(|a, x| Value::Limbs(x.readable()?, a.bit_window()));
        RAW "raw" [DIGITS, BITS, ALONE], "bytes, little-endian, no newline; only on its own",
            Inverse(|a, x| expansion(Radix::Bytes, a, x)?);
        DIGITS "digits" [DIGITS], "the n digits in base P, most significant first",
            Inverse(|a, x| Value::Sequence(x.digits(a.window())?.into()));
        INVERSE "inverse" [BIGINT], "the same as dec", Inverse(|_, x| decimal(x)?);
        DECIMAL "decimal" [BIGINT], "the same as dec", Inverse(|_, x| decimal(x)?);
        BINARY "binary" [DIGITS, BITS], "the same as bin", Inverse(|a, x| expansion(Radix::Binary, a, x)?);
    }
    "the query" {
        FAMILY "family" [], "the family's name, or exp", Query(|a| Value::Word(a.query.family_name()));
        N "n" [], "n, as given", Query(|a| Value::Count(a.query.n()));
        R "r" [PARAMETER], "r as given, or the only parameter, whatever its name",
            Query(|a| a.written.parameter.map_or(Value::Missing, Value::integer));
        D "d" [R], "gcd(n, r)", Query(|a| Value::optional(a.query.shape().map(|shape| shape.d)));
        E "e" [R], "the inverse of r/d modulo n/d", Query(|a| Value::optional(a.query.shape().map(|shape| shape.e)));
        CHAR "char" [], "the characteristic", Query(|a| Value::Big(a.query.characteristic()));
        EXPONENT "exponent" [LONG], "the exponent, reduced, in decimal", Query(|a| Value::Big(a.query.exponent_value()?));
        EXPONENT_DEGREE "exponent-degree" [], "the algebraic degree of the reduced exponent",
            Query(|a| Value::count(a.query.exponent_degree()));
    }
    "the derivation" {
        CASE "case" [], "the case of the closed form, such as 5b",
            Inverse(|_, x| x.case().map_or(Value::Missing, |case| Value::Word(case.label)));
        MATRIX "matrix" [STREAM, MATRIX], "the r-matrix of the inverse",
            Inverse(|a, x| a.matrix(x, MatrixOf::Digits)?) if |a| a.require_matrices();
        CARRY_MATRIX "carry-matrix" [STREAM, MATRIX], "the r-matrix of the carries, for the terms as typed",
            Inverse(|a, x| a.matrix(x, MatrixOf::Carries)?) if |a| a.require_matrices();
        CARRY "carry" [DIGITS, CARRIES], "the carry sequence, from c_(n-1) down to c_0", Inverse(|a, x| a.carries(x)?);
        SVG "svg" [MATRIX, ALONE], "a picture of both matrices; only on its own",
            Inverse(|a, x| a.picture(x)?) if |a| a.require_small_picture();
        METHOD "method" [], "closed-form or bigint", Inverse(|_, x| Value::Word(x.case().map_or("bigint", |_| "closed-form")));
        CHECKS "checks" [], "the checks that ran, from carry, bigint and product", Inverse(|_, x| Value::Checks(x));
    }
    "the cyclotomic cosets" {
        CLASS "class" [BIGINT, BINARY], "the known exponents in the inverse's coset, or none",
            Inverse(|_, x| Value::words(x.classes()?));
        EXPONENT_CLASS "exponent-class" [BINARY], "the known exponents in the exponent's coset, or none", Query(|a| Value::words(a.properties().classes()));
        LEADER "leader" [BIGINT], "the least member of the inverse's coset", Inverse(|_, x| Value::Big(x.leader()?));
        EXPONENT_LEADER "exponent-leader" [LONG], "the least member of the exponent's coset", Query(|a| Value::Big(a.query.exponent_leader()?));
        COSET_SIZE "coset-size" [], "the size of the exponent's coset", Query(|a| Value::Count(a.query.coset_size()));
    }
    "the map x^exponent, as an S-box" {
        UNIFORMITY "uniformity" [MAY_MEASURE], "its differential uniformity, which is 2 if it is APN",
            Query(|a| Value::Count(a.uniformity()?));
        SPECTRUM "spectrum" [MEASURE], "its differential spectrum at a = 1, as solutions:count",
            Query(|a| solution_counts(a.properties().spectrum()?));
        COLLISION "collision" [MAY_MEASURE, BINARY], "f,x,y in hex: why it is not APN, for n up to 48",
            Query(|a| a.properties().collision()?.map_or(Value::Missing, collision));
        NONLINEARITY "nonlinearity" [MEASURE, BINARY], "its nonlinearity",
            Query(|a| Value::Count(a.properties().nonlinearity()?)) if |a| a.require_walsh(AllComponents);
        WALSH "walsh" [MEASURE], "its Walsh spectrum over all a and b != 0, as value:count",
            Query(|a| Value::Pairs(a.properties().walsh()?)) if |a| a.require_walsh(AllComponents);
        WALSH_COMPONENT "walsh-component" [MEASURE], "the same for b = 1 alone",
            Query(|a| Value::Pairs(a.properties().walsh_component()?)) if |a| a.require_walsh(FirstComponent);
        BOOMERANG "boomerang" [MEASURE], "its boomerang uniformity",
            Query(|a| Value::Count(a.properties().boomerang_uniformity()?));
        BOOMERANG_SPECTRUM "boomerang-spectrum" [MEASURE], "its boomerang spectrum over b != 0, as solutions:count",
            Query(|a| solution_counts(a.properties().boomerang_spectrum()?));
    }
    "a short program for x^inverse" {
        CHAIN "chain" [SEARCH], "the program; for x^L itself, see kinv chain", Inverse(|a, x| Value::Code(a.chain(x)?.to_string()));
        MULTIPLICATIONS "multiplications" [SEARCH], "its multiplications", Inverse(|a, x| Value::Count(a.chain(x)?.multiplications()));
        SQUARINGS "squarings" [SEARCH], "its squarings; ^(2^5) is five", Inverse(|a, x| Value::count(a.chain(x)?.squarings().into()));
    }
}

/// The field that gives a letter's value. A command makes only a few, so each lives to the end of the process.
pub fn letter_field(letter: Name) -> &'static Field {
    Box::leak(Box::new(Field::unlisted(letter.spelled_out().leak(), Needs::LETTER, ValueFrom::Letter(letter))))
}

fn decimal<'a>(inverse: &'a AnyInverse) -> Result<Value<'a>> {
    Ok(match inverse {
        AnyInverse::Binary(inverse) if inverse.query.n() <= MAX_SHORT_DECIMAL_BITS => Value::ShortDecimal(inverse),
        _ => Value::Big(inverse.value()?),
    })
}

fn expansion<'a>(radix: Radix, answer: &Answer, inverse: &'a AnyInverse) -> Result<Value<'a>> {
    Ok(Value::Expansion(radix, inverse.readable()?, answer.bit_window()))
}

fn solution_counts(spectrum: &[(u64, u64)]) -> Value<'static> {
    Value::Pairs(spectrum.iter().map(|&(solutions, count)| (solutions as i64, count)).collect())
}

fn collision(found: Collision) -> Value<'static> {
    Value::words(found.words().map(|word| format!("{word:#x}")))
}

impl Field {
    const fn new(
        name: &'static str,
        mut needs: Needs,
        help: &'static str,
        value_from: ValueFrom,
        require_limit: Option<LimitCheck>,
    ) -> Self {
        if matches!(value_from, ValueFrom::Inverse(_)) {
            needs = needs.union(Needs::INVERSE);
        }
        if require_limit.is_some() {
            needs = needs.union(Needs::OWN_LIMIT);
        }
        Self { name, needs, help, value_from, require_limit }
    }

    /// A field that the help does not list.
    pub(super) const fn unlisted(name: &'static str, needs: Needs, value_from: ValueFrom) -> Self {
        Self::new(name, needs, "", value_from, None)
    }

    /// The field of this name, in any case, or else the field of this letter.
    pub fn find(name: &str) -> Option<&'static Self> {
        let listed = FIELDS.iter().copied().find(|field| field.name.eq_ignore_ascii_case(name));
        listed.or_else(|| as_letter(name).map(letter_field))
    }

    /// Whether the field has any of these flags.
    pub fn needs(&self, any_of: Needs) -> bool {
        self.needs.intersects(any_of)
    }

    /// Whether the field takes the binary digits from a reader, so that `--verify` sees them.
    pub fn reads_digits(&self) -> bool {
        self.needs(Needs::BIGINT | Needs::WINDOW | Needs::GLIMPSE) && !self.needs(Needs::CARRIES)
    }
}

/// Each field of the table exists once, so it is equal only to itself.
impl PartialEq for Field {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// The fields of a row, with what they need all together.
#[derive(Clone, Default)]
pub struct Fields {
    list: Vec<&'static Field>,
    needs: Needs,
}

impl Fields {
    /// Whether any field has any of these flags.
    #[inline]
    pub fn need(&self, any_of: Needs) -> bool {
        self.needs.intersects(any_of)
    }

    /// The fields that have any of these flags.
    #[inline]
    pub fn needing(&self, any_of: Needs) -> impl Iterator<Item = &'static Field> {
        let candidates = if self.need(any_of) { &self.list[..] } else { &[] };
        candidates.iter().copied().filter(move |field| field.needs(any_of))
    }
}

impl FromIterator<&'static Field> for Fields {
    fn from_iter<I: IntoIterator<Item = &'static Field>>(fields: I) -> Self {
        let list = Vec::from_iter(fields);
        Self { needs: list.iter().map(|field| field.needs).collect(), list }
    }
}

impl Deref for Fields {
    type Target = [&'static Field];

    fn deref(&self) -> &Self::Target {
        &self.list
    }
}
