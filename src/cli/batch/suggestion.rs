//! Fills in a `--columns` for a table that kinv cannot read. It is only shown to the user, and never acted on.

use super::column::{Column, Use};
use super::defaults::Defaults;
use super::doubt::is_label;
use super::family::{find_family, is_family};
use super::number::looks_like_number;
use crate::cli::meaning::Words;
use crate::cli::syntax::Expression;
use crate::form::family::RoleOfR;

/// The most columns that are looked at.
const MAX_COLUMNS: usize = 64;

/// What each of a row's `cells` could be. `names` holds those of its header, if it has one.
///
/// Columns keep the names that kinv knows, and a cell that names a family is the family. Whatever the row then lacks is
/// given to the first cells that could be values, in the order n, and then r or the exponent.
pub(super) fn likely_uses(names: &[String], cells: &[String], defaults: &Defaults) -> Vec<Use> {
    let cells = &cells[..cells.len().min(MAX_COLUMNS)];
    let name_at = |place: usize| names.get(place).map_or("", String::as_str);
    let mut expressions = defaults.words.clone();
    expressions.values = cells.iter().filter(|cell| is_formula(cell)).cloned().collect();
    let mut uses = Vec::new();
    for (place, cell) in cells.iter().enumerate() {
        let used = if is_family(cell) { Use::Family } else { use_by_name(name_at(place), &expressions) };
        uses.push(if uses.contains(&used) { Use::Unused } else { used });
    }

    let family = cells.iter().map(String::as_str).find(|cell| is_family(cell)).or(defaults.family.as_deref());
    let last = match family.and_then(|name| find_family(name).ok().flatten()) {
        Some(family) => (family.r != RoleOfR::Absent).then_some(Column::R),
        None => Some(Column::Exponent),
    };
    // A formula is more likely the exponent than n.
    let wanted = last.filter(|&last| last == Column::Exponent).map(|last| (last, true));
    let wanted = wanted.into_iter().chain([(Column::N, false)]).chain(last.map(|last| (last, false)));
    for (column, needs_formula) in wanted.filter(|&(column, _)| !defaults.supplies(column)) {
        let could_be_it = |&place: &usize| {
            let (name, cell) = (name_at(place), &cells[place]);
            let is_value = is_formula(cell) || (!needs_formula && looks_like_number(cell));
            uses[place] == Use::Unused && is_value && (name.is_empty() || !is_label(name))
        };
        if let Some(place) = (0..cells.len()).find(could_be_it).filter(|_| !uses.contains(&column.into())) {
            uses[place] = column.into();
        }
    }
    uses
}

/// A column's use by its name. A letter that is no column of kinv's counts only if the `expressions` are written in it.
fn use_by_name(name: &str, expressions: &Words) -> Use {
    match (Use::of_name(name), Column::named(name).or(Column::named_loosely(name))) {
        (Use::Letter(letter), _) if expressions.is_mentioned(letter) => Use::Letter(letter),
        (_, column) => column.map_or(Use::Unused, Use::from),
    }
}

fn is_formula(cell: &str) -> bool {
    cell.contains('^') && Expression::parse_map(cell, &|_| true).is_ok()
}
