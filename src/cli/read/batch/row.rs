//! From the entries of one row to a query.

use anyhow::{Context, Result, bail, ensure};

use super::defaults::Defaults;
use super::dropped::{Assumed, Dropped};
use super::entries::Entries;
use super::header::Column;
use super::number::certain;
use crate::cli::read::claim::parse_claim;
use crate::cli::read::expression::{Expression, parse_digits};
use crate::cli::read::scope::{Definition, as_letter};
use crate::cli::read::template::{Kind, Posed, Template, name_of, parse_value};
use crate::cli::terminal::quoted;
use crate::form::family::{self, Family, RoleOfR};
use crate::query::{Error, Query};

/// `title` is the text that was passed over above the header.
pub(super) fn posed(entries: &Entries, defaults: Defaults, title: &str) -> Result<Posed> {
    let [n, mut r, mut exponent, characteristic] =
        [Column::N, Column::R, Column::Exponent, Column::Char].map(|column| entries.get(column));
    // Under a header with no column named family, the family may be under any name.
    let elsewhere = || entries.dropped.iter().map(|cell| cell.text).find(|text| is_family(text));
    let name = entries.get(Column::Family).or(defaults.family).or(exponent.map(|_| "exp")).or_else(elsewhere);
    let family = find_family(name.context("the family is missing: add a column named family, or use --family")?)?;
    if family.is_none() && exponent.is_none() {
        exponent = Some(r.take().context("the exponent is missing: write exp n L")?);
    }
    if let Some(family) = family.filter(|family| family.r == RoleOfR::Absent && r.is_some()) {
        let is_used = n.is_some_and(|n| n.contains(['r', 'R']));
        ensure!(is_used, Error::UnexpectedR(family));
    }
    let exponent = exponent.map(|cell| Expression::parse_exponent(&certain("the exponent", cell)?)).transpose()?;
    let mut definitions = Vec::new();
    for (letter, cell, default) in
        [('n', n, defaults.n), ('r', r, None), ('p', characteristic, defaults.characteristic)]
    {
        let text = cell.map(|cell| certain(&name_of(letter), cell)).transpose()?.or(default.map(Into::into));
        definitions.extend(text.map(|text| parse_value(letter, &text)).transpose()?.map(|value| (letter, value)));
    }
    let [has_n, has_r, has_p] = ['n', 'r', 'p'].map(|letter| definitions.iter().any(|other| other.0 == letter));
    ensure!(has_n || family.is_some() || !entries.has_place_for_n, "n is missing");
    let takes_letter = family.is_some_and(|family| family.r != RoleOfR::Absent) && !has_r;
    let wanted = exponent.iter().flat_map(Expression::letters).chain(entries.letter.filter(|_| takes_letter));
    let (parameter, dropped) = define_letters(&mut definitions, wanted.collect(), &entries.dropped)?;

    let (kind, stated) = match family {
        Some(family) => (Kind::Named(family), exponent),
        None => (Kind::Power(exponent.context("the exponent is missing")?), None),
    };
    // Under a header, a column that only helps to give n is not also the r.
    let parameter = parameter.filter(|&letter| !takes_letter || entries.letter == Some(letter));
    let template = Template::new(kind, definitions, parameter, false)?;
    let (mut posed, scope) = (template.pose(&[], None)?, template.scope(&[]));
    let n = posed.query.n();
    if let Some((stated, query)) = stated.as_ref().zip(posed.query.binary()) {
        let agrees = Query::sum(scope.exponent(stated)?.parts(), n)?.exponent().reduced() == query.exponent().reduced();
        let (stated, name) = (quoted(&stated.text), posed.query.family_name());
        ensure!(agrees, "{stated} is not the exponent of this {name} row; leave it empty, or use exp");
    }

    let assumed = match (family, posed.query.r()) {
        (None, _) if !has_p => Some(Assumed::Binary { n }),
        _ if !has_n => Some(Assumed::Count { name: "n", value: n }),
        (_, Some(value)) if template.parameter.is_none() && stated.is_none() => {
            Some(Assumed::Count { name: "r", value })
        }
        _ => None,
    };
    if let Some(assumed) = assumed {
        assumed.require_certain(dropped.iter().copied().chain([Dropped { name: None, text: title }]))?;
    }
    if let (Some(Assumed::Binary { .. }), Some(query)) = (assumed, posed.query.binary()) {
        // kinv's own table of another characteristic, printed without its char.
        let dec = dropped.iter().find(|cell| cell.name == Some("dec"));
        if let Some(dec) = dec.and_then(|cell| parse_digits(cell.text.as_bytes(), 10)) {
            let is_inverse = match query.invert() {
                Err(Error::NotInvertible(_)) => false,
                inverse => inverse?.shift_to(&dec.into())? == Some(0),
            };
            ensure!(is_inverse, "dec is not the inverse in characteristic 2; state the characteristic, as char");
        }
    }
    if let Some(cell) = entries.get(Column::Expect) {
        posed.claim = Some(parse_claim(&certain("the expected value", cell)?, &*posed.query, scope)?);
    }
    Ok(posed)
}

/// Defines the letters that are wanted, or that a definition uses, from cells with those names.
/// Returns the first letter that has a number of its own, and the cells that are left.
fn define_letters<'a>(
    definitions: &mut Vec<Definition>,
    mut wanted: Vec<char>,
    cells: &[Dropped<'a>],
) -> Result<(Option<char>, Vec<Dropped<'a>>)> {
    let (mut parameter, mut left) = (None, cells.to_vec());
    wanted.extend(definitions.iter().flat_map(|(_, value)| value.letters()));
    while let Some(letter) = wanted.pop() {
        // A header may be in capitals.
        let name = if cells.iter().any(|cell| cell.name.and_then(as_letter) == Some(letter)) {
            letter
        } else {
            letter.to_ascii_uppercase()
        };
        let is_named = |cell: &mut Dropped| cell.name.and_then(as_letter) == Some(name) && !cell.text.is_empty();
        match left.extract_if(.., is_named).collect::<Vec<_>>()[..] {
            [] => {}
            [cell] => {
                let value = parse_value(letter, &certain(&name_of(letter), cell.text)?)?;
                parameter = parameter.or(value.letters().next().is_none().then_some(letter));
                wanted.extend(value.letters());
                definitions.push((letter, value));
            }
            _ => bail!("{letter} is given twice"),
        }
    }
    Ok((parameter, left))
}

fn normalised(cell: &str) -> String {
    cell.chars().take(40).collect::<String>().to_lowercase().replace([' ', '_', '\u{2013}'], "-")
}

pub(super) fn is_family(cell: &str) -> bool {
    let name = normalised(cell);
    name == "exp" || Family::find(&name).is_some()
}

/// `None` for `exp`.
pub(super) fn find_family(cell: &str) -> Result<Option<&'static Family>> {
    let name = normalised(cell);
    let found = Family::find(&name);
    if found.is_some() || name == "exp" {
        return Ok(found);
    }
    let known = || family::ALL.iter().map(|family| family.name).chain(["exp"]);
    let closest = known().map(|known| (strsim::jaro(&name, known), known)).max_by(|a, b| a.0.total_cmp(&b.0));
    match closest.filter(|&(similarity, _)| similarity > 0.7) {
        Some((_, closest)) => bail!("unknown family {}; did you mean {closest}?", quoted(cell)),
        None => bail!("unknown family {}; the families are {}", quoted(cell), known().collect::<Vec<_>>().join(", ")),
    }
}
