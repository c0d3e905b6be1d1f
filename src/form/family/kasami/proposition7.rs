//! Kölsch's Proposition 7 inverts a Kasami exponent when d > 1, and m is odd and not divisible by 3.
//!
//! The r-matrix of the inverse is one row a_1, which is the inverse of Proposition 4 or 5, above d - 1 copies of a row
//! a_2. The blocks keep their names from Proposition 5, so the paper's x_3 is `X2` here, and its z is `x`. Case (g)
//! corrects the printed text, and cases (f) to (h) inherit the corrections of Proposition 5.

use super::proposition5::{FIX_B, FIX_C, FIX_D};
use super::{Sequences, Symbols, X1, X2, x, y};
use crate::form::prose::{Prose, prose};
use crate::form::{BoxedForm, Case, ClosedForm, case};
use crate::pattern::{Matrix, runs};

const FIX_G: Prose = prose!("7(g) prints its last run of " ["x_1"] " with " ["u"] " copies; it has " ["k"] ".");

static A: Case = case!("7a", "Kölsch, Proposition 7(a)", ["d > 1, m = 6v + 1, e = 6k + 1"]);
static B: Case = case!("7b", "Kölsch, Proposition 7(b)", ["d > 1, m = 6v + 5, e = 6k + 1"]);
static C: Case = case!("7c", "Kölsch, Proposition 7(c)", ["d > 1, m = 6v + 1, e = 6k + 5"]);
static D: Case = case!("7d", "Kölsch, Proposition 7(d)", ["d > 1, m = 6v + 5, e = 6k + 5"]);
static E: Case = case!("7e", "Kölsch, Proposition 7(e)",
    ["d > 1, m"] " is odd, " ["e = 6k + 3, m = se + t, t = 6u + 1"]);
static F: Case = case!("7f", "Kölsch, Proposition 7(f)",
    ["d > 1, m"] " is odd, " ["e = 6k + 3, m = se + t, t = 6u + 2"]; FIX_B);
static G: Case = case!("7g", "Kölsch, Proposition 7(g)",
    ["d > 1, m"] " is odd, " ["e = 6k + 3, m = se + t, t = 6u + 4"]; FIX_C, FIX_G);
static H: Case = case!("7h", "Kölsch, Proposition 7(h)",
    ["d > 1, m"] " is odd, " ["e = 6k + 3, m = se + t, t = 6u + 5"]; FIX_D);

/// The form of one of the cases (a) to (h). `first` holds the inverse and the carries for d = 1, which are the first
/// row of the inverse and every row of the carry matrix.
pub(super) fn form(Symbols { d, m, e, k, s, t, u, v }: Symbols, first: Sequences) -> BoxedForm {
    let (case, a2) = match (e % 6, m % 6, t % 6) {
        (1, 1, _) => (&A, runs![X1 => v, [0]]),
        (1, _, _) => (&B, runs![[1, 1, 0, 0, 0, 1] => v, [1, 1, 0, 0, 0]]),
        (5, 1, _) => (&C, runs![[0], X1 => v]),
        (5, _, _) => (&D, runs![[0, 1, 1], X1 => v, [0, 0]]),
        (_, _, 1) => (&E, runs![X1 => u, y(k) => s / 2, [0]]),
        (_, _, 2) => (&F, runs![[0, 1], X1 => u, y(k) => (s - 1) / 2, [0, 0, 0], X2 => k]),
        (_, _, 4) => (&G, runs![[0, 0, 0], X2 => u, x(k) => (s - 1) / 2, [0, 1, 1], X1 => k, [0]]),
        _ => (&H, runs![[0, 1, 1, 0, 0], X2 => u, x(k) => s / 2]),
    };
    let inverse = Matrix::new([first.inverse, a2], runs![[0], [1] => d - 1]);
    ClosedForm::new(case, inverse, Matrix::uniform(first.carry, d))
}
