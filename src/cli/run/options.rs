//! The output options, and whether they make sense for a query. All of it is decided before any work.

use std::ops::Range;

use anyhow::{Context, Result, bail, ensure};
use clap::ArgMatches;

use super::command::given;
use crate::cli::answer::field::Field;
use crate::cli::read::input::parse_window;
use crate::cli::read::subject::Subject;
use crate::cli::write::table::Format;
use crate::number::limits::{Limit, MAX_BIGINT_BITS, MAX_MEASURED_N};
use crate::query::binary::Method;
use crate::query::error::Error;

/// The most digits, and the most rows, that one call streams.
pub const MAX_STREAMED: u64 = 1 << 40;

/// Up to this n, the default fields for a program include the exponent and the inverse.
const MAX_DEFAULT_DECIMAL_N: u64 = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filter {
    Invertible,
    Apn,
}

pub struct Options {
    /// Empty without `--print`.
    pub print: Vec<Field>,
    pub format: Format,
    pub bits: Option<Range<u64>>,
    /// `None` is auto.
    pub method: Option<Method>,
    pub cross_check: bool,
    pub verify: bool,
    pub expect: Option<String>,
    pub explain: bool,
    pub only: Option<Filter>,
}

impl Options {
    pub fn new(arguments: &ArgMatches) -> Result<Self> {
        let text = |name| given(arguments, name);
        let quotes_counts = arguments.get_flag("quote-numbers");
        let options = Self {
            print: arguments.get_many("print").unwrap_or_default().copied().collect(),
            format: match text("format") {
                Some("csv") => Format::Csv,
                Some("json") => Format::Json { quotes_counts },
                Some("latex") => Format::Latex,
                _ => Format::Text,
            },
            bits: text("bits").map(parse_window).transpose()?,
            method: match text("method") {
                Some("closed-form") => Some(Method::ClosedForm),
                Some("bigint") => Some(Method::Bigint),
                _ => None,
            },
            cross_check: arguments.get_flag("cross-check"),
            verify: arguments.get_flag("verify"),
            expect: text("expect").map(Into::into),
            explain: matches!(arguments.try_get_one("explain"), Ok(Some(true))),
            only: text("only").map(|which| if which == "apn" { Filter::Apn } else { Filter::Invertible }),
        };
        if let Some(field) = options.print.iter().find(|field| field.stands_alone()) {
            let is_alone = options.print.len() == 1 && options.format == Format::Text;
            ensure!(is_alone, "{} can only be printed on its own, with no other field and no --format", field.name());
        }
        let has_use_for_bits =
            options.print.is_empty() || options.verify || options.print.iter().any(|field| field.takes_window());
        ensure!(
            options.bits.is_none() || has_use_for_bits,
            "--bits needs one of the fields bin, hex, raw, positions, digits, carry"
        );
        ensure!(!options.explain || options.format.is_for_people(), "--explain is written as text or latex only");
        ensure!(!quotes_counts || options.format.is_json(), "--quote-numbers needs --format json");
        Ok(options)
    }

    /// Refuses what only one query can do.
    pub fn admit_many_rows(&self) -> Result<()> {
        let alone = self.print.iter().find(|field| field.stands_alone()).map(|field| field.name());
        match alone.or(self.explain.then_some("--explain")).or(self.expect.as_ref().map(|_| "--expect")) {
            Some(what) => bail!("{what} is for a single query, not for a sweep, a batch or --only"),
            None => Ok(()),
        }
    }

    /// The fields asked for, or else a default set for rows up to `largest`, which a batch lacks.
    pub fn fields(&self, largest: Option<&Subject>) -> Vec<Field> {
        use Field::*;
        if !self.print.is_empty() {
            return self.print.clone();
        }
        let (is_odd, has_r) = (largest.is_some_and(Subject::is_odd), largest.is_none_or(Subject::has_r));
        let mut fields = if self.format.is_for_people() {
            [Family, N, R, D, E, Weight, Degree, Case, Glimpse][usize::from(largest.is_some())..].to_vec()
        } else {
            vec![Family, N, R, D, E, ExponentDegree, Invertible, Weight, Degree, Case, Method, Checks]
        };
        if !self.format.is_for_people() && largest.is_some_and(|largest| largest.n() <= MAX_DEFAULT_DECIMAL_N) {
            fields.extend([Exponent, Dec]);
        }
        fields.retain(|&field| (has_r || !field.needs_r()) && !(is_odd && field == Case));
        fields.extend(self.bits.is_some().then_some(if is_odd { Digits } else { Bin }));
        fields.extend((is_odd && !self.format.is_for_people()).then_some(Char));
        fields
    }

    /// The positions that the streamed fields cover.
    pub fn window(&self, n: u64) -> Range<u64> {
        self.bits.clone().unwrap_or(0..n)
    }

    /// Whether `--verify` needs a pass of its own, because no field of the row reads any digits.
    pub fn verifies_unprinted(&self, fields: &[Field]) -> bool {
        self.verify && !fields.is_empty() && !fields.iter().any(|field| field.reads_digits())
    }

    /// The entries of a field that streams, in one row.
    pub fn streamed(&self, field: Field, n: u64) -> u64 {
        match &self.bits {
            Some(window) if field.takes_window() => window.end - window.start,
            _ => n * u64::from(field.is_streamed()),
        }
    }

    /// Refuses fields and options that have no meaning for the subject, or are past a limit.
    pub fn admit(&self, fields: &[Field], subject: &Subject) -> Result<()> {
        let n = subject.n();
        ensure!(self.window(n).end <= n, "--bits goes past the last position, which is n - 1 = {}", n - 1);
        if subject.is_odd() {
            ensure!(self.only != Some(Filter::Apn), "--only apn has no meaning in odd characteristic");
            ensure!(self.method != Some(Method::ClosedForm), Error::NoClosedForm);
        }
        let require_bigint = |what: &str| {
            if n <= MAX_BIGINT_BITS {
                Ok(())
            } else {
                Err(Error::Limit(Limit::Bigint)).context(format!("{what} at n = {n}"))
            }
        };
        let options = [
            (self.cross_check, "--cross-check"),
            (self.expect.is_some(), "--expect"),
            (self.method == Some(Method::Bigint), "--method bigint"),
        ];
        options.iter().filter(|(given, _)| *given).try_for_each(|(_, name)| require_bigint(name))?;

        for &field in fields {
            let name = field.name();
            ensure!(
                !field.needs_r() || subject.has_r(),
                "{name} has no meaning for {}, which has no r",
                subject.family_name()
            );
            ensure!(
                !field.needs_binary() || !subject.is_odd(),
                "{name} has no meaning in odd characteristic; try dec or digits"
            );
            if field.needs_bigint() {
                require_bigint(name)?;
            }
            if matches!(field, Field::Spectrum | Field::Nonlinearity) && n > MAX_MEASURED_N {
                return Err(Error::Limit(Limit::Measured)).context(name);
            }
            self.format.admit_entries(name, self.streamed(field, n))?;
        }
        if self.verifies_unprinted(fields) {
            let window = self.window(n);
            admit_streamed((window.end - window.start) as f64)
                .context("--verify with no digits to print reads them all")?;
        }
        admit_streamed(fields.iter().map(|&field| self.streamed(field, n) as f64).sum())
    }
}

pub fn admit_streamed(digits: f64) -> Result<()> {
    ensure!(
        digits <= MAX_STREAMED as f64,
        "that is {digits:.3e} digits, past the limit of 2^40 for one call; ask for fewer, as with --bits LO..HI"
    );
    Ok(())
}
