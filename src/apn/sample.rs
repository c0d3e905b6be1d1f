//! The points at which a sieve evaluates the derivative, as triples a + b = c.
//!
//! The point x = a/c has the derivative (a^l + b^l)/c^l. The triples are all those within a small subspace, so a few
//! elements make very many of them. Powers are needed only of those few, and an evaluation is one multiplication.

use std::collections::HashSet;

use super::kernel::{BATCH, Batch, Kernel};
use super::logarithm::Logarithms;
use super::plan::{Stage, SumsIn};
use crate::measure::field::BinaryField;
use crate::number::{least_word_rotation, sub_mod};

/// Three elements, by their indices in [`Sample::logarithms`]. The third is the sum of the other two.
pub(super) type Triple = [u32; 3];

/// One batch of triples, which a sieve evaluates together.
pub(super) struct Group {
    pub(super) triples: [Triple; BATCH],
    /// How many of the sample's elements are needed by this group and the groups before it.
    pub(super) elements: usize,
}

/// The points of one stage, which are the same for every exponent.
///
/// No two of them are equal, or x and x + 1, or in one orbit of squaring if the stage compares values up to squaring.
pub(super) struct Sample {
    /// The logarithms of the elements.
    ///
    /// A sum c outside the subgroup is g·h, where g is the first such element and h is in the subgroup. It has the
    /// logarithm of h here. The pair (a/h, b/h) then has the sum g, and a factor g^l that all points share changes no
    /// collision.
    pub(super) logarithms: Vec<u64>,
    pub(super) groups: Vec<Group>,
    /// The logarithm of g, or 0. Every point is a pair of the subgroup with this sum.
    pub(super) sum_logarithm: u64,
}

/// The coset of the subgroup in which the sums lie, for [`SumsIn::OtherCoset`]. It is the first that the subspace
/// meets.
#[derive(Clone, Copy)]
struct SumCoset {
    /// The power of any of its elements by the subgroup's order, which tells the cosets apart.
    label: u64,
    /// The logarithm of the first of its elements that was met.
    logarithm: u64,
}

/// The *members* of a growing subspace: its elements that lie in the subgroup, or in the coset of the sums.
///
/// The subspace is listed in the order of its coordinates, read as a number. Members are indexed in that order.
struct Members<'a> {
    kernel: &'a Kernel,
    stage: Stage,
    logarithm_tables: Logarithms,
    /// A pseudo-random basis of the field. The subspace is spanned by its first few vectors.
    basis: Vec<u64>,
    /// The elements of the subspace with the least coordinates, members or not.
    first_elements: Batch,
    /// Each member's coordinates, ascending.
    coordinates: Vec<u64>,
    /// A bit set with a one at each member's coordinates. It has one word for each batch that has been looked at.
    is_member: Vec<u64>,
    /// For each member, whether it lies outside the subgroup.
    is_outside: Vec<bool>,
    /// For each member, its entry of [`Sample::logarithms`].
    logarithms: Vec<u64>,
    sum_coset: Option<SumCoset>,
}

/// The element that has these coordinates in the basis.
fn combination(basis: &[u64], coordinates: u64) -> u64 {
    (0..).zip(basis).fold(0, |sum, (bit, vector)| sum ^ ((coordinates >> bit & 1) * vector))
}

impl<'a> Members<'a> {
    /// No members yet: [`Members::extend`] finds them.
    fn new(kernel: &'a Kernel, stage: Stage) -> Self {
        let field = kernel.field;
        // The lowest one of vector i is bit i, so they are independent.
        let vector = |index: u32| (field.scattered_element(index.into()) << 1 | 1) << index & field.order();
        let basis: Vec<u64> = (0..field.n).map(vector).collect();
        Self {
            kernel,
            stage,
            logarithm_tables: Logarithms::new(field, stage.elements(field.n) as u64),
            first_elements: std::array::from_fn(|coordinates| combination(&basis, coordinates as u64)),
            basis,
            coordinates: Vec::new(),
            is_member: Vec::new(),
            is_outside: Vec::new(),
            logarithms: Vec::new(),
            sum_coset: None,
        }
    }

    /// How many elements of the subspace have been looked at.
    fn examined(&self) -> u64 {
        (self.is_member.len() * BATCH) as u64
    }
    /// Finds the members among the next [`BATCH`] elements of the subspace.
    fn extend(&mut self) {
        let field = self.kernel.field;
        let first = self.examined();
        let high = combination(&self.basis, first);
        let elements = self.first_elements.map(|low| high ^ low);
        // The label of an element's coset is 1 in the subgroup, and 0 only for the element 0.
        let labels = self.kernel.power(&elements, field.order() / self.stage.index);
        let mut found = 0;
        for lane in (0..BATCH).filter(|&lane| labels[lane] != 0 && first + lane as u64 <= field.order()) {
            let Some(offset) = self.logarithm_offset(elements[lane], labels[lane]) else { continue };
            found |= 1 << lane;
            self.coordinates.push(first + lane as u64);
            self.is_outside.push(labels[lane] != 1);
            self.logarithms.push(sub_mod(self.logarithm_tables.of(elements[lane]), offset, field.order()));
        }
        self.is_member.push(found);
    }

    /// What is taken off an element's logarithm to bring it into the subgroup. `None` if the element is no member.
    #[inline]
    fn logarithm_offset(&mut self, element: u64, label: u64) -> Option<u64> {
        if label == 1 {
            return Some(0);
        }
        if self.stage.sums == SumsIn::Subgroup {
            return None;
        }
        let coset =
            self.sum_coset.get_or_insert_with(|| SumCoset { label, logarithm: self.logarithm_tables.of(element) });
        (coset.label == label).then_some(coset.logarithm)
    }

    /// The stage's triples whose last member, in the order of the coordinates, has the index `last`.
    fn triples_ending_at(&self, last: usize) -> Vec<Triple> {
        let own = self.coordinates[last];
        // One of the other two shares the last member's top coordinate, and one does not.
        let lower = &self.coordinates[..self.coordinates.partition_point(|&other| other < 1 << own.ilog2())];
        let mut triples = Vec::new();
        for (first, &other) in lower.iter().enumerate() {
            let third = own ^ other;
            // This loop is most of the set-up, so it has one branch, which is seldom taken. A third member that
            // comes later does not count, and the `min` only keeps its index in bounds.
            let word = self.is_member[(third.min(own) / 64) as usize];
            if (word >> (third % 64) & u64::from(third < own)) != 0 {
                let mut triple = [first, self.coordinates.partition_point(|&member| member < third), last];
                // A member outside the subgroup goes last, as the sum.
                if let Some(at) = triple.iter().position(|&member| self.is_outside[member]) {
                    triple[at..].rotate_left(1);
                }
                let outside = triple.iter().filter(|&&member| self.is_outside[member]).count();
                if outside == usize::from(self.stage.sums == SumsIn::OtherCoset) {
                    triples.push(triple.map(|member| member as u32));
                }
            }
        }
        triples
    }

    /// A number that two triples share exactly when they give the same points. `None` if one gives a point twice.
    ///
    /// This is the only guard against a point that is drawn twice, which would pass for a collision. Any one point x
    /// fixes its triple (x, x + 1, 1) up to scale, so the least of a triple's points is enough to tell it by.
    fn key(&self, triple: Triple) -> Option<u64> {
        let (n, order) = (self.kernel.field.n, self.kernel.field.order());
        let [a, b, c] = triple.map(|member| self.logarithms[member as usize]);
        if self.stage.sums == SumsIn::OtherCoset {
            return Some(sub_mod(a, c, order).min(sub_mod(b, c, order)));
        }
        let orbit = |numerator: u64, denominator: u64| least_word_rotation(sub_mod(numerator, denominator, order), n);
        let over_a = orbit(b, a).min(orbit(c, a));
        let over_b = orbit(a, b).min(orbit(c, b));
        let over_c = orbit(a, c).min(orbit(b, c));
        (over_a != over_b && over_b != over_c && over_a != over_c).then(|| over_a.min(over_b).min(over_c))
    }
}

impl Sample {
    /// A bound on the memory that [`Self::new`] takes: the groups, the set of keys, the members and the logarithms.
    pub(super) fn peak_bytes(field: &BinaryField, stage: Stage) -> u64 {
        let (triples, elements) = (stage.triples(field.n) as u64, stage.elements(field.n) as u64);
        // A set keeps an eighth of its slots free, and has a byte beside each.
        let keys = 9 * (triples * 8 / 7).next_power_of_two();
        let groups = triples.div_ceil(BATCH as u64) * size_of::<Group>() as u64;
        groups + keys + elements * (256 + stage.index) + Logarithms::peak_bytes(field, elements)
    }

    /// Grows the subspace until it has given the stage's number of draws, or is the whole field.
    pub(super) fn new(kernel: &Kernel, stage: Stage) -> Self {
        let field = kernel.field;
        let mut members = Members::new(kernel, stage);
        let mut draws_left = stage.triples(field.n);
        let mut keys = HashSet::with_capacity(draws_left);
        let mut groups = Vec::with_capacity(draws_left / BATCH);
        // The triples that do not yet fill a group.
        let mut pending = Vec::new();
        while draws_left > 0 && members.examined() <= field.order() {
            let known = members.coordinates.len();
            members.extend();
            for last in known..members.coordinates.len() {
                for triple in members.triples_ending_at(last).into_iter().take(draws_left) {
                    draws_left -= 1;
                    let is_new = members.key(triple).is_some_and(|key| keys.insert(key));
                    if is_new {
                        pending.push(triple);
                    }
                    if let Ok(triples) = pending[..].try_into() {
                        groups.push(Group { triples, elements: last + 1 });
                        pending.clear();
                    }
                }
            }
        }
        // A sieve raises whole batches of elements to its exponent.
        let mut logarithms = members.logarithms;
        logarithms.resize(logarithms.len().next_multiple_of(BATCH), 0);
        Self { logarithms, groups, sum_logarithm: members.sum_coset.map_or(0, |coset| coset.logarithm) }
    }
}
