//! This module reads a family's name as a table may spell it, such as `Bracken Leander` for `bracken-leander`.

use crate::cli::terminal::{Result, quoted, refuse};
use crate::form::family::{self, Family};

/// No family's name is this long, so the rest of a cell need not be looked at.
const MAX_NAME_CHARS: usize = 40;

/// The Jaro similarity above which a known name is suggested for a misspelt one.
const SIMILAR_ENOUGH: f64 = 0.7;

/// The cell in lower case, with one hyphen for whatever joins two words: spaces, `_`, `~`, or any dash.
fn normalised(cell: &str) -> String {
    let name = cell.chars().take(MAX_NAME_CHARS).collect::<String>().to_lowercase();
    let mut joined: Vec<char> = name.replace([' ', '_', '~', '–', '—', '‐', '‑'], "-").chars().collect();
    joined.dedup_by(|next, last| (*last, *next) == ('-', '-'));
    String::from_iter(joined)
}

/// Whether the cell names a family, or is `exp`.
pub(super) fn is_family(cell: &str) -> bool {
    let name = normalised(cell);
    name == "exp" || Family::find(&name).is_some()
}

/// The family that the cell names, or `None` for `exp`. Any other name is an error.
pub(super) fn find_family(cell: &str) -> Result<Option<&'static Family>> {
    let name = normalised(cell);
    let found = Family::find(&name);
    if found.is_some() || name == "exp" {
        return Ok(found);
    }
    let known = || family::ALL.iter().map(|family| family.name).chain(["exp"]);
    let closest = known().map(|known| (strsim::jaro(&name, known), known)).max_by(|a, b| a.0.total_cmp(&b.0));
    match closest.filter(|&(similarity, _)| similarity > SIMILAR_ENOUGH) {
        Some((_, closest)) => refuse!("unknown family {}; did you mean {closest}?", quoted(cell)),
        None => refuse!("unknown family {}; the families are {}", quoted(cell), known().collect::<Vec<_>>().join(", ")),
    }
}
