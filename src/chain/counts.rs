//! A short addition chain for the number of copies in a repeat, in which each member adds to the member before.
//!
//! Such a *star chain* builds a geometric sum with no more squarings than the sum has digits. It comes from continued
//! fractions. To reach a count c through a part k, take a chain through c mod k and k, go on with k times a chain for
//! ⌊c/k⌋, and last add c mod k. For a few small counts, a search then looks for a shorter one.

use std::collections::HashMap;

/// Below this count, every prefix of its binary digits is tried as the part k. For a larger count only one prefix is
/// tried, the upper half of its digits, unless it is the count that the caller asked for.
const THOROUGH_BELOW: u64 = 1 << 16;

/// The largest count for which a shortest star chain is searched, and how many counts of one exponent get a search.
const MAX_SEARCHED: u64 = 1 << 13;
const MAX_SEARCHES: usize = 8;

/// Extends a star chain to the count in at most this many steps, if there is a way.
fn extend(chain: &mut Vec<u64>, count: u64, steps: u32) -> bool {
    let last = chain[chain.len() - 1];
    if last == count || steps == 0 {
        return last == count;
    }
    if steps == 1 {
        let can_end = 2 * last >= count && chain.contains(&(count - last));
        if can_end {
            chain.push(count);
        }
        return can_end;
    }
    for index in (0..chain.len()).rev() {
        let next = last + chain[index];
        if next << (steps - 1) < count {
            break;
        }
        // Unless all later steps double, the first that does not multiplies by at most 1 + last/next if it comes at
        // once, and by at most 3/2 if it follows a doubling.
        let can_reach = next << (steps - 1) == count || (next + last.max(next / 2)) << (steps - 2) >= count;
        if can_reach && next <= count {
            chain.push(next);
            if extend(chain, count, steps - 1) {
                return true;
            }
            chain.pop();
        }
    }
    false
}

/// Finds chains for counts, and remembers them.
pub(super) struct CountChains {
    /// The chains that a search has given, by their count. `None` if there is to be no search.
    searched: Option<HashMap<u64, Vec<u64>>>,
    /// The chains so far, by their count and by whether every prefix was tried.
    known: HashMap<(u64, bool), Vec<u64>>,
}

impl CountChains {
    pub(super) fn by_continued_fractions() -> Self {
        Self { searched: None, known: HashMap::new() }
    }

    pub(super) fn by_search() -> Self {
        Self { searched: Some(HashMap::new()), known: HashMap::new() }
    }

    /// A chain that ascends from 1 to the count. Each difference of neighbours is itself a member.
    pub(super) fn of(&mut self, count: u64) -> Vec<u64> {
        let mut best = self.shortest(count, true);
        let may_search = |searched: &&mut HashMap<_, _>| searched.len() < MAX_SEARCHES || searched.contains_key(&count);
        let Some(searched) = self.searched.as_mut().filter(may_search).filter(|_| count <= MAX_SEARCHED) else {
            return best;
        };
        let search = || {
            let mut shorter = vec![1];
            while best.len() > 2 && extend(&mut shorter, count, best.len() as u32 - 2) {
                best = std::mem::replace(&mut shorter, vec![1]);
            }
            best
        };
        searched.entry(count).or_insert_with(search).clone()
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
