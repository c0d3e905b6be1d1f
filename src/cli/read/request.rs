//! What a command line asks about: one query, or a sweep of them.

use anyhow::{Context, Result, bail, ensure};
use clap::ArgMatches;
use num_bigint::{BigInt, BigUint};
use num_traits::{Pow, ToPrimitive};

use super::expression::{Expression, Remainder};
use super::range::{Progression, Selection, is_selection, members};
use super::scope::Scope;
use super::template::{Kind, Posed, Template, parse_value};
use super::words::{Words, given};
use crate::form::family::{Family, RoleOfR};
use crate::number::{MAX_BIGINT_BITS, product_peak, require_memory};
use crate::query::Error;

/// The values of the letters that have their own, the outer one first. A blank is no letter.
pub type Point = [(char, u64); 2];

pub(super) const ORIGIN: Point = [(' ', 0); 2];

pub struct Request {
    pub template: Template,
    /// n and the parameter, unless they follow from other letters.
    axes: Vec<(char, Selection)>,
    pub exponents: Exponents,
    pub is_single: bool,
}

/// What a sweep runs through at each n.
pub enum Exponents {
    One,
    /// The least member of every cyclotomic coset but {0}.
    All,
    Listed(Selection),
}

/// A row of a sweep.
pub type Spot = (Point, Option<BigInt>);

/// The exponents that `all` stands for, given p and n.
pub type Leaders<'a> = &'a dyn Fn(u64, u64) -> Result<Box<dyn Iterator<Item = u64>>>;

impl Request {
    pub fn new(command: &str, arguments: &ArgMatches) -> Result<Self> {
        let mut words = Words::new(arguments)?;
        let (kind, exponents) = match Family::find(command) {
            Some(family) => words.bind_values(family).map(|()| (Kind::Named(family), Exponents::One))?,
            None => match words.exponent()? {
                all if all.eq_ignore_ascii_case("all") => (Kind::Listed, Exponents::All),
                list if is_selection(list) => {
                    (Kind::Listed, Exponents::Listed(Selection::parse(list, Expression::parse_exponent)?))
                }
                one => (Kind::Power(Expression::parse_exponent(one)?), Exponents::One),
            },
        };
        let (mut definitions, mut axes, mut is_single) = (Vec::new(), Vec::new(), matches!(exponents, Exponents::One));
        for &(letter, text) in &words.letters {
            let is_all = letter != 'n' && text.eq_ignore_ascii_case("all");
            ensure!(!is_all || words.has('n'), "--r all needs --n");
            let text = if is_all { "1..n-1" } else { text };
            let selection = Selection::parse(text, |text| parse_value(letter, text))?;
            ensure!(
                letter != 'p' || !is_selection(text),
                "a range or list of characteristics is not implemented; use a batch"
            );
            is_single &= !is_selection(text);
            // A constant such as q=2^64 is too large to be an r, and only stands in the exponent.
            let is_count = || {
                letter == 'n'
                    || matches!(kind, Kind::Named(_))
                    || selection.evaluate(Scope::default(), |value| Scope::default().count(value, 0)).is_ok()
            };
            if letter != 'p' && (is_selection(text) || (selection.letters().next().is_none() && is_count())) {
                axes.push((letter, selection));
            } else {
                definitions.push((letter, parse_value(letter, text)?));
            }
        }
        let own: Vec<char> = axes.iter().map(|axis| axis.0).filter(|&letter| letter != 'n').collect();
        if let [first, second, ..] = own[..] {
            bail!(
                "{first} and {second} both have numbers of their own; besides n and p only one letter may, so write the other out"
            );
        }
        // n is the outer one, unless its range is written in terms of the other.
        axes.sort_by_key(|(letter, selection)| (selection.letters().any(|used| used != 'p'), *letter != 'n'));
        let template = Template::new(kind, definitions, own.first().copied(), words.has('n'))?;
        let request = Self { template, axes, exponents, is_single };
        if given(arguments, "expect").is_none() {
            words.letters.iter().try_for_each(|&(letter, _)| request.require_use(letter))?;
        }
        Ok(request)
    }

    /// A letter that nothing uses is a slip.
    fn require_use(&self, letter: char) -> Result<()> {
        let Template { kind, definitions, parameter, .. } = &self.template;
        let mut used: Vec<char> = vec!['n', 'p'];
        used.extend(definitions.iter().flat_map(|(_, value)| value.letters()));
        used.extend(self.axes.iter().flat_map(|(_, selection)| selection.letters()));
        match (kind, &self.exponents) {
            (Kind::Power(exponent), _) => used.extend(exponent.letters()),
            (Kind::Named(family), _) => used.extend(parameter.filter(|_| family.r != RoleOfR::Absent)),
            (_, Exponents::Listed(selection)) => used.extend(selection.letters()),
            (Kind::Listed, _) => {}
        }
        ensure!(
            used.contains(&letter) || used.contains(&letter.to_ascii_uppercase()),
            "{letter} is given, but nothing uses it"
        );
        Ok(())
    }

    /// The values of one axis, given those before it.
    pub(super) fn axis(&self, level: usize, point: &Point) -> Result<Vec<Progression<u64>>> {
        let Some(&(letter, ref selection)) = self.axes.get(level) else {
            return Ok(vec![Progression { first: 0, last: 0, step: 1 }]);
        };
        let (scope, least) = (self.template.scope(&point[..level]), self.template.least(letter));
        // `1..n-1` is empty at n = 1, and no error.
        let least_of = |end: &Expression| if end.letters().next().is_some() { 0 } else { least };
        let progressions = selection.evaluate(scope, |end| scope.count(end, least_of(end)))?;
        Ok(match self.template.kind {
            Kind::Named(family)
                if letter == 'n'
                    && !self.is_single
                    && (family.r == RoleOfR::Absent || self.template.parameter.is_none()) =>
            {
                progressions
                    .into_iter()
                    .filter_map(|progression| progression.restricted(|n| family.admits(n)))
                    .collect()
            }
            _ => progressions,
        })
    }

    pub(super) fn moved(&self, mut point: Point, level: usize, value: u64) -> Point {
        point[level] = (self.axes.get(level).map_or(' ', |axis| axis.0), value);
        point
    }

    /// In order of the outer letter, then the inner.
    pub fn points(&self) -> Result<impl Iterator<Item = Result<Point>>> {
        Ok(members(self.axis(0, &ORIGIN)?).flat_map(move |outer| {
            let point = self.moved(ORIGIN, 0, outer);
            let (inner, error) =
                self.axis(1, &point).map_or_else(|error| (Vec::new(), Some(Err(error))), |inner| (inner, None));
            members(inner).map(move |inner| Ok(self.moved(point, 1, inner))).chain(error)
        }))
    }

    pub(super) fn listed(&self, selection: &Selection, point: &Point) -> Result<Vec<Progression<BigInt>>> {
        let scope = self.template.scope(point);
        let written_out = |end: &Expression| {
            let end = scope.exponent(end)?.to_bigint(MAX_BIGINT_BITS)?;
            let end = end.context("an exponent of a range or list is limited to 2^25 bits")?;
            // A sweep holds several copies, and names a refused row by its exponent in decimal.
            require_memory(product_peak(end.bits()))?;
            Ok(end)
        };
        selection.evaluate(scope, written_out)
    }

    /// p and n.
    pub(super) fn field(&self, point: &Point) -> Result<(BigUint, u64)> {
        let scope = self.template.scope(point);
        Ok((
            self.template.prime(scope)?.map_or(2_u32.into(), |prime| prime.value().clone()),
            self.template.count('n', scope)?,
        ))
    }

    /// In order of the points, then of the exponents.
    pub fn spots<'a>(&'a self, leaders: Leaders<'a>) -> Result<Box<dyn Iterator<Item = Result<Spot>> + 'a>> {
        let exponents = move |point: &Point| -> Result<Box<dyn Iterator<Item = BigInt>>> {
            Ok(match (&self.exponents, self.field(point)) {
                (_, Err(error)) if error.is::<Remainder>() => Box::new(std::iter::empty()),
                (Exponents::Listed(selection), _) => Box::new(members(self.listed(selection, point)?)),
                (_, field) => {
                    let (p, n) = field?;
                    let fits = n <= 64 && Pow::pow(&p, n).bits() < 64;
                    Box::new(
                        leaders(p.to_u64().filter(|_| fits).context("the field is too large for all")?, n)?
                            .map(BigInt::from),
                    )
                }
            })
        };
        let at_point = move |point: Result<Point>| -> Box<dyn Iterator<Item = Result<Spot>>> {
            match point.and_then(|point| Ok((point, exponents(&point)?))) {
                Ok((point, exponents)) => Box::new(exponents.map(move |exponent| Ok((point, Some(exponent))))),
                Err(error) => Box::new([Err(error)].into_iter()),
            }
        };
        Ok(match self.exponents {
            Exponents::One => Box::new(self.points()?.map(|point| Ok((point?, None)))),
            _ => Box::new(self.points()?.flat_map(at_point)),
        })
    }

    /// The row, or why a sweep passes over it: a division that is not exact, or an n that the family lacks.
    pub fn row(&self, (point, listed): &Spot) -> Result<Result<Posed>> {
        match self.template.pose(point, listed.clone()) {
            Err(error) if error.is::<Remainder>() || matches!(error.downcast_ref(), Some(Error::Undefined(_))) => {
                Ok(Err(error))
            }
            outcome => outcome.map(Ok),
        }
    }

    /// For a sweep that has no points at all.
    pub fn why_empty(&self) -> String {
        match self.template.kind {
            Kind::Named(family) if family.r != RoleOfR::Free => Error::Undefined(family).to_string(),
            _ => "the ranges are empty".into(),
        }
    }
}
