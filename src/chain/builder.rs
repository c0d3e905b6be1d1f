//! A chain under construction: a list of steps, each of which makes a new power of x from earlier ones.
//!
//! A multiplication adds two exponents, and a squaring doubles one. Callers ask for whatever values they want. The
//! builder reuses those that it has, and at the end drops those that the result does not need.

use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Names a value of a chain: 0 is x, and i is the result of step i.
pub(super) type ValueId = usize;

/// The input x, whose exponent is 1.
pub(super) const X: ValueId = 0;

/// One operation of a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step<Operand> {
    /// The product of the two operands.
    Multiply(Operand, Operand),
    /// The operand, squared this many times. With 0, this is a copy.
    Square(Operand, u64),
}

impl<Operand: Copy> Step<Operand> {
    /// The two factors of a product, or the operand of a squaring twice.
    pub(super) fn operands(self) -> [Operand; 2] {
        match self {
            Self::Multiply(a, b) => [a, b],
            Self::Square(a, _) => [a, a],
        }
    }

    pub(super) fn map<New>(self, mut change: impl FnMut(Operand) -> New) -> Step<New> {
        match self {
            Self::Multiply(a, b) => Step::Multiply(change(a), change(b)),
            Self::Square(a, times) => Step::Square(change(a), times),
        }
    }
}

/// The number of multiplications in the steps, and the number of squarings.
pub(super) fn count_steps<Operand>(steps: impl Iterator<Item = Step<Operand>>) -> (u64, u128) {
    steps.fold((0, 0), |(multiplications, squarings), step| match step {
        Step::Multiply(..) => (multiplications + 1, squarings),
        Step::Square(_, times) => (multiplications, squarings + u128::from(times)),
    })
}

/// A finished chain, whose operands are values. Every value is used, and the last is the result.
#[derive(Clone, Debug)]
pub(super) struct Chain(pub(super) Vec<Step<ValueId>>);

/// Collects the steps of a chain. It does not repeat a step, nor a product whose exponent is known to be the same.
pub(super) struct Builder {
    steps: Vec<Step<ValueId>>,
    /// The exponent of each value, or `None` where it is too large for a `u128`.
    exponents: Vec<Option<u128>>,
    /// The value that each step made.
    by_step: HashMap<Step<ValueId>, ValueId>,
    /// The value of each product whose exponent is known.
    by_exponent: HashMap<u128, ValueId>,
}

impl Builder {
    pub(super) fn new() -> Self {
        Self { steps: Vec::new(), exponents: vec![Some(1)], by_step: HashMap::new(), by_exponent: HashMap::new() }
    }

    /// The value of a step, which is appended unless it is there already.
    fn push(&mut self, step: Step<ValueId>, exponent: Option<u128>) -> ValueId {
        *self.by_step.entry(step).or_insert_with(|| {
            self.steps.push(step);
            self.exponents.push(exponent);
            self.steps.len()
        })
    }

    pub(super) fn multiply(&mut self, a: ValueId, b: ValueId) -> ValueId {
        let exponent = self.exponents[a].zip(self.exponents[b]).and_then(|(a, b)| a.checked_add(b));
        if let Some(&known) = exponent.and_then(|exponent| self.by_exponent.get(&exponent)) {
            return known;
        }
        let product = self.push(Step::Multiply(a.max(b), a.min(b)), exponent);
        if let Some(exponent) = exponent {
            self.by_exponent.insert(exponent, product);
        }
        product
    }

    /// a^(2^times). Squarings of a square are counted from its base, so that [`Builder::finish`] can share them.
    pub(super) fn square(&mut self, a: ValueId, times: u64) -> ValueId {
        if times == 0 {
            return a;
        }
        if let Some(&Step::Square(base, earlier)) = a.checked_sub(1).map(|index| &self.steps[index])
            && let Some(in_all) = earlier.checked_add(times)
        {
            return self.square(base, in_all);
        }
        let exponent = self.exponents[a].filter(|exponent| times < exponent.leading_zeros().into());
        self.push(Step::Square(a, times), exponent.map(|exponent| exponent << times))
    }

    /// The value whose exponent is high · 2^shift + low.
    pub(super) fn join(&mut self, high: ValueId, shift: u64, low: ValueId) -> ValueId {
        let shifted = self.square(high, shift);
        self.multiply(shifted, low)
    }

    /// Runs another chain on x, and returns its result.
    pub(super) fn include(&mut self, chain: &Chain) -> ValueId {
        let mut values = vec![X];
        for step in &chain.0 {
            values.push(match step.map(|operand| values[operand]) {
                Step::Multiply(a, b) => self.multiply(a, b),
                Step::Square(a, times) => self.square(a, times),
            });
        }
        values[chain.0.len()]
    }

    /// The chain for `result`, without the values that it does not need.
    ///
    /// Where one base is squared 3 times and also 5 times, the second value is made from the first by 2 more squarings.
    pub(super) fn finish(self, result: ValueId) -> Chain {
        if result == X {
            return Chain(vec![Step::Square(X, 0)]);
        }
        let Needs { is_needed, squarings } = self.needs_of(result);
        let mut steps = Vec::new();
        // The number that each value has in the finished chain.
        let mut renamed = vec![X; result + 1];
        // For each base, the squares that have been made of it, by their number of squarings.
        let mut squares: HashMap<ValueId, BTreeMap<u64, ValueId>> = HashMap::new();
        for value in (1..=result).filter(|&value| is_needed[value]) {
            renamed[value] = match self.steps[value - 1] {
                Step::Square(base, times) => {
                    let made = squares.entry(base).or_default();
                    made.insert(0, renamed[base]);
                    while let Some((&done, &highest)) = made.last_key_value()
                        && done < times
                    {
                        let next = squarings[&base].range(done + 1..).next().copied().unwrap_or(times);
                        steps.push(Step::Square(highest, next - done));
                        made.insert(next, steps.len());
                    }
                    made[&times]
                }
                product => {
                    steps.push(product.map(|operand| renamed[operand]));
                    steps.len()
                }
            };
        }
        Chain(steps)
    }

    /// Walks back from the result, and marks what it is made from.
    fn needs_of(&self, result: ValueId) -> Needs {
        let mut needs = Needs { is_needed: vec![false; result + 1], squarings: HashMap::new() };
        needs.is_needed[result] = true;
        for value in (1..=result).rev() {
            if needs.is_needed[value] {
                let step = self.steps[value - 1];
                for operand in step.operands() {
                    needs.is_needed[operand] = true;
                }
                if let Step::Square(base, times) = step {
                    needs.squarings.entry(base).or_default().insert(times);
                }
            }
        }
        needs
    }
}

/// The values that a chain's result is made from.
struct Needs {
    /// For each value up to the result, whether the result depends on it.
    is_needed: Vec<bool>,
    /// For each base, the numbers of squarings after which it is needed.
    squarings: HashMap<ValueId, BTreeSet<u64>>,
}
