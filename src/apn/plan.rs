//! Chooses the subgroup in which a search sieves first, from a model of what each choice costs.
//!
//! If a and b lie in the subgroup of index Q, then a^l + b^l depends only on l modulo (2^n - 1)/Q. So two such pairs
//! with the same sum and the same a^l + b^l refute Q exponents at once. But the larger Q is, the fewer such pairs there
//! are, and the more exponents get through. A pair counts as one *point*, since dividing it by its sum gives x and
//! x + 1.
//!
//! The unit of cost is one evaluation of the derivative. The model uses only + - × ÷ and square roots, which every
//! machine rounds alike, so all the parts of a search follow the same plan.

use super::classes::{Classes, Subfield};
use super::kernel::BATCH;

/// The bound on a subgroup's index. A larger one would take longer to sample than any search that it could help.
const MAX_INDEX: u64 = 1000;

/// The size of a sample, as a multiple of [`Stage::usual_points`]. About one exponent in 5000 gets past all its points.
const SAMPLE_FACTOR: f64 = 3.5;

/// Where the sums a + b of a stage's pairs lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SumsIn {
    /// In the subgroup. Each pair is scaled to the sum 1, and values are compared up to squaring.
    Subgroup,
    /// In one other coset. There are n times as many points, and a collision takes √n times as many.
    OtherCoset,
}

/// One sieve of a plan, which tests pairs from the subgroup of this index. Index 1 is the whole field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stage {
    pub(super) index: u64,
    pub(super) sums: SumsIn,
}

/// e^-x, roughly, as (1 + x/64)^-64.
fn exp_minus(x: f64) -> f64 {
    (0..6).fold(1.0 / (1.0 + x / 64.0), |power, _| power * power)
}

impl Stage {
    pub(super) const WHOLE_FIELD: Self = Self { index: 1, sums: SumsIn::Subgroup };

    /// The points that one triple a + b = c gives. Where all three are in the subgroup, each of them can serve as the
    /// sum.
    pub(super) fn points_per_triple(self) -> usize {
        if self.sums == SumsIn::Subgroup { 3 } else { 1 }
    }

    /// The number of values of the derivative that the stage tells apart: 2^n, or 2^n/n up to squaring.
    fn values(self, n: u32) -> f64 {
        (1_u64 << n) as f64 / if self.sums == SumsIn::Subgroup { n.into() } else { 1.0 }
    }

    /// The mean number of points before a collision, by the birthday bound.
    pub(super) fn usual_points(self, n: u32) -> f64 {
        (std::f64::consts::FRAC_PI_2 * self.values(n)).sqrt()
    }

    /// About how many different points the subgroup has.
    fn all_points(self, n: u32) -> f64 {
        self.values(n) / (2 * self.index * self.index) as f64
    }

    /// How many points a sample draws. Where they are scarce, many are drawn twice and dropped.
    pub(super) fn draws(self, n: u32) -> f64 {
        (SAMPLE_FACTOR * self.usual_points(n)).min(2.5 * self.all_points(n))
    }

    /// How many triples give the drawn points. A sample of a small field still gets a few groups of them.
    pub(super) fn triples(self, n: u32) -> usize {
        let least = if self.index == 1 { 4 * BATCH } else { BATCH };
        ((self.draws(n) / self.points_per_triple() as f64) as usize).max(least)
    }

    /// About how many field elements the drawn points are made from.
    pub(super) fn elements(self, n: u32) -> f64 {
        (2.0 * self.draws(n) * self.index as f64).sqrt()
    }

    /// The cost of building the stage's sample. Each element is found among `index` candidates, is paired with the
    /// earlier ones, and needs a logarithm; each draw is looked up to see whether it is new. The weights are rough.
    fn set_up_cost(self, n: u32) -> f64 {
        let elements = self.elements(n);
        elements * (30.0 * self.index as f64 + elements / 4.0 + 2000.0) + 30.0 * self.draws(n)
    }

    /// The mean cost of testing an exponent that is not APN, and the chance that it gets through.
    fn cost_and_miss(self, n: u32) -> (f64, f64) {
        let points = self.all_points(n) * (1.0 - exp_minus(self.draws(n) / self.all_points(n)));
        // A table that forgets, and rotations that tie, hide about a fifth of the collisions.
        let collisions = 0.8 * points * points / (2.0 * self.values(n));
        (points.min(1.15 * self.usual_points(n)), exp_minus(collisions))
    }
}

/// How one field is searched.
pub(super) struct SearchPlan {
    /// The classes modulo the order of the subgroup.
    pub(super) classes: Classes,
    /// The tests in the subgroup, in order. With none, the subgroup is the whole group.
    pub(super) stages: Vec<Stage>,
    /// The cost of testing all classes.
    pub(super) cost: f64,
}

impl SearchPlan {
    /// The plan with the least cost, set-up included, among the whole field and each subgroup with one stage or two.
    pub(super) fn cheapest(n: u32, subfields: &[Subfield]) -> Self {
        let order = (1_u64 << n) - 1;
        let mut plans = vec![Self::new(n, subfields, Vec::new())];
        for index in (3..MAX_INDEX.min(order)).filter(|&index| order.is_multiple_of(index)) {
            let [inside, outside] = [SumsIn::Subgroup, SumsIn::OtherCoset].map(|sums| Stage { index, sums });
            plans.push(Self::new(n, subfields, vec![inside]));
            plans.push(Self::new(n, subfields, vec![inside, outside]));
        }
        let total = |plan: &Self| plan.cost + plan.stages.iter().map(|stage| stage.set_up_cost(n)).sum::<f64>();
        plans.into_iter().min_by(|a, b| total(a).total_cmp(&total(b))).expect("the whole field is a plan")
    }

    /// The plan with these stages, which must all have the same index.
    pub(super) fn new(n: u32, subfields: &[Subfield], stages: Vec<Stage>) -> Self {
        let index = stages.first().map_or(1, |stage| stage.index);
        let classes = Classes::new(n, index, subfields);
        let mut cost = 0.0;
        // The share of the classes that no test so far has refuted.
        let mut surviving = 1.0;
        // For odd n a class is tested again as its inverse, whose collisions have other sums.
        for stage in stages.iter().flat_map(|stage| std::iter::repeat_n(stage, 1 + n as usize % 2)) {
            let (test_cost, miss) = stage.cost_and_miss(n);
            cost += surviving * test_cost * classes.count();
            surviving *= miss;
        }
        // Each lift of a survivor is tested on the whole field. The APN classes, of which there are about n, always
        // survive.
        let lifts = surviving * Classes::new(n, 1, subfields).count() + f64::from(n) * index as f64 / 2.0;
        Self { cost: cost + lifts * Stage::WHOLE_FIELD.cost_and_miss(n).0, classes, stages }
    }
}
