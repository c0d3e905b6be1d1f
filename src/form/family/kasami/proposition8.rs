//! Kölsch's Proposition 8 inverts a Kasami exponent when d and m are even, and m is not divisible by 3.
//!
//! The r-matrix of the inverse has the rows a_1, x, y, x, y, ..., x. These x and y are the proposition's own, and not
//! those of Proposition 5.

use crate::form::{BoxedForm, Case, ClosedForm, case};
use crate::pattern::{Matrix, Shape, runs};

static A: Case = case!("8a", "Kölsch, Proposition 8(a)", ["r"] " is even, " ["m = 6k + 2"]);
static B: Case = case!("8b", "Kölsch, Proposition 8(b)", ["r"] " is even, " ["m = 6k + 4"]);

/// The form of case (a) or (b). It does not depend on e.
pub(super) fn form(Shape { d, m, .. }: Shape) -> BoxedForm {
    let k = m / 6;
    let (case, a1, x, y) = if m % 6 == 2 {
        (&A, runs![[1, 1], [1, 1, 0, 0, 0, 1] => k], runs![[1, 0] => m / 2], runs![[0, 1] => m / 2])
    } else {
        (&B, runs![[1, 0, 1, 1], [1, 0, 0, 0, 1, 1] => k], runs![[0, 1] => m / 2], runs![[1, 0] => m / 2])
    };
    // In both cases the carry's rows happen to be y, x, y, x, ...
    let carry = Matrix::new([y.clone(), x.clone()], runs![[0, 1] => d / 2]);
    let inverse = Matrix::new([a1, x, y], runs![[0], [1, 2] => d / 2 - 1, [1]]);
    ClosedForm::new(case, inverse, carry).with(&[("k", k)])
}
