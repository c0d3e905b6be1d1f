//! The rows of a sweep, in the order of an odometer: a wheel for each axis, and a last one for the exponents if there are
//! several.

use num_bigint::{BigInt, BigUint};
use num_traits::{Pow, ToPrimitive};

use super::Sweep;
use super::passed_over::PassedOver;
use super::range::{Members, count_members, evaluate, members};
use crate::cli::meaning::{Axis, Coordinate, MAX_COUNT, Point, Subject, known_primes, odd_prime};
use crate::cli::syntax::{Expression, Item, Selection, Slot, Sum};
use crate::cli::terminal::{Context, Gap, Remark, Result};
use crate::form::family::Family;
use crate::system::{MAX_BIGINT_BITS, product_peak, require_memory};

/// The values that make one row of a sweep.
pub struct SweptRow {
    pub point: Point,
    /// The exponent, if the sweep runs through several.
    pub listed: Option<Box<BigInt>>,
}

/// What a sweep comes to next.
pub enum Visit {
    Row(SweptRow),
    PassedOver(PassedOver),
    Remark(Remark),
}

/// A function from p and n to the exponents that `all` stands for, which are *leaders*: the least members of their
/// cyclotomic cosets. The caller supplies it, since it may be a search.
pub type Leaders<'a> = &'a dyn Fn(u64, u64) -> Result<Box<dyn Iterator<Item = u64>>>;

/// Goes through the rows of a sweep, or through the points of its outer axes. An error ends it.
pub struct Odometer<'a> {
    sweep: &'a Sweep,
    /// The number of axes to go through.
    depth: usize,
    /// `None` if the exponents are not wanted.
    leaders: Option<Leaders<'a>>,
    point: Point,
    /// For each axis that has been entered, the values that are still to come.
    wheels: Vec<Box<dyn Iterator<Item = Coordinate> + 'a>>,
    /// What is to be given out before the next wheel turns.
    pending: Option<Box<dyn Iterator<Item = Visit>>>,
    /// Whether the last wheel has just turned, so that `point` has not been visited yet.
    is_new: bool,
}

impl Odometer<'_> {
    /// Starts the wheel of the next axis, or else that of the exponents.
    fn enter(&mut self) -> Result<()> {
        let sweep = self.sweep;
        if let (true, Some(leaders)) = (self.point.len() == self.depth, self.leaders) {
            self.pending = Some(sweep.rows_at(self.point.clone(), leaders)?);
            return Ok(());
        }
        let axis = &sweep.letters.axes()[self.point.len()];
        let Members { progressions, passed_over } = sweep.counts_of_next_axis(&self.point)?;
        let counts = members(progressions).filter(|&count| sweep.takes(axis, count)).map(Coordinate::Count);
        self.wheels.push(Box::new(counts.chain((0..axis.long_primes.len()).map(Coordinate::LongPrime))));
        self.pending = Some(Box::new(passed_over.into_iter().map(Visit::PassedOver)));
        Ok(())
    }
}

impl Iterator for Odometer<'_> {
    type Item = Result<Visit>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(pending) = &mut self.pending {
                match pending.next() {
                    Some(visit) => return Some(Ok(visit)),
                    None => self.pending = None,
                }
            }
            if std::mem::take(&mut self.is_new) {
                if self.point.len() == self.depth && self.leaders.is_none() {
                    return Some(Ok(Visit::Row(SweptRow { point: Point::from_slice(&self.point), listed: None })));
                }
                if let Err(stop) = self.enter() {
                    return Some(PassedOver::of(stop).map(Visit::PassedOver));
                }
                continue;
            }
            // Turn the last wheel, or drop it if it has run out. The sweep ends when no wheel is left.
            let level = self.wheels.len().checked_sub(1)?;
            self.point.truncate(level);
            match self.wheels[level].next() {
                Some(coordinate) => {
                    self.point.push(coordinate);
                    self.is_new = true;
                }
                None => drop(self.wheels.pop()),
            }
        }
    }
}

impl Sweep {
    fn odometer<'a>(&'a self, depth: usize, leaders: Option<Leaders<'a>>) -> Odometer<'a> {
        Odometer { sweep: self, depth, leaders, point: Point::new(), wheels: Vec::new(), pending: None, is_new: true }
    }

    /// Every row, in order of the points and then of the exponents.
    pub fn rows<'a>(&'a self, leaders: Leaders<'a>) -> Odometer<'a> {
        self.odometer(self.letters.axes().len(), self.subject.is_many().then_some(leaders))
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
    pub fn has_value(&self, slot: Slot, test: impl Fn(&Sum) -> bool) -> bool {
        const MAX_TRIED: usize = 1 << 20;
        let value_at = |point: &Point| self.scope(point).value(self.letters.mention(slot))?.whole();
        self.odometer(self.letters[slot].axes_needed, None).enumerate().any(|(tried, visit)| match visit {
            _ if tried == MAX_TRIED => true,
            Ok(Visit::Row(row)) => value_at(&row.point).is_ok_and(|value| test(&value)),
            _ => false,
        })
    }

    /// The least value that a letter may have.
    pub(super) fn least(&self, slot: Slot) -> i64 {
        let roles = self.letters.roles();
        match slot {
            _ if slot == roles.degree => self.modulus.least_n(),
            _ if Some(slot) == roles.parameter && self.subject.is_family_with_r() => 1,
            _ => -MAX_COUNT,
        }
    }

    /// Whether a member of one of the ranges is a value of the axis. A range of characteristics holds only its primes.
    #[inline]
    pub(super) fn takes(&self, axis: &Axis, member: i64) -> bool {
        let is_odd_prime = |member: u64| matches!(known_primes::test(member.into()), Ok(Some(_)));
        axis.slot != self.letters.roles().characteristic || member == 2 || member.try_into().is_ok_and(is_odd_prime)
    }

    /// The ranges of the first axis that `outer` lacks, given the values that `outer` has for the axes before it.
    pub(super) fn counts_of_next_axis(&self, outer: &[Coordinate]) -> Result<Members<i64>> {
        let Axis { slot, counts, long_primes } = &self.letters.axes()[outer.len()];
        let (scope, roles) = (self.scope(outer), self.letters.roles());
        // An end in letters may fall below the least value: `1..n-2` is empty at n = 2, and no error.
        let least = |end: &Expression| if end.has_letters() { -MAX_COUNT } else { self.least(*slot) };
        let mut values = evaluate(counts, scope, |end| scope.count(end, least(end)))?;
        if *slot == roles.characteristic {
            // A range holds only its primes, but a characteristic that is listed by itself must be one.
            let singles = counts.items().iter().filter_map(Item::as_single);
            singles.chain(long_primes).try_for_each(|p| odd_prime(p, scope).map(drop))?;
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
    fn rows_at(&self, point: Point, leaders: Leaders) -> Result<Box<dyn Iterator<Item = Visit>>> {
        let row = |point: &Point, listed| Visit::Row(SweptRow { point: point.clone(), listed: Some(Box::new(listed)) });
        if let Subject::Listed(selection) = &self.subject {
            let mut remarks = Vec::new();
            let Members { progressions, passed_over } = self.listed_exponents(selection, &point, &mut remarks)?;
            let notes = remarks.into_iter().map(Visit::Remark).chain(passed_over.into_iter().map(Visit::PassedOver));
            return Ok(Box::new(notes.chain(members(progressions).map(move |listed| row(&point, listed)))));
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
