//! Defines the output formats: text, CSV, JSON and LaTeX.
//!
//! A format is data and not code. Each is one [`Format`] constant, which says what stands around and between values.

use crate::cli::answer::Value;
use crate::cli::terminal::{Result, require};

/// The text that opens something, and the text that closes it.
pub type Around = (&'static str, &'static str);

const BARE: Around = ("", "");
const QUOTES: Around = ("\"", "\"");
const BRACKETS: Around = ("[", "]");

/// The largest count up to which a double, and so jq or JavaScript, holds every integer exactly.
pub(super) const MAX_EXACT_COUNT: u64 = 1 << 53;

/// An output format: the punctuation of its rows, and of each kind of value.
#[derive(Clone, Copy)]
pub struct Format {
    /// The name that `--format` takes.
    pub name: &'static str,
    /// True for text and LaTeX, and false for the formats that programs read.
    pub is_for_people: bool,
    pub(super) row: Around,
    pub(super) between_cells: &'static str,
    /// Around a field's name, if each cell starts with that name, as in JSON.
    pub key: Option<Around>,
    /// The cell for a value that does not exist.
    pub(super) missing: &'static str,
    /// Replaces `missing` in a row of one field, where an empty cell would leave an empty line.
    pub(super) only_missing: &'static str,
    /// Around an integer that fits a machine word.
    pub(super) count: Around,
    /// Around text, and around a big integer.
    pub(super) string: Around,
    /// Around a program, such as an addition chain.
    pub(super) code: Around,
    /// Around a number in binary or hex.
    pub(super) expansion: Around,
    /// Around a list of the 64-bit words of a number.
    pub(super) limbs: Around,
    pub(super) list: Around,
    /// Whether a list of one word or none is still punctuated as a list. Otherwise it is the bare word, or `none`.
    pub(super) marks_short_lists: bool,
    /// Around a list whose entries may be negative.
    pub(super) signed_list: Around,
    pub(super) pair: PairMarks,
    pub(super) matrix: Around,
    pub(super) in_matrix: MatrixSeparators,
    /// The most digits in a cell.
    pub(super) max_entries: u64,
    /// The page layout, for a format that makes a document.
    pub(super) pages: Option<Pages>,
}

/// The punctuation of one entry of a spectrum, which pairs a value with its count.
#[derive(Clone, Copy)]
pub(super) struct PairMarks {
    pub(super) before: &'static str,
    pub(super) between: &'static str,
    pub(super) after: &'static str,
}

/// The punctuation inside a matrix.
#[derive(Clone, Copy)]
pub(super) struct MatrixSeparators {
    pub(super) between_entries: &'static str,
    pub(super) between_rows: &'static str,
}

/// How a long table is cut into pages, each with its own header.
#[derive(Clone, Copy)]
pub(super) struct Pages {
    /// Around all the pages together.
    pub(super) document: Around,
    pub(super) rows_per_page: u64,
    /// Makes the text that opens a page, from the number of columns.
    pub(super) above_header: fn(usize) -> String,
    pub(super) below_header: &'static str,
    /// The text that closes a page.
    pub(super) below_rows: &'static str,
}

/// Every format that `--format` accepts.
pub const FORMATS: [Format; 4] = [TEXT, CSV, JSON, LATEX];

/// The default format: bare values with tabs between them.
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
    pair: PairMarks { before: "", between: ":", after: "" },
    matrix: BARE,
    in_matrix: MatrixSeparators { between_entries: " ", between_rows: ";" },
    max_entries: u64::MAX,
    pages: None,
};

/// Text for one field of one query. With no other cell beside it, a matrix can take a line for each row.
pub const SINGLE_FIELD_TEXT: Format =
    Format { in_matrix: MatrixSeparators { between_entries: " ", between_rows: "\n" }, ..TEXT };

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
    pair: PairMarks { before: "[", between: ",", after: "]" },
    matrix: ("[[", "]]"),
    in_matrix: MatrixSeparators { between_entries: ",", between_rows: "],[" },
    ..CSV
};

/// Wraps LaTeX output so that it compiles alone, and can also be `\input` into a paper. The wrapper opens a document
/// only if `\section` is undefined, which means that no class has been loaded.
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
    in_matrix: MatrixSeparators { between_entries: "\\ ", between_rows: "$\\\\$" },
    // TeX cannot set a much longer line, nor break a tabular across pages.
    max_entries: 512,
    pages: Some(Pages {
        document: LATEX_DOCUMENT,
        rows_per_page: 42,
        above_header: |columns| format!("\\begin{{tabular}}{{{}}}\n\\hline\n", "r".repeat(columns)),
        below_header: "\\hline\n",
        below_rows: "\\hline\n\\end{tabular}\n",
    }),
    ..TEXT
};

impl Format {
    /// The format with this name, or text if there is no such format or no name.
    pub fn named(name: Option<&str>) -> Self {
        FORMATS.into_iter().find(|format| Some(format.name) == name).unwrap_or(TEXT)
    }

    pub fn is_text(&self) -> bool {
        self.name == TEXT.name
    }

    /// This format with counts written as strings, for `--quote-numbers`.
    pub fn with_quoted_counts(self) -> Self {
        Self { count: QUOTES, ..self }
    }

    /// Whether the value has a count that a reader of this format, such as jq, would round.
    pub fn may_be_rounded(&self, value: &Value) -> bool {
        let largest = match value {
            Value::Count(count) | Value::Negative(count) => *count,
            Value::Positions(_, window) => window.end - 1,
            Value::Pairs(pairs) => pairs.iter().map(|&(_, count)| count).max().unwrap_or(0),
            _ => 0,
        };
        // Only JSON without `--quote-numbers` writes counts and strings differently.
        largest > MAX_EXACT_COUNT && self.count != self.string
    }

    /// Refuses the field `name` if its `entries` digits are too many for a cell. Only LaTeX has such a limit.
    pub fn require_fits_cell(&self, name: &str, entries: u64) -> Result<()> {
        let limit = self.max_entries;
        require!(
            entries <= limit,
            "{name} is past the limit of {limit} digits for a LaTeX cell; use --bits or another format"
        );
        Ok(())
    }
}
