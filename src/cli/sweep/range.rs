//! Works out the members of ranges and lists, such as `5..31`, `5..31:2` and `5,7,9`.
//!
//! Their numbers may use letters, as in `1..n-1`, so they are evaluated anew wherever those change. That gives one
//! [`Progression`] for each item, so a range takes no more memory for being long.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::ops::Range;

use num_integer::Integer;

use super::passed_over::PassedOver;
use crate::cli::meaning::{Scope, known_primes};
use crate::cli::syntax::{Expression, Item, Selection};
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

    /// The parts in which there may be primes or their powers, so that a long range with few of them is not searched.
    pub fn parts_with_prime_powers(&self) -> Vec<Self> {
        let Self { first, last, step } = *self;
        let first = if first < 2 { 2 + (first - 2).rem_euclid(step) } else { first };
        let common = first.gcd(&step);
        if common == 1 {
            return Vec::from_iter((first <= last).then_some(Self { first, last, step }));
        }
        // Every member is a multiple of `common`. So it can be a prime's power only if `common` is a power of that prime.
        let Ok(Some((prime, _))) = known_primes::as_prime_power(common.unsigned_abs().into()) else {
            return Vec::new();
        };
        let prime = i64::try_from(prime).expect("the prime divides an i64");
        let powers = std::iter::successors(Some(prime), |power| power.checked_mul(prime));
        let members = powers.filter(|power| (first..=last).contains(power) && (power - first) % step == 0);
        members.map(|only| Self { first: only, last: only, step: 1 }).collect()
    }
}

/// Progressions merged into one ascending sequence, in which each member comes once. They compare by their first
/// member, so the heap gives the one that starts lowest.
pub struct Merged<T>(BinaryHeap<Reverse<Progression<T>>>);

pub fn members<T: Integer + Clone>(progressions: Vec<Progression<T>>) -> Merged<T> {
    Merged(progressions.into_iter().map(Reverse).collect())
}

impl<T: Integer + Clone> Iterator for Merged<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let member = self.0.peek()?.0.first.clone();
        while let Some(mut lowest) = self.0.peek_mut().filter(|lowest| lowest.0.first == member) {
            if lowest.0.last == member {
                PeekMut::pop(lowest);
            } else {
                lowest.0.first = member.clone() + lowest.0.step.clone();
            }
        }
        Some(member)
    }
}

impl Merged<i64> {
    /// The next members, as far as they are surely one progression, but no more than `most`.
    pub fn next_progression(&mut self, most: i64) -> Option<Progression<i64>> {
        if self.0.len() > 1 {
            return self.next().map(|only| Progression { first: only, last: only, step: 1 });
        }
        let Reverse(all) = self.0.pop()?;
        let last = all.first + (all.count().min(most) - 1) * all.step;
        if last < all.last {
            self.0.push(Reverse(Progression { first: last + all.step, ..all }));
        }
        Some(Progression { last, ..all })
    }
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

/// Works out the members of a selection. `member` evaluates each single number and each end of a range, and `scope` the
/// steps.
///
/// An empty range is an error, unless its ends use letters: `1..n-2` is rightly empty at n = 2.
pub fn evaluate<T: Integer + Clone + From<i64>>(
    selection: &Selection,
    scope: Scope,
    mut member: impl FnMut(&Expression) -> Result<T>,
) -> Result<Members<T>> {
    let mut progressions = Vec::new();
    let mut passed_over = Vec::new();
    for item in selection.items() {
        match item {
            Item::Single(single) => match member(single) {
                Ok(only) => progressions.push(Progression { first: only.clone(), last: only, step: T::one() }),
                Err(stop) if single.has_letters() => passed_over.push(PassedOver::of(stop)?),
                Err(stop) => return Err(into_refusal(stop)),
            },
            Item::Range { first, last, step } => {
                let ends = [member(first).map_err(into_refusal)?, member(last).map_err(into_refusal)?];
                let step = scope.count(step, 1).map_err(into_refusal)?;
                progressions.extend(up_to(ends, step.into(), [first, last])?);
            }
            Item::Dotted { start, last } => {
                let shown = start.iter().map(&mut member).collect::<Result<Vec<T>>>().map_err(into_refusal)?;
                let bound = member(last).map_err(into_refusal)?;
                let step = step_of_dots(&shown, &bound, last)?;
                progressions.extend(up_to([shown[0].clone(), bound], step, [&start[0], last])?);
            }
        }
    }
    Ok(Members { progressions, passed_over })
}

/// The members from `first` that do not pass `bound`, if there are any. `written` holds the text of those two.
fn up_to<T: Integer + Clone>(
    [first, bound]: [T; 2],
    step: T,
    written: [&Expression; 2],
) -> Result<Option<Progression<T>>> {
    if first <= bound {
        let last = bound.clone() - (bound - first.clone()) % step.clone();
        return Ok(Some(Progression { first, last, step }));
    }
    let range = quoted(&format!("{}..{}", written[0].text, written[1].text));
    require!(written.iter().any(|end| end.has_letters()), "the range {range} is empty; write the smaller end first");
    Ok(None)
}

/// The step of a range with dots. The members that are `shown` before the dots must rise evenly, and lead to `bound`
/// unless that is written in letters.
fn step_of_dots<T: Integer + Clone>(shown: &[T], bound: &T, last: &Expression) -> Result<T> {
    let difference = |pair: &[T]| pair[1].clone() - pair[0].clone();
    let step = shown.windows(2).next().map_or(T::one(), difference);
    let rises_evenly = step > T::zero() && shown.windows(2).all(|pair| difference(pair) == step);
    require!(
        rises_evenly && (last.has_letters() || (bound.clone() - shown[0].clone()).is_multiple_of(&step)),
        "the numbers before the dots do not rise by even steps to {}; write FIRST..LAST:STEP, or list them all",
        quoted(&last.text)
    );
    Ok(step)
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
    match evaluate(&selection, scope, |position| scope.count(position, 0))?.progressions[..] {
        [Progression { first, last, step: 1 }] => Ok(first as u64..last as u64 + 1),
        _ => refuse!("--bits takes LO..HI, with no step and no list"),
    }
}
