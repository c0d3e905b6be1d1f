//! Parses ranges and lists, such as `5..31`, `5..31:2`, `5,7,9` and `{1,3,...,9}`.

use super::Expression;
use super::letter::Name;
use super::literal::is_digits;
use super::node::{Mention, Rounding};
use super::outline::outside_brackets;
use crate::cli::terminal::{Context, Result, quoted, require};

/// Splits a list at its commas, except those inside brackets.
fn split_list(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    outside_brackets(text, ',').chain([text.len()]).map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}

/// The items of a set, such as `{2,4}`, `\{2,4\}` or `[2, 4]`. Any other text stays as it is.
fn without_braces(text: &str) -> &str {
    let bare = text.trim_matches(['$', ' ']);
    let inside = |(open, close)| bare.strip_prefix(open)?.strip_suffix(close);
    // The outer braces of `{1}..{3}` are no pair.
    let is_one_group = |_: &&str| [',', '.'].iter().all(|&sign| outside_brackets(bare, sign).next().is_none());
    inside((r"\{", r"\}")).or(inside(("[", "]"))).or(inside(("{", "}")).filter(is_one_group)).unwrap_or(text)
}

/// Whether the text is a range or a list, and not one number.
pub fn is_selection(text: &str) -> bool {
    text.contains("..") || text.starts_with('[') || split_list(without_braces(text)).nth(1).is_some()
}

fn is_ellipsis(item: &str) -> bool {
    matches!(item.trim_matches(['$', ' ']), "..." | "…" | r"\dots" | r"\ldots" | r"\cdots" | r"\dotsc")
}

/// Refuses a list such as `10,003`, which is surely one number with its digits grouped. `items` are the parts of
/// `text`.
pub fn require_ungrouped<'a>(items: impl Iterator<Item = &'a str>, text: &str) -> Result<()> {
    let is_digit_group = |item: &str| item.len() == 3 && item.starts_with('0') && is_digits(item);
    require!(!items.skip(1).any(is_digit_group), "{} reads as a list; group digits as in 1_000_003", quoted(text));
    Ok(())
}

/// The doubt about a list such as `16,385`, which may be one number with its digits grouped.
pub fn grouping_doubt(text: &str) -> Option<String> {
    let (first, rest) = text.split_once(',')?;
    let is_group = |item: &str| is_digits(item) && item.len() == 3;
    let may_be_grouped =
        is_digits(first) && first.len() <= 3 && !first.starts_with('0') && rest.split(',').all(is_group);
    may_be_grouped.then(|| {
        format!(
            "{} is read as a list; for one number, leave out the commas, and for a list, put it in braces",
            quoted(text)
        )
    })
}

/// One item of a list, as it was written.
pub enum Item {
    Single(Expression),
    Range {
        first: Expression,
        last: Expression,
        step: Expression,
    },
    /// A range with dots, as in `1,3,...,9`. The members that are written before the dots give its step.
    Dotted {
        start: Vec<Expression>,
        last: Expression,
    },
}

impl Item {
    fn parse(text: &str, parse_member: impl Fn(&str) -> Result<Expression>) -> Result<Self> {
        let Some((first, rest)) = text.split_once("..") else { return parse_member(text).map(Self::Single) };
        let (last, step) = rest.split_once(':').unwrap_or((rest, "1"));
        // A range holds the whole numbers between its ends, so the ends are rounded inward.
        Ok(Self::Range {
            first: parse_member(first)?.rounded(Rounding::Up),
            last: parse_member(last)?.rounded(Rounding::Down),
            step: Expression::parse("a step", step)?,
        })
    }

    pub fn as_single(&self) -> Option<&Expression> {
        if let Self::Single(only) = self { Some(only) } else { None }
    }

    fn expressions(&self) -> Vec<&Expression> {
        match self {
            Self::Single(only) => vec![only],
            Self::Range { first, last, step } => vec![first, last, step],
            Self::Dotted { start, last } => start.iter().chain([last]).collect(),
        }
    }
}

/// A set of numbers as it was written: a list of one or more items, each a number or a range.
pub struct Selection(Vec<Item>);

impl From<Vec<Item>> for Selection {
    fn from(items: Vec<Item>) -> Self {
        Self(items)
    }
}

impl Selection {
    /// Parses a list. `parse_member` reads each single number, and each end of a range.
    pub fn parse(text: &str, parse_member: impl Fn(&str) -> Result<Expression>) -> Result<Self> {
        let text = without_braces(text);
        require_ungrouped(split_list(text), text)?;
        let mut items = Vec::new();
        let mut texts = split_list(text);
        while let Some(item) = texts.next() {
            if !is_ellipsis(item) {
                items.push(Item::parse(item, &parse_member)?);
                continue;
            }
            let mut start = Vec::new();
            while let Some(Item::Single(member)) = items.pop_if(|item| item.as_single().is_some()) {
                start.insert(0, member);
            }
            let last = texts.next().filter(|_| !start.is_empty());
            let last = last.with_context(|| format!("the dots in {} need a number on each side", quoted(text)))?;
            items.push(Item::Dotted { start, last: parse_member(last)? });
        }
        Ok(Self(items))
    }

    pub fn items(&self) -> &[Item] {
        &self.0
    }

    pub fn into_items(self) -> Vec<Item> {
        self.0
    }

    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        self.0.iter().flat_map(Item::expressions)
    }

    /// As [`Expression::resolve`], for every item.
    pub fn resolve(&mut self, find: &mut impl FnMut(Name) -> Mention) {
        for item in &mut self.0 {
            match item {
                Item::Single(only) => only.resolve(find),
                Item::Range { first, last, step } => [first, last, step].into_iter().for_each(|end| end.resolve(find)),
                Item::Dotted { start, last } => start.iter_mut().chain([last]).for_each(|member| member.resolve(find)),
            }
        }
    }
}
