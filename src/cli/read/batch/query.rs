//! From the values of one row to a query. Every format ends here.

use anyhow::{Context, Result, bail, ensure};

use super::column::Column;
use super::defaults::Defaults;
use super::doubt::{Assumed, Remarks, Unused, require_binary_inverse};
use super::family::{find_family, is_family};
use super::number::{certain, certain_fraction};
use super::values::Values;
use crate::cli::read::claim::parse_claim;
use crate::cli::read::expression::{Expression, with_letter_e};
use crate::cli::read::modulus::Modulus;
use crate::cli::read::scope::{Definition, Scope, as_letter};
use crate::cli::read::template::{Kind, Template, name_of, parse_value};
use crate::cli::read::written_query::WrittenQuery;
use crate::cli::terminal::quoted;
use crate::form::family::{Family, RoleOfR};
use crate::query::{Error, Query};

/// `around` is what the title and nested objects say, which may put a default in doubt.
pub(super) fn query_of_row(values: &Values, defaults: Defaults, around: &[&Remarks]) -> Result<WrittenQuery> {
    let family = family_of(values, defaults)?;
    let (exponent, r) = exponent_and_r(values, family)?;
    let mut letters = Letters::new(values, r, defaults)?;
    let [has_n, has_r, has_p] = ['n', 'r', 'p'].map(|letter| letters.has(letter));
    ensure!(has_n || family.is_some() || !values.has_place_for_n, "n is missing");

    // A family with no r of its own takes the first word, as in `gold 7 i=3`.
    let lacks_r = family.is_some_and(|family| family.r != RoleOfR::Absent) && !has_r;
    let letter_for_r = values.first_letter.filter(|_| lacks_r);
    letters.define(values, exponent.iter().flat_map(Expression::letters).chain(letter_for_r).collect())?;
    // Under a header, a column that only helps to give n is not also the r.
    let parameter = letters.parameter.filter(|&letter| !lacks_r || letter_for_r == Some(letter));

    let (kind, stated_exponent) = match family {
        Some(family) => (Kind::Named(family), exponent),
        None => (Kind::Power(exponent.context("the exponent is missing: write exp n L")?), None),
    };
    let template = Template::new(kind, letters.definitions, parameter, &[])?;
    let (mut posed, scope) = (template.query_at(&[], None)?, template.scope(&[]));
    if let Some((stated, query)) = stated_exponent.as_ref().zip(posed.query.binary()) {
        require_own_exponent(stated, query, &template.modulus(scope)?, scope)?;
    }

    let n = posed.query.n();
    let has_default_r = template.parameter.is_none() && stated_exponent.is_none();
    let assumed = match (family, posed.query.r()) {
        (None, _) if !has_p => Some(Assumed::Binary { n }),
        _ if !has_n => Some(Assumed::Count { name: "n", value: n }),
        (_, Some(value)) if has_default_r => Some(Assumed::Count { name: "r", value }),
        _ => None,
    };
    if let Some(assumed) = assumed {
        assumed.require_certain(&letters.unused, &values.note, around)?;
    }
    if let (Some(Assumed::Binary { .. }), Some(query)) = (assumed, posed.query.binary()) {
        require_binary_inverse(query, &letters.unused)?;
    }
    if let Some(cell) = values.get(Column::Expect) {
        let text = certain_fraction("the expected value", cell)?;
        posed.claim = Some(Box::new(parse_claim(&text, &*posed.query, &template.modulus(scope)?, scope)?));
    }
    Ok(posed)
}

/// `None` for `exp`.
fn family_of(values: &Values, defaults: Defaults) -> Result<Option<&'static Family>> {
    let implied = values.get(Column::Exponent).map(|_| "exp");
    // Under a header with no column named family, the family may be under any name.
    let elsewhere = || values.unused.iter().map(|cell| cell.text).find(|text| is_family(text));
    let name = values.get(Column::Family).or(defaults.family).or(implied).or_else(elsewhere);
    let name = name.or(cell_named(values, 'd').filter(|_| values.get(Column::R).is_none()).map(|_| "exp"));
    find_family(name.context("the family is missing: add a column named family, or use --family")?)
}

fn cell_named<'a>(values: &Values<'a>, letter: char) -> Option<&'a str> {
    values
        .unused
        .iter()
        .find(|cell| as_letter(cell.name) == Some(letter) && !cell.text.is_empty())
        .map(|cell| cell.text)
}

/// The text as the grammar must see it, which depends on whether the row binds e.
fn as_meant(values: &Values, text: &str) -> String {
    if cell_named(values, 'e').is_some() { with_letter_e(text) } else { text.into() }
}

/// For `exp`, the exponent may stand in the place of r, or else be called d.
fn exponent_and_r<'a>(
    values: &Values<'a>,
    family: Option<&'static Family>,
) -> Result<(Option<Expression>, Option<&'a str>)> {
    let (exponent, r) = match (family, values.get(Column::Exponent), values.get(Column::R)) {
        (None, None, r) => (r.or(cell_named(values, 'd')), None),
        (_, exponent, r) => (exponent, r),
    };
    if let Some(family) = family.filter(|family| family.r == RoleOfR::Absent && r.is_some()) {
        let gives_n = values.get(Column::N).is_some_and(|n| n.contains(['r', 'R']));
        ensure!(gives_n, Error::UnexpectedR(family));
    }
    let parse = |cell| Expression::parse_exponent(&as_meant(values, &certain_fraction("the exponent", cell)?));
    Ok((exponent.map(parse).transpose()?, r))
}

fn require_own_exponent(stated: &Expression, query: &Query, modulus: &Modulus, scope: Scope) -> Result<()> {
    let reduced = Query::sum(modulus.evaluate(stated, scope)?.parts(), query.n())?.exponent().reduced();
    let (stated, name) = (quoted(&stated.text), query.family().map_or("exp", |family| family.name));
    ensure!(
        reduced == query.exponent().reduced(),
        "{stated} is not the exponent of this {name} row; leave it empty, or use exp"
    );
    Ok(())
}

/// The letters of one row.
struct Letters<'a> {
    definitions: Vec<Definition>,
    /// The first letter besides n, r and p that has a number of its own.
    parameter: Option<char>,
    /// The cells that no letter has taken.
    unused: Vec<Unused<'a>>,
}

impl<'a> Letters<'a> {
    /// With n, r and p, as far as the row or a flag gives them.
    fn new(values: &Values<'a>, r: Option<&str>, defaults: Defaults) -> Result<Self> {
        let mut definitions = Vec::new();
        let (n, p) = (values.get(Column::N), values.get(Column::Char));
        for (letter, cell, flag) in [('n', n, defaults.n), ('r', r, None), ('p', p, defaults.characteristic)] {
            let cell = cell.map(|cell| certain(&name_of(letter), cell)).transpose()?;
            if let Some(text) = cell.as_deref().or(flag) {
                definitions.push((letter, parse_value(letter, &as_meant(values, text))?));
            }
        }
        Ok(Self { definitions, parameter: None, unused: values.unused.clone() })
    }

    fn has(&self, letter: char) -> bool {
        self.definitions.iter().any(|(defined, _)| *defined == letter)
    }

    /// Defines the letters that are wanted, or that a definition uses, from the cells with those names.
    fn define(&mut self, values: &Values, mut wanted: Vec<char>) -> Result<()> {
        wanted.extend(self.definitions.iter().flat_map(|(_, value)| value.letters()));
        let mut tried = Vec::new();
        while let Some(letter) = wanted.pop() {
            if tried.contains(&letter) {
                continue;
            }
            tried.push(letter);
            if let Some(cell) = self.take_cell(letter)? {
                let value = parse_value(letter, &as_meant(values, &certain_fraction(&name_of(letter), cell.text)?))?;
                self.parameter = self.parameter.or(Scope::is_plain_count(&value).then_some(letter));
                wanted.extend(value.letters());
                self.definitions.push((letter, value));
            }
        }
        Ok(())
    }

    fn take_cell(&mut self, letter: char) -> Result<Option<Unused<'a>>> {
        // A header may be in capitals.
        let has_own_name = self.unused.iter().any(|cell| as_letter(cell.name) == Some(letter));
        let name = if has_own_name { letter } else { letter.to_ascii_uppercase() };
        let is_its_cell = |cell: &mut Unused| as_letter(cell.name) == Some(name) && !cell.text.is_empty();
        match self.unused.extract_if(.., is_its_cell).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [cell] => Ok(Some(cell)),
            _ => bail!("{letter} is given twice"),
        }
    }
}
