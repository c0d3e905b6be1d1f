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
use crate::number::MAX_BIGINT_BITS;
use crate::query::Error;

/// The values of the letters that have their own, the outer one first. A blank is no letter.
pub type Point = [(char, u64); 2];

const ORIGIN: Point = [(' ', 0); 2];

/// How many members of a range stand for it where a sweep's size is estimated.
const SAMPLES: u64 = 33;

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

/// What can be told of a sweep beforehand. A member listed twice counts twice.
#[derive(Default)]
pub struct Survey {
    pub rows: f64,
    /// The sum of the rows' n.
    pub all_n: f64,
    /// The rows with the least and with the greatest n, which decide most limits.
    pub extremes: Option<[(u64, Point); 2]>,
    pub max_r: u64,
    /// The length of the longest listed exponent, in bits.
    pub listed_bits: u64,
}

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
    fn axis(&self, level: usize, point: &Point) -> Result<Vec<Progression<u64>>> {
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

    fn moved(&self, mut point: Point, level: usize, value: u64) -> Point {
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

    fn listed(&self, selection: &Selection, point: &Point) -> Result<Vec<Progression<BigInt>>> {
        let scope = self.template.scope(point);
        let written_out = |end: &Expression| {
            scope
                .exponent(end)?
                .written_out(MAX_BIGINT_BITS)
                .context("an exponent of a range or list is limited to 2^25 bits")
        };
        selection.evaluate(scope, written_out)
    }

    /// p and n.
    fn field(&self, point: &Point) -> Result<(BigUint, u64)> {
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

    /// About how many exponents there are at a point, and the length of the longest.
    fn exponent_count(&self, point: &Point) -> Result<(f64, u64)> {
        Ok(match &self.exponents {
            Exponents::One => (1.0, 0),
            Exponents::All => {
                let (p, n) = self.field(point)?;
                let size = p.to_f64().unwrap_or(f64::MAX).powi(n.min(2000) as i32).min(1e300);
                (size / n as f64, u64::from((size as u64).ilog2()))
            }
            Exponents::Listed(selection) => {
                self.listed(selection, point)?.iter().fold((0.0, 0), |(count, bits), range| {
                    (
                        count + range.count().to_f64().unwrap_or(1e300).min(1e300),
                        bits.max(range.first.bits()).max(range.last.bits()),
                    )
                })
            }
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

    /// The first row that a sweep would not pass over, among a few from this point up or down.
    pub fn row_near(&self, point: Point, direction: i64) -> Result<Option<Posed>> {
        let nearby = |distance: i64| self.moved(point, 0, point[0].1.saturating_add_signed(direction * distance));
        let listed = matches!(self.template.kind, Kind::Listed).then(|| BigInt::from(1));
        let further = || (1..16).find_map(|distance| self.template.pose(&nearby(distance), listed.clone()).ok());
        Ok(self.row(&(point, listed.clone()))?.ok().or_else(further))
    }

    pub fn survey(&self) -> Result<Survey> {
        let mut survey = Survey::default();
        for (outer, outer_share) in samples(self.axis(0, &ORIGIN)?) {
            let point = self.moved(ORIGIN, 0, outer);
            for (inner, share) in samples(self.axis(1, &point)?) {
                let (point, rows) = (self.moved(point, 1, inner), outer_share * share);
                let count = |letter| self.template.count(letter, self.template.scope(&point));
                let n = match count('n') {
                    Err(error) if error.is::<Remainder>() => {
                        survey.rows += rows;
                        continue;
                    }
                    n => n?,
                };
                let (exponents, bits) = self.exponent_count(&point)?;
                let rows = rows * exponents;
                (survey.rows, survey.listed_bits) = (survey.rows + rows, survey.listed_bits.max(bits));
                survey.all_n += rows * n as f64;
                survey.max_r =
                    survey.max_r.max(self.template.parameter.and_then(|letter| count(letter).ok()).unwrap_or(n));
                let [least, greatest] = survey.extremes.get_or_insert([(n, point); 2]);
                (*least, *greatest) = ((*least).min((n, point)), if n > greatest.0 { (n, point) } else { *greatest });
            }
        }
        Ok(survey)
    }

    /// For a sweep that has no points at all.
    pub fn why_empty(&self) -> String {
        match self.template.kind {
            Kind::Named(family) if family.r != RoleOfR::Free => Error::Undefined(family).to_string(),
            _ => "the ranges are empty".into(),
        }
    }

    /// Whether every row is known to have a closed form that takes constant time.
    pub fn is_all_closed_forms(&self) -> bool {
        matches!(self.template.kind, Kind::Named(_))
    }
}

/// Evenly spaced members, with the ends, and how many each stands for.
fn samples(progressions: Vec<Progression<u64>>) -> impl Iterator<Item = (u64, f64)> {
    let most = (SAMPLES / progressions.len().max(1) as u64).max(2);
    progressions.into_iter().flat_map(move |progression| {
        let (count, taken) = (progression.count(), progression.count().min(most));
        (0..taken).map(move |index| {
            let place = u128::from(index) * u128::from(count - 1) / u128::from((taken - 1).max(1));
            (progression.first + place as u64 * progression.step, count as f64 / taken as f64)
        })
    })
}
