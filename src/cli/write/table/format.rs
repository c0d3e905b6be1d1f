//! The output formats. Each is one entry here, which says what stands around and between values.

use std::sync::Once;

use anyhow::{Result, ensure};

use crate::cli::terminal::say;

/// What stands before and after.
pub type Around = (&'static str, &'static str);

const BARE: Around = ("", "");
const QUOTES: Around = ("\"", "\"");
const BRACKETS: Around = ("[", "]");

#[derive(Clone, Copy)]
pub struct Format {
    pub name: &'static str,
    pub is_for_people: bool,
    pub(super) row: Around,
    pub(super) between_cells: &'static str,
    /// Around a field's name, if each cell starts with it. Otherwise a header names the fields.
    pub key: Option<Around>,
    pub(super) missing: &'static str,
    /// In place of that, where it would leave a line empty.
    pub(super) only_missing: &'static str,
    pub(super) count: Around,
    pub(super) string: Around,
    pub(super) code: Around,
    pub(super) expansion: Around,
    pub(super) limbs: Around,
    pub(super) list: Around,
    /// Whether a list of one word or none is marked as a list.
    pub(super) marks_short_lists: bool,
    /// Around a list whose entries may be negative.
    pub(super) signed_list: Around,
    /// Before, between and after the two of a pair.
    pub(super) pair: [&'static str; 3],
    pub(super) matrix: Around,
    /// Between entries, and between rows.
    pub(super) in_matrix: Around,
    /// The most digits in a cell.
    pub(super) max_entries: u64,
    pub(super) pages: Option<Pages>,
}

#[derive(Clone, Copy)]
pub(super) struct Pages {
    pub(super) document: Around,
    pub(super) rows: u64,
    /// Given the number of columns.
    pub(super) above_header: fn(usize) -> String,
    pub(super) below_header: &'static str,
    pub(super) below_rows: &'static str,
}

pub const FORMATS: [Format; 4] = [TEXT, CSV, JSON, LATEX];

pub const TEXT: Format = Format {
    name: "text",
    is_for_people: true,
    row: ("", "\n"),
    between_cells: "\t",
    key: None,
    missing: "-",
    only_missing: "-",
    count: BARE,
    string: BARE,
    code: BARE,
    expansion: BARE,
    limbs: BRACKETS,
    list: BARE,
    marks_short_lists: false,
    signed_list: BARE,
    pair: ["", ":", ""],
    matrix: BARE,
    in_matrix: (" ", ";"),
    max_entries: u64::MAX,
    pages: None,
};

/// A matrix that is all that is printed takes a line for each row.
pub const LONE_TEXT: Format = Format { in_matrix: (" ", "\n"), ..TEXT };

const CSV: Format = Format {
    name: "csv",
    is_for_people: false,
    between_cells: ",",
    missing: "",
    only_missing: "\"\"",
    limbs: ("\"[", "]\""),
    list: QUOTES,
    signed_list: QUOTES,
    ..TEXT
};

const JSON: Format = Format {
    name: "json",
    row: ("{", "}\n"),
    key: Some(("\"", "\":")),
    missing: "null",
    only_missing: "null",
    string: QUOTES,
    code: QUOTES,
    expansion: QUOTES,
    limbs: BRACKETS,
    list: BRACKETS,
    marks_short_lists: true,
    signed_list: BRACKETS,
    pair: ["[", ",", "]"],
    matrix: ("[[", "]]"),
    in_matrix: (",", "],["),
    ..CSV
};

/// These make the output a document if it is not inside one already.
pub const LATEX_DOCUMENT: Around = (
    "\\ifdefined\\section\\else\\documentclass{article}\\def\\kinvend{\\end{document}}\\begin{document}\\fi\n",
    "\\csname kinvend\\endcsname\n",
);

const LATEX: Format = Format {
    name: "latex",
    row: ("", " \\\\\n"),
    between_cells: " & ",
    missing: "--",
    only_missing: "--",
    code: ("\\verb|", "|"),
    expansion: ("\\texttt{", "}"),
    limbs: ("\\texttt{[", "]}"),
    signed_list: ("$", "$"),
    matrix: ("\\shortstack[r]{$", "$}"),
    in_matrix: ("\\ ", "$\\\\$"),
    // TeX cannot set a much longer line, nor break a tabular across pages.
    max_entries: 512,
    pages: Some(Pages {
        document: LATEX_DOCUMENT,
        rows: 42,
        above_header: |columns| format!("\\begin{{tabular}}{{{}}}\n\\hline\n", "r".repeat(columns)),
        below_header: "\\hline\n",
        below_rows: "\\hline\n\\end{tabular}\n",
    }),
    ..TEXT
};

impl Format {
    /// Text, unless another is named.
    pub fn named(name: Option<&str>) -> Self {
        FORMATS.into_iter().find(|format| Some(format.name) == name).unwrap_or(TEXT)
    }

    pub fn is_text(&self) -> bool {
        self.name == TEXT.name
    }

    pub fn with_quoted_counts(self) -> Self {
        Self { count: QUOTES, ..self }
    }

    /// What goes around counts of up to `largest`.
    pub(super) fn around_counts(&self, largest: u64) -> Around {
        if largest > 1 << 53 && self.count != self.string {
            static WARNING: Once = Once::new();
            WARNING.call_once(|| say("jq and JavaScript round a count above 2^53; --quote-numbers writes strings"));
        }
        self.count
    }

    pub fn admit_entries(&self, name: &str, entries: u64) -> Result<()> {
        let limit = self.max_entries;
        ensure!(
            entries <= limit,
            "{name} is past the limit of {limit} digits for a LaTeX cell; use --bits or another format"
        );
        Ok(())
    }
}
