//! The rows of a sweep, in order: a loop for each axis, and a last one for the exponents if there are several.

use std::iter::{from_fn, once};

use num_bigint::{BigInt, BigUint};
use num_traits::{Pow, ToPrimitive};

use super::Sweep;
use super::passed_over::PassedOver;
use super::range::{Members, Progression, count_members, evaluate, members};
use crate::cli::meaning::{Axis, Coordinate, MAX_COUNT, Point, Subject, known_primes, odd_prime};
use crate::cli::syntax::{FieldPart, Item, Selection, Slot, Sum};
use crate::cli::terminal::{Context, Gap, Reason, Remark, Result, Stop};
use crate::form::family::Family;
use crate::system::{MAX_BIGINT_BITS, product_peak, require_memory};

/// One row of a sweep, and any after it that differ only by even steps of the innermost axis. A sweep is handed out
/// in such ranges, so that a quick row does not pay for the walk through the axes.
pub struct RowRange {
    pub point: Point,
    /// The exponent, if the sweep runs through several. The range then has one row.
    pub listed: Option<Box<BigInt>>,
    step: i64,
    /// The number of rows, from the one at `point` on.
    len: u64,
}

impl RowRange {
    fn of_one(point: Point, listed: Option<Box<BigInt>>) -> Self {
        Self { point, listed, step: 0, len: 1 }
    }

    pub fn len(&self) -> u64 {
        self.len
    }

    /// The row at `point` alone.
    pub fn first_row(&self) -> Self {
        Self::of_one(self.point.clone(), self.listed.clone())
    }

    /// Moves on to the next row, or returns false if there is none.
    #[inline]
    pub fn advance(&mut self) -> bool {
        let (2.., Some(Coordinate::Count(innermost))) = (self.len, self.point.last_mut()) else { return false };
        *innermost += self.step;
        self.len -= 1;
        true
    }
}

/// What a sweep comes to next.
pub enum Visit {
    Rows(RowRange),
    PassedOver(PassedOver),
    Remark(Remark),
    /// A point whose exponents cannot be listed, since its own values are at fault.
    Refused(RowRange, Stop),
}

/// A function from p and n to the exponents that `all` stands for, which are *leaders*: the least members of their
/// cyclotomic cosets. The caller supplies it, since it may be a search.
pub type Leaders<'a> = &'a dyn Fn(u64, u64) -> Result<Box<dyn Iterator<Item = u64>>>;

type Visits<'a> = Box<dyn Iterator<Item = Result<Visit>> + 'a>;

/// Goes through the rows of a sweep, or through the points of its outer axes.
#[derive(Clone, Copy)]
struct Walk<'a> {
    sweep: &'a Sweep,
    /// The number of axes to go through.
    depth: usize,
    /// `None` if there is one exponent, or if the exponents are not wanted.
    leaders: Option<Leaders<'a>>,
    /// The most rows in one range.
    max_rows: i64,
}

impl<'a> Walk<'a> {
    /// Everything whose point starts with `outer`.
    fn below(self, outer: Point) -> Visits<'a> {
        let visits = match self.leaders {
            _ if outer.len() < self.depth => self.along_next_axis(outer),
            Some(leaders) => self.sweep.rows_at(outer.clone(), leaders).or_else(|stop| match stop.reason() {
                Reason::BadValues => Ok(Box::new(once(Ok(Visit::Refused(RowRange::of_one(outer, None), stop))))),
                _ => Err(stop),
            }),
            None => return Box::new(once(Ok(Visit::Rows(RowRange::of_one(outer, None))))),
        };
        visits.unwrap_or_else(|stop| Box::new(once(PassedOver::of(stop).map(Visit::PassedOver))))
    }

    fn along_next_axis(self, outer: Point) -> Result<Visits<'a>> {
        let axis = &self.sweep.letters.axes()[outer.len()];
        let Members { progressions, passed_over } = self.sweep.counts_of_next_axis(&outer)?;
        let passed_over = passed_over.into_iter().map(|rows| Ok(Visit::PassedOver(rows)));
        let mut counts = members(progressions);
        let is_innermost = outer.len() + 1 == self.depth && self.leaders.is_none();
        let with = move |coordinate| outer.iter().copied().chain([coordinate]).collect::<Point>();
        if is_innermost && !self.sweep.is_of_field(axis) {
            let ranges = from_fn(move || counts.next_progression(self.max_rows)).map(move |range| {
                let point = with(Coordinate::Count(range.first));
                Ok(Visit::Rows(RowRange { point, listed: None, step: range.step, len: range.count() as u64 }))
            });
            return Ok(Box::new(passed_over.chain(ranges)));
        }
        let counts = counts.filter(move |&count| self.sweep.takes(axis, count)).map(Coordinate::Count);
        let coordinates = counts.chain((0..axis.long_primes.len()).map(Coordinate::LongPrime));
        Ok(Box::new(passed_over.chain(coordinates.flat_map(move |coordinate| self.below(with(coordinate))))))
    }
}

impl Sweep {
    /// Every row, in order of the points and then of the exponents, in ranges of up to `max_rows`. An error ends the sweep.
    pub fn rows<'a>(&'a self, leaders: Leaders<'a>, max_rows: u64) -> Visits<'a> {
        let leaders = self.subject.is_many().then_some(leaders);
        Walk { sweep: self, depth: self.letters.axes().len(), leaders, max_rows: max_rows as i64 }.below(Point::new())
    }

    /// The only point of a single query.
    pub fn only_point(&self) -> Result<Point> {
        let mut point = Point::new();
        for _ in self.letters.axes() {
            let only = self.counts_of_next_axis(&point)?.progressions.pop().context("there is no query")?;
            point.push(Coordinate::Count(only.first));
        }
        Ok(point)
    }

    /// Whether a letter has a value that passes `test` at any point of the sweep. It is taken to have one if its value
    /// depends on more points than can be tried in a moment.
    pub fn may_have_value(&self, slot: Slot, test: impl Fn(&Sum) -> bool) -> bool {
        const MAX_TRIED: usize = 1 << 20;
        let value_at = |point: &Point| self.scope(point).value(self.letters.mention(slot))?.whole();
        let walk = Walk { sweep: self, depth: self.letters[slot].axes_needed, leaders: None, max_rows: 1 };
        walk.below(Point::new()).enumerate().any(|(tried, visit)| match visit {
            _ if tried == MAX_TRIED => true,
            Ok(Visit::Rows(row)) => value_at(&row.point).is_ok_and(|value| test(&value)),
            _ => false,
        })
    }

    /// The least value that a letter may have.
    fn least(&self, slot: Slot) -> i64 {
        let roles = self.letters.roles();
        match &self.parameter {
            _ if slot == roles.degree => self.modulus.least_n(),
            Some(parameter) if Some(slot) == roles.parameter => parameter.min(),
            _ => -MAX_COUNT,
        }
    }

    /// Whether the axis gives the field by itself, as p or as q.
    fn is_of_field(&self, axis: &Axis) -> bool {
        let roles = self.letters.roles();
        axis.slot == roles.characteristic || Some(axis.slot) == roles.field_size
    }

    /// Whether a member of one of the ranges is a value of the axis. A range of characteristics holds only its primes,
    /// and a range of sizes only the powers of primes.
    pub(super) fn takes(&self, axis: &Axis, member: i64) -> bool {
        let Ok(member) = u64::try_from(member) else { return !self.is_of_field(axis) };
        if axis.slot == self.letters.roles().characteristic {
            return member == 2 || matches!(known_primes::test(member.into()), Ok(Some(_)));
        }
        !self.is_of_field(axis) || matches!(known_primes::as_prime_power(member.into()), Ok(Some(_)))
    }

    /// The ranges of the first axis that `outer` lacks, given the values that `outer` has for the axes before it.
    pub(super) fn counts_of_next_axis(&self, outer: &[Coordinate]) -> Result<Members<i64>> {
        let axis @ Axis { slot, counts, long_primes } = &self.letters.axes()[outer.len()];
        let (scope, roles) = (self.scope(outer), self.letters.roles());
        // A member of a range or a list that is too small is the fault of its own row.
        let is_one_number = matches!(counts.items(), [Item::Single(only)] if !only.has_letters());
        let least = if is_one_number { self.least(*slot) } else { -MAX_COUNT };
        let mut values = evaluate(counts, scope, |end| scope.count(end, least))?;
        // A range holds only the values that give a field, but one that is listed by itself must give one.
        let mut singles = counts.items().iter().filter_map(Item::as_single);
        if *slot == roles.characteristic {
            singles.chain(long_primes).try_for_each(|p| odd_prime(p, scope).map(drop))?;
        } else if Some(*slot) == roles.field_size {
            singles.try_for_each(|q| scope.short_whole(&q.clone().part_of_field(FieldPart::Prime)).map(drop))?;
        }
        if self.is_of_field(axis) {
            values.progressions = values.progressions.iter().flat_map(Progression::parts_with_prime_powers).collect();
        }
        // The n at which a family has no member are counted without being visited, since there could be 10^18 of them.
        let has_free_r = self.subject.is_family_with_r() && roles.parameter.is_some();
        if let Some(family) = self.subject.family()
            && *slot == roles.degree
            && !self.is_single()
            && !has_free_r
        {
            pass_over_missing_members(family, &mut values);
        }
        Ok(values)
    }

    /// Evaluates a range or list of exponents at one point.
    pub(super) fn listed_exponents(
        &self,
        selection: &Selection,
        point: &Point,
        remarks: &mut Vec<Remark>,
    ) -> Result<Members<BigInt>> {
        let scope = self.scope(point);
        let modulus = self.modulus.at(scope)?;
        evaluate(selection, scope, |item| {
            // A fraction of plain numbers is listed for its own sake, so it is not passed over.
            let value = if item.has_letters() {
                self.resolve(scope.ratio(item)?, item, &modulus, remarks)?
            } else {
                modulus.evaluate(item, scope, remarks)?
            };
            let value = value.to_bigint(MAX_BIGINT_BITS)?;
            let value = value.context("an exponent of a range or list is limited to 2^25 bits")?;
            // A sweep holds several copies, and names a refused row by its exponent in decimal.
            require_memory(product_peak(value.bits()))?;
            Ok(value)
        })
    }

    /// The characteristic p and the degree n of the field at one point.
    pub(super) fn p_and_n(&self, point: &Point) -> Result<(BigUint, u64)> {
        let scope = self.scope(point);
        let p = self.modulus.prime(scope)?.map_or(2_u32.into(), |prime| prime.value().clone());
        Ok((p, self.modulus.n(scope)?))
    }

    /// The rows at one point, for a sweep over a range or a list of exponents, or over `all`.
    fn rows_at(&self, point: Point, leaders: Leaders) -> Result<Visits<'static>> {
        let row = |point: &Point, listed| Ok(Visit::Rows(RowRange::of_one(point.clone(), Some(Box::new(listed)))));
        if let Subject::Listed(selection) = &self.subject {
            let mut remarks = Vec::new();
            let Members { progressions, passed_over } = self.listed_exponents(selection, &point, &mut remarks)?;
            let notes = remarks.into_iter().map(Visit::Remark).chain(passed_over.into_iter().map(Visit::PassedOver));
            return Ok(Box::new(notes.map(Ok).chain(members(progressions).map(move |listed| row(&point, listed)))));
        }
        let (p, n) = self.p_and_n(&point)?;
        let fits = n <= 64 && Pow::pow(&p, n).bits() < 64;
        let p = p.to_u64().filter(|_| fits).context("the field is too large for all")?;
        Ok(Box::new(leaders(p, n)?.map(move |leader| row(&point, leader.into()))))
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
