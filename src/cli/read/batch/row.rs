//! From the entries of one row to a query.

use anyhow::{Context, Result, bail, ensure};

use super::dropped::{Assumed, Dropped};
use super::entries::Entries;
use super::header::Column;
use super::number::certain;
use crate::cli::read::claim::{Claim, parse_claim};
use crate::cli::read::input::{parse_count, parse_digits};
use crate::cli::read::kind::{Kind, odd_prime};
use crate::cli::terminal::quoted;
use crate::form::family::{self, Family};
use crate::query::Question;

pub(crate) struct Posed {
    pub(crate) query: Box<dyn Question>,
    pub(crate) claim: Option<Claim>,
}

/// `title` is the text that was passed over above the header.
pub(super) fn posed(entries: &Entries, title: &str) -> Result<Posed> {
    let (subject, assumed) = query_of(entries)?;
    if let Some(assumed) = assumed {
        assumed.require_certain(entries.dropped.iter().copied().chain([Dropped { name: None, text: title }]))?;
    }
    if let (Some(Assumed::Binary { .. }), Some(query)) = (assumed, subject.binary()) {
        // kinv's own table of another characteristic, printed without its char.
        let dec = entries.dropped.iter().find(|cell| cell.name == Some("dec"));
        if let Some(dec) = dec.and_then(|cell| parse_digits(cell.text.as_bytes(), 10)) {
            let is_inverse = query.invert().and_then(|inverse| inverse.shift_to(&dec.into())) == Ok(Some(0));
            ensure!(is_inverse, "dec is not the inverse in characteristic 2; state the characteristic, as char");
        }
    }
    let claim = entries.get(Column::Expect).map(|cell| parse_claim(&certain("the expected value", cell)?, &*subject));
    Ok(Posed { claim: claim.transpose()?, query: subject })
}

/// The query, and what the row left to a default.
fn query_of(entries: &Entries) -> Result<(Box<dyn Question>, Option<Assumed>)> {
    let [n, r, exponent] = [Column::N, Column::R, Column::Exponent].map(|column| entries.get(column));
    // Under a header with no column named family, the family may be under any name.
    let elsewhere = || entries.dropped.iter().map(|cell| cell.text).find(|text| is_family(text));
    let name = entries.get(Column::Family).or_else(elsewhere);
    let family = find_family(name.context("the family is missing: a header needs a column named family")?)?;
    let characteristic = entries.get(Column::Char).map(|cell| certain("the characteristic", cell)).transpose()?;
    let count =
        |name, cell: Option<&str>, min| cell.map(|cell| parse_count(name, &certain(name, cell)?, min)).transpose();

    let Some(family) = family else {
        ensure!(r.is_none() || exponent.is_none(), "exp takes an exponent, and no r");
        let exponent = certain("the exponent", exponent.or(r).context("the exponent is missing: write exp n L")?)?;
        let kind = Kind::power(&exponent, characteristic.as_deref())?;
        let n = count("n", n, kind.least_n())?.context("n is missing")?;
        return Ok((kind.query(n, None)?, characteristic.is_none().then_some(Assumed::Binary { n })));
    };
    ensure!(
        characteristic.map_or(Ok(None), |text| odd_prime(&text))?.is_none(),
        "{} needs characteristic 2",
        family.name
    );
    let (kind, given_n, r) = (Kind::Named(family), count("n", n, 2)?, count("r", r, 1)?);
    let n = given_n.map_or_else(|| kind.n_for(r.context("n is missing")?), Ok)?;
    let subject = kind.query(n, r)?;
    let Some(query) = subject.binary() else { return Ok((subject, None)) };
    if let Some(exponent) = exponent {
        let stated = Kind::power(&certain("the exponent", exponent)?, None)?.query(n, None)?;
        ensure!(
            stated.binary().is_some_and(|stated| stated.exponent().reduced() == query.exponent().reduced()),
            "{} is not the exponent of this {} row; leave it empty, or use exp",
            quoted(exponent),
            family.name
        );
    }
    let assumed = match (given_n, r, exponent) {
        (None, ..) => Some(Assumed::Count { name: "n", value: n }),
        (_, None, None) => query.r().map(|value| Assumed::Count { name: "r", value }),
        _ => None,
    };
    Ok((subject, assumed))
}

fn normalised(cell: &str) -> String {
    cell.chars().take(40).collect::<String>().to_lowercase().replace([' ', '_', '\u{2013}'], "-")
}

pub(super) fn is_family(cell: &str) -> bool {
    let name = normalised(cell);
    name == "exp" || Family::find(&name).is_some()
}

/// `None` for `exp`.
fn find_family(cell: &str) -> Result<Option<&'static Family>> {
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
