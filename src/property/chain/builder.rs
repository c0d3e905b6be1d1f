//! A chain under construction: multiplications and squarings, each of which makes a new value.

use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A value of a chain: 0 is x, and i is the result of step i.
pub(super) type Value = usize;

pub(super) const X: Value = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step<Operand> {
    Multiply(Operand, Operand),
    /// So many times. None at all is a copy.
    Square(Operand, u64),
}

impl<Operand: Copy> Step<Operand> {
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

/// The multiplications and the squarings of some steps.
pub(super) fn count_steps<Operand>(steps: impl Iterator<Item = Step<Operand>>) -> (u64, u128) {
    steps.fold((0, 0), |(multiplications, squarings), step| match step {
        Step::Multiply(..) => (multiplications + 1, squarings),
        Step::Square(_, times) => (multiplications, squarings + u128::from(times)),
    })
}

/// A finished chain. Every value is used, and the last is the result.
#[derive(Clone, Debug)]
pub(super) struct Chain(pub(super) Vec<Step<Value>>);

/// It never makes the same value twice, as far as it can tell.
pub(super) struct Builder {
    steps: Vec<Step<Value>>,
    /// The exponent of each value, if it fits.
    exponents: Vec<Option<u128>>,
    by_step: HashMap<Step<Value>, Value>,
    by_exponent: HashMap<u128, Value>,
}

impl Builder {
    pub(super) fn new() -> Self {
        Self { steps: Vec::new(), exponents: vec![Some(1)], by_step: HashMap::new(), by_exponent: HashMap::new() }
    }

    fn push(&mut self, step: Step<Value>, exponent: Option<u128>) -> Value {
        *self.by_step.entry(step).or_insert_with(|| {
            self.steps.push(step);
            self.exponents.push(exponent);
            self.steps.len()
        })
    }

    pub(super) fn multiply(&mut self, a: Value, b: Value) -> Value {
        let exponent = self.exponents[a].zip(self.exponents[b]).and_then(|(a, b)| a.checked_add(b));
        if let Some(&known) = exponent.and_then(|exponent| self.by_exponent.get(&exponent)) {
            return known;
        }
        let product = self.push(Step::Multiply(a.max(b), a.min(b)), exponent);
        self.by_exponent.extend(exponent.map(|exponent| (exponent, product)));
        product
    }

    pub(super) fn square(&mut self, a: Value, times: u64) -> Value {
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

    /// high · 2^shift + low, in exponents.
    pub(super) fn join(&mut self, high: Value, shift: u64, low: Value) -> Value {
        let shifted = self.square(high, shift);
        self.multiply(shifted, low)
    }

    /// Runs another chain on x, and returns its result.
    pub(super) fn include(&mut self, chain: &Chain) -> Value {
        let mut values = vec![X];
        for step in &chain.0 {
            values.push(match step.map(|operand| values[operand]) {
                Step::Multiply(a, b) => self.multiply(a, b),
                Step::Square(a, times) => self.square(a, times),
            });
        }
        values[chain.0.len()]
    }

    /// Drops the values that the result does not need. The squarings of one value are done once, in ascending order.
    pub(super) fn finish(self, result: Value) -> Chain {
        if result == X {
            return Chain(vec![Step::Square(X, 0)]);
        }
        let mut is_needed = vec![false; result + 1];
        is_needed[result] = true;
        let mut stops: HashMap<Value, BTreeSet<u64>> = HashMap::new();
        for value in (1..=result).rev() {
            if is_needed[value] {
                let step = self.steps[value - 1];
                for operand in step.operands() {
                    is_needed[operand] = true;
                }
                if let Step::Square(base, times) = step {
                    stops.entry(base).or_default().insert(times);
                }
            }
        }

        let mut steps = Vec::new();
        let mut renamed = vec![X; result + 1];
        // For each value, its squarings so far, by their number.
        let mut ladders: HashMap<Value, BTreeMap<u64, Value>> = HashMap::new();
        for value in (1..=result).filter(|&value| is_needed[value]) {
            renamed[value] = match self.steps[value - 1] {
                Step::Square(base, times) => {
                    let ladder = ladders.entry(base).or_insert_with(|| BTreeMap::from([(0, renamed[base])]));
                    while let Some((&done, &top)) = ladder.last_key_value().filter(|(done, _)| **done < times) {
                        let stop = stops[&base].range(done + 1..).next().copied().unwrap_or(times);
                        steps.push(Step::Square(top, stop - done));
                        ladder.insert(stop, steps.len());
                    }
                    ladder[&times]
                }
                product => {
                    steps.push(product.map(|operand| renamed[operand]));
                    steps.len()
                }
            };
        }
        Chain(steps)
    }
}
