//! A short addition chain for the number of copies in a repeat, in which each member adds to the member before.
//!
//! Such a *star chain* builds a geometric sum with no more squarings than the sum has digits. It comes from continued
//! fractions. To reach a count c through a part k, take a chain through c mod k and k, go on with k times a chain for
//! ⌊c/k⌋, and last add c mod k.

use std::collections::HashMap;

/// Below this count, every prefix of its binary digits is tried as the part k. For a larger count only one prefix is
/// tried, the upper half of its digits, unless it is the count that the caller asked for.
const THOROUGH_BELOW: u64 = 1 << 16;

/// Finds chains for counts, and remembers them.
#[derive(Default)]
pub(super) struct CountChains {
    /// The chains so far, by their count and by whether every prefix was tried.
    known: HashMap<(u64, bool), Vec<u64>>,
}

impl CountChains {
    /// A chain that ascends from 1 to the count. Each difference of neighbours is itself a member.
    pub(super) fn of(&mut self, count: u64) -> Vec<u64> {
        self.shortest(count, true)
    }

    /// The shortest chain through one of the parts that are tried. With `is_thorough`, every prefix is tried at any
    /// size.
    fn shortest(&mut self, count: u64, is_thorough: bool) -> Vec<u64> {
        if count <= 3 {
            return (1..=count).collect();
        }
        let tries_every_prefix = is_thorough || count < THOROUGH_BELOW;
        let key = (count, tries_every_prefix);
        if let Some(chain) = self.known.get(&key) {
            return chain.clone();
        }
        let half = count.ilog2().div_ceil(2);
        let shifts = if tries_every_prefix { 1..count.ilog2() } else { half..half + 1 };
        let chain = shifts.map(|shift| self.through(count, count >> shift)).min_by_key(Vec::len).unwrap_or_default();
        self.known.insert(key, chain.clone());
        chain
    }

    /// A chain for the count that has `part` as a member.
    fn through(&mut self, count: u64, part: u64) -> Vec<u64> {
        let rest = count % part;
        let mut chain = if rest == 0 { self.shortest(part, false) } else { self.through(part, rest) };
        chain.extend(self.shortest(count / part, false)[1..].iter().map(|times| times * part));
        if rest > 0 {
            chain.push(count);
        }
        chain
    }
}
