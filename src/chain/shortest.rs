//! A cheapest chain for a small exponent, by trying every chain that could be cheaper than the best so far.
//!
//! A chain is listed by its *products*, in ascending order. Each is the sum of two shifted earlier ones, and x itself is
//! the first. The squarings then follow: each product needs as many as its largest shift. So the search branches only
//! at multiplications. It tries all ways to make the early products, and works the last two out from the target.

use super::builder::{Builder, Chain, Step, X, count_steps};
use super::counts::CountChains;
use super::goal::{Goal, MULTIPLICATION_COST, Methods};

/// The largest exponent whose chain is a cheapest one. It must stay below 12509: see [`fewest_steps`].
pub(super) const MAX_SHORTEST: u32 = 1 << 13;

/// Chains of one cost differ in their temporaries, so the last search goes on after its first find: until it has this
/// many, or has tried to end this many more chains.
const MAX_TIES: usize = 32;
const ENDINGS_FOR_TIES: u32 = 2000;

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

/// The search among the chains with one number of multiplications, and at most some number of squarings.
struct Search {
    target: u32,
    products: Vec<Product>,
    /// For each number up to the target, the index of the product that equals it.
    product_of: Vec<Option<u8>>,
    /// The squarings that the products so far leave for the rest of the chain.
    squarings_left: u32,
    /// How many more chains it may try to end, once it has found one.
    patience: u32,
    found: Vec<Chain>,
}

/// The largest exponent that these steps can make, from a chain whose two largest are `top` and `second`.
///
/// Multiplications grow like the Fibonacci numbers at best. Squarings may come before them, and leave
/// the two largest in the ratio 2 : 1, so `second` counts as at least half of `top`.
fn reach(top: u32, second: u32, multiplications: u32, squarings: u32) -> u64 {
    let start = (u64::from(top), u64::from(second.max(top.div_ceil(2))));
    (0..multiplications).fold(start, |(top, second), _| (top + second, top)).0 << squarings.min(32)
}

impl Search {
    /// Some chains for the target that take these steps, or fewer squarings. It is empty only if there is none.
    fn run(target: u32, multiplications: u32, squarings: u32, patience: u32) -> Vec<Chain> {
        let products = vec![Product { exponent: 1, terms: Default::default(), squarings: 0 }];
        let product_of = (0..=target).map(|exponent| (exponent == 1).then_some(0)).collect();
        let mut search = Self { target, products, product_of, squarings_left: squarings, patience, found: Vec::new() };
        search.extend(multiplications);
        search.found
    }

    fn is_over(&self) -> bool {
        !self.found.is_empty() && (self.patience == 0 || self.found.len() >= MAX_TIES)
    }

    fn last(&self) -> usize {
        self.products.len() - 1
    }

    fn value(&self, Term { product, shift }: Term) -> u32 {
        self.products[product].exponent << shift
    }

    /// The term with this value and the least shift.
    fn term_of(&self, value: u32) -> Option<Term> {
        let term = |shift| Some(Term { product: self.product_of[(value >> shift) as usize]?.into(), shift });
        (0..=value.trailing_zeros()).find_map(term)
    }

    /// The shifts of a product that are below `bound`, and take at most `squarings` more, ascending.
    fn shifts(&self, product: usize, bound: u32, squarings: u32) -> impl DoubleEndedIterator<Item = Term> + use<> {
        let Product { exponent, squarings: made, .. } = self.products[product];
        let to_same_length = exponent.leading_zeros().saturating_sub(bound.leading_zeros());
        let below_bound = to_same_length + u32::from(exponent << to_same_length < bound);
        (0..below_bound.min(made + squarings + 1)).map(move |shift| Term { product, shift })
    }

    /// The squarings that are left once these terms have been made. `None` if they take too many.
    fn squarings_after(&self, [a, b]: [Term; 2]) -> Option<u32> {
        let more = |term: Term| term.shift.saturating_sub(self.products[term.product].squarings);
        self.squarings_left.checked_sub(if a.product == b.product { more(a).max(more(b)) } else { more(a) + more(b) })
    }

    /// Runs `go_on` with one more product, if the squarings allow it, and then takes that product away again.
    fn with_product(&mut self, terms: [Term; 2], go_on: impl FnOnce(&mut Self)) {
        let Some(left) = self.squarings_after(terms) else { return };
        let left_before = std::mem::replace(&mut self.squarings_left, left);
        let made_before = terms.map(|term| self.products[term.product].squarings);
        for term in terms {
            let made = &mut self.products[term.product].squarings;
            *made = term.shift.max(*made);
        }
        let exponent = self.value(terms[0]) + self.value(terms[1]);
        self.products.push(Product { exponent, terms, squarings: 0 });
        self.product_of[exponent as usize] = Some(self.last() as u8);

        go_on(self);

        self.product_of[exponent as usize] = None;
        self.products.pop();
        for (term, made) in terms.into_iter().zip(made_before) {
            self.products[term.product].squarings = made;
        }
        self.squarings_left = left_before;
    }

    /// Runs `go_on` for each way to make this exponent the next product, with at most `squarings` more. One factor
    /// must be a shift of the product with the index `earliest`, or of a later one.
    fn with_exponent(&mut self, exponent: u32, earliest: usize, squarings: u32, go_on: impl Fn(&mut Self)) {
        let top = self.products[self.last()].exponent;
        if exponent <= top || reach(top, top, 1, squarings) < exponent.into() {
            return;
        }
        for product in earliest..=self.last() {
            for term in self.shifts(product, exponent, squarings) {
                let rest = exponent - self.value(term);
                // A value times itself is a squaring, which costs no more.
                if let Some(other) = self.term_of(rest).filter(|_| rest != self.value(term)) {
                    self.with_product([term, other], &go_on);
                }
            }
        }
    }

    /// Tries every way to end the chain with this many multiplications.
    fn extend(&mut self, multiplications: u32) {
        if multiplications > 2 {
            return self.try_every_product(multiplications - 1);
        }
        self.patience = self.patience.saturating_sub(u32::from(!self.found.is_empty()));
        // The last product is the target, but for some final squarings.
        for final_shift in 0..=self.target.trailing_zeros().min(self.squarings_left) {
            self.squarings_left -= final_shift;
            match multiplications {
                2 => self.end_with_two(self.target >> final_shift),
                _ => self.end_with_one(self.target >> final_shift),
            }
            self.squarings_left += final_shift;
        }
    }

    /// Goes on from each next product that may lead to the target, in `later` multiplications after its own.
    fn try_every_product(&mut self, later: u32) {
        let top = self.products[self.last()].exponent;
        let most_ones = self.products.iter().map(|product| product.exponent.count_ones()).fold(0, u32::max);
        for product in (0..=self.last()).rev() {
            for high in self.shifts(product, self.target, self.squarings_left) {
                let high_value = self.value(high);
                for product in (0..=self.last()).rev() {
                    for low in self.shifts(product, high_value.min(self.target - high_value), self.squarings_left).rev()
                    {
                        let exponent = high_value + self.value(low);
                        if exponent <= top || self.is_over() {
                            break;
                        }
                        // A multiplication at most doubles the number of ones.
                        let has_enough_ones = exponent.count_ones().max(most_ones) << later >= self.target.count_ones();
                        let can_reach = |left| reach(exponent, high_value.max(top), later, left) >= self.target.into();
                        if has_enough_ones && self.squarings_after([high, low]).is_some_and(can_reach) {
                            self.with_product([high, low], |search| search.extend(later));
                        }
                    }
                }
            }
        }
    }

    /// Makes `goal` with two products. It is a shift of a new product p, plus a known term or p itself.
    fn end_with_two(&mut self, goal: u32) {
        let (last, left) = (self.last(), self.squarings_left);
        let end = |search: &mut Self| search.end_with_one(goal);
        for product in 0..=last {
            // The last product so far must be of use, here or in the next one.
            let earliest = if product == last { 0 } else { last };
            for known in self.shifts(product, goal, left) {
                let rest = goal - self.value(known);
                for shift in 0..=rest.trailing_zeros().min(left) {
                    self.with_exponent(rest >> shift, earliest, left - shift, end);
                }
            }
        }
        // goal = p · (2^shift + 1)
        for shift in (1..=goal.ilog2().min(left)).filter(|shift| goal.is_multiple_of((1 << shift) + 1)) {
            self.with_exponent(goal / ((1 << shift) + 1), last, left - shift, end);
        }
    }

    /// Makes `goal` with one product, which uses the one before it.
    fn end_with_one(&mut self, goal: u32) {
        self.with_exponent(goal, self.last(), self.squarings_left, Self::record);
    }

    fn record(&mut self) {
        if self.is_over() {
            return;
        }
        let mut builder = Builder::new();
        let mut values = vec![X];
        for Product { terms, .. } in &self.products[1..] {
            let [a, b] = terms.map(|term| builder.square(values[term.product], term.shift.into()));
            values.push(builder.multiply(a, b));
        }
        let final_shift = (self.target / self.products[self.last()].exponent).ilog2();
        let result = builder.square(values[self.last()], final_shift.into());
        self.found.push(builder.finish(result));
    }
}

/// The fewest multiplications and squarings, in all, of any chain for the target.
///
/// Below 12509 some star chain is a shortest one (Knuth, The Art of Computer Programming, section 4.6.3), and those
/// are far fewer to search.
fn fewest_steps(target: u32) -> u32 {
    CountChains::by_search().of(target.into()).len() as u32 - 1
}

impl Goal {
    /// A chain of the least cost for an exponent up to [`MAX_SHORTEST`], and among those, of the fewest multiplications.
    pub(super) fn shortest(&self, target: u32) -> Chain {
        if self.square_cost > MULTIPLICATION_COST {
            return without_squarings(&Self { square_cost: MULTIPLICATION_COST, ..*self }.shortest(target));
        }
        if target.is_power_of_two() {
            return Chain(vec![Step::Square(X, target.ilog2().into())]);
        }
        // At the least cost above 0, all the squarings of a chain still cost less than one multiplication.
        let square_cost = self.square_cost.max(1);
        let steps = fewest_steps(target);
        // The most that a chain may cost, to be of interest.
        let mut budget = u64::from(steps) * MULTIPLICATION_COST;
        let (mut best_multiplications, mut best_squarings) = (0, 0);
        for multiplications in 1..=steps {
            let own_cost = u64::from(multiplications) * MULTIPLICATION_COST;
            while let Some(squarings) = budget.checked_sub(own_cost).map(|left| (left / square_cost) as u32)
                && multiplications + squarings >= steps
                && let [chain, ..] = &Search::run(target, multiplications, squarings, 0)[..]
            {
                let (_, squarings_used) = count_steps(chain.0.iter().copied());
                (best_multiplications, best_squarings) = (multiplications, squarings_used as u32);
                budget = own_cost + u64::from(best_squarings) * square_cost - 1;
            }
        }
        let ties = Search::run(target, best_multiplications, best_squarings, ENDINGS_FOR_TIES);
        self.cheapest(ties, Methods::All).expect("a chain with these counts was found before")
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
