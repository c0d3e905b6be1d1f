//! What can be told of a sweep before it runs, from a sample of its rows.

use anyhow::Result;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::expression::Remainder;
use super::range::Progression;
use super::request::{Exponents, ORIGIN, Point, Request};
use super::template::{Kind, Posed};

/// How many members of a range stand for it where a sweep's size is estimated.
const SAMPLES: u64 = 33;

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
