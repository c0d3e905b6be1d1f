//! The proof for a small exponent l in odd characteristic, in a time that does not grow with n past one period.
//!
//! The inverse is (κ (p^n - 1) + 1)/l for some κ below l. With l as the only term, the add-with-carry equations are the
//! steps of the long division of κ by l: `p c_i = l a_i + c_(i-1) - [i = 0]`, from c_(n-1) = κ down. They close up
//! exactly when the last remainder is κ - 1. Once a remainder comes back, so do the digits after it.

use num_traits::ToPrimitive;

use super::gate::Provable;
use super::violation::{Violation, require};
use crate::number::OddExponent;

/// The remainders enter their cycle after at most this many steps, since l is below 2^32 and so holds p fewer times.
const MAX_STEPS_BEFORE_PERIOD: u64 = 32;

/// The κ of a proposed inverse, where p and l are below 2^32.
pub(crate) struct OddQuotient {
    pub(crate) kappa: u32,
}

/// What the check has counted.
#[derive(Clone, Copy, Default)]
pub(crate) struct OddCounts {
    /// The number of equations that were worked out. Each of the others repeats one of them.
    pub(crate) evaluated: u64,
    /// The number of digits that are not 0.
    pub(crate) weight: u64,
    /// The sum of the digits. It is below n p, and n is at most 2^25 in odd characteristic.
    pub(crate) degree: u64,
}

/// The long division of a number below l by l, in base p.
struct Division {
    p: u64,
    l: u64,
    remainder: u64,
}

impl Division {
    /// Takes `most` steps, or stops earlier at a step that gives the remainder `until`.
    fn run(&mut self, most: u64, until: Option<u64>) -> OddCounts {
        let mut counts = OddCounts::default();
        while counts.evaluated < most {
            let digit = self.remainder * self.p / self.l;
            self.remainder = self.remainder * self.p % self.l;
            counts.evaluated += 1;
            counts.weight += u64::from(digit != 0);
            counts.degree += digit;
            if Some(self.remainder) == until {
                break;
            }
        }
        counts
    }
}

impl Provable for OddQuotient {
    type Subject = OddExponent;
    type Proof = OddCounts;

    fn check(&self, OddExponent { prime, n, given, .. }: &OddExponent) -> Result<OddCounts, Violation> {
        let (Some(p), Some(l)) = (prime.value().to_u32(), given.to_u32()) else { return Err(Violation::Exponent) };
        require((1..l).contains(&self.kappa) && *n > MAX_STEPS_BEFORE_PERIOD, Violation::Exponent)?;
        let mut division = Division { p: p.into(), l: l.into(), remainder: self.kappa.into() };
        let head = division.run(MAX_STEPS_BEFORE_PERIOD, None);
        let left = n - head.evaluated;
        // This is one period, or else all the steps that are left.
        let period = division.run(left, Some(division.remainder));
        let periods = left / period.evaluated;
        let tail = division.run(left % period.evaluated, None);
        require(division.remainder + 1 == u64::from(self.kappa), Violation::Equation(0, 0))?;
        Ok(OddCounts {
            evaluated: head.evaluated + period.evaluated + tail.evaluated,
            weight: head.weight + periods * period.weight + tail.weight,
            degree: head.degree + periods * period.degree + tail.degree,
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;
    use crate::number::Prime;
    use crate::query::testing::seeded;
    use crate::query::{AnyQuery, odd};

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn counts_what_the_written_digits_show(
            p in select(&[3_u32, 5, 7, 65_537, u32::MAX - 4][..]),
            l in prop_oneof![2..100_u32, any::<u32>(), (1..20_u32).prop_map(|k| 3_u32.pow(k))],
            n in 257..400_u64,
        ) {
            let query = odd::Query::new(&l.into(), Prime::new(p.into()).unwrap(), n).unwrap();
            let counted = AnyQuery::from(query.clone());
            let counted = counted.solve(None).unwrap().inverse.ok().map(|inverse| (inverse.weight(), inverse.degree()));
            let written = query.invert().ok().map(|inverse| (inverse.digits().weight(), inverse.digits().degree()));
            prop_assert_eq!(counted, written);
        }
    }

    #[test]
    fn only_the_right_kappa_passes() {
        for (l, n) in [(5, 301), (63, 41), (11, 40), (23, 1000)] {
            let exponent = OddExponent::new(l.into(), Prime::new(3_u32.into()).unwrap(), n);
            for kappa in 0..=l {
                let is_right = kappa < l && (exponent.modulus() * kappa + 1_u32) % l == 0_u32.into();
                assert_eq!(OddQuotient { kappa }.check(&exponent).is_ok(), is_right, "{l} {n} {kappa}");
            }
        }
    }
}
