//! Ranges, steps and lists: `5..31`, `5..31:2`, `5,7,9`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use anyhow::{Result, ensure};

use super::{is_digits, parse_count};
use crate::cli::terminal::quoted;

/// `first`, `first + step`, ... up to `last`, which is one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Progression {
    pub first: u64,
    pub last: u64,
    pub step: u64,
}

impl Progression {
    fn parse(name: &str, text: &str, min: u64) -> Result<Self> {
        let Some((first, rest)) = text.split_once("..") else {
            let only = parse_count(name, text, min)?;
            return Ok(Self { first: only, last: only, step: 1 });
        };
        let (last, step) = rest.split_once(':').unwrap_or((rest, "1"));
        let (first, last, step) =
            (parse_count(name, first, min)?, parse_count(name, last, min)?, parse_count("a step", step, 1)?);
        ensure!(first <= last, "the range {} is empty; write the smaller end first", quoted(text));
        Ok(Self { first, last: last - (last - first) % step, step })
    }

    pub fn count(self) -> u64 {
        (self.last - self.first) / self.step + 1
    }

    /// The members that satisfy a congruence with a modulus of at most 16.
    fn restricted(self, admits: impl Fn(u64) -> bool) -> Option<Self> {
        let members = (0..self.count().min(32)).map(|index| self.first + index * self.step);
        let mut admitted = members.filter(|&member| admits(member));
        let first = admitted.next()?;
        Some(match admitted.next().map(|second| second - first) {
            Some(step) => Self { first, last: self.last - (self.last - first) % step, step },
            None => Self { first, last: first, step: 1 },
        })
    }
}

/// A set of numbers.
#[derive(Clone, Debug)]
pub struct Selection {
    pub progressions: Vec<Progression>,
    /// Whether it was written as one number.
    pub is_single: bool,
}

impl Selection {
    pub fn parse(name: &str, text: &str, min: u64) -> Result<Self> {
        let is_digit_group = |item: &str| item.len() == 3 && item.starts_with('0') && is_digits(item);
        ensure!(
            !text.split(',').skip(1).any(is_digit_group),
            "{} reads as a list; group digits as in 1_000_003",
            quoted(text)
        );
        let progressions = text.split(',').map(|item| Progression::parse(name, item, min)).collect::<Result<_>>()?;
        Ok(Self { progressions, is_single: !text.contains(',') && !text.contains("..") })
    }

    /// Drops the members that fail a congruence with a modulus of at most 16.
    pub fn restrict(&mut self, admits: impl Fn(u64) -> bool) {
        self.progressions =
            self.progressions.iter().filter_map(|progression| progression.restricted(&admits)).collect();
    }

    pub fn min(&self) -> Option<u64> {
        self.progressions.iter().map(|progression| progression.first).min()
    }

    pub fn max(&self) -> Option<u64> {
        self.progressions.iter().map(|progression| progression.last).max()
    }

    /// Ascending, each member once.
    pub fn iter(&self) -> impl Iterator<Item = u64> + use<> {
        let mut remaining: BinaryHeap<_> = self.progressions.iter().copied().map(Reverse).collect();
        let mut previous = None;
        std::iter::from_fn(move || {
            let Reverse(next) = remaining.pop()?;
            if next.first < next.last {
                remaining.push(Reverse(Progression { first: next.first + next.step, ..next }));
            }
            Some(next.first)
        })
        .filter(move |&member| previous.replace(member) != Some(member))
    }
}

/// `LO..HI`, inclusive, or one position.
pub fn parse_window(text: &str) -> Result<Range<u64>> {
    let window = Progression::parse("a position in --bits", text, 0)?;
    ensure!(window.step == 1, "--bits takes LO..HI, with no step");
    Ok(window.first..window.last + 1)
}
