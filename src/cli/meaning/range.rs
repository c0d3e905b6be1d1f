//! Reads ranges and lists, such as `5..31`, `5..31:2` and `5,7,9`.
//!
//! A [`Selection`] is the parsed text. Its numbers may use letters, as in `1..n-1`, so it is evaluated anew wherever
//! those change. That gives one [`Progression`] for each item, so a range takes no more memory for being long.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

use num_integer::Integer;

use super::passed_over::PassedOver;
use super::scope::{MAX_COUNT, Scope};
use crate::cli::syntax::{Expression, Rounding, is_digits, outside_brackets};
use crate::cli::terminal::{Reason, Result, Stop, quoted, refuse, require};

/// The arithmetic progression `first`, `first + step`, ..., `last`. It is never empty, and `last` is a member.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Progression<T> {
    pub first: T,
    pub last: T,
    pub step: T,
}

impl<T: Integer + Clone> Progression<T> {
    /// The number of members.
    pub fn count(&self) -> T {
        (self.last.clone() - self.first.clone()) / self.step.clone() + T::one()
    }
}

impl Progression<i64> {
    /// The members that satisfy `keeps`, or `None` if none does.
    ///
    /// `keeps` must be a congruence with a modulus of at most 16. The members that it keeps are then a progression too,
    /// and the first two of them are among the first 32 members.
    pub fn restricted(self, keeps: impl Fn(i64) -> bool) -> Option<Self> {
        let members = (0..self.count().min(32)).map(|index| self.first + index * self.step);
        let mut kept = members.filter(|&member| keeps(member));
        let first = kept.next()?;
        let Some(second) = kept.next() else { return Some(Self { first, last: first, step: 1 }) };
        let step = second - first;
        Some(Self { first, last: self.last - (self.last - first) % step, step })
    }
}

/// Merges progressions into one ascending sequence, in which each member comes once.
pub fn members<T: Integer + Clone>(progressions: Vec<Progression<T>>) -> impl Iterator<Item = T> {
    // Progressions compare by their first member, so the heap gives the one that starts lowest. That one is kept out of
    // the heap, which for a single range is then never touched.
    let mut others: BinaryHeap<_> = progressions.into_iter().map(Reverse).collect();
    let mut lowest = others.pop().map(|Reverse(lowest)| lowest);
    std::iter::from_fn(move || {
        let member = lowest.as_ref()?.first.clone();
        while let Some(progression) = lowest.as_mut().filter(|progression| progression.first == member) {
            if progression.first == progression.last {
                lowest = others.pop().map(|Reverse(next)| next);
                continue;
            }
            progression.first = progression.first.clone() + progression.step.clone();
            if let Some(mut other) = others.peek_mut().filter(|other| other.0 < *progression) {
                std::mem::swap(progression, &mut other.0);
            }
        }
        Some(member)
    })
}

/// The number of different members. Past 2^20 they are not compared, so one that is listed twice counts twice.
pub fn count_members(progressions: &[Progression<i64>]) -> u64 {
    let listed = progressions.iter().map(|progression| progression.count() as u64).fold(0, u64::saturating_add);
    if progressions.len() > 1 && listed <= 1 << 20 { members(progressions.into()).count() as u64 } else { listed }
}

/// The value of a [`Selection`], once its letters have values.
pub struct Members<T> {
    pub progressions: Vec<Progression<T>>,
    /// The items of a list that have no value here, such as `n/2` at an odd n.
    pub passed_over: Vec<PassedOver>,
}

/// Splits a list at its commas, except those inside brackets.
fn split_list(text: &str) -> impl Iterator<Item = &str> {
    let mut start = 0;
    outside_brackets(text, ',').chain([text.len()]).map(move |end| &text[std::mem::replace(&mut start, end + 1)..end])
}

/// The items of a set in braces, such as `{2,4}` or `\{2,4\}`. Any other text stays as it is.
fn without_braces(text: &str) -> &str {
    let bare = text.trim_matches(['$', ' ']);
    let inside = |(open, close)| bare.strip_prefix(open)?.strip_suffix(close);
    // The outer braces of `{1}..{3}` are no pair.
    let is_one_group = |_: &&str| [',', '.'].iter().all(|&sign| outside_brackets(bare, sign).next().is_none());
    inside((r"\{", r"\}")).or(inside(("{", "}")).filter(is_one_group)).unwrap_or(text)
}

/// Whether the text is a range or a list, and not one number.
pub fn is_selection(text: &str) -> bool {
    text.contains("..") || split_list(without_braces(text)).nth(1).is_some()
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
enum Item {
    Single(Expression),
    Range { first: Expression, last: Expression, step: Expression },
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

    fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let expressions = match self {
            Self::Single(only) => [Some(only), None, None],
            Self::Range { first, last, step } => [Some(first), Some(last), Some(step)],
        };
        expressions.into_iter().flatten()
    }
}

/// A set of numbers as it was written: a list of one or more items, each a number or a range.
pub struct Selection(Vec<Item>);

impl From<Expression> for Selection {
    fn from(only: Expression) -> Self {
        Self(vec![Item::Single(only)])
    }
}

impl Selection {
    /// Parses a list. `parse_member` reads each single number, and each end of a range.
    pub fn parse(text: &str, parse_member: impl Fn(&str) -> Result<Expression>) -> Result<Self> {
        let text = without_braces(text);
        require_ungrouped(split_list(text), text)?;
        split_list(text).map(|item| Item::parse(item, &parse_member)).collect::<Result<_>>().map(Self)
    }

    /// The items that are no ranges.
    pub fn singles(&self) -> impl Iterator<Item = &Expression> {
        self.0.iter().filter_map(|item| if let Item::Single(single) = item { Some(single) } else { None })
    }

    /// Takes out the constants above 10^18, which are too long for a sweep to count through. They come back in
    /// ascending order, each value once.
    pub fn take_long_numbers(&mut self) -> Result<Vec<Expression>> {
        let mut long = BTreeMap::new();
        for item in std::mem::take(&mut self.0) {
            let value = match &item {
                Item::Single(single) if !single.has_letters() => Scope::default().parameter(single)?,
                _ => None,
            };
            match (item, value) {
                (Item::Single(single), Some(value)) if value > MAX_COUNT.into() => drop(long.insert(value, single)),
                (item, _) => self.0.push(item),
            }
        }
        Ok(long.into_values().collect())
    }

    pub fn expressions(&self) -> impl Iterator<Item = &Expression> {
        self.0.iter().flat_map(Item::expressions)
    }

    /// The letters that the items use, with repeats.
    pub fn letters(&self) -> impl Iterator<Item = char> {
        self.expressions().flat_map(Expression::letters)
    }

    pub fn rename_letters(&mut self, rename: &impl Fn(char) -> char) {
        for item in &mut self.0 {
            match item {
                Item::Single(only) => only.rename_letters(rename),
                Item::Range { first, last, step } => {
                    [first, last, step].into_iter().for_each(|end| end.rename_letters(rename))
                }
            }
        }
    }

    /// Works out the members. `member` evaluates each single number and each end of a range, and `scope` the steps.
    ///
    /// An empty range is an error, unless its ends use letters: `1..n-2` is rightly empty at n = 2.
    pub fn evaluate<T: Integer + Clone + From<i64>>(
        &self,
        scope: Scope,
        member: impl Fn(&Expression) -> Result<T>,
    ) -> Result<Members<T>> {
        let mut progressions = Vec::new();
        let mut passed_over = Vec::new();
        for item in &self.0 {
            match item {
                Item::Single(single) => match member(single) {
                    Ok(only) => progressions.push(Progression { first: only.clone(), last: only, step: T::one() }),
                    Err(stop) if single.has_letters() => passed_over.push(PassedOver::of(stop)?),
                    Err(error) => return Err(into_refusal(error)),
                },
                Item::Range { first: start, last: end, step } => {
                    let first = member(start).map_err(into_refusal)?;
                    let bound = member(end).map_err(into_refusal)?;
                    let step = T::from(scope.count(step, 1).map_err(into_refusal)?);
                    if first <= bound {
                        let last = bound.clone() - (bound - first.clone()) % step.clone();
                        progressions.push(Progression { first, last, step });
                    } else if !start.has_letters() && !end.has_letters() {
                        refuse!(
                            "the range {} is empty; write the smaller end first",
                            quoted(&format!("{}..{}", start.text, end.text))
                        );
                    }
                }
            }
        }
        Ok(Members { progressions, passed_over })
    }
}

/// Keeps only the message of an error that a sweep would pass over, so that it ends the sweep instead. This is for an
/// item that uses no letter, which fails at every row, and for a range, whose rows could not be counted.
fn into_refusal(error: Stop) -> Stop {
    if matches!(error.reason(), Reason::NoQuery(_)) { Stop::refused(error) } else { error }
}

/// Reads the value of `--bits`: one position, or `LO..HI` with both ends included.
pub fn parse_window(text: &str) -> Result<Range<u64>> {
    let scope = Scope::default();
    let selection = Selection::parse(text, |text| Expression::parse("a position in --bits", text))?;
    match selection.evaluate(scope, |position| scope.count(position, 0))?.progressions[..] {
        [Progression { first, last, step: 1 }] => Ok(first as u64..last as u64 + 1),
        _ => refuse!("--bits takes LO..HI, with no step and no list"),
    }
}
