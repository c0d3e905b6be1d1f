//! The quick test that refutes nearly every exponent: two points of a sample with the same derivative.

use std::sync::{Mutex, PoisonError};

use super::kernel::{BATCH, Batch, Kernel, Probing};
use super::plan::{Stage, Sums};
use super::sample::{Group, Sample};

/// The table has at least so many slots for each point that a collision usually takes. A smaller one forgets too much.
const SLOTS_PER_POINT: f64 = 2.5;

/// But it takes no more than 32 MiB, or half that with more than four cores. Each thread has a table for each of up to three
/// sieves, and all must fit in 1 GiB.
fn max_slot_bits() -> u32 {
    if std::thread::available_parallelism().is_ok_and(|cores| cores.get() <= 4) { 23 } else { 22 }
}

pub(super) struct Sieve {
    pub(super) kernel: &'static Kernel,
    pub(super) stage: Stage,
    pub(super) sample: Sample,
    /// X to the power of each value of the low, the middle and the high third of an exponent's bits.
    generator_powers: [Vec<u64>; 3],
    pub(super) slot_bits: u32,
    /// The workspaces that no thread is using.
    idle: Mutex<Vec<Workspace>>,
}

/// What one test writes to.
pub(super) struct Workspace {
    /// For each element so far, its power by the exponent and the reciprocal of that. Its length is a power of two.
    powers: Vec<[u64; 2]>,
    /// How many of those belong to the exponent in hand.
    ready: usize,
    /// The last entry that fell in each slot. Forgetting an earlier one only delays a collision.
    seen: Vec<u32>,
    /// It marks the entries of the exponent in hand, so that the table is seldom cleared.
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
        let slot_bits = ((SLOTS_PER_POINT * stage.usual_points(field.n)) as u64)
            .next_power_of_two()
            .ilog2()
            .min(field.n)
            .min(max_slot_bits());
        Self { kernel, stage, sample: Sample::new(kernel, stage), generator_powers, slot_bits, idle: Mutex::default() }
    }

    /// Whether it finds a collision, which shows that no exponent is APN that is congruent to this one modulo the
    /// order of the stage's subgroup.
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

    /// The group in which the first collision is seen.
    fn find_collision(&self, exponent: u64, workspace: &mut Workspace) -> Option<usize> {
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
            // A batch is first looked up and then stored, so that its cache misses overlap. Equal probes in it are missed.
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

    /// The probes of a group's points: first those with c as the denominator, then b, then a.
    #[inline]
    pub(super) fn evaluate(&self, exponent: u64, group: &Group, workspace: &mut Workspace, probes: &mut [Batch; 3]) {
        while workspace.ready < group.elements {
            self.raise_next_elements(exponent, workspace);
        }
        // (a^l + b^l + c^l)/c^l is the derivative plus 1, which collides just the same and has one numerator for all three.
        let (mut numerators, mut reciprocals) = ([0; BATCH], [[0; BATCH]; 3]);
        let powers = &workspace.powers[..];
        let mask = powers.len() - 1;
        for (lane, triple) in group.triples.iter().enumerate() {
            let [a, b, c] = triple.map(|member| powers[member as usize & mask]);
            numerators[lane] = a[0] ^ b[0] ^ c[0];
            [reciprocals[0][lane], reciprocals[1][lane], reciprocals[2][lane]] = [c[1], b[1], a[1]];
        }
        let up_to_squaring = self.stage.sums == Sums::Inside;
        let probing = Probing { up_to_squaring, slot_bits: self.slot_bits, tag: workspace.tag };
        for (reciprocals, probes) in reciprocals.iter().zip(probes).take(self.stage.points_per_triple()) {
            self.kernel.probes(&numerators, reciprocals, probing, probes);
        }
    }

    fn raise_next_elements(&self, exponent: u64, workspace: &mut Workspace) {
        let (n, order) = (self.kernel.field.n, self.kernel.field.order());
        let logarithms = &self.sample.logarithms[workspace.ready..][..BATCH];
        let logarithms: Batch = std::array::from_fn(|lane| {
            // With one factor at the top of its word, the two halves of the product are its two digits in base 2^n.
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
