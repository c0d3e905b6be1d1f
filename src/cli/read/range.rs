//! Ranges, steps and lists: `5..31`, `5..31:2`, `5,7,9`. Their ends may use letters.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use anyhow::{Result, anyhow, bail, ensure};
use num_integer::Integer;

use super::expression::{Expression, Rounding, is_digits};
use super::passed_over::PassedOver;
use super::scope::Scope;
use crate::cli::terminal::quoted;

/// `first`, `first + step`, ... up to `last`, which is one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Progression<T> {
    pub first: T,
    pub last: T,
    pub step: T,
}

impl<T: Integer + Clone> Progression<T> {
    pub fn count(&self) -> T {
        (self.last.clone() - self.first.clone()) / self.step.clone() + T::one()
    }
}

impl Progression<i64> {
    /// The members that satisfy a congruence with a modulus of at most 16.
    pub fn restricted(self, admits: impl Fn(i64) -> bool) -> Option<Self> {
        let members = (0..self.count().min(32)).map(|index| self.first + index * self.step);
        let mut admitted = members.filter(|&member| admits(member));
        let first = admitted.next()?;
        Some(match admitted.next().map(|second| second - first) {
            Some(step) => Self { first, last: self.last - (self.last - first) % step, step },
            None => Self { first, last: first, step: 1 },
        })
    }
}

/// Ascending, each member once.
pub fn members<T: Integer + Clone>(progressions: Vec<Progression<T>>) -> impl Iterator<Item = T> {
    let mut remaining: BinaryHeap<_> = progressions.into_iter().map(Reverse).collect();
    let mut previous = None;
    std::iter::from_fn(move || {
        let Reverse(next) = remaining.pop()?;
        let member = next.first.clone();
        if next.first < next.last {
            remaining.push(Reverse(Progression { first: next.first + next.step.clone(), ..next }));
        }
        Some(member)
    })
    .filter(move |member| previous.replace(member.clone()).as_ref() != Some(member))
}

/// How many different members there are. Where they are very many, one that is listed twice counts twice.
pub fn count_members(progressions: &[Progression<i64>]) -> u64 {
    let listed = progressions.iter().map(|progression| progression.count() as u64).fold(0, u64::saturating_add);
    if progressions.len() > 1 && listed <= 1 << 20 { members(progressions.into()).count() as u64 } else { listed }
}

/// The values of a [`Selection`].
pub struct Members<T> {
    pub progressions: Vec<Progression<T>>,
    /// Why each item of a list that has no value here is [`PassedOver`].
    pub passed_over: Vec<anyhow::Error>,
}

/// The items of a list. LaTeX's `\,` is a space.
fn items(text: &str) -> impl Iterator<Item = &str> {
    let mut is_escaped = false;
    text.split(move |character| !std::mem::replace(&mut is_escaped, character == '\\') && character == ',')
}

/// Whether the text is a range or a list, and not one number.
pub fn is_selection(text: &str) -> bool {
    text.contains("..") || items(text).nth(1).is_some()
}

/// Refuses `10,003`, which is one number rather than two.
pub fn require_ungrouped<'a>(items: impl Iterator<Item = &'a str>, text: &str) -> Result<()> {
    let is_digit_group = |item: &str| item.len() == 3 && item.starts_with('0') && is_digits(item);
    ensure!(!items.skip(1).any(is_digit_group), "{} reads as a list; group digits as in 1_000_003", quoted(text));
    Ok(())
}

/// A set of numbers, as it was written: each item's first member, and its last and step if it is a range.
pub struct Selection(Vec<(Expression, Option<[Expression; 2]>)>);

impl Selection {
    pub fn parse(text: &str, parse_member: impl Fn(&str) -> Result<Expression>) -> Result<Self> {
        require_ungrouped(items(text), text)?;
        let item = |item: &str| {
            let Some((first, rest)) = item.split_once("..") else { return Ok((parse_member(item)?, None)) };
            let (last, step) = rest.split_once(':').unwrap_or((rest, "1"));
            // A range holds the whole numbers between its ends.
            let (first, last) =
                (parse_member(first)?.rounded(Rounding::Up), parse_member(last)?.rounded(Rounding::Down));
            Ok((first, Some([last, Expression::parse("a step", step)?])))
        };
        items(text).map(item).collect::<Result<_>>().map(Self)
    }

    pub fn letters(&self) -> impl Iterator<Item = char> {
        self.0
            .iter()
            .flat_map(|(first, rest)| [first].into_iter().chain(rest.iter().flatten()))
            .flat_map(Expression::letters)
    }

    /// A range whose ends use letters may be empty at some rows.
    pub fn evaluate<T: Integer + Clone + From<i64>>(
        &self,
        scope: Scope,
        member: impl Fn(&Expression) -> Result<T>,
    ) -> Result<Members<T>> {
        let (mut progressions, mut passed_over) = (Vec::new(), Vec::new());
        // Rows can be passed over only where they can be counted.
        let refusal = |error| if PassedOver::of(&error).is_some() { anyhow!("{error:#}") } else { error };
        for (start, rest) in &self.0 {
            let Some([end, step]) = rest else {
                match member(start) {
                    Ok(only) => progressions.push(Progression { first: only.clone(), last: only, step: T::one() }),
                    Err(error) if PassedOver::of(&error).is_some() && start.has_letters() => passed_over.push(error),
                    Err(error) => return Err(refusal(error)),
                }
                continue;
            };
            let (first, last) = (member(start).map_err(refusal)?, member(end).map_err(refusal)?);
            let step = T::from(scope.count(step, 1).map_err(refusal)?);
            if first <= last {
                let last = last.clone() - (last - first.clone()) % step.clone();
                progressions.push(Progression { first, last, step });
            } else if !start.has_letters() && !end.has_letters() {
                bail!(
                    "the range {} is empty; write the smaller end first",
                    quoted(&format!("{}..{}", start.text, end.text))
                );
            }
        }
        Ok(Members { progressions, passed_over })
    }
}

/// `LO..HI`, inclusive, or one position.
pub fn parse_window(text: &str) -> Result<Range<u64>> {
    let scope = Scope::default();
    let selection = Selection::parse(text, |text| Expression::parse("a position in --bits", text))?;
    match selection.evaluate(scope, |position| scope.count(position, 0))?.progressions[..] {
        [Progression { first, last, step: 1 }] => Ok(first as u64..last as u64 + 1),
        _ => bail!("--bits takes LO..HI, with no step and no list"),
    }
}
