//! What can be told of a sweep before it runs, from a sample of its rows.

use std::ops::RangeInclusive;

use anyhow::Result;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::axes::Point;
use super::expression::SharedFactor;
use super::passed_over::PassedOver;
use super::query_set::{Exponents, QuerySet};
use super::range::Progression;
use super::template::Kind;
use super::written_query::WrittenQuery;

/// How many members of a range stand for it where a sweep's size is estimated.
const SAMPLES_OF_A_RANGE: usize = 33;

/// About the most points that are sampled in all.
const MAX_SAMPLES: usize = 4096;

/// About how many rows `all` gives, from the number of cosets.
pub type ShareOfAll<'a> = &'a dyn Fn(f64) -> f64;

/// What can be told of a sweep beforehand. A member listed twice counts twice.
#[derive(Default)]
pub struct Survey {
    pub rows: f64,
    /// The sum of the rows' n.
    pub all_n: f64,
    /// The sampled points, each with its n, in order of n. The least and the greatest n decide most limits.
    samples: Vec<(u64, Point)>,
    /// As wide, when it is written, as any value of a letter other than n.
    pub widest_value: u64,
    /// The length of the longest listed exponent, in bits.
    pub listed_bits: u64,
}

impl Survey {
    pub fn max_n(&self) -> u64 {
        self.samples.last().map_or(0, |(n, _)| *n)
    }
}

impl QuerySet {
    /// About how many exponents there are at a point, and the length of the longest.
    fn exponent_count(&self, point: &Point, share_of_all: ShareOfAll) -> Result<(f64, u64)> {
        Ok(match &self.exponents {
            Exponents::One => (1.0, 0),
            Exponents::All => {
                let (p, n) = self.field(point)?;
                let size = p.to_f64().unwrap_or(f64::MAX).powi(n.min(2000) as i32).min(1e300);
                (share_of_all(size / n as f64), u64::from((size as u64).ilog2()))
            }
            Exponents::Listed(selection) => {
                self.listed(selection, point)?.progressions.iter().fold((0.0, 0), |(count, bits), range| {
                    (
                        count + range.count().to_f64().unwrap_or(1e300).min(1e300),
                        bits.max(range.first.bits()).max(range.last.bits()),
                    )
                })
            }
        })
    }

    /// Rows with about the least and the greatest n, if the samples lead to any.
    pub fn extreme_rows(&self, survey: &Survey) -> Result<[Option<WrittenQuery>; 2]> {
        let points = || survey.samples.iter().map(|(_, point)| point);
        let outermost = || points().filter_map(|point| Some(point.first()?.1));
        let span = outermost().min().unwrap_or(0)..=outermost().max().unwrap_or(0);
        Ok([self.first_row(points(), 1, &span)?, self.first_row(points().rev(), -1, &span)?])
    }

    /// The first that is a row, among a few of the points and their neighbours in one direction along the
    /// outermost axis, within its `span`.
    fn first_row<'a>(
        &self,
        points: impl Iterator<Item = &'a Point>,
        direction: i64,
        span: &RangeInclusive<i64>,
    ) -> Result<Option<WrittenQuery>> {
        let listed = matches!(self.template.kind, Kind::Listed).then(|| BigInt::from(1));
        for point in points.take(2 * SAMPLES_OF_A_RANGE) {
            match self.template.query_at(point, listed.clone()) {
                Err(error) if PassedOver::of(&error).is_some() || error.is::<SharedFactor>() => {}
                outcome => return outcome.map(Some),
            }
            let mut neighbour = point.clone();
            for _ in 1..16 {
                neighbour.iter_mut().take(1).for_each(|(_, outermost)| *outermost += direction);
                if neighbour.first().is_some_and(|(_, outermost)| span.contains(outermost))
                    && let Ok(posed) = self.template.query_at(&neighbour, listed.clone())
                {
                    return Ok(Some(posed));
                }
            }
        }
        Ok(None)
    }

    pub fn survey(&self, share_of_all: ShareOfAll) -> Result<Survey> {
        let mut survey = Survey::default();
        let mut visit = |point: &Point, share: f64| match point.len() == self.axes.len() {
            true => self.sample_point(&mut survey, point, share, share_of_all),
            // An empty range is visited too, so it counts toward the limit on rows.
            false => {
                survey.rows += share;
                Ok(())
            }
        };
        self.sample_axes(&mut visit, &mut Point::new(), 1.0, MAX_SAMPLES)?;
        survey.samples.sort_by_key(|(n, _)| *n);
        Ok(survey)
    }

    /// Visits up to `most` of the points that start with `outer`, which itself stands for `share` values. Where the next
    /// range is empty, it visits `outer` itself.
    fn sample_axes(
        &self,
        visit: &mut impl FnMut(&Point, f64) -> Result<()>,
        outer: &mut Point,
        share: f64,
        most: usize,
    ) -> Result<()> {
        let Some(axis) = self.axes.get(outer.len()) else { return visit(outer, share) };
        let samples = samples(&self.axis(outer)?.progressions, most);
        if samples.is_empty() {
            return visit(outer, share);
        }
        for &(value, inner_share) in &samples {
            outer.push((axis.letter, value));
            self.sample_axes(visit, outer, share * inner_share, most / samples.len())?;
            outer.pop();
        }
        Ok(())
    }

    fn sample_point(&self, survey: &mut Survey, point: &Point, share: f64, share_of_all: ShareOfAll) -> Result<()> {
        let scope = self.template.scope(point);
        let (n, (exponents, bits)) =
            match self.template.n(scope).and_then(|n| Ok((n, self.exponent_count(point, share_of_all)?))) {
                Err(error) if PassedOver::of(&error).is_some() => {
                    survey.rows += share;
                    return Ok(());
                }
                outcome => outcome?,
            };
        survey.rows += share * exponents;
        survey.all_n += share * exponents * n as f64;
        survey.listed_bits = survey.listed_bits.max(bits);
        // An error in r belongs to its row, and is reported there.
        let r = self.template.parameter(scope).ok().flatten();
        let own = point.iter().filter(|(letter, _)| *letter != 'n').map(|&(_, value)| value).chain(r);
        // A further digit leaves room for a minus sign.
        let widest = own.map(|value| value.unsigned_abs() * if value < 0 { 10 } else { 1 }).max();
        survey.widest_value = survey.widest_value.max(widest.unwrap_or(n));
        survey.samples.push((n, point.clone()));
        Ok(())
    }
}

/// Up to `most` evenly spaced members, with the ends, and how many each stands for.
fn samples(progressions: &[Progression<i64>], most: usize) -> Vec<(i64, f64)> {
    let of_each = (SAMPLES_OF_A_RANGE / progressions.len().max(1)).max(2) as i64;
    let mut samples = Vec::new();
    for progression in progressions {
        let share = progression.count() as f64 / progression.count().min(of_each) as f64;
        let places = evenly_spaced(progression.count(), of_each);
        samples.extend(places.map(|place| (progression.first + place * progression.step, share)));
    }
    if samples.len() <= most {
        return samples;
    }
    samples.sort_by_key(|&(value, _)| value);
    let share = samples.iter().map(|(_, share)| share).sum::<f64>() / most as f64;
    evenly_spaced(samples.len() as i64, most as i64).map(|place| (samples[place as usize].0, share)).collect()
}

/// Up to `most` of the places below `count`. The last is among them, and so is the first unless `most` is 1.
fn evenly_spaced(count: i64, most: i64) -> impl Iterator<Item = i64> {
    let taken = count.min(most);
    let distance = move |steps: i64| i128::from(steps) * i128::from(count - 1) / i128::from((taken - 1).max(1));
    (0..taken).rev().map(move |steps| count - 1 - distance(steps) as i64)
}
