//! The rows that programs write, such as `kasami 21 4`, read at the speed at which they come.
//!
//! This takes only what has one reading, and leaves everything else to the general reader. A test holds the two together.

use anyhow::Result;

use super::column::Column;
use super::defaults::Defaults;
use super::family::find_family;
use super::header::Header;
use crate::cli::read::template::member;
use crate::cli::read::written_query::WrittenQuery;
use crate::form::family::{self, Family, RoleOfR};
use crate::number::MAX_N;
use crate::query::Query;

#[derive(Clone, Copy)]
pub struct PlainRow {
    /// `None` for `exp`.
    pub family: Option<&'static Family>,
    pub n: u64,
    /// r, or the exponent.
    pub last: u128,
}

impl PlainRow {
    pub fn posed(self) -> Result<WrittenQuery> {
        let query = match self.family {
            Some(family) => member(family, self.n, Some(self.last as u64))?,
            None => Query::sum(&[(self.last.into(), 0)], self.n)?,
        };
        Ok(WrittenQuery::new(query, None))
    }
}

/// Which cell is which, and what the flags supply.
pub(super) struct PlainLayout {
    columns: Vec<Column>,
    /// Without a header, a row may use any.
    separator: Option<u8>,
    family: Option<&'static Family>,
    n: u64,
}

/// The number that starts the text, if it fits, and the text after it.
#[inline]
fn number(mut text: &[u8]) -> Option<(u128, &[u8])> {
    /// So many digits always fit a word.
    const WORD_DIGITS: usize = 19;
    let mut number = None::<u128>;
    loop {
        let (mut word, mut len) = (0_u64, 0);
        while let Some(digit @ b'0'..=b'9') = text.get(len).filter(|_| len < WORD_DIGITS) {
            word = 10 * word + u64::from(digit - b'0');
            len += 1;
        }
        number = match number {
            Some(high) => Some(high.checked_mul(10_u64.pow(len as u32).into())?.checked_add(word.into())?),
            None => (len > 0).then_some(word.into()),
        };
        text = &text[len..];
        if len < WORD_DIGITS {
            return Some((number?, text));
        }
    }
}

/// The family whose name starts the text, or `None` for `exp`; and the text after the name.
#[inline]
fn family(text: &[u8]) -> Option<(Option<&'static Family>, &[u8])> {
    if let Some(rest) = text.strip_prefix(b"exp") {
        return Some((None, rest));
    }
    let after = |name: &str| (text.first() == name.as_bytes().first()).then(|| text.strip_prefix(name.as_bytes()))?;
    let after_name =
        |family: &Family| after(family.name).or_else(|| family.aliases.iter().find_map(|alias| after(alias)));
    family::ALL.iter().find_map(|&family| Some((Some(family), after_name(family)?)))
}

impl PlainLayout {
    /// `None` if rows are not just a family, n, and r or an exponent.
    pub(super) fn new(header: Option<&Header>, defaults: Defaults) -> Option<Self> {
        use Column::{Exponent, Family, N, R};
        let columns = match header {
            Some(header) => header.columns.iter().copied().collect::<Option<_>>()?,
            None if defaults.suffice_for_a_list() => vec![Exponent],
            None if defaults.count() == 0 => vec![Family, N, R],
            None => return None,
        };
        let has = |column| columns.contains(&column);
        let n = if has(N) { 0 } else { defaults.n?.parse().ok()? };
        let family =
            if has(Family) { None } else { find_family(defaults.family.or(has(Exponent).then_some("exp"))?).ok()? };
        let is_plain =
            has(R) != has(Exponent) && !has(Column::Char) && !has(Column::Expect) && defaults.characteristic.is_none();
        is_plain.then(|| Self { separator: header.map(|header| header.separator as u8), columns, family, n })
    }

    /// The row on the line that starts the text, and the length of that line with its end.
    #[inline]
    pub(super) fn read(&self, text: &[u8]) -> Option<(PlainRow, usize)> {
        let mut row = PlainRow { family: self.family, n: self.n, last: 0 };
        let mut separator = self.separator;
        let mut rest = text;
        for (place, column) in self.columns.iter().enumerate() {
            if place > 0 {
                let (&sign, after) = rest.split_first()?;
                if sign != *separator.get_or_insert(sign) || !matches!(sign, b' ' | b',' | b';' | b'\t') {
                    return None;
                }
                rest = after;
            }
            match column {
                Column::Family => (row.family, rest) = family(rest)?,
                Column::N => (row.n, rest) = number(rest).and_then(|(n, rest)| Some((n.try_into().ok()?, rest)))?,
                _ => (row.last, rest) = number(rest)?,
            }
        }
        let takes_r = |family: &Family| {
            family.r != RoleOfR::Absent && (1..=MAX_N.into()).contains(&row.last) && self.columns.contains(&Column::R)
        };
        let is_plain = rest.first() == Some(&b'\n') && (2..=MAX_N).contains(&row.n) && row.family.is_none_or(takes_r);
        is_plain.then_some((row, text.len() - rest.len() + 1))
    }
}
