//! Cyclotomic cosets: the cyclic shifts of a residue, and the known exponents among them.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::theorem::Theorem;
use crate::form::family::{self, Family};
use crate::number::euclid::{all_ones, rotate_up};
use crate::number::limits::require_bigint;
use crate::number::residue::{Residue, ShortestForm, runs_of_ones};
use crate::query::binary::Query;
use crate::query::error::Error;
use crate::query::inverse::Inverse;

/// No exponent of a named family has more runs of ones than this.
const MOST_RUNS: usize = 8;

/// A known exponent. It displays as `kasami:6` or `welch`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Class {
    /// Its family.
    pub family: &'static Family,
    /// Its r, at most n/2, if the family has one.
    pub r: Option<u64>,
    /// Its uniformity, where n and r meet the conditions of a table.
    pub theorem: Option<Theorem>,
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.family.name)?;
        self.r.map_or(Ok(()), |r| write!(f, ":{r}"))
    }
}

/// Where the least rotation of a cyclic sequence starts, in at most 3 `len` comparisons.
pub(crate) fn least_rotation(len: usize, compare: impl Fn(usize, usize) -> Ordering) -> usize {
    let wrapped = |index: usize| if index >= len { index - len } else { index };
    let (mut first, mut second, mut matched) = (0, 1, 0);
    while first < len && second < len && matched < len {
        // A start that loses after some equal entries takes the starts among those with it.
        match compare(wrapped(first + matched), wrapped(second + matched)) {
            Ordering::Equal => matched += 1,
            Ordering::Greater => (first, matched) = (first + matched + 1, 0),
            Ordering::Less => (second, matched) = (second + matched + 1, 0),
        }
        second += usize::from(first == second);
    }
    first.min(second)
}

/// The least member of the coset of `value`, and the h for which it is `value` · 2^h.
fn leader(value: &BigUint, n: u64) -> (BigUint, u64) {
    let mut words = value.to_u64_digits();
    words.resize(n.div_ceil(64) as usize, 0);
    let from_top = |index: usize| {
        let position = n as usize - 1 - index;
        words[position / 64] >> (position % 64) & 1
    };
    let shift = least_rotation(n as usize, |a, b| from_top(a).cmp(&from_top(b))) as u64;
    (rotate_up(value, shift, n), shift)
}

impl Residue {
    /// The least member of the cyclotomic coset, in time linear in n.
    ///
    /// # Errors
    /// [`Error::Limit`] if n is past the bigint limit, unless the residue is a shift of a short one.
    pub fn leader(&self) -> Result<BigUint, Error> {
        if let Err(too_long) = require_bigint(self.n()) {
            let ShortestForm { negative, magnitude, .. } = self.shortest_form();
            return if negative || 2 * magnitude.bits() > self.n() { Err(too_long) } else { magnitude.to_biguint() };
        }
        Ok(leader(&self.to_biguint()?, self.n()).0)
    }

    /// Every exponent of the paper's two tables that lies in the coset, whether or not the
    /// conditions for its uniformity hold. The time does not depend on n.
    pub fn classes(&self) -> Vec<Class> {
        if self.run_count() > MOST_RUNS {
            return Vec::new();
        }
        let lengths = |residue: &Self| residue.cyclic_runs().into_iter().map(|(_, len)| len).collect::<Vec<_>>();
        let own = lengths(self);
        let class_in = |&family: &&'static Family| {
            let r = (family.candidate_r)(self).filter(|&r| r <= self.n() / 2)?;
            let member = Query::new(family, self.n(), (r > 0).then_some(r)).ok()?;
            let twice_round = lengths(&member.exponent().reduced()).repeat(2);
            let is_shift = !own.is_empty() && twice_round.windows(own.len()).step_by(2).any(|runs| runs == own);
            is_shift.then(|| Class { family, r: member.r(), theorem: Theorem::about_member(&member) })
        };
        family::ALL.iter().filter_map(class_in).collect()
    }
}

impl Inverse<'_> {
    /// The least member of the cyclotomic coset, in time linear in n.
    ///
    /// # Errors
    /// [`Error::Limit`] if n is past the bigint limit.
    pub fn leader(&self) -> Result<BigUint, Error> {
        Ok(leader(&self.to_biguint()?, self.n()).0)
    }

    /// As [`Residue::classes`], found from the digits in time linear in n.
    ///
    /// # Errors
    /// [`Error::Limit`] if n is past the bigint limit.
    ///
    /// # Example
    /// ```
    /// let query = kinv::Query::new(&kinv::family::KASAMI, 15, Some(3))?;
    /// assert_eq!(query.invert()?.classes()?[0].to_string(), "kasami:6");
    /// # Ok::<(), kinv::Error>(())
    /// ```
    pub fn classes(&self) -> Result<Vec<Class>, Error> {
        // One run too many is enough to rule every class out.
        let ones = runs_of_ones(&self.to_biguint()?).take(MOST_RUNS + 1).collect();
        Ok(Residue::from_ones(ones, self.n()).classes())
    }

    /// The h below n for which `claim` is congruent to the inverse times 2^h, if there is one.
    /// A right claim gives 0.
    ///
    /// # Errors
    /// [`Error::Limit`] if n is past the bigint limit.
    pub fn shift_to(&self, claim: &BigInt) -> Result<Option<u64>, Error> {
        let (own, n) = (self.to_biguint()?, self.n());
        let claim = claim.mod_floor(&all_ones(n).into()).into_parts().1;
        if claim == own {
            return Ok(Some(0));
        }
        let ((own_leader, own_shift), (claim_leader, claim_shift)) = (leader(&own, n), leader(&claim, n));
        Ok((own_leader == claim_leader).then_some((own_shift + n - claim_shift) % n))
    }
}
