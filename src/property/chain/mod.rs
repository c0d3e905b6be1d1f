//! A short program for y = x^inverse. Inversion never comes here.

mod check;
mod digits;
mod program;
mod runs;
mod search;

pub(crate) use check::CheckedChain;
pub(crate) use search::MULTIPLICATION;

use crate::form::Origin;
use crate::form::shifted::Shifted;
use crate::number::{require_memory, sub_mod};
use crate::query::{Inverse, Question, Solution};
use check::Target;
use program::Chain;
use runs::{Rows, by_runs, spelt_length};

/// The longest inverse, in bits, for which a dictionary is searched for.
const MAX_SEARCHED_BITS: u64 = 2048;

/// The longest for which a sliding window is tried, and the chain is checked on whole numbers. A closed form may
/// be longer, if no more digits than this are spelt out in its runs.
pub(crate) const MAX_CHAIN_BITS: u64 = 1 << 18;

/// The peak, in bytes for each digit of the inverse, of the rival chains and the text of the best.
const PEAK_PER_DIGIT: u64 = 256;

/// The cheapest of the chains that the inverse's size allows, where a squaring costs `square_cost` and a
/// multiplication [`MULTIPLICATION`]. It has been run on exponents. `None` if the inverse is too long for any.
pub(crate) fn chain(
    query: &dyn Question,
    solution: &dyn Solution,
    square_cost: u64,
    progress: &(dyn Fn(f64) + Sync),
) -> anyhow::Result<Option<CheckedChain>> {
    let (n, mut chains) = (query.n(), Vec::new());
    let value = (query.width() <= MAX_CHAIN_BITS).then(|| solution.value()).transpose()?;
    if let Some(value) = &value {
        require_memory(PEAK_PER_DIGIT * value.bits())?;
        chains.extend((value.bits() <= MAX_SEARCHED_BITS).then(|| digits::by_search(value, square_cost, progress)));
        chains.extend(
            (1..=value.bits().ilog2().max(1) as usize).rev().take(8).map(|width| digits::by_window(value, width)),
        );
    }
    let derivation =
        solution.binary().filter(|inverse| inverse.unwritten_digits() <= MAX_CHAIN_BITS).and_then(Inverse::derivation);
    let rows = derivation.as_ref().map(|derivation| {
        let r =
            if let Origin::Shifted(Shifted { member, .. }) = derivation.origin { Some(member.r) } else { query.r() };
        Rows { n, step: r.filter(|&r| r > 0).map_or(1, |r| sub_mod(0, r % n, n)), groups: &derivation.inverse }
    });
    let spelt_digits = |rows: &Rows| rows.groups.iter().map(|group| spelt_length(&group.entries)).sum::<u64>();
    let rows = rows.filter(|rows| spelt_digits(rows) <= MAX_CHAIN_BITS);
    require_memory(PEAK_PER_DIGIT * rows.as_ref().map_or(0, spelt_digits))?;
    chains.extend(rows.as_ref().map(by_runs));

    let cost = |chain: &Chain| {
        u128::from(MULTIPLICATION * chain.multiplications()) + u128::from(square_cost) * chain.squarings()
    };
    let Some(best) = chains.into_iter().min_by_key(|chain| (cost(chain), chain.squarings())) else { return Ok(None) };
    let target = match (&value, &rows) {
        (Some(value), _) => Target::Value { value, n: query.binary().map(|_| n) },
        (None, Some(rows)) => Target::Rows(rows),
        (None, None) => return Ok(None),
    };
    Ok(Some(check::checked(best, &target)?))
}

#[cfg(test)]
mod tests;
