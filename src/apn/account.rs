//! The account of a search, which shows that no exponent was left out.
//!
//! A *candidate* is an exponent 1 ≤ l < 2^n - 1 that two theorems do not rule out: its gcd with 2^n - 1 is 1 for odd n
//! and 3 for even n, and it is APN on every subfield GF(2^k) with 3 ≤ k < n. The search adds up the candidates that its
//! verdicts stand for. [`count_candidates`] counts them in another way, and uses nothing of the search's enumeration.

use std::collections::HashSet;
use std::fmt;
use std::ops::AddAssign;

use num_integer::Integer;

use super::classes::Subfield;
use crate::number::prime_factors;

/// What some jobs of a search have done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Tally {
    /// The places that the jobs were given.
    pub(super) places: u64,
    /// The candidates that are known to be APN, or known not to be.
    pub(super) decided: u64,
    /// The candidates whose verdict is [`Undecided`](super::Verdict::Undecided).
    pub(super) undecided: u64,
    /// The candidates that are APN or undecided, and so must be listed.
    pub(super) survivors: u64,
    /// The collisions that have been confirmed. Their number may vary a little with the size of the sieves' tables.
    pub(super) collisions: u64,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, more: Self) {
        self.places += more.places;
        self.decided += more.decided;
        self.undecided += more.undecided;
        self.survivors += more.survivors;
        self.collisions += more.collisions;
    }
}

/// The account of a search of GF(2^n). It displays as `D of T candidates decided, C collisions checked`.
///
/// A *candidate* is an exponent 1 ≤ l < 2^n - 1 whose gcd with 2^n - 1 is 1 for odd n and 3 for even n, and which is APN
/// on every subfield GF(2^k) with 3 ≤ k < n. For n > 2, no other exponent can be APN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Account {
    pub(super) tally: Tally,
    pub(super) candidates: u64,
}

impl Account {
    /// The candidates of the whole field, counted apart from the search.
    pub fn candidates(&self) -> u64 {
        self.candidates
    }

    /// The candidates that are known to be APN, or known not to be. Over all parts, these and the undecided ones add up
    /// to [`Self::candidates`].
    pub fn decided(&self) -> u64 {
        self.tally.decided
    }

    /// The candidates with no collision and no theorem, in a field too large to measure. Each may be a discovery.
    pub fn undecided(&self) -> u64 {
        self.tally.undecided
    }

    /// The collisions that were confirmed.
    pub fn collisions(&self) -> u64 {
        self.tally.collisions
    }
}

impl fmt::Display for Account {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Tally { decided, undecided, collisions, .. } = self.tally;
        if undecided > 0 {
            write!(f, "{undecided} UNDECIDED; ")?;
        }
        write!(f, "{decided} of {} candidates decided, {collisions} collisions checked", self.candidates)
    }
}

/// The number of candidates of GF(2^n), given the APN exponents of its maximal subfields, the largest first.
///
/// What the subfields allow depends only on l modulo the least common multiple of their 2^k - 1. So those residues are
/// listed, and the Chinese remainder theorem counts the lifts of each that have the right gcd.
pub(super) fn count_candidates(n: u32, subfields: &[Subfield]) -> u64 {
    let order = (1_u64 << n) - 1;
    let apn_residues = |subfield: &Subfield| {
        let modulus = (1_u64 << subfield.degree) - 1;
        let shifts = |&leader: &u64| std::iter::successors(Some(leader), move |shift| Some(2 * shift % modulus));
        let residues = subfield.apn_leaders.iter().flat_map(|leader| shifts(leader).take(subfield.degree as usize));
        (modulus, residues.collect::<HashSet<_>>())
    };
    let conditions: Vec<_> = subfields.iter().map(apn_residues).collect();
    let period = conditions.iter().fold(1, |period, (modulus, _)| period.lcm(modulus));
    let (step, starts) = conditions.first().cloned().unwrap_or((1, [0].into()));
    let residues = starts.into_iter().flat_map(|start| (start..period).step_by(step as usize));
    let allowed = residues.filter(|residue| conditions.iter().all(|(modulus, apn)| apn.contains(&(residue % modulus))));

    let primes = prime_factors(order);
    let lifts =
        |residue| -> u64 { primes.iter().map(|&prime| lifts_at_prime(residue, period, order, prime)).product() };
    // 0 has the gcd 3 with 2^2 - 1, but is no candidate.
    allowed.map(lifts).sum::<u64>() - u64::from(n == 2)
}

/// Modulo the highest power of `prime` in `order`: how many numbers agree with `residue` modulo `period`, and are
/// divisible by the prime just as often as a candidate is. That is once for the prime 3, and otherwise not at all.
fn lifts_at_prime(residue: u64, period: u64, order: u64, prime: u64) -> u64 {
    let mut power = prime;
    while (order / power).is_multiple_of(prime) {
        power *= prime;
    }
    let known = period.gcd(&power);
    let multiples_of =
        |divisor: u64| if residue.is_multiple_of(divisor.min(known)) { power / divisor.max(known) } else { 0 };
    let wanted = if prime == 3 { 3 } else { 1 };
    multiples_of(wanted) - if wanted < power { multiples_of(wanted * prime) } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn undecided_candidates_are_kept_apart_and_said_first() {
        let mut tally = Tally { decided: 7, undecided: 1, collisions: 3, ..Tally::default() };
        tally += tally;
        let account = Account { tally, candidates: 16 };
        assert_eq!((account.decided(), account.undecided()), (14, 2));
        assert_eq!((account.candidates(), account.collisions()), (16, 6));
        assert_eq!(account.to_string(), "2 UNDECIDED; 14 of 16 candidates decided, 6 collisions checked");
        let all_decided = Account { tally: Tally { undecided: 0, ..tally }, candidates: 14 };
        assert_eq!(all_decided.to_string(), "14 of 14 candidates decided, 6 collisions checked");
    }
}
