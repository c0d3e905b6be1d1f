//! The points at which a sieve evaluates the derivative, as triples a + b = c.
//!
//! The point x = a/c has the derivative (a^l + b^l)/c^l. The triples are all those within a small subspace, so a few
//! elements make very many of them. Powers are needed only of those few, and an evaluation is one multiplication.

use std::collections::HashSet;

use super::kernel::{BATCH, Batch, Kernel};
use super::logarithm::Logarithms;
use super::plan::{Stage, Sums};
use crate::number::{least_word_rotation, sub_mod};

/// The places of three elements in [`Sample::logarithms`]. The third is the sum of the other two.
pub(super) type Triple = [u32; 3];

pub(super) struct Group {
    pub(super) triples: [Triple; BATCH],
    /// This group and those before it use only so many elements.
    pub(super) elements: usize,
}

/// No two of its points are equal, x and x + 1, or in one orbit of squaring if the stage compares up to squaring.
pub(super) struct Sample {
    /// The logarithms of the elements.
    ///
    /// A sum c outside the subgroup is g·h, where g is the first such element and h is in the subgroup. It has the logarithm
    /// of h here. The pair (a/h, b/h) then has the sum g, and a factor g^l that all points share changes no collision.
    pub(super) logarithms: Vec<u64>,
    pub(super) groups: Vec<Group>,
    /// The logarithm of g, or 0. Every point is a pair of the subgroup with this sum.
    pub(super) sum_logarithm: u64,
}

/// The elements of the subspace that lie in the subgroup, or in the coset of the sums.
struct Members<'a> {
    kernel: &'a Kernel,
    stage: Stage,
    finder: Logarithms,
    basis: Vec<u64>,
    /// The elements of the subspace with the least coordinates, members or not.
    first_elements: Batch,
    /// Each element's coordinates in the subspace, ascending.
    coordinates: Vec<u64>,
    /// The same, as a set of bits.
    is_member: Vec<u64>,
    is_outside: Vec<bool>,
    logarithms: Vec<u64>,
    /// For the first element outside the subgroup: its power by the subgroup's order, which names its coset, and its
    /// logarithm.
    outside: Option<(u64, u64)>,
}

fn combination(basis: &[u64], coordinates: u64) -> u64 {
    (0..).zip(basis).fold(0, |sum, (bit, vector)| sum ^ ((coordinates >> bit & 1) * vector))
}

impl Members<'_> {
    /// Looks at the next [`BATCH`] elements of the subspace.
    fn extend(&mut self) {
        let field = self.kernel.field;
        let first = (self.is_member.len() * BATCH) as u64;
        let high = combination(&self.basis, first);
        let elements = self.first_elements.map(|low| high ^ low);
        let cosets = self.kernel.power(&elements, field.order() / self.stage.index);
        let mut found = 0;
        for lane in (0..BATCH).filter(|&lane| cosets[lane] != 0 && first + lane as u64 <= field.order()) {
            let offset = match (cosets[lane], self.stage.sums) {
                (1, _) => 0,
                (_, Sums::Inside) => continue,
                (coset, Sums::Outside) => {
                    match *self.outside.get_or_insert_with(|| (coset, self.finder.of(elements[lane]))) {
                        (wanted, logarithm) if wanted == coset => logarithm,
                        _ => continue,
                    }
                }
            };
            found |= 1 << lane;
            self.coordinates.push(first + lane as u64);
            self.is_outside.push(cosets[lane] != 1);
            self.logarithms.push(sub_mod(self.finder.of(elements[lane]), offset, field.order()));
        }
        self.is_member.push(found);
    }

    /// The triples whose last member, in the order of the coordinates, is this one.
    fn triples_ending_at(&self, last: usize) -> Vec<Triple> {
        let own = self.coordinates[last];
        // One of the other two shares the top coordinate with it, and one does not.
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
                triple.sort_by_key(|&member| self.is_outside[member]);
                let outside = triple.iter().filter(|&&member| self.is_outside[member]).count();
                triples.extend(
                    (outside == usize::from(self.stage.sums == Sums::Outside))
                        .then(|| triple.map(|member| member as u32)),
                );
            }
        }
        triples
    }

    /// A number that two triples share exactly when they give the same points. `None` if one gives a point twice.
    ///
    /// This is the only guard against a point that is drawn twice, which would pass for a collision. Any one point x fixes its
    /// triple (x, x + 1, 1) up to scale, so the least of a triple's points is enough to tell it by.
    fn name(&self, triple: Triple) -> Option<u64> {
        let (n, order) = (self.kernel.field.n, self.kernel.field.order());
        let [a, b, c] = triple.map(|member| self.logarithms[member as usize]);
        if self.stage.sums == Sums::Outside {
            return Some(sub_mod(a, c, order).min(sub_mod(b, c, order)));
        }
        let orbit = |above: u64, below: u64| least_word_rotation(sub_mod(above, below, order), n);
        let [over_a, over_b, over_c] =
            [(b, c, a), (a, c, b), (a, b, c)].map(|(x, y, sum)| orbit(x, sum).min(orbit(y, sum)));
        (over_a != over_b && over_b != over_c && over_a != over_c).then(|| over_a.min(over_b).min(over_c))
    }
}

impl Sample {
    pub(super) fn new(kernel: &Kernel, stage: Stage) -> Self {
        let field = kernel.field;
        // The lowest one of vector i is bit i, so they are independent.
        let vector = |index: u32| (field.scattered_element(index.into()) << 1 | 1) << index & field.order();
        let basis: Vec<u64> = (0..field.n).map(vector).collect();
        let mut members = Members {
            kernel,
            stage,
            finder: Logarithms::new(field, stage.elements(field.n) as u64),
            first_elements: std::array::from_fn(|coordinates| combination(&basis, coordinates as u64)),
            basis,
            coordinates: Vec::new(),
            is_member: Vec::new(),
            is_outside: Vec::new(),
            logarithms: Vec::new(),
            outside: None,
        };
        let mut sample = Self { logarithms: Vec::new(), groups: Vec::new(), sum_logarithm: 0 };
        let mut draws_left = (stage.draws(field.n) / stage.points_per_triple() as f64) as i64;
        let (mut names, mut triples) = (HashSet::with_capacity(draws_left as usize), Vec::new());
        while draws_left > 0 && (members.is_member.len() * BATCH) as u64 <= field.order() {
            let known = members.coordinates.len();
            members.extend();
            for last in known..members.coordinates.len() {
                for triple in members.triples_ending_at(last) {
                    draws_left -= 1;
                    triples.extend(members.name(triple).is_some_and(|name| names.insert(name)).then_some(triple));
                    if let Ok(full) = triples[..].try_into() {
                        sample.groups.push(Group { triples: full, elements: last + 1 });
                        triples.clear();
                    }
                }
            }
        }
        sample.sum_logarithm = members.outside.map_or(0, |(_, logarithm)| logarithm);
        sample.logarithms = members.logarithms;
        sample.logarithms.resize(sample.logarithms.len().next_multiple_of(BATCH), 0);
        sample
    }
}
