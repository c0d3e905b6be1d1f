//! The quick test that refutes nearly every exponent: it looks for two points of a sample with the same derivative.
//!
//! The kernel turns each value of the derivative into a *probe*: a slot of a hash table, and an entry to store there. A
//! slot that holds that entry already shows a collision. The sieve does not learn which points collide, and does not
//! need to.

use std::sync::{Mutex, PoisonError};

use super::kernel::{BATCH, Batch, Kernel, Probing};
use super::plan::{Stage, SumsIn};
use super::sample::{Group, Sample};

/// The slots that the hash table should have for each point that a collision usually takes. A smaller table forgets too
/// much.
const SLOTS_PER_POINT: f64 = 2.5;

/// The base-2 logarithm of the most slots in a hash table: 32 MiB of them, or half that with more than four cores.
///
/// Each thread has a table for each of up to three sieves, and all must fit in 1 GiB.
fn max_slot_bits() -> u32 {
    if std::thread::available_parallelism().is_ok_and(|cores| cores.get() <= 4) { 23 } else { 22 }
}

/// The test of one stage, for any exponent. Threads share it, and each borrows a workspace.
pub(super) struct Sieve {
    pub(super) kernel: &'static Kernel,
    pub(super) stage: Stage,
    pub(super) sample: Sample,
    /// X to the power of each value of the low, the middle and the high third of an exponent's bits.
    generator_powers: [Vec<u64>; 3],
    /// The hash table has 2^slot_bits slots.
    pub(super) slot_bits: u32,
    /// The workspaces that no thread is using.
    idle: Mutex<Vec<Workspace>>,
}

/// The memory that the test of one exponent writes to. It is reused for later exponents.
pub(super) struct Workspace {
    /// For each element a of the sample, a^l and 1/a^l. The length is a power of two, so a mask can replace a bounds
    /// check.
    powers: Vec<[u64; 2]>,
    /// How many entries of `powers` have been computed for the current exponent.
    ready: usize,
    /// The hash table: the last entry that fell in each slot. Forgetting an earlier one only delays a collision.
    seen: Vec<u32>,
    /// A number that marks the current exponent's entries, so that the table is cleared only when the tags run out.
    tag: u32,
}

impl Sieve {
    pub(super) fn new(kernel: &'static Kernel, stage: Stage) -> Self {
        let field = kernel.field;
        let third = field.n.div_ceil(3);
        let generator_powers = [0, 1, 2].map(|place| {
            let step = field.generator_power(1 << (third * place));
            std::iter::successors(Some(1), |&power| Some(field.multiply(power, step))).take(1 << third).collect()
        });
        let wanted_slots = (SLOTS_PER_POINT * stage.usual_points(field.n)) as u64;
        let slot_bits = wanted_slots.next_power_of_two().ilog2().min(field.n).min(max_slot_bits());
        Self { kernel, stage, sample: Sample::new(kernel, stage), generator_powers, slot_bits, idle: Mutex::default() }
    }

    /// Whether the sample has a collision for this exponent.
    ///
    /// If so, no exponent is APN that is congruent to it modulo the order of the stage's subgroup.
    pub(super) fn refutes(&self, exponent: u64) -> bool {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let taken = idle().pop();
        let mut workspace = taken.unwrap_or_else(|| self.workspace());
        let colliding_group = self.find_collision(exponent, &mut workspace);
        #[cfg(test)]
        if let Some(last) = colliding_group {
            super::tests::confirm(self, exponent, last, &mut workspace);
        }
        idle().push(workspace);
        colliding_group.is_some()
    }

    fn workspace(&self) -> Workspace {
        let powers = vec![[0; 2]; self.sample.logarithms.len().next_power_of_two()];
        Workspace { powers, ready: 0, seen: vec![0; 1 << self.slot_bits], tag: 0 }
    }

    /// The index of the sample's group in which the first collision is seen.
    fn find_collision(&self, exponent: u64, workspace: &mut Workspace) -> Option<usize> {
        // An entry has 32 bits. The hash takes the n - slot_bits that its slot does not show, and the tag has the rest.
        let tag_bits = (32 + self.slot_bits - self.kernel.field.n).min(31);
        workspace.tag += 1;
        if workspace.tag >> tag_bits != 0 {
            workspace.seen.fill(0);
            workspace.tag = 1;
        }
        workspace.ready = 0;
        let mut probes = [[0; BATCH]; 3];
        self.sample.groups.iter().position(|group| {
            self.evaluate(exponent, group, workspace, &mut probes);
            let seen = &mut workspace.seen[..];
            let mask = seen.len() - 1;
            let mut collides = false;
            // A batch is first looked up and then stored, so that its cache misses overlap. Equal probes in it are
            // missed.
            for batch in &probes[..self.stage.points_per_triple()] {
                for &probe in batch {
                    collides |= seen[(probe >> 32) as usize & mask] == probe as u32;
                }
                for &probe in batch {
                    seen[(probe >> 32) as usize & mask] = probe as u32;
                }
            }
            collides
        })
    }

    /// Writes the probes of a group's triples a + b = c: one batch with c as the denominator, then with b, then with a.
    ///
    /// A stage with one point for each triple gets only the first batch.
    #[inline]
    pub(super) fn evaluate(&self, exponent: u64, group: &Group, workspace: &mut Workspace, probes: &mut [Batch; 3]) {
        while workspace.ready < group.elements {
            self.raise_next_elements(exponent, workspace);
        }
        // (a^l + b^l + c^l)/c^l is the derivative plus 1, which collides just the same and has one numerator for all
        // three.
        let mut numerators = [0; BATCH];
        let mut reciprocals = [[0; BATCH]; 3];
        let powers = &workspace.powers[..];
        let mask = powers.len() - 1;
        for (lane, triple) in group.triples.iter().enumerate() {
            let [a, b, c] = triple.map(|member| powers[member as usize & mask]);
            numerators[lane] = a[0] ^ b[0] ^ c[0];
            [reciprocals[0][lane], reciprocals[1][lane], reciprocals[2][lane]] = [c[1], b[1], a[1]];
        }
        let up_to_squaring = self.stage.sums == SumsIn::Subgroup;
        let probing = Probing { up_to_squaring, slot_bits: self.slot_bits, tag: workspace.tag };
        for (reciprocals, probes) in reciprocals.iter().zip(probes).take(self.stage.points_per_triple()) {
            self.kernel.probes(&numerators, reciprocals, probing, probes);
        }
    }

    /// Fills in the next batch of [`Workspace::powers`], by multiplying the elements' logarithms by the exponent.
    fn raise_next_elements(&self, exponent: u64, workspace: &mut Workspace) {
        let (n, order) = (self.kernel.field.n, self.kernel.field.order());
        let logarithms = &self.sample.logarithms[workspace.ready..][..BATCH];
        let logarithms: Batch = std::array::from_fn(|lane| {
            // With one factor at the top of its word, the two halves of the product are its two digits in base 2^n.
            // Their sum is the product modulo 2^n - 1.
            let product = u128::from(logarithms[lane]) * u128::from(exponent << (64 - n));
            let folded = (product as u64 >> (64 - n)) + (product >> 64) as u64;
            (folded & order) + (folded >> n)
        });
        let powers = self.powers_of_generator(&logarithms);
        let reciprocals = self.powers_of_generator(&logarithms.map(|logarithm| order - logarithm));
        for (lane, pair) in workspace.powers[workspace.ready..][..BATCH].iter_mut().enumerate() {
            *pair = [powers[lane], reciprocals[lane]];
        }
        workspace.ready += BATCH;
    }

    /// X to the power of each exponent, as the product of three look-ups.
    #[inline]
    fn powers_of_generator(&self, exponents: &Batch) -> Batch {
        let factors = |place: u32| {
            let table = &self.generator_powers[place as usize][..];
            let (mask, shift) = (table.len() - 1, place * table.len().ilog2());
            std::array::from_fn(|lane| table[(exponents[lane] >> shift) as usize & mask])
        };
        self.kernel.multiply(&self.kernel.multiply(&factors(0), &factors(1)), &factors(2))
    }
}
