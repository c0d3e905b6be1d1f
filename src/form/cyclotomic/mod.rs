//! This solver inverts l = F(2^r), for any product F of distinct cyclotomic polynomials. docs/method.md derives it.
//!
//! With w = 2^r, the inverse is a sum T of powers of w with periodic coefficients, divided by a small number D. Each
//! file takes one step of the way from there to the matrices:
//!
//! - `product` recognises F, and finds the greatest common factor where there is no inverse.
//! - `division` finds T and D, and divides one digit at a time.
//! - `columns` finds the carry with which that division enters each column.
//! - `matrices` goes down the columns from there, and writes the digits and the carries as r-matrices.
//! - `spelling` writes F(2^r) as the signed terms that those carries go with.
//!
//! `row` and `iterates` hold rows of any length while they are worked on.
//!
//! In these files, column j starts at the digit of w^j. The paper's columns run the other way, so the matrices are
//! mirrored at the end.

mod columns;
mod division;
mod iterates;
mod matrices;
mod product;
mod row;
mod spelling;

use super::{Candidate, Case, ClosedForm, Origin, Proposal, case};
use crate::number::Polynomial;
use crate::pattern::Shape;
use division::Division;
use product::Product;
use spelling::Spelling;

static CYCLOTOMIC: Case =
    case!("cyclotomic", "a periodic quotient", ["F"] " is a product of distinct cyclotomic polynomials");

/// Proposes the inverse of F(2^r) modulo 2^n - 1, or their greatest common factor. `None` if F is not of the class, or
/// if a carry does not fit a byte in either [`Spelling`], which has never been seen.
pub(crate) fn propose(f: &Polynomial, n: u64, r: u64) -> Option<Proposal> {
    let product = Product::recognise(f)?;
    let shape = Shape::new(n, r);
    let division = Division::new(&product, shape);
    let entering = division.as_ref().and_then(|division| columns::entering_states(division, &product, shape));
    let Some((division, entering)) = division.zip(entering) else {
        return Some(Err(product.greatest_common_factor(shape, r)));
    };
    let with_matrices = |spell: fn(&Product) -> Spelling| {
        let spelling = spell(&product);
        matrices::of_division(&division, &product, &spelling, shape, &entering).map(|matrices| (matrices, spelling))
    };
    let ((inverse, carry), spelling) = with_matrices(Spelling::own).or_else(|| with_matrices(Spelling::halved))?;
    let mut form = ClosedForm::new(&CYCLOTOMIC, inverse, carry);
    form.origin =
        Origin::Cyclotomic { r, exponent: Box::new(spelling.exponent(n, r)), has_own_terms: spelling.is_own() };
    Some(Ok(Candidate::Form(form.with(&[("N", product.order()), ("D", division.divisor())]), shape)))
}

#[cfg(test)]
mod tests;
