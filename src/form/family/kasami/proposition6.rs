//! Kölsch's Proposition 6 inverts a Kasami exponent when d > 1 and m = 6v + 3.
//!
//! The r-matrix of the inverse is d - 1 copies of a row a_1, above one row a_2, which is the inverse of Proposition 4.
//! Case (b) corrects the printed text, as [`FIX`] says.

use super::{Sequences, Symbols};
use crate::form::prose::{Prose, prose};
use crate::form::{BoxedForm, Case, ClosedForm, case};
use crate::pattern::{Matrix, runs};

const FIX: Prose = prose!("6(b) prints " ["a_1"] " with a 0 too many at its end, and " ["a_2"] " four digits short; "
    ["a_2"] " is the row of 4(b).");

static A: Case = case!("6a", "Kölsch, Proposition 6(a)", ["d > 1, m = 6v + 3, e = 6k + 1"]);
static B: Case = case!("6b", "Kölsch, Proposition 6(b)", ["d > 1, m = 6v + 3, e = 6k + 5"]; FIX);

/// The form of case (a) or (b). `last` holds the inverse and the carries for d = 1, which are the last rows of the two
/// matrices.
pub(super) fn form(Symbols { d, m, e, k, .. }: Symbols, last: Sequences) -> BoxedForm {
    let (case, a1) = if e % 6 == 1 {
        (&A, runs![[0, 0], [0, 0, 1, 1, 1, 0] => (m - e - 2) / 6, [0, 0, 0, 1, 1, 1] => k, [0]])
    } else {
        (&B, runs![[0, 1, 0, 0, 0], [1, 1, 1, 0, 0, 0] => (m - e - 4) / 6, [1, 1, 0, 0], [0, 1, 1, 1, 0, 0] => k])
    };
    // Each carry row above the last is the last one rotated by e columns, with 1 taken off its first entry.
    let upper_carry = last.carry.rotated(e).with_digit(0, last.carry.get(e) - 1);
    let row_order = runs![[0] => d - 1, [1]];
    let inverse = Matrix::new([a1, last.inverse], row_order.clone());
    let carry = Matrix::new([upper_carry, last.carry], row_order);
    ClosedForm::new(case, inverse, carry)
}
