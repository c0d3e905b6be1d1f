//! Recognises an exponent as F(p^r), for a polynomial F with whole coefficients and the query's parameter r.
//!
//! The exponent is evaluated with r left unknown, so F is the polynomial that was typed, whatever the value of r. Every
//! other letter has its value at the row, or its formula, which may itself use r.

use std::collections::BTreeMap;
use std::sync::{Arc, PoisonError, RwLock};

use num_bigint::BigInt;
use num_traits::One;

use super::letters::{Binding, Coordinate, Letters, Point};
use super::scope::Scope;
use super::symbolic::{LetterClass, Symbolic, SymbolicAlgebra};
use crate::cli::syntax::{Expression, Slot};
use crate::number::Polynomial;
use crate::query::AnyQuery;

/// The most polynomials that are remembered at once.
const MAX_REMEMBERED: usize = 64;

/// Finds the F of one exponent at each row, and remembers it for the rows that have the same.
pub struct PolynomialInR {
    parameter: Slot,
    /// The levels of the axes that F depends on.
    levels: Vec<usize>,
    /// F, by the values of those axes.
    remembered: RwLock<BTreeMap<Point, Option<Arc<Polynomial>>>>,
}

impl PolynomialInR {
    /// `None` if the exponent does not use a parameter, and so is no polynomial in one at any row.
    pub fn new(exponent: &Expression, letters: &Letters) -> Option<Self> {
        let roles = letters.roles();
        let parameter = roles.parameter.filter(|_| exponent.has_letters())?;
        let mut inputs = reached(letters, slots_in(exponent).collect(), Some(parameter));
        inputs.remove(inputs.iter().position(|&slot| slot == parameter)?);
        inputs.extend(reached(letters, vec![roles.characteristic], None));
        let levels = (0..letters.axes.len()).filter(|&level| inputs.contains(&letters.axes[level].slot)).collect();
        Some(Self { parameter, levels, remembered: RwLock::default() })
    }

    /// F at one point, whose query gives p. `None` if the exponent is no such polynomial, or only a constant one.
    pub fn at(
        &self,
        exponent: &Expression,
        letters: &Letters,
        point: &[Coordinate],
        query: &AnyQuery,
    ) -> Option<Arc<Polynomial>> {
        let key: Point = self.levels.iter().map(|&level| point.get(level).copied()).collect::<Option<_>>()?;
        if let Some(known) = self.remembered.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return known.clone();
        }
        let p = BigInt::from(query.characteristic());
        let class = LetterClass { letter: letters[self.parameter].name, stride: 1, residue: 0 };
        let mut algebra = SymbolicAlgebra::new(Scope::new(letters, point), class, &p).freeing(self.parameter);
        let polynomial = match exponent.evaluate(&mut algebra) {
            Ok(Symbolic::Polynomial(f)) if f.denominator.is_one() => Some(Arc::new(f.numerator)),
            _ => None,
        };
        let mut remembered = self.remembered.write().unwrap_or_else(PoisonError::into_inner);
        if remembered.len() == MAX_REMEMBERED {
            remembered.clear();
        }
        remembered.insert(key, polynomial.clone());
        polynomial
    }
}

fn slots_in(expression: &Expression) -> impl Iterator<Item = Slot> {
    expression.mentions().filter_map(|letter| letter.slot)
}

/// These letters, and all that their formulas lead to. The formula of the letter `unknown` is not followed.
fn reached(letters: &Letters, mut pending: Vec<Slot>, unknown: Option<Slot>) -> Vec<Slot> {
    let mut reached = Vec::new();
    while let Some(slot) = pending.pop() {
        if reached.contains(&slot) {
            continue;
        }
        reached.push(slot);
        if let (Binding::Formula(formula), false) = (&letters[slot].binding, Some(slot) == unknown) {
            pending.extend(slots_in(formula));
        }
    }
    reached
}
