//! What a command line asks about: one query, or a sweep of them.

use anyhow::Result;
use clap::ArgMatches;

use super::input::{Progression, Selection};
use super::kind::Kind;
use crate::form::family::{Family, RoleOfR};
use crate::number::MAX_N;

enum ChoiceOfR {
    /// The family has none, or n implies it.
    None,
    /// 1..n-1.
    All,
    Listed(Selection),
}

/// The text given for an argument, which the command that ran need not have.
pub fn given<'a>(arguments: &'a ArgMatches, name: &str) -> Option<&'a str> {
    arguments.try_get_one::<String>(name).ok().flatten().map(String::as_str)
}

pub struct Request {
    pub kind: Kind,
    pub n: Selection,
    r: ChoiceOfR,
}

impl Request {
    pub fn new(command: &str, arguments: &ArgMatches) -> Result<Self> {
        let text = |name| given(arguments, name);
        let kind = match Family::find(command) {
            Some(family) => Kind::Named(family),
            None => Kind::power(text("exponent").unwrap_or_default(), text("char"))?,
        };
        let r = match text("r") {
            None => ChoiceOfR::None,
            Some(all) if all.eq_ignore_ascii_case("all") => ChoiceOfR::All,
            Some(listed) => ChoiceOfR::Listed(Selection::parse("r", listed, 1)?),
        };
        let (mut n, r) = match (text("n"), r) {
            (Some(n), r) => (Selection::parse("n", n, kind.least_n())?, r),
            (None, ChoiceOfR::Listed(mut implied)) => {
                for Progression { first, last, step } in &mut implied.progressions {
                    (*first, *last, *step) =
                        (kind.n_for(*first)?, kind.n_for(*last)?, kind.n_for(*step).unwrap_or(MAX_N));
                }
                (implied, ChoiceOfR::None)
            }
            (None, _) => anyhow::bail!("--r all needs --n"),
        };
        if let (Kind::Named(family), ChoiceOfR::None, false) = (&kind, &r, n.is_single) {
            n.restrict(|n| family.admits(n));
        }
        Ok(Self { kind, n, r })
    }

    /// n and r, unless this is a sweep.
    pub fn single(&self) -> Option<(u64, Option<u64>)> {
        let r = match &self.r {
            ChoiceOfR::None => None,
            ChoiceOfR::Listed(r) if r.is_single => r.min(),
            _ => return None,
        };
        self.n.min().filter(|_| self.n.is_single).map(|n| (n, r))
    }

    /// In order of n, then r.
    pub fn pairs(&self) -> impl Iterator<Item = (u64, Option<u64>)> {
        self.n.iter().flat_map(|n| {
            let rs: Box<dyn Iterator<Item = Option<u64>>> = match &self.r {
                ChoiceOfR::None => Box::new([None].into_iter()),
                ChoiceOfR::All => Box::new((1..n).map(Some)),
                ChoiceOfR::Listed(rs) => Box::new(rs.iter().map(Some)),
            };
            rs.map(move |r| (n, r))
        })
    }

    pub fn max_r(&self) -> Option<u64> {
        if let ChoiceOfR::Listed(rs) = &self.r { rs.max() } else { self.n.max() }
    }

    /// The number of rows, and the sum of their n. A member listed twice counts twice.
    pub fn size(&self) -> (f64, f64) {
        self.n.progressions.iter().fold((0.0, 0.0), |(rows, digits), progression| {
            let (count, mean) = (progression.count() as f64, (progression.first + progression.last) as f64 / 2.0);
            let variance = (count * count - 1.0) / 12.0 * (progression.step as f64).powi(2);
            let (rows_for_each_n, mean_digits) = match &self.r {
                ChoiceOfR::None => (1.0, mean),
                ChoiceOfR::All => (mean - 1.0, mean * mean + variance - mean),
                ChoiceOfR::Listed(rs) => {
                    let listed: f64 = rs.progressions.iter().map(|progression| progression.count() as f64).sum();
                    (listed, listed * mean)
                }
            };
            (rows + count * rows_for_each_n, digits + count * mean_digits)
        })
    }

    /// Whether every row is known to have a closed form that takes constant time.
    pub fn is_all_closed_forms(&self) -> bool {
        matches!(
            (&self.kind, &self.r),
            (Kind::Named(Family { r: RoleOfR::Free, .. }), _) | (Kind::Named(_), ChoiceOfR::None)
        )
    }
}
