//! From the cells of one row to a query.

use anyhow::{Context, Result, bail, ensure};
use kinv::family::{self, Family};

use super::number::{certain, may_be_one_number};
use crate::cli::input::parse_count;
use crate::cli::output::quoted;
use crate::cli::subject::{Kind, Subject, odd_prime};

const COLUMNS: [&str; 5] = ["family", "n", "r", "exponent", "char"];

/// Which cell holds each of [`COLUMNS`].
pub(super) struct Header {
    places: [Option<usize>; COLUMNS.len()],
    width: usize,
    pub(super) separator: u8,
}

impl Header {
    /// `None` if the cells are not a header.
    pub(super) fn recognise(cells: &[String], separator: u8) -> Result<Option<Self>> {
        let places_of =
            |name: &'static str| (0..cells.len()).filter(move |&index| cells[index].eq_ignore_ascii_case(name));
        let places = COLUMNS.map(|name| places_of(name).next());
        if places[0].is_none() || places.iter().flatten().count() < 2 {
            return Ok(None);
        }
        if let Some(name) = COLUMNS.into_iter().find(|name| places_of(name).count() > 1) {
            bail!("the header has two columns named {name}");
        }
        Ok(Some(Self { places, width: cells.len(), separator }))
    }

    fn pick<'a>(&self, cells: &[&'a str], separator: u8) -> Result<[&'a str; COLUMNS.len()]> {
        // With spaces there are no empty cells, so only notes at the end may vary in number.
        let used = self.places.iter().flatten().count();
        let has_notes_last = self.places.iter().flatten().all(|&place| place < used);
        let fits = match separator {
            b' ' => cells.len() == self.width || (has_notes_last && (cells.len() < self.width || used < self.width)),
            _ => cells.len() <= self.width,
        };
        ensure!(fits, "the row has {} cells, and the header has {}", cells.len(), self.width);
        Ok(self.places.map(|place| place.and_then(|place| cells.get(place).copied()).unwrap_or("")))
    }
}

/// `family n r`, with the exponent in place of r for `exp`.
fn pick_by_position<'a>(cells: &[&'a str]) -> Result<[&'a str; COLUMNS.len()]> {
    let mut cells = cells.to_vec();
    cells.drain(..cells.iter().take_while(|cell| cell.is_empty()).count());
    // Separators may be mixed, as in `kasami 21, 4`.
    if cells.len() < 3 && !cells.iter().any(|cell| may_be_one_number(cell)) {
        let words: Vec<_> =
            cells.iter().flat_map(|cell| cell.split([' ', '\t', ',', ';'])).filter(|word| !word.is_empty()).collect();
        if words.len() == 3 {
            cells = words;
        }
    }
    if let Some(extra) = cells.iter().skip(3).find(|cell| !cell.is_empty()) {
        let is_note = extra.starts_with(char::is_alphabetic);
        ensure!(is_note, "{} follows family, n and r; name the columns in a header to have more", quoted(extra));
    }
    Ok([0, 1, 2, usize::MAX, usize::MAX].map(|place| cells.get(place).copied().unwrap_or("")))
}

pub(super) fn subject(cells: &[String], separator: u8, header: Option<&Header>) -> Result<Subject> {
    let mut cells: Vec<&str> = cells.iter().map(String::as_str).collect();
    // Tabs may be repeated to line columns up.
    if separator == b'\t'
        && cells.iter().filter(|cell| !cell.is_empty()).count() == header.map_or(3, |header| header.width)
    {
        cells.retain(|cell| !cell.is_empty());
    }
    let picked = header.map_or_else(|| pick_by_position(&cells), |header| header.pick(&cells, separator))?;
    let [name, n, r, exponent, characteristic] =
        picked.map(|cell| Some(cell).filter(|&cell| !matches!(cell, "" | "-")));
    let family = find_family(name.context("the family is missing")?)?;
    let characteristic = characteristic.map(|cell| certain("the characteristic", cell)).transpose()?;
    let count =
        |name, cell: Option<&str>, min| cell.map(|cell| parse_count(name, &certain(name, cell)?, min)).transpose();

    let Some(family) = family else {
        ensure!(r.is_none() || exponent.is_none(), "exp takes an exponent, and no r");
        let exponent = certain("the exponent", exponent.or(r).context("the exponent is missing: write exp n L")?)?;
        let kind = Kind::power(&exponent, characteristic.as_deref())?;
        return kind.subject(count("n", n, kind.least_n())?.context("n is missing")?, None);
    };
    ensure!(
        characteristic.map_or(Ok(None), |text| odd_prime(&text))?.is_none(),
        "{} needs characteristic 2",
        family.name
    );
    let (kind, n, r) = (Kind::Named(family), count("n", n, 2)?, count("r", r, 1)?);
    let n = n.map_or_else(|| kind.n_for(r.context("n is missing")?), Ok)?;
    let subject = kind.subject(n, r)?;
    if let Some(exponent) = exponent {
        let stated = Kind::power(&certain("the exponent", exponent)?, None)?.subject(n, None)?;
        let agree = matches!((&stated, &subject), (Subject::Binary(a), Subject::Binary(b)) if a.exponent().reduced() == b.exponent().reduced());
        ensure!(
            agree,
            "{} is not the exponent of this {} row; leave it empty, or use exp",
            quoted(exponent),
            family.name
        );
    }
    Ok(subject)
}

/// `None` for `exp`.
fn find_family(cell: &str) -> Result<Option<&'static Family>> {
    let name = cell.chars().take(40).collect::<String>().to_lowercase().replace([' ', '_', '\u{2013}'], "-");
    let found = Family::find(&name);
    if found.is_some() || name == "exp" {
        return Ok(found);
    }
    ensure!(!COLUMNS.contains(&name.as_str()), "a header needs a column named family, and one for n or r");
    let known = || family::ALL.iter().map(|family| family.name).chain(["exp"]);
    let closest = known().map(|known| (strsim::jaro(&name, known), known)).max_by(|a, b| a.0.total_cmp(&b.0));
    match closest.filter(|&(similarity, _)| similarity > 0.7) {
        Some((_, closest)) => bail!("unknown family {}; did you mean {closest}?", quoted(cell)),
        None => bail!("unknown family {}; the families are {}", quoted(cell), known().collect::<Vec<_>>().join(", ")),
    }
}
