//! A short addition chain for the number of copies in a repeat, in which each step adds to the step before.
//!
//! Such a chain builds a geometric sum with no more squarings than the sum has digits. It comes from continued
//! fractions: a chain through k and n mod k, times a chain for ⌊n/k⌋, plus n mod k.

use std::collections::HashMap;

/// Below this, every leading part of a count's digits is tried as its k. Above, only the upper half is.
const THOROUGH_BELOW: u64 = 1 << 16;

#[derive(Default)]
pub(super) struct CountChains {
    known: HashMap<(u64, bool), Vec<u64>>,
}

impl CountChains {
    /// Ascending from 1 to the count. Each difference of neighbours is itself a member.
    pub(super) fn of(&mut self, count: u64) -> Vec<u64> {
        self.shortest(count, true)
    }

    fn shortest(&mut self, count: u64, is_thorough: bool) -> Vec<u64> {
        if count <= 3 {
            return (1..=count).collect();
        }
        let key = (count, is_thorough || count < THOROUGH_BELOW);
        if let Some(chain) = self.known.get(&key) {
            return chain.clone();
        }
        let half = count.ilog2().div_ceil(2);
        let shifts = if key.1 { 1..count.ilog2() } else { half..half + 1 };
        let chain = shifts.map(|shift| self.through(count, count >> shift)).min_by_key(Vec::len).unwrap_or_default();
        self.known.insert(key, chain.clone());
        chain
    }

    /// A chain for the count that has `part` as a member.
    fn through(&mut self, count: u64, part: u64) -> Vec<u64> {
        let rest = count % part;
        let mut chain = if rest == 0 { self.shortest(part, false) } else { self.through(part, rest) };
        chain.extend(self.shortest(count / part, false)[1..].iter().map(|times| times * part));
        chain.extend((rest > 0).then_some(count));
        chain
    }
}
