//! The blocks that a chain computes, and where each occurs.

use super::literals::{Block, Literals};

/// Sets of blocks are u64 bit masks, so a dictionary holds at most 64.
pub(super) const MAX_BLOCKS: usize = 64;

/// Up to so many digits, the blocks that occur at each digit are kept in a table.
const MAX_INDEXED_DIGITS: usize = 2048;

#[derive(Clone)]
pub(super) struct Dictionary {
    /// Shortest first. Block 0 is the number 1.
    pub(super) blocks: Vec<Block>,
    /// For each digit, the set of blocks that occur there. Empty if the digits are too many.
    pub(super) occurring: Vec<u64>,
}

impl Dictionary {
    pub(super) fn new(literals: &Literals) -> Self {
        let indexed = if literals.len() <= MAX_INDEXED_DIGITS { literals.len() } else { 0 };
        let occurring = (0..indexed).map(|at| literals.is_one(at).into()).collect();
        Self { blocks: vec![Block { start: 0, len: 1, value: Some(1) }], occurring }
    }

    /// It does nothing if the block is there already, or if there is no room.
    pub(super) fn add(&mut self, block: Block, literals: &Literals) {
        let is_known = self.blocks.iter().any(|known| known.len == block.len && literals.occurs_at(block, known.start));
        if is_known || self.blocks.len() == MAX_BLOCKS {
            return;
        }
        let index = self.blocks.partition_point(|known| (known.len, known.value) < (block.len, block.value));
        self.blocks.insert(index, block);
        let lower = (1 << index) - 1;
        for (at, set) in self.occurring.iter_mut().enumerate() {
            *set = (*set & lower) | (*set & !lower) << 1 | u64::from(literals.occurs_at(block, at)) << index;
        }
    }

    pub(super) fn remove(&mut self, index: usize) -> Block {
        let lower = (1 << index) - 1;
        for set in &mut self.occurring {
            *set = (*set & lower) | (*set >> 1 & !lower);
        }
        self.blocks.remove(index)
    }
}
