//! The rows that programs write, such as `kasami 21 4`, read at the speed at which they come.
//!
//! This takes only what has one reading, and leaves everything else to the general reader. A test holds the two together.

use anyhow::Result;

use super::column::Column;
use super::defaults::Defaults;
use super::family::find_family;
use super::header::Header;
use crate::cli::read::template::{Posed, member};
use crate::form::family::{Family, RoleOfR};
use crate::number::MAX_N;
use crate::query::Query;

/// Longer than a name and two numbers of a double word.
const MAX_LINE: usize = 128;

#[derive(Clone, Copy)]
pub struct PlainRow {
    /// `None` for `exp`.
    pub family: Option<&'static Family>,
    pub n: u64,
    /// r, or the exponent.
    pub last: u128,
}

impl PlainRow {
    pub fn posed(self) -> Result<Posed> {
        let query = match self.family {
            Some(family) => member(family, self.n, Some(self.last as u64))?,
            None => Query::sum(&[(self.last.into(), 0)], self.n)?,
        };
        Ok(Posed::new(query, None))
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

/// The number, if the cell is nothing but digits and fits.
fn number(cell: &[u8]) -> Option<u128> {
    let word = |digits: &[u8]| {
        digits
            .iter()
            .try_fold(0_u64, |value, digit| digit.is_ascii_digit().then(|| 10 * value + u64::from(digit - b'0')))
    };
    let (first, rest) = cell.split_at(cell.len().checked_sub(1)? % 18 + 1);
    rest.chunks(18).try_fold(u128::from(word(first)?), |value, digits| {
        value.checked_mul(10_u128.pow(18))?.checked_add(word(digits)?.into())
    })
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
    pub(super) fn read(&self, text: &[u8]) -> Option<(PlainRow, usize)> {
        let len = text.iter().take(MAX_LINE).position(|&byte| byte == b'\n')?;
        Some((self.read_line(&text[..len])?, len + 1))
    }

    fn read_line(&self, text: &[u8]) -> Option<PlainRow> {
        let separator =
            self.separator.or_else(|| text.iter().copied().find(|byte| b" ,;\t".contains(byte))).unwrap_or(b' ');
        let (mut cells, mut row) =
            (text.split(|&byte| byte == separator), PlainRow { family: self.family, n: self.n, last: 0 });
        for column in &self.columns {
            match (column, cells.next()?) {
                (Column::Family, b"exp") => row.family = None,
                (Column::Family, name) => row.family = Some(Family::find(str::from_utf8(name).ok()?)?),
                (Column::N, cell) => row.n = number(cell)?.try_into().ok()?,
                (_, cell) => row.last = number(cell)?,
            }
        }
        let is_r = |family: &Family| {
            family.r != RoleOfR::Absent && (1..=MAX_N.into()).contains(&row.last) && self.columns.contains(&Column::R)
        };
        (cells.next().is_none() && (2..=MAX_N).contains(&row.n) && row.family.is_none_or(is_r)).then_some(row)
    }
}
