//! Defines the parts of a derivation, in no format yet: sections, each of which is a list of paragraphs.

use crate::cli::write::sentence::Sentence;

/// A titled part of a derivation, such as "Parameters" or "Proof".
pub(super) struct Section {
    pub(super) title: &'static str,
    pub(super) paragraphs: Vec<Paragraph>,
}

/// One item of a section: some prose, or a display.
pub(super) enum Paragraph {
    Prose(Sentence),
    /// An equation, set apart from the prose.
    Equation(Sentence),
    /// A row of a matrix in run notation, such as `0 (01)^3`. The label says which rows of which matrix look like it.
    Runs {
        label: String,
        runs: String,
    },
    /// Numbers lined up in columns. The first line is the heading.
    Grid(Vec<GridLine>),
}

/// One labelled line of a [`Paragraph::Grid`].
pub(super) struct GridLine {
    pub(super) label: String,
    pub(super) numbers: Vec<i64>,
}

/// Makes a [`Paragraph::Prose`] from the parts that `sentence!` takes.
macro_rules! paragraph {
    ($($part:tt)+) => {
        $crate::cli::write::explain::outline::Paragraph::Prose(sentence!($($part)+))
    };
}
pub(super) use paragraph;
