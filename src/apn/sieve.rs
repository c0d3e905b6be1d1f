//! The quick test that refutes nearly every exponent: it looks for two points of a sample with the same derivative.
//!
//! The kernel turns each value of the derivative into a *probe*: a slot of a hash table, and an entry to store there. An
//! entry ends in a *tag*, which grows as the sieve goes on. So a slot whose entry differs from a probe's only by a recent
//! tag shows a collision, and that tag tells which few points to evaluate again to find the earlier one.
//!
//! The sieve only proposes. It hands the two points to `confirm`, and a pair that fails there is a failed check.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::confirm::{Collision, Confirmer};
use super::kernel::{BATCH, Batch, Kernel, Probing};
use super::plan::{Stage, SumsIn};
use super::sample::Sample;
use crate::measure::field::BinaryField;
use crate::number::{FailedCheck, mul_mod, sub_mod};

/// The slots that the hash table should have for each point that a collision usually takes. A smaller table forgets too
/// much.
const SLOTS_PER_POINT: f64 = 2.5;

/// The base-2 logarithm of the most slots in a hash table: 32 MiB of them, or half that with more than four cores.
///
/// Each thread has a table for each of up to three sieves, and all must fit in 1 GiB.
fn max_slot_bits() -> u32 {
    if std::thread::available_parallelism().is_ok_and(|cores| cores.get() <= 4) { 23 } else { 22 }
}

/// The base-2 logarithm of the number of slots in a stage's hash table.
fn slot_bits(n: u32, stage: Stage) -> u32 {
    let wanted_slots = (SLOTS_PER_POINT * stage.usual_points(n)) as u64;
    wanted_slots.next_power_of_two().ilog2().min(n).min(max_slot_bits())
}

/// The test of one stage, for any exponent. Threads share it, and each borrows a workspace.
pub(super) struct Sieve {
    kernel: &'static Kernel,
    confirmer: &'static Confirmer,
    stage: Stage,
    sample: Sample,
    /// X to the power of each value of the low, the middle and the high third of an exponent's bits.
    generator_powers: [Vec<u64>; 3],
    /// The hash table has 2^slot_bits slots.
    slot_bits: u32,
    /// The number of tags that there are. An entry has 32 bits: the hash takes the n - slot_bits that its slot does not
    /// show, and the tag has the rest.
    pub(super) tags: u32,
    /// The number of the sample's groups that share a tag. One exponent can then use at most half of the tags.
    groups_per_tag: usize,
    /// The workspaces that no thread is using.
    idle: Mutex<Vec<Workspace>>,
}

/// The memory that the test of one exponent writes to. It is reused for later exponents.
struct Workspace {
    exponent: u64,
    /// For each element a of the sample, a^l and 1/a^l. The length is a power of two, so a mask can replace a bounds
    /// check.
    powers: Vec<[u64; 2]>,
    /// How many entries of `powers` have been computed for the current exponent.
    ready: usize,
    /// The hash table: the last entry that fell in each slot. Forgetting an earlier one only delays a collision.
    seen: Vec<u32>,
    /// The least tag that no entry has. The table is cleared only when the tags run out.
    free_tag: u32,
    factors: Box<Factors>,
}

/// For each triple a + b = c of a group, the two factors of its points' values.
///
/// (a^l + b^l + c^l)/c^l is the derivative at a/c plus 1, which collides just the same and has one numerator for all
/// three points of the triple. Where the sums lie in another coset, see [`Sample::logarithms`] for what c stands for.
struct Factors {
    numerators: Batch,
    /// One batch with c as the denominator, then with b, then with a. A stage with one point for each triple uses only
    /// the first.
    reciprocals: [Batch; 3],
}

/// One point of the sample, and the derivative plus 1 there.
#[derive(Clone, Copy)]
struct Point {
    logarithm: u64,
    value: u64,
}

/// A point whose probe met an entry of the same exponent.
struct Sighting {
    point: Point,
    /// The probe, without its tag.
    probe: u64,
    /// The groups among which that entry was made.
    earlier_groups: Range<usize>,
}

impl Sieve {
    /// A bound on the memory that a stage's sieve takes, when this many threads use it.
    pub(super) fn peak_bytes(field: &BinaryField, stage: Stage, threads: usize) -> u64 {
        let generator_powers = 48 << field.n.div_ceil(3);
        let workspace = (4 << slot_bits(field.n, stage)) + 128 * stage.elements(field.n) as u64;
        Sample::peak_bytes(field, stage) + generator_powers + threads.max(1) as u64 * workspace
    }

    pub(super) fn new(kernel: &'static Kernel, confirmer: &'static Confirmer, stage: Stage) -> Self {
        let field = kernel.field;
        let third = field.n.div_ceil(3);
        let generator_powers = [0, 1, 2].map(|place| {
            let step = field.generator_power(1 << (third * place));
            std::iter::successors(Some(1), |&power| Some(field.multiply(power, step))).take(1 << third).collect()
        });
        let (sample, slot_bits) = (Sample::new(kernel, stage), slot_bits(field.n, stage));
        let tags = 1_u32 << (32 + slot_bits - field.n).min(31);
        let groups_per_tag = sample.groups.len().div_ceil(tags as usize / 2).max(1);
        Self {
            kernel,
            confirmer,
            stage,
            sample,
            generator_powers,
            slot_bits,
            tags,
            groups_per_tag,
            idle: Mutex::default(),
        }
    }

    /// A confirmed collision for this exponent, if the sieve sees one. `None` proves nothing.
    ///
    /// It holds for every exponent that is congruent to this one modulo the order of the stage's subgroup.
    pub(super) fn refutation(&self, exponent: u64) -> Result<Option<Collision>, FailedCheck> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let taken = idle().pop();
        let mut workspace = taken.unwrap_or_else(|| self.workspace());
        let pair = self.look(exponent, &mut workspace).map(|sighting| self.colliding_points(&sighting, &mut workspace));
        idle().push(workspace);
        let confirm = |pair: Option<[u64; 2]>| {
            let pair = pair.ok_or(FailedCheck("the points of a collision cannot be found again"))?;
            self.confirmer.collision_for_all(exponent, self.kernel.field.order() / self.stage.index, pair)
        };
        pair.map(confirm).transpose()
    }

    fn workspace(&self) -> Workspace {
        Workspace {
            exponent: 0,
            powers: vec![[0; 2]; self.sample.logarithms.len().next_power_of_two()],
            ready: 0,
            seen: vec![0; 1 << self.slot_bits],
            free_tag: 1,
            factors: Box::new(Factors { numerators: [0; BATCH], reciprocals: [[0; BATCH]; 3] }),
        }
    }

    /// Goes through the sample until a probe meets an entry of this exponent.
    fn look(&self, exponent: u64, workspace: &mut Workspace) -> Option<Sighting> {
        (workspace.exponent, workspace.ready) = (exponent, 0);
        if workspace.free_tag > self.tags / 2 {
            workspace.seen.fill(0);
            workspace.free_tag = 1;
        }
        let first_tag = workspace.free_tag;
        let mut probes = [0; BATCH];
        for group in 0..self.sample.groups.len() {
            let age_of_first = (group / self.groups_per_tag) as u32;
            let tag = first_tag + age_of_first;
            workspace.free_tag = tag + 1;
            self.load_factors(group, workspace);
            for denominator in 0..self.stage.points_per_triple() {
                self.probe(&workspace.factors, denominator, tag, &mut probes);
                let seen = &mut workspace.seen[..];
                let mask = seen.len() - 1;
                // For an entry with the probe's own hash, this is how many tags ago it was made. For any other it is
                // more than the tag itself.
                let age = |probe: u64| (probe as u32).wrapping_sub(seen[(probe >> 32) as usize & mask]);
                // A batch is first looked up and then stored, so that its cache misses overlap. Equal probes in it are
                // missed.
                if probes.iter().fold(u32::MAX, |least, &probe| least.min(age(probe))) <= age_of_first {
                    let lane = probes.iter().position(|&probe| age(probe) <= age_of_first)?;
                    let first_group = (age_of_first - age(probes[lane])) as usize * self.groups_per_tag;
                    return Some(Sighting {
                        point: self.point(group, denominator, lane, &workspace.factors),
                        probe: probes[lane] - u64::from(tag),
                        earlier_groups: first_group..(first_group + self.groups_per_tag).min(group + 1),
                    });
                }
                for &probe in &probes {
                    seen[(probe >> 32) as usize & mask] = probe as u32;
                }
            }
        }
        None
    }

    /// The sighting's point, and the conjugate of an earlier point that has the same derivative.
    fn colliding_points(&self, sighting: &Sighting, workspace: &mut Workspace) -> Option<[u64; 2]> {
        let (n, order) = (self.kernel.field.n, self.kernel.field.order());
        let (later, earlier) = (sighting.point, self.earlier_point(sighting, workspace)?);
        // Squaring a point squares its value, which rotates the value's coordinates in the normal basis.
        let [wanted, found] = [later, earlier].map(|point| self.kernel.in_normal_basis(point.value));
        let squarings = (0..n).find(|&by| (found << by | found >> (n - by)) & order == wanted)?;
        let logarithms = [later.logarithm, mul_mod(earlier.logarithm, 1 << squarings, order)];
        Some(logarithms.map(|logarithm| {
            let [low, middle, high] = [0, 1, 2].map(|place| self.factor_of_generator_power(place, logarithm));
            self.kernel.field.multiply(self.kernel.field.multiply(low, middle), high)
        }))
    }

    /// The first point of the earlier groups that has the sighting's probe.
    fn earlier_point(&self, sighting: &Sighting, workspace: &mut Workspace) -> Option<Point> {
        let mut probes = [0; BATCH];
        sighting.earlier_groups.clone().find_map(|group| {
            self.load_factors(group, workspace);
            (0..self.stage.points_per_triple()).find_map(|denominator| {
                self.probe(&workspace.factors, denominator, 0, &mut probes);
                let lane = probes.iter().position(|&probe| probe == sighting.probe)?;
                Some(self.point(group, denominator, lane, &workspace.factors))
            })
        })
    }

    /// One point of a group, whose `factors` are loaded.
    fn point(&self, group: usize, denominator: usize, lane: usize, factors: &Factors) -> Point {
        let (field, triple) = (self.kernel.field, self.sample.groups[group].triples[lane]);
        // The points are a/c, c/b and b/a.
        let [above, below] =
            [(3 - denominator) % 3, 2 - denominator].map(|at| self.sample.logarithms[triple[at] as usize]);
        Point {
            logarithm: sub_mod(sub_mod(above, below, field.order()), self.sample.sum_logarithm, field.order()),
            value: field.multiply(factors.numerators[lane], factors.reciprocals[denominator][lane]),
        }
    }

    /// Writes the probes of the points that have this denominator.
    #[inline]
    fn probe(&self, factors: &Factors, denominator: usize, tag: u32, probes: &mut Batch) {
        let probing = Probing { up_to_squaring: self.stage.sums == SumsIn::Subgroup, slot_bits: self.slot_bits, tag };
        self.kernel.probes(&factors.numerators, &factors.reciprocals[denominator], probing, probes);
    }

    /// Fills in [`Workspace::factors`] for one of the sample's groups.
    fn load_factors(&self, group: usize, workspace: &mut Workspace) {
        let group = &self.sample.groups[group];
        while workspace.ready < group.elements {
            self.raise_next_elements(workspace);
        }
        let (powers, Factors { numerators, reciprocals }) = (&workspace.powers[..], &mut *workspace.factors);
        let mask = powers.len() - 1;
        for (lane, triple) in group.triples.iter().enumerate() {
            let [a, b, c] = triple.map(|member| powers[member as usize & mask]);
            numerators[lane] = a[0] ^ b[0] ^ c[0];
            [reciprocals[0][lane], reciprocals[1][lane], reciprocals[2][lane]] = [c[1], b[1], a[1]];
        }
    }

    /// Fills in the next batch of [`Workspace::powers`], by multiplying the elements' logarithms by the exponent.
    fn raise_next_elements(&self, workspace: &mut Workspace) {
        let (n, order, exponent) = (self.kernel.field.n, self.kernel.field.order(), workspace.exponent);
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
        let factors = |place| std::array::from_fn(|lane| self.factor_of_generator_power(place, exponents[lane]));
        self.kernel.multiply(&self.kernel.multiply(&factors(0), &factors(1)), &factors(2))
    }

    /// X to the power of one third of an exponent's bits, in their place.
    #[inline]
    fn factor_of_generator_power(&self, place: u32, exponent: u64) -> u64 {
        let table = &self.generator_powers[place as usize][..];
        table[(exponent >> (place * table.len().ilog2())) as usize & (table.len() - 1)]
    }
}
