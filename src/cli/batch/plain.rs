//! This is the fast path, for the simple rows that programs write, such as `kasami 21 4`.
//!
//! It reads a line straight from its bytes, with no allocation. It accepts only a line that has one possible reading,
//! and leaves every other line to the general reader. A property test checks that the two agree.

use super::column::Column;
use super::defaults::Defaults;
use super::entry::PlainRow;
use super::family::find_family;
use super::header::Header;
use crate::form::family::{self, Family, RoleOfR};
use crate::system::MAX_N;

/// The shape of a plain row in the current table: which cell is which, and what the flags supply.
pub(super) struct PlainLayout {
    /// The column at each place.
    columns: Vec<Column>,
    /// The header's separator. With no header it is `None`, and each row chooses its own.
    separator: Option<u8>,
    /// The family of every row, or `None` for `exp`. A column for the family overrides it.
    family: Option<&'static Family>,
    /// The n of every row. A column for n overrides it.
    n: u64,
    has_n: bool,
}

/// The decimal number that starts the text, and the text after it. Returns `None` if there is no digit, or if the
/// number overflows. The digits are gathered in `u64` groups, so that a short number needs no `u128` arithmetic.
#[inline]
fn leading_number(mut text: &[u8]) -> Option<(u128, &[u8])> {
    /// Any number of 19 digits fits a `u64`.
    const WORD_DIGITS: usize = 19;
    let mut number = None::<u128>;
    loop {
        let mut word = 0_u64;
        let mut len = 0;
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

/// The family whose name or alias starts the text, and the text after that name. The inner `None` stands for `exp`.
#[inline]
fn leading_family(text: &[u8]) -> Option<(Option<&'static Family>, &[u8])> {
    if let Some(rest) = text.strip_prefix(b"exp") {
        return Some((None, rest));
    }
    // Comparing the first byte alone rules out most names cheaply.
    let after = |name: &str| (text.first() == name.as_bytes().first()).then(|| text.strip_prefix(name.as_bytes()))?;
    let after_family_name =
        |family: &Family| after(family.name).or_else(|| family.aliases.iter().find_map(|alias| after(alias)));
    family::ALL.iter().find_map(|&family| Some((Some(family), after_family_name(family)?)))
}

impl PlainLayout {
    /// The layout under this header and these flags, or `None` if a row there is not just a family, n, and either r
    /// or an exponent.
    pub(super) fn new(header: Option<&Header>, defaults: &Defaults) -> Option<Self> {
        use Column::{Exponent, Family, N, R};
        let columns = match header {
            Some(header) => header.columns.iter().copied().collect::<Option<_>>()?,
            None if defaults.suffice_for_a_list() => vec![Exponent],
            None if defaults.is_empty() => vec![Family, N, R],
            None => return None,
        };
        let has = |column| columns.contains(&column);
        let n = if has(N) { 0 } else { defaults.get('n')?.parse().ok()? };
        let family = if has(Family) {
            None
        } else {
            let implied = has(Exponent).then_some("exp");
            find_family(defaults.family.as_deref().or(implied)?).ok()?
        };
        let supplies_only_n =
            defaults.words.modulus.is_none() && defaults.words.bindings().all(|(letter, _)| letter == 'n');
        let is_plain = has(R) != has(Exponent) && !has(Column::Char) && !has(Column::Expect) && supplies_only_n;
        let has_n = has(N);
        is_plain.then(|| Self { has_n, separator: header.map(|header| header.separator as u8), columns, family, n })
    }

    /// Whether each row gives its own n.
    pub(super) fn has_n(&self) -> bool {
        self.has_n
    }

    /// The row on the line that starts the text, and the length of that line with its `\n`. Returns `None` if the line
    /// is not plain, or has not arrived in full.
    #[inline]
    pub(super) fn read(&self, text: &[u8]) -> Option<(PlainRow, usize)> {
        let mut row = PlainRow { family: self.family, n: self.n, r_or_exponent: 0 };
        let mut separator = self.separator;
        let mut rest = text;
        for (place, column) in self.columns.iter().enumerate() {
            if place > 0 {
                let (&byte, after) = rest.split_first()?;
                if byte != *separator.get_or_insert(byte) || !matches!(byte, b' ' | b',' | b';' | b'\t') {
                    return None;
                }
                rest = after;
            }
            match column {
                Column::Family => (row.family, rest) = leading_family(rest)?,
                Column::N => {
                    (row.n, rest) = leading_number(rest).and_then(|(n, rest)| Some((n.try_into().ok()?, rest)))?
                }
                _ => (row.r_or_exponent, rest) = leading_number(rest)?,
            }
        }
        let takes_r = |family: &Family| {
            family.r != RoleOfR::Absent
                && (1..=MAX_N.into()).contains(&row.r_or_exponent)
                && self.columns.contains(&Column::R)
        };
        let is_plain = rest.first() == Some(&b'\n') && (2..=MAX_N).contains(&row.n) && row.family.is_none_or(takes_r);
        is_plain.then_some((row, text.len() - rest.len() + 1))
    }
}
