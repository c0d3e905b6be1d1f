//! How the loop treats a query alone, in a sweep and in a batch. The default columns differ too: see `columns`.

/// How the loop treats its rows.
#[derive(Clone, Copy)]
pub struct Policy {
    /// The row is a query alone. With no fields it gets the report, and the report its cross-check. Any error ends the
    /// run, and so does the answer "no", where one of several rows would show `-`.
    pub is_alone: bool,
    /// A row outside its family, or with no whole exponent, is passed over. Otherwise it is refused.
    pub passes_over: bool,
    /// A value past a limit that depends on the exponent is left out of its row. Otherwise the row is left out.
    pub leaves_blanks: bool,
    /// The rows may be of different families, so r, d, e and the letters are blank in a row that has none.
    pub mixes_families: bool,
    /// The rows come from one set of words, so a doubt is said once, and only the first refusals are spelt out.
    pub sums_up: bool,
}

impl Policy {
    pub const ALONE: Self =
        Self { is_alone: true, passes_over: false, leaves_blanks: false, mixes_families: false, sums_up: false };
    pub const SWEEP: Self =
        Self { is_alone: false, passes_over: true, leaves_blanks: true, mixes_families: false, sums_up: true };
    pub const BATCH: Self =
        Self { is_alone: false, passes_over: false, leaves_blanks: false, mixes_families: true, sums_up: false };
}
