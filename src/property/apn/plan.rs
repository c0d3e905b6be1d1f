//! Which subgroup to test in first, from a model of what each choice costs.
//!
//! The unit of cost is one evaluation of the derivative. The model uses only + - × ÷ and square roots, which every machine
//! rounds alike, so all the parts of a search follow the same plan.

use super::classes::Classes;

/// A larger index would take longer to sample than any search that it could help.
const MAX_INDEX: u64 = 1000;

/// A sample has so many times the points that a collision usually takes. About one exponent in 5000 gets past them all.
const SAMPLE_SIZE: f64 = 3.5;

/// Where the sums a + b of a stage's pairs lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sums {
    /// In the subgroup. Each pair is scaled to the sum 1, and values are compared up to squaring.
    Inside,
    /// In one other coset. There are n times as many points, and a collision takes √n times as many.
    Outside,
}

/// A test on pairs of the subgroup of this index. Index 1 is the whole field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Stage {
    pub(super) index: u64,
    pub(super) sums: Sums,
}

/// e^-x, roughly, as (1 + x/64)^-64.
fn decay(x: f64) -> f64 {
    (0..6).fold(1.0 / (1.0 + x / 64.0), |power, _| power * power)
}

impl Stage {
    pub(super) const WHOLE_FIELD: Self = Self { index: 1, sums: Sums::Inside };

    pub(super) fn points_per_triple(self) -> usize {
        if self.sums == Sums::Inside { 3 } else { 1 }
    }

    /// How many values the derivative can be seen to take.
    fn values(self, n: u32) -> f64 {
        (1_u64 << n) as f64 / if self.sums == Sums::Inside { n.into() } else { 1.0 }
    }

    /// The mean number of points before a collision, by the birthday bound.
    pub(super) fn usual_points(self, n: u32) -> f64 {
        (std::f64::consts::FRAC_PI_2 * self.values(n)).sqrt()
    }

    /// How many different points there are.
    fn all_points(self, n: u32) -> f64 {
        self.values(n) / (2 * self.index * self.index) as f64
    }

    /// How many points a sample draws. Where they are scarce, many are drawn twice and dropped.
    pub(super) fn draws(self, n: u32) -> f64 {
        (SAMPLE_SIZE * self.usual_points(n)).min(2.5 * self.all_points(n))
    }

    /// About how many elements those points are made from.
    pub(super) fn elements(self, n: u32) -> f64 {
        (2.0 * self.draws(n) * self.index as f64).sqrt()
    }

    fn set_up_cost(self, n: u32) -> f64 {
        let elements = self.elements(n);
        elements * (30.0 * self.index as f64 + elements / 4.0 + 2000.0) + 30.0 * self.draws(n)
    }

    /// The mean cost of testing an exponent that is not APN, and the chance that it gets through.
    fn cost_and_miss(self, n: u32) -> (f64, f64) {
        let points = self.all_points(n) * (1.0 - decay(self.draws(n) / self.all_points(n)));
        // A table that forgets, and rotations that tie, hide about a fifth of the collisions.
        let collisions = 0.8 * points * points / (2.0 * self.values(n));
        (points.min(1.15 * self.usual_points(n)), decay(collisions))
    }
}

pub(super) struct Plan {
    /// The classes modulo the order of the subgroup.
    pub(super) classes: Classes,
    /// The tests in the subgroup, in order. With none, the subgroup is the whole group.
    pub(super) stages: Vec<Stage>,
    /// The cost of testing all classes.
    pub(super) cost: f64,
}

impl Plan {
    /// `subfields` has the APN exponents of each subfield, after its degree.
    pub(super) fn cheapest(n: u32, subfields: &[(u32, Vec<u64>)]) -> Self {
        let order = (1_u64 << n) - 1;
        let mut plans = vec![Self::new(n, subfields, Vec::new())];
        for index in (3..MAX_INDEX.min(order)).filter(|&index| order.is_multiple_of(index)) {
            let [inside, outside] = [Sums::Inside, Sums::Outside].map(|sums| Stage { index, sums });
            plans.extend([vec![inside], vec![inside, outside]].map(|stages| Self::new(n, subfields, stages)));
        }
        let total = |plan: &Self| plan.cost + plan.stages.iter().map(|stage| stage.set_up_cost(n)).sum::<f64>();
        plans.into_iter().min_by(|a, b| total(a).total_cmp(&total(b))).expect("the whole field is a plan")
    }

    pub(super) fn new(n: u32, subfields: &[(u32, Vec<u64>)], stages: Vec<Stage>) -> Self {
        let index = stages.first().map_or(1, |stage| stage.index);
        let classes = Classes::new(n, index, subfields);
        let (mut cost, mut surviving) = (0.0, 1.0);
        // For odd n a class is tested again as its inverse, whose collisions have other sums.
        for stage in stages.iter().flat_map(|stage| std::iter::repeat_n(stage, 1 + n as usize % 2)) {
            let (test_cost, miss) = stage.cost_and_miss(n);
            cost += surviving * test_cost * classes.count();
            surviving *= miss;
        }
        // Those that are APN, about n, are lifted too.
        let lifts = surviving * Classes::new(n, 1, subfields).count() + f64::from(n) * index as f64 / 2.0;
        Self { cost: cost + lifts * Stage::WHOLE_FIELD.cost_and_miss(n).0, classes, stages }
    }
}
