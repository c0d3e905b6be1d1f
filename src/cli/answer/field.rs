//! The fields that can be printed. This table serves every format, the help and the completions.

use clap::ValueEnum;
use clap::builder::PossibleValue;

/// What a field needs of a query, as a set of flags.
type Needs = u8;

const NOTHING: Needs = 0;
/// It does not exist unless the inverse does.
const INVERSE: Needs = 1;
/// The query must be solved, though the answer may be no.
const SOLVING: Needs = 1 << 1;
/// It has no meaning without an r.
const R: Needs = 1 << 2;
/// It has no meaning in odd characteristic.
const BINARY: Needs = 1 << 3;
/// All n digits are held at once.
const BIGINT: Needs = 1 << 4;
/// It streams one entry for each digit.
const STREAM: Needs = 1 << 5;
/// `--bits` cuts it to a window.
const WINDOW: Needs = 1 << 6;
/// It may be measured over the whole field.
const MEASURE: Needs = 1 << 7;

const DIGITS: Needs = INVERSE | STREAM | WINDOW;

macro_rules! fields {
    ($($field:ident $name:literal $needs:expr, $help:literal;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Field {
            $($field,)+
            /// The inverse as far as a table has room for it. It cannot be asked for.
            Glimpse,
        }

        impl Field {
            pub const ALL: &[Self] = &[$(Self::$field),+];

            const fn definition(self) -> (&'static str, Needs, &'static str) {
                match self {
                    $(Self::$field => ($name, $needs, $help),)+
                    Self::Glimpse => ("inverse", INVERSE, ""),
                }
            }
        }
    };
}

fields! {
    Family "family" NOTHING, "the family's name, or exp";
    N "n" NOTHING, "n, as given";
    R "r" R, "r, as given";
    D "d" R, "gcd(n, r)";
    E "e" R, "the inverse of r/d modulo n/d";
    Char "char" NOTHING, "the characteristic";
    Exponent "exponent" NOTHING, "the exponent, reduced, in decimal";
    ExponentDegree "exponent-degree" NOTHING, "the algebraic degree of the reduced exponent";
    Invertible "invertible" SOLVING, "true or false";
    CommonFactor "common-factor" SOLVING, "gcd(exponent, modulus), in decimal";
    Dec "dec" INVERSE | BIGINT, "the inverse: its least positive residue, in decimal";
    Bin "bin" DIGITS | BINARY, "exactly n binary digits, most significant first";
    Hex "hex" DIGITS | BINARY, "0x and exactly ceil(n/4) digits";
    Raw "raw" DIGITS | BINARY, "ceil(n/8) bytes, little-endian, no newline; only on its own";
    Positions "positions" DIGITS | BINARY, "the set bits, ascending";
    Digits "digits" DIGITS, "the n digits in base P, most significant first";
    Weight "weight" INVERSE, "the number of non-zero digits";
    Degree "degree" INVERSE, "the digit sum: the algebraic degree of the inverse map";
    Carry "carry" DIGITS, "the carry sequence, from c_(n-1) down to c_0";
    Matrix "matrix" INVERSE | STREAM | R, "the r-matrix of the inverse";
    CarryMatrix "carry-matrix" INVERSE | STREAM | R, "the r-matrix of the carry sequence";
    Case "case" INVERSE, "the case of the closed form, such as 5b";
    Method "method" INVERSE, "closed-form or bigint";
    Checks "checks" INVERSE, "the checks that ran, from carry, bigint and product";
    Leader "leader" INVERSE | BIGINT, "the least member of the inverse's cyclotomic coset";
    ExponentLeader "exponent-leader" NOTHING, "the same for the exponent";
    Class "class" INVERSE | BIGINT | BINARY, "the known exponents in the inverse's coset, or none";
    ExponentClass "exponent-class" BINARY, "the same for the exponent";
    Uniformity "uniformity" MEASURE | BINARY, "the differential uniformity of x^exponent";
    Spectrum "spectrum" MEASURE | BINARY, "its differential spectrum at a = 1, as solutions:count";
    Nonlinearity "nonlinearity" MEASURE | BINARY, "its nonlinearity";
    Svg "svg" INVERSE | R, "a picture of both matrices; only on its own";
}

impl Field {
    pub const fn name(self) -> &'static str {
        self.definition().0
    }

    pub const fn help(self) -> &'static str {
        self.definition().2
    }

    const fn needs(self, any_of: Needs) -> bool {
        self.definition().1 & any_of != 0
    }

    pub const fn needs_inverse(self) -> bool {
        self.needs(INVERSE)
    }

    pub const fn needs_solving(self) -> bool {
        self.needs(INVERSE | SOLVING)
    }

    pub const fn needs_r(self) -> bool {
        self.needs(R)
    }

    pub const fn needs_binary(self) -> bool {
        self.needs(BINARY)
    }

    pub const fn needs_bigint(self) -> bool {
        self.needs(BIGINT)
    }

    pub const fn is_streamed(self) -> bool {
        self.needs(STREAM)
    }

    pub const fn takes_window(self) -> bool {
        self.needs(WINDOW)
    }

    pub const fn reads_digits(self) -> bool {
        self.needs(BIGINT | WINDOW) || matches!(self, Self::Glimpse)
    }

    pub const fn may_be_measured(self) -> bool {
        self.needs(MEASURE)
    }

    /// Whether it is a whole document and not a cell of a row.
    pub const fn stands_alone(self) -> bool {
        matches!(self, Self::Raw | Self::Svg)
    }

    /// Whether its length or its cost may grow with n.
    pub const fn grows_with_n(self) -> bool {
        self.needs(BIGINT | STREAM | MEASURE)
            || matches!(self, Self::Exponent | Self::ExponentLeader | Self::CommonFactor)
    }
}

impl ValueEnum for Field {
    fn value_variants<'a>() -> &'a [Self] {
        Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name()))
    }
}
