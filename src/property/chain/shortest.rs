//! A cheapest chain for a small exponent, by trying every chain that could be cheaper than the best so far.
//!
//! A chain is listed by its *products*, in ascending order. Each is the sum of two shifted earlier ones, and x itself is
//! the first. The squarings then follow: each product needs as many as its largest shift. So the search branches only
//! at multiplications.

use super::builder::{Builder, Chain, Step, X};
use super::goal::{Goal, MULTIPLICATION_COST};

/// The largest exponent whose chain is a cheapest one. The time grows about sixfold with each further digit.
pub(crate) const MAX_SHORTEST: u32 = 1 << 13;

/// How many chains of one cost are compared for their temporaries.
const MAX_TIES: usize = 32;

/// A product, times 2^shift.
#[derive(Clone, Copy, Default)]
struct Term {
    product: usize,
    shift: u32,
}

#[derive(Clone, Copy)]
struct Product {
    exponent: u32,
    /// Its two factors. x has none, and these are then not read.
    terms: [Term; 2],
    /// How often it is squared for later products.
    squarings: u32,
}

/// The search among the chains with one number of multiplications.
struct Search {
    target: u32,
    products: Vec<Product>,
    /// The squarings that the products so far need.
    squarings: u32,
    /// The most squarings that a chain may have, to be of interest.
    max_squarings: u32,
    /// Whether it is worth looking on for fewer squarings, once a chain is found.
    counts_squarings: bool,
    /// The chains that have `max_squarings`, or all that were found if squarings do not count.
    found: Vec<Chain>,
}

/// The largest exponent that these steps can make, from a chain whose two largest are `top` and `second`.
///
/// Multiplications grow like the Fibonacci numbers at best. A squaring first makes the second half of the top.
fn reach(top: u32, second: u32, multiplications: u32, squarings: u32) -> u64 {
    let start = (u64::from(top), u64::from(second.max(top.div_ceil(2))));
    (0..multiplications).fold(start, |(top, second), _| (top + second, top)).0 << squarings
}

impl Search {
    fn value(&self, Term { product, shift }: Term) -> u32 {
        self.products[product].exponent << shift
    }

    /// The squarings that these terms need beyond those that are made already.
    fn more_squarings(&self, [high, low]: [Term; 2]) -> u32 {
        let more = |term: Term| term.shift.saturating_sub(self.products[term.product].squarings);
        if high.product == low.product { more(high) } else { more(high) + more(low) }
    }

    /// Runs `go_on` with one more product, and then takes that away again.
    fn with_product(&mut self, terms: [Term; 2], go_on: impl FnOnce(&mut Self)) {
        let (before, more) = (terms.map(|term| self.products[term.product].squarings), self.more_squarings(terms));
        for term in terms {
            let squarings = &mut self.products[term.product].squarings;
            *squarings = term.shift.max(*squarings);
        }
        self.squarings += more;
        self.products.push(Product { exponent: self.value(terms[0]) + self.value(terms[1]), terms, squarings: 0 });
        go_on(self);
        self.products.pop();
        self.squarings -= more;
        for (term, before) in terms.into_iter().zip(before) {
            self.products[term.product].squarings = before;
        }
    }

    /// The shifts of a product that are below `bound`, and that the squarings left allow, ascending.
    fn shifts(&self, product: usize, bound: u32) -> impl DoubleEndedIterator<Item = Term> + use<> {
        let Product { exponent, squarings, .. } = self.products[product];
        let below_bound = ((bound - 1) / exponent).checked_ilog2().map_or(0, |most| most + 1);
        let allowed = squarings + self.max_squarings.saturating_sub(self.squarings) + 1;
        (0..below_bound.min(allowed)).map(move |shift| Term { product, shift })
    }

    fn is_over(&self) -> bool {
        self.squarings > self.max_squarings || (!self.counts_squarings && !self.found.is_empty())
    }

    /// Tries every way to end the chain with this many multiplications, which is at least 1.
    fn extend(&mut self, multiplications: u32) {
        if multiplications == 1 {
            return self.finish();
        }
        let last = self.products[self.products.len() - 1].exponent;
        let most_ones = self.products.iter().map(|product| product.exponent.count_ones()).fold(0, u32::max);
        let mut terms: Vec<Term> =
            (0..self.products.len()).flat_map(|product| self.shifts(product, self.target)).collect();
        terms.sort_by_key(|&term| std::cmp::Reverse(self.value(term)));
        for (index, &high) in terms.iter().enumerate() {
            for &low in &terms[index + 1..] {
                let (exponent, second) = (self.value(high) + self.value(low), self.value(high).max(last));
                let Some(left) = self.max_squarings.checked_sub(self.squarings + self.more_squarings([high, high]))
                else {
                    break;
                };
                if exponent <= last || reach(exponent, second, multiplications - 1, left) < self.target.into() {
                    break;
                }
                // A multiplication at most doubles the number of ones.
                let has_enough_ones =
                    exponent.count_ones().max(most_ones) << (multiplications - 1) >= self.target.count_ones();
                // Where squarings are free, an even product is no more use than its odd part.
                let is_needless = !self.counts_squarings && exponent.is_multiple_of(2);
                let Some(left) = self.max_squarings.checked_sub(self.squarings + self.more_squarings([high, low]))
                else {
                    continue;
                };
                let can_reach = reach(exponent, second, multiplications - 1, left) >= self.target.into();
                if exponent < self.target
                    && self.value(high) > self.value(low)
                    && has_enough_ones
                    && can_reach
                    && !is_needless
                {
                    self.with_product([high, low], |search| search.extend(multiplications - 1));
                    if self.is_over() {
                        return;
                    }
                }
            }
        }
    }

    /// Tries every last product. It uses the one before it, and is the target but for some final squarings.
    fn finish(&mut self) {
        let last = self.products.len() - 1;
        for final_shift in 0..=self.target.trailing_zeros() {
            let exponent = self.target >> final_shift;
            for of_last in self.shifts(last, exponent).rev() {
                let rest = exponent - self.value(of_last);
                for product in 0..=last {
                    let base = self.products[product].exponent;
                    let other = Term { product, shift: rest.trailing_zeros().saturating_sub(base.trailing_zeros()) };
                    if u64::from(base) << other.shift == u64::from(rest) && rest != self.value(of_last) {
                        let terms = if rest > self.value(of_last) { [other, of_last] } else { [of_last, other] };
                        self.with_product(terms, |search| search.record(final_shift));
                    }
                }
            }
        }
    }

    fn record(&mut self, final_shift: u32) {
        let squarings = self.squarings + final_shift;
        if squarings < self.max_squarings && self.counts_squarings {
            self.max_squarings = squarings;
            self.found.clear();
        }
        if squarings <= self.max_squarings && self.found.len() < MAX_TIES {
            let mut builder = Builder::new();
            let mut values = vec![X];
            for Product { terms, .. } in &self.products[1..] {
                let [high, low] = terms.map(|term| builder.square(values[term.product], term.shift.into()));
                values.push(builder.multiply(high, low));
            }
            let result = builder.square(values[values.len() - 1], final_shift.into());
            self.found.push(builder.finish(result));
        }
    }
}

impl Goal<'_> {
    /// A chain of the least cost for an exponent up to [`MAX_SHORTEST`], and among those, of the fewest multiplications.
    pub(super) fn shortest(&self, target: u32) -> Chain {
        if self.square_cost > MULTIPLICATION_COST {
            let in_steps = Self { square_cost: MULTIPLICATION_COST, ..*self };
            return without_squarings(&in_steps.shortest(target));
        }
        let mut builder = Builder::new();
        let by_digits = (0..target.ilog2()).rev().fold(X, |value, digit| match target >> digit & 1 {
            1 => builder.join(value, 1, X),
            _ => builder.square(value, 1),
        });
        let mut best = builder.finish(by_digits);
        for multiplications in 1.. {
            // A chain must cost less than the best, unless it has no more multiplications either.
            let (cost, best_multiplications) = self.cost(&best);
            let budget = (cost as u64).saturating_sub(u64::from(best_multiplications < multiplications));
            let Some(for_squarings) = budget.checked_sub(multiplications * MULTIPLICATION_COST) else { break };
            let mut search = Search {
                target,
                products: vec![Product { exponent: 1, terms: Default::default(), squarings: 0 }],
                squarings: 0,
                max_squarings: for_squarings.checked_div(self.square_cost).map_or(40, |most| most.min(40) as u32),
                counts_squarings: self.square_cost > 0,
                found: Vec::new(),
            };
            search.extend(multiplications as u32);
            best = self.cheapest([best].into_iter().chain(search.found)).expect("there is the best so far");
        }
        best
    }
}

/// The same chain with each squaring as a multiplication of a value by itself, for where that is cheaper.
fn without_squarings(Chain(steps): &Chain) -> Chain {
    let mut builder = Builder::new();
    let mut values = vec![X];
    for step in steps {
        values.push(match step.map(|operand| values[operand]) {
            Step::Multiply(a, b) => builder.multiply(a, b),
            Step::Square(a, times) => (0..times).fold(a, |value, _| builder.multiply(value, value)),
        });
    }
    builder.finish(values[steps.len()])
}
