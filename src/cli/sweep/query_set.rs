//! The queries of a command line: a single one, or a sweep of many.
//!
//! Each letter is either an [`Axis`], which has numbers of its own, or a definition such as `n=2t+1`, which goes into
//! the [`Template`]. The rows of a sweep are all points of the axes, each with every exponent. They are made one at a
//! time, so a sweep of any length takes little memory. A single query is a sweep with one row.

use clap::ArgMatches;
use num_bigint::{BigInt, BigUint};
use num_traits::{Pow, ToPrimitive};

use crate::cli::meaning::axes::{Axis, Point, axes_needed, in_sweep_order, points};
use crate::cli::meaning::passed_over::{PassedOver, Visit};
use crate::cli::meaning::range::{Members, Progression, Selection, count_members, members};
use crate::cli::meaning::scope::MAX_COUNT;
use crate::cli::meaning::template::{Template, odd_prime};
use crate::cli::meaning::{Purpose, Statement, Subject, Words};
use crate::cli::syntax::{Expression, Sum};
use crate::cli::terminal::{Context, Gap, Result};
use crate::form::family::{Family, RoleOfR};
use crate::system::{MAX_BIGINT_BITS, product_peak, require_memory};

/// The one or many queries of a command line.
pub struct QuerySet {
    /// What all the queries share.
    pub template: Template,
    /// The letters that have numbers of their own, the outermost loop first.
    pub(super) axes: Vec<Axis>,
}

/// A row of a sweep: the values of the axes, and the exponent if the sweep runs through several.
pub type SweepPoint = (Point, Option<Box<BigInt>>);

/// The exponents at one point. After the last, it gives nothing more.
type Exponents = Box<dyn Iterator<Item = Visit<BigInt>>>;

/// A function from p and n to the exponents that `all` stands for, which are *leaders*: the least members of their
/// cyclotomic cosets. The caller supplies it, since it may be a search.
pub type Leaders<'a> = &'a dyn Fn(u64, u64) -> Result<Box<dyn Iterator<Item = u64>>>;

impl QuerySet {
    pub fn new(statement: Statement) -> Result<Self> {
        let mut template = Template::new(statement)?;
        let axes = in_sweep_order(std::mem::take(&mut template.statement.axes), &template.statement.definitions);
        Ok(Self { template, axes })
    }

    /// Reads the arguments of `command`, which is the name of a family, or else `exp`.
    pub fn of_arguments(command: &str, arguments: &ArgMatches) -> Result<Self> {
        let words = Words::of_arguments(Family::find(command), arguments)?;
        let mut queries = Self::new(Statement::new(words, Purpose::Inverse)?.require_all_used()?)?;
        queries.template.takes_fractions = queries.is_single() || arguments.get_flag("fractions");
        Ok(queries)
    }

    pub fn subject(&self) -> &Subject {
        &self.template.statement.subject
    }

    /// Whether there is no range, no list and no `all`.
    pub fn is_single(&self) -> bool {
        self.template.statement.is_single
    }

    /// The only point of a single query.
    pub fn only_point(&self) -> Result<Point> {
        match self.points().next().transpose()? {
            Some(Visit::Row(point)) => Ok(point),
            _ => None.context("there is no query"),
        }
    }

    /// The letters that have numbers of their own and are no part of the field's size, in the order of the sweep.
    pub fn own_letters(&self) -> Vec<char> {
        let is_own = |letter: &char| !"np".contains(*letter) && Some(*letter) != self.template.statement.field_size;
        self.axes.iter().map(|axis| axis.letter).filter(is_own).collect()
    }

    /// The values of the first axis that `outer` lacks, given the values that `outer` has for the axes before it.
    pub(super) fn next_axis_values(&self, outer: &Point) -> Result<Members<i64>> {
        let Axis { letter, selection } = &self.axes[outer.len()];
        let scope = self.template.scope(outer);
        let least = self.template.least(*letter);
        // An end in letters may fall below the least value: `1..n-2` is empty at n = 2, and no error.
        let least_of = |end: &Expression| if end.has_letters() { -MAX_COUNT } else { least };
        let mut values = selection.evaluate(scope, |end| scope.count(end, least_of(end)))?;
        if *letter == 'p' {
            // A range holds only its primes, but a characteristic that is listed by itself must be one.
            selection.singles().chain(scope.definitions_of('p')).try_for_each(|p| odd_prime(p, scope).map(drop))?;
            let last = MAX_COUNT + scope.definitions_of('p').count() as i64;
            values.progressions.extend((last > MAX_COUNT).then_some(Progression {
                first: MAX_COUNT + 1,
                last,
                step: 1,
            }));
        }
        // The n at which a family has no member are counted without being visited, since there could be 10^18 of them.
        if let Subject::Named(family) = *self.subject()
            && *letter == 'n'
            && !self.is_single()
            && (family.r == RoleOfR::Absent || self.template.statement.parameter.is_none())
        {
            pass_over_missing_members(family, &mut values);
        }
        Ok(values)
    }

    /// Every point of the axes, in order. An error is either [`PassedOver`], or ends the sweep.
    pub fn points(&self) -> impl Iterator<Item = Result<Visit<Point>>> {
        points(&self.axes, |outer| self.next_axis_values(outer))
    }

    /// Whether a letter has a value that passes `test` at any point of the sweep. It is taken to have one if its value
    /// depends on more points than can be tried in a moment.
    pub fn has_value(&self, letter: char, test: impl Fn(&Sum) -> bool) -> bool {
        const MAX_TRIED: usize = 1 << 20;
        let axes = &self.axes[..axes_needed(letter, &self.axes, &self.template.statement.definitions)];
        let passes = |visit: Visit<Point>| match visit {
            Visit::Row(point) => Ok(test(&self.template.scope(&point).value(letter)?.whole()?)),
            Visit::PassedOver(_) => Ok(false),
        };
        points(axes, |outer| self.next_axis_values(outer))
            .enumerate()
            .any(|(tried, point)| tried == MAX_TRIED || point.and_then(passes).unwrap_or(false))
    }

    /// Evaluates a range or list of exponents at one point.
    pub(super) fn listed_exponents(&self, selection: &Selection, point: &Point) -> Result<Members<BigInt>> {
        let scope = self.template.scope(point);
        let modulus = self.template.modulus(scope)?;
        let written_out = |item: &Expression| {
            // A fraction of plain numbers is listed for its own sake, so it is not passed over.
            let value = if item.has_letters() {
                self.template.resolve(scope.ratio(item)?, item, &modulus)?
            } else {
                modulus.evaluate(item, scope)?
            };
            let value = value.to_bigint(MAX_BIGINT_BITS)?;
            let value = value.context("an exponent of a range or list is limited to 2^25 bits")?;
            // A sweep holds several copies, and names a refused row by its exponent in decimal.
            require_memory(product_peak(value.bits()))?;
            Ok(value)
        };
        selection.evaluate(scope, written_out)
    }

    /// The characteristic p and the degree n of the field at one point.
    pub(super) fn p_and_n(&self, point: &Point) -> Result<(BigUint, u64)> {
        let scope = self.template.scope(point);
        let p = self.template.prime(scope)?.map_or(2_u32.into(), |prime| prime.value().clone());
        Ok((p, self.template.n(scope)?))
    }

    /// The exponents at one point, for a sweep over a range, a list or `all`.
    fn exponents_at(&self, point: &Point, leaders: Leaders) -> Result<Exponents> {
        if let Subject::Listed(selection) = self.subject() {
            let Members { progressions, passed_over } = self.listed_exponents(selection, point)?;
            return Ok(Box::new(
                passed_over.into_iter().map(Visit::PassedOver).chain(members(progressions).map(Visit::Row)),
            ));
        }
        let (p, n) = self.p_and_n(point)?;
        let fits = n <= 64 && Pow::pow(&p, n).bits() < 64;
        let p = p.to_u64().filter(|_| fits).context("the field is too large for all")?;
        Ok(Box::new(leaders(p, n)?.fuse().map(|leader| Visit::Row(leader.into()))))
    }

    /// Every row, in order of the points and then of the exponents. An error is either [`PassedOver`], or ends the
    /// sweep.
    pub fn sweep_points<'a>(&'a self, leaders: Leaders<'a>) -> impl Iterator<Item = Result<Visit<SweepPoint>>> + 'a {
        let lists_exponents = matches!(self.subject(), Subject::Listed(_) | Subject::All);
        let mut points = self.points();
        // The point whose exponents are being listed, and those that are still to come.
        let mut listing: Option<(Point, Exponents)> = None;
        std::iter::from_fn(move || {
            loop {
                if let Some((point, exponents)) = &mut listing
                    && let Some(exponent) = exponents.next()
                {
                    return Some(Ok(match exponent {
                        Visit::Row(exponent) => Visit::Row((point.clone(), Some(exponent.into()))),
                        Visit::PassedOver(rows) => Visit::PassedOver(rows),
                    }));
                }
                match points.next()? {
                    Ok(Visit::Row(point)) if lists_exponents => match self.exponents_at(&point, leaders) {
                        Ok(exponents) => listing = Some((point, exponents)),
                        Err(stop) => return Some(PassedOver::of(stop).map(Visit::PassedOver)),
                    },
                    Ok(Visit::Row(point)) => return Some(Ok(Visit::Row((point, None)))),
                    Ok(Visit::PassedOver(rows)) => return Some(Ok(Visit::PassedOver(rows))),
                    Err(stop) => return Some(PassedOver::of(stop).map(Visit::PassedOver)),
                }
            }
        })
    }
}

/// Drops the values of n at which a family has no member, and counts them as passed over.
fn pass_over_missing_members(family: &'static Family, values: &mut Members<i64>) {
    let listed = count_members(&values.progressions);
    let has_member = |n: i64| family.admits(n.unsigned_abs());
    values.progressions = values.progressions.iter().filter_map(|range| range.restricted(has_member)).collect();
    let rows = listed.saturating_sub(count_members(&values.progressions));
    if rows > 0 {
        values.passed_over.push(PassedOver { gap: Gap::NoMember(family), rows });
    }
}
