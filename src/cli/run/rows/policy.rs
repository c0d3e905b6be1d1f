//! How the loop treats a query alone, in a sweep and in a batch. The default columns differ too: see `columns`.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    /// One query. Any error ends the run, and so does the answer "no", where one of several rows would show `-`.
    Alone,
    /// Rows that come from one set of words. A row that states no query is passed over, and a value past a limit is left
    /// blank. A doubt is said once, and only the first refusals are spelt out.
    Sweep,
    /// Rows that each have words of their own. A row is answered in full or refused. Its family may differ from the next
    /// one's, so r, d, e and the letters are blank in a row that has none.
    Batch,
}
