//! What LaTeX and Markdown put around the rows of a table.

/// The line's row, which may be empty, and any further rows of LaTeX on the same line.
pub(super) fn strip(line: &str) -> (&str, Option<&str>) {
    let mut row = line.trim_matches(' ');
    let is_rule = row.contains('|') && row.contains('-') && row.chars().all(|character| "|-:+ \t".contains(character));
    if is_rule || row.starts_with('%') || row.starts_with("```") {
        return ("", None);
    }
    if !row.contains('\\') {
        return (line, None);
    }
    while let Some(rest) =
        ["\\hline", "\\toprule", "\\midrule"].iter().find_map(|rule| row.trim_start().strip_prefix(rule))
    {
        row = rest;
    }
    let command =
        row.trim_start().strip_prefix('\\').map(|rest| rest.split(|c: char| !c.is_alphabetic()).next().unwrap_or(""));
    let starts_formula = |name: &str| name.is_empty() || name.ends_with("frac") || ["left", "lfloor"].contains(&name);
    if !row.contains('&') && command.is_some_and(|name| !starts_formula(name)) {
        return ("", None);
    }
    match row.split_once("\\\\") {
        Some((row, rest)) if row.contains('&') || rest.trim().is_empty() => (row, rest.contains('&').then_some(rest)),
        _ => (row, None),
    }
}

/// `$n$`, `` `21` ``, `**gold**` or `\texttt{0x15}`, without its wrapping.
pub(super) fn unwrapped(cell: &str) -> &str {
    const WRAPPINGS: [(&str, &str); 5] = [("$", "$"), ("`", "`"), ("**", "**"), ("\\texttt{", "}"), ("\\textbf{", "}")];
    let inner = WRAPPINGS.iter().find_map(|(open, close)| cell.strip_prefix(open)?.strip_suffix(close));
    inner.map_or(cell, str::trim)
}
