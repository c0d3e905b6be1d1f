//! This module splits a line that is only a list of exponents. Such a line is allowed when `--n` supplies n.

use anyhow::{Result, ensure};

use crate::cli::read::expression::Expression;
use crate::cli::read::range::{is_selection, require_ungrouped};
use crate::cli::terminal::quoted;

/// The exponents in a line: two in `81 5` or `[81, 5]`, and one in `2^3 + 1`. A line such as `81 -3`, which could be
/// one exponent or two, is refused.
pub fn list_items(line: &str) -> Result<Vec<&str>> {
    let line = line.trim().trim_end_matches(';');
    let in_braces = line.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).filter(|inner| is_selection(inner));
    let line = in_braces.unwrap_or(line).trim_start_matches('[').trim_end_matches(']');
    let items: Vec<_> = if line.contains([',', ';', '\t']) {
        line.split([',', ';', '\t']).map(str::trim).filter(|item| !item.is_empty()).collect()
    } else if Expression::parse_exponent(line).is_err() {
        // Spaces separate exponents only where they cannot be inside one expression.
        line.split_whitespace().collect()
    } else {
        let has_two_readings =
            line.contains(' ') && line.split_whitespace().all(|item| Expression::parse_exponent(item).is_ok());
        ensure!(!has_two_readings, "{} may be one exponent or several; use commas, or no spaces", quoted(line));
        vec![line]
    };
    require_ungrouped(items.iter().copied(), line)?;
    Ok(items)
}
