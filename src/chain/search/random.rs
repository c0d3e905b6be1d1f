//! The random numbers of both annealers. The seed is fixed, so the same command gives the same chain.

/// The state of Knuth's linear congruential generator.
pub(super) struct Random(pub(super) u64);

impl Random {
    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (((self.0 >> 32) * bound as u64) >> 32) as usize
    }

    /// Draws the largest rise in cost that a step accepts. It is at least k · `temperature` with a chance of 2^-k.
    pub(super) fn tolerance(&mut self, temperature: u64) -> u64 {
        temperature * u64::from((self.below(1 << 30) as u32).leading_zeros() - 2)
    }
}
