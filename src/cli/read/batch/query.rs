//! This module makes the query that the values of one row state. Every row off the fast path ends here, in any format.
//!
//! It finds the family and the exponent, gives the letters their values, and builds the query with the same
//! [`Template`] as the command line. Then it checks that the rest of the row agrees with that query.

use anyhow::{Context, Result, ensure};

use super::column::Column;
use super::defaults::Defaults;
use super::doubt::{Assumption, NamedNumbers, require_binary_inverse};
use super::family::{find_family, is_family};
use super::letters::{Letters, cell_named, disambiguate_e};
use super::number::unambiguous_or_fraction;
use super::values::RowValues;
use crate::cli::read::claim::parse_claim;
use crate::cli::read::expression::Expression;
use crate::cli::read::modulus::Modulus;
use crate::cli::read::scope::Scope;
use crate::cli::read::template::{Kind, Template};
use crate::cli::read::written_query::WrittenQuery;
use crate::cli::terminal::quoted;
use crate::form::family::{Family, RoleOfR};
use crate::query::{Error, Query};

/// The query that a row states. `around` holds the numbers in the title and in nested JSON objects, which may put a
/// default in doubt.
pub(super) fn query_of_row(values: &RowValues, defaults: Defaults, around: &[&NamedNumbers]) -> Result<WrittenQuery> {
    let family = family_of(values, defaults)?;
    let (exponent, r) = exponent_and_r(values, family)?;
    let mut letters = Letters::new(values, r, defaults)?;
    let [has_n, has_r, has_p] = ['n', 'r', 'p'].map(|letter| letters.has(letter));
    // In odd characteristic an `exp` row may leave n to default to 1, but an empty cell for n is likely an oversight.
    ensure!(has_n || family.is_some() || !values.has_place_for_n, "n is missing");

    // First come the letters that n and p are written in, since a word for one of those is the last choice for r.
    letters.define(values, Vec::new())?;
    let lacks_r = family.is_some_and(|family| family.r != RoleOfR::Absent) && !has_r;
    let letter_for_r = if lacks_r { word_for_r(values, &letters) } else { None };
    letters.define(values, exponent.iter().flat_map(Expression::letters).chain(letter_for_r).collect())?;
    // Only a word can supply a missing r. So under a header, a column that just helps to give n is not also the r.
    let parameter = if lacks_r { letter_for_r.filter(|&letter| letters.is_count(letter)) } else { letters.parameter };

    // A named family decides its own exponent, so an exponent in its row is only checked.
    let (kind, stated_exponent) = match family {
        Some(family) => (Kind::Named(family), exponent),
        None => (Kind::Power(exponent.context("the exponent is missing: write exp n L")?), None),
    };
    let template = Template::new(kind, letters.definitions, parameter, &[])?;
    let mut written = template.query_at(&[], None)?;
    let scope = template.scope(&[]);
    if let Some((stated, query)) = stated_exponent.as_ref().zip(written.query.binary()) {
        require_own_exponent(stated, query, &template.modulus(scope)?, scope)?;
    }

    // If the row took a default, none of its unused text may suggest another value.
    let n = written.query.n();
    let has_default_r = template.parameter.is_none() && stated_exponent.is_none();
    let assumption = match (family, written.query.r()) {
        (None, _) if !has_p => Some(Assumption::Binary { n }),
        _ if !has_n => Some(Assumption::Count { name: "n", value: n }),
        (_, Some(value)) if has_default_r => Some(Assumption::Count { name: "r", value }),
        _ => None,
    };
    if let Some(assumption) = assumption {
        assumption.require_no_doubt(&letters.unused, &values.note, around)?;
        if let Assumption::Binary { .. } = assumption
            && let Some(query) = written.query.binary()
        {
            require_binary_inverse(query, &letters.unused)?;
        }
    }

    if let Some(cell) = values.get(Column::Expect) {
        let text = unambiguous_or_fraction("the expected value", cell)?;
        written.claim = Some(Box::new(parse_claim(&text, &*written.query, &template.modulus(scope)?, scope)?));
    }
    Ok(written)
}

/// The letter of the word that gives a family its r, as i does in `gold 7 i=3`.
///
/// As on the command line, a letter that n is written in gives way to another: r is i, and not t, in
/// `gold n=2t+1 t=3 i=2`. It does not give way to d, which is more likely kinv's own field.
fn word_for_r(values: &RowValues, letters_of_n: &Letters) -> Option<char> {
    let first = *values.word_letters.first()?;
    if !letters_of_n.has(first) {
        return Some(first);
    }
    let other = values.word_letters.iter().copied().find(|&letter| letter != 'd' && !letters_of_n.has(letter));
    other.or(Some(first))
}

/// The family of the row, or `None` for `exp`. A row that names no family is `exp` if it has an exponent, or else if it
/// has a cell named d and no r.
fn family_of(values: &RowValues, defaults: Defaults) -> Result<Option<&'static Family>> {
    let implied = values.get(Column::Exponent).map(|_| "exp");
    // Under a header with no column named family, the family may be under any name.
    let elsewhere = || values.unused.iter().map(|cell| cell.text).find(|text| is_family(text));
    let name = values.get(Column::Family).or(defaults.family).or(implied).or_else(elsewhere);
    let name = name.or(cell_named(values, 'd').filter(|_| values.get(Column::R).is_none()).map(|_| "exp"));
    find_family(name.context("the family is missing: add a column named family, or use --family")?)
}

/// The row's exponent, parsed, and the text of its r. For `exp`, the exponent may stand in the place of r, or else be
/// called d. A family that has no r is refused one, unless n is written in terms of r.
fn exponent_and_r<'a>(
    values: &RowValues<'a>,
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
    let parse =
        |cell| Expression::parse_exponent(&disambiguate_e(values, &unambiguous_or_fraction("the exponent", cell)?));
    Ok((exponent.map(parse).transpose()?, r))
}

/// Refuses the row of a named family if the exponent that it states is not the family's own, modulo 2^n − 1.
fn require_own_exponent(stated: &Expression, query: &Query, modulus: &Modulus, scope: Scope) -> Result<()> {
    let reduced = Query::sum(modulus.evaluate(stated, scope)?.parts(), query.n())?.exponent().reduced();
    let stated = quoted(&stated.text);
    let name = query.family().map_or("exp", |family| family.name);
    ensure!(
        reduced == query.exponent().reduced(),
        "{stated} is not the exponent of this {name} row; leave it empty, or use exp"
    );
    Ok(())
}
