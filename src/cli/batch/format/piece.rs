//! These types are what the readers of all formats take and give. A reader takes a line or a [`Lookahead`], and gives
//! back one [`Piece`].

use super::cells::Cells;
use crate::cli::batch::entry::NotARow;

/// The unread text that the next piece may cover. It can hold many lines, and may end inside one.
#[derive(Clone, Copy)]
pub struct Lookahead<'a> {
    pub text: &'a str,
    /// Whether no more text will come for this piece, because the input has ended or a limit is reached. While this is
    /// false, a reader may ask for more text by returning `None`.
    pub is_final: bool,
}

/// One unit of a format, such as a row, a comment or a rule. It is mostly one line, but may be more or less.
pub struct Piece {
    /// The number of bytes that the piece covers, from the start of the unread text.
    pub len: usize,
    pub content: Content,
}

/// What a piece holds, as far as its format can tell.
pub enum Content {
    /// A line of cells, which may be a row, a header or a title.
    Cells(Cells),
    /// A whole line of comment. It is split into cells because it may yet be a header.
    Comment { cells: Cells, is_marked_by_hash: bool },
    /// A LaTeX command that says what the rows near it are about, with its text.
    Heading(Heading, String),
    /// A JSON object: the keys and values of its own members, and those of the objects nested in it.
    Object { members: Vec<(String, String)>, nested: Vec<(String, String)> },
    /// The start of a *wrapper*, a JSON object that holds an array of rows, with the keys and values of its other
    /// members.
    Wrapper(Vec<(String, String)>),
    /// Text that the format alone shows to be no row.
    NotARow(NotARow),
    /// Text that breaks the rules of its format. The reader looked at `searched` bytes before it gave up.
    Broken { reason: &'static str, searched: usize },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Heading {
    /// `\section` and its kin, or a line that starts with `#`. It speaks for the rows below it.
    Section,
    /// `\caption`, which speaks for the rows of its float, above it or below.
    Caption,
    /// `\begin{table}` or `\end{table}`.
    EdgeOfFloat,
}
