//! Estimates the size of a sweep before it runs, from a sample of its points.
//!
//! The estimate lets a sweep refuse at once what is past a limit, align its columns and report its progress. Each axis
//! is sampled at evenly spaced values, and each sample has a *weight*: the number of values, or points, that it stands
//! for.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::Sweep;
use super::query::Detail;
use super::range::Progression;
use super::written_query::WrittenQuery;
use crate::cli::meaning::{Axis, Coordinate, Point, Subject};
use crate::cli::terminal::{Reason, Result, Stop};

/// The most samples that are taken of one range.
const SAMPLES_OF_A_RANGE: usize = 33;

/// About the most points that are sampled in all.
const MAX_SAMPLES: usize = 4096;

/// How far down from a sample a prime is looked for. No gap between primes up to 10^18 is longer.
const MAX_PRIME_GAP: usize = 1500;

/// Counts are cut off here, near the top of an `f64`. That is far past the limit on rows.
const HUGE: f64 = 1e300;

/// A function from the number of cyclotomic cosets to about how many rows `all` gives. A search keeps only a few.
pub type RowsOfAll<'a> = &'a dyn Fn(f64) -> f64;

/// Estimates of the size of a sweep. A value that is listed twice counts twice.
#[derive(Default)]
pub struct Survey {
    /// The number of rows, including those that will be passed over.
    pub rows: f64,
    /// The sum of n over all rows.
    pub sum_of_n: f64,
    /// The sampled points, each with its n, in order of n.
    samples: Vec<(u64, Point)>,
    /// Why the first sampled point with no field has none.
    first_fault: Option<Stop>,
    /// A number whose decimal text is as wide as any sampled value of a letter other than n. With no such letter, it is
    /// n.
    pub widest_value: u64,
    /// The length of the longest listed exponent, in bits.
    pub listed_bits: u64,
}

impl Survey {
    /// The greatest n that was sampled, or 0 if there is none.
    pub fn max_n(&self) -> u64 {
        self.samples.last().map_or(0, |(n, _)| *n)
    }
}

impl Sweep {
    /// About how many exponents there are at a point, and the length in bits of the longest one that the sweep lists.
    fn exponent_count(&self, point: &Point, rows_of_all: RowsOfAll) -> Result<(f64, u64)> {
        Ok(match self.subject() {
            Subject::Named(_) | Subject::Power(_) => (1.0, 0),
            Subject::All => {
                let (p, n) = self.p_and_n(point)?;
                let size = p.to_f64().unwrap_or(f64::MAX).powi(n.min(2000) as i32).min(HUGE);
                (rows_of_all(size / n as f64), u64::from((size as u64).ilog2()))
            }
            Subject::Listed(selection) => {
                let mut count = 0.0;
                let mut bits = 0;
                for range in &self.listed_exponents(selection, point, &mut Vec::new())?.progressions {
                    count += range.count().to_f64().unwrap_or(HUGE).min(HUGE);
                    bits = bits.max(range.first.bits()).max(range.last.bits());
                }
                (count, bits)
            }
        })
    }

    /// A few queries of the sweep, from about the greatest n down to about the least.
    pub fn sampled_queries<'a>(&'a self, survey: &'a Survey) -> impl Iterator<Item = Result<WrittenQuery>> + 'a {
        let points = || survey.samples.iter().rev().map(|(_, point)| point);
        let least = points().filter_map(outermost_count).min().unwrap_or(0);
        // The first samples are taken in a row, since the greatest n decides most limits.
        let spread = points().skip(2 * SAMPLES_OF_A_RANGE).step_by(MAX_SAMPLES / SAMPLES_OF_A_RANGE);
        points().take(2 * SAMPLES_OF_A_RANGE).chain(spread).filter_map(move |point| self.query_near(point, least))
    }

    /// The query at a point, or else near it.
    ///
    /// All samples may be passed over, as when n must be odd and they are all even. So this then tries the point's 15
    /// neighbours down the outermost axis, as far as they are not below `least`.
    fn query_near(&self, point: &Point, least: i64) -> Option<Result<WrittenQuery>> {
        // Where the sweep lists the exponents, 1 stands in for them.
        let listed = self.subject.is_many().then(|| BigInt::from(1));
        match self.query_at(point, listed.as_ref(), Detail::Letters) {
            Err(stop) if stop.reason().is_of_one_row() => {}
            // A characteristic that cannot be worked out says nothing of the other rows either.
            Err(_) if self.modulus.prime(self.scope(point)).is_err() => {}
            outcome => return Some(outcome),
        }
        let mut neighbour = point.clone();
        let mut neighbours = (least..outermost_count(point)?).rev().take(15);
        neighbours.find_map(|value| {
            neighbour[0] = Coordinate::Count(value);
            self.query_at(&neighbour, listed.as_ref(), Detail::Letters).ok().map(Ok)
        })
    }

    /// Estimates the size of the sweep.
    pub fn survey(&self, rows_of_all: RowsOfAll) -> Result<Survey> {
        let mut survey = Survey::default();
        let mut visit = |point: &Point, weight: f64| {
            if point.len() == self.letters.axes().len() {
                return self.sample_point(&mut survey, point, weight, rows_of_all);
            }
            // The next range is empty. The sweep spends time on that too, so it counts toward the limit on rows.
            survey.rows += weight;
            Ok(())
        };
        self.sample_axes(&mut visit, &mut Point::new(), 1.0, MAX_SAMPLES)?;
        survey.samples.sort_by_key(|&(n, _)| n);
        match survey.first_fault.take() {
            // If no sample has a field, the words are at fault, and not some of their values.
            Some(fault) if survey.samples.is_empty() => Err(fault),
            _ => Ok(survey),
        }
    }

    /// Calls `visit` on up to `most` of the points that start with `outer`, each with its weight. `weight` is that of
    /// `outer`. Where the next range is empty, it visits `outer` itself.
    fn sample_axes(
        &self,
        visit: &mut impl FnMut(&Point, f64) -> Result<()>,
        outer: &mut Point,
        weight: f64,
        most: usize,
    ) -> Result<()> {
        let Some(axis) = self.letters.axes().get(outer.len()) else { return visit(outer, weight) };
        let samples = self.samples(axis, &self.counts_of_next_axis(outer)?.progressions, most);
        if samples.is_empty() {
            return visit(outer, weight);
        }
        for &(value, inner_weight) in &samples {
            if matches!(value, Coordinate::Count(count) if !self.takes(axis, count)) {
                visit(outer, weight * inner_weight)?;
                continue;
            }
            outer.push(value);
            self.sample_axes(visit, outer, weight * inner_weight, most / samples.len())?;
            outer.pop();
        }
        Ok(())
    }

    /// Adds to the survey the rows of one point, which stands for `weight` points.
    fn sample_point(&self, survey: &mut Survey, point: &Point, weight: f64, rows_of_all: RowsOfAll) -> Result<()> {
        let scope = self.scope(point);
        let sizes = self.modulus.n(scope).and_then(|n| Ok((n, self.exponent_count(point, rows_of_all)?)));
        let (n, (exponents, bits)) = match sizes {
            Err(stop) if stop.reason().is_of_one_row() => {
                survey.rows += weight;
                if stop.reason() == Reason::BadValues {
                    survey.first_fault.get_or_insert(stop);
                }
                return Ok(());
            }
            sizes => sizes?,
        };
        survey.rows += weight * exponents;
        survey.sum_of_n += weight * exponents * n as f64;
        survey.listed_bits = survey.listed_bits.max(bits);
        // An error in r belongs to its row, and is reported there.
        let r = self.parameter(scope).ok().flatten();
        let roles = self.letters.roles();
        let own = self.letters.axes().iter().zip(point).filter_map(|(axis, &value)| match value {
            Coordinate::Count(count) if axis.slot != roles.degree && axis.slot != roles.characteristic => Some(count),
            _ => None,
        });
        // A further digit leaves room for a minus sign.
        let widest = own.chain(r).map(|value| value.unsigned_abs() * if value < 0 { 10 } else { 1 }).max();
        survey.widest_value = survey.widest_value.max(widest.unwrap_or(n));
        survey.samples.push((n, point.clone()));
        Ok(())
    }

    /// Up to `most` evenly spaced values of an axis, each with its weight. The ends are among them. Where
    /// the axis does not take a member, one a little below stands in for it, if there is one.
    fn samples(&self, axis: &Axis, progressions: &[Progression<i64>], most: usize) -> Vec<(Coordinate, f64)> {
        let per_range = (SAMPLES_OF_A_RANGE / progressions.len().max(1)).max(2) as i64;
        let mut samples = Vec::new();
        for progression in progressions {
            let weight = progression.count() as f64 / progression.count().min(per_range) as f64;
            let places = evenly_spaced(progression.count(), per_range);
            let member = |place| progression.first + place * progression.step;
            let taken_near =
                |place: i64| (0..=place).rev().take(MAX_PRIME_GAP).map(member).find(|&near| self.takes(axis, near));
            samples.extend(places.map(|place| (Coordinate::Count(taken_near(place).unwrap_or(member(place))), weight)));
        }
        samples.extend((0..axis.long_primes.len()).map(|index| (Coordinate::LongPrime(index), 1.0)));
        if samples.len() <= most {
            return samples;
        }
        // There are too many, so thin them out, and divide the whole weight evenly among the rest.
        samples.sort_by_key(|&(value, _)| value);
        let weight = samples.iter().map(|(_, weight)| weight).sum::<f64>() / most as f64;
        evenly_spaced(samples.len() as i64, most as i64).map(|place| (samples[place as usize].0, weight)).collect()
    }
}

fn outermost_count(point: &Point) -> Option<i64> {
    if let Some(&Coordinate::Count(count)) = point.first() { Some(count) } else { None }
}

/// Up to `most` evenly spaced indices below `count`, ascending. The last index is among them, and so is 0 unless `most`
/// is 1.
fn evenly_spaced(count: i64, most: i64) -> impl Iterator<Item = i64> {
    let taken = count.min(most);
    let distance = move |steps: i64| i128::from(steps) * i128::from(count - 1) / i128::from((taken - 1).max(1));
    (0..taken).rev().map(move |steps| count - 1 - distance(steps) as i64)
}
