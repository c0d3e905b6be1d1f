//! A family's name, as a table may spell it.

use anyhow::{Result, bail};

use crate::cli::terminal::quoted;
use crate::form::family::{self, Family};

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
