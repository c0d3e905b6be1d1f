//! A line that is only a list of exponents.

use anyhow::{Result, ensure};

use crate::cli::read::expression::Expression;
use crate::cli::read::range::{is_selection, require_ungrouped};
use crate::cli::terminal::quoted;

/// `81 5`, `[81, 5]` or `2^3 + 1`, as exponents.
pub fn list_items(line: &str) -> Result<Vec<&str>> {
    let line = line.trim().trim_end_matches(';');
    let in_braces = line.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).filter(|inner| is_selection(inner));
    let line = in_braces.unwrap_or(line).trim_start_matches('[').trim_end_matches(']');
    let items: Vec<_> = match line.contains([',', ';', '\t']) {
        true => line.split([',', ';', '\t']).map(str::trim).filter(|item| !item.is_empty()).collect(),
        // Spaces part a list only where they cannot be inside an expression.
        false if Expression::parse_exponent(line).is_err() => line.split_whitespace().collect(),
        false => {
            let has_two_readings =
                line.contains(' ') && line.split_whitespace().all(|item| Expression::parse_exponent(item).is_ok());
            ensure!(!has_two_readings, "{} may be one exponent or several; use commas, or no spaces", quoted(line));
            vec![line]
        }
    };
    require_ungrouped(items.iter().copied(), line)?;
    Ok(items)
}
