//! Kölsch, Proposition 6: d > 1 and m = 6v + 3. Case (b) departs from the text.

use super::{Sequences, Symbols};
use crate::form::prose::{Prose, prose};
use crate::form::{Case, ClosedForm, case};
use crate::pattern::{Matrix, runs};

const FIX: Prose = prose!("6(b) prints " ["a_1"] " with a 0 too many at its end, and " ["a_2"] " four digits short; "
    ["a_2"] " is the row of 4(b).");

static A: Case = case!("6a", "Kölsch, Proposition 6(a)", ["d > 1, m = 6v + 3, e = 6k + 1"]);
static B: Case = case!("6b", "Kölsch, Proposition 6(b)", ["d > 1, m = 6v + 3, e = 6k + 5"]; FIX);

/// `last` is the solution for d = 1, which is the last row of both matrices.
pub(super) fn form(Symbols { d, m, e, k, .. }: Symbols, last: Sequences) -> Box<ClosedForm> {
    let (case, a1) = if e % 6 == 1 {
        (&A, runs![[0, 0], [0, 0, 1, 1, 1, 0] => (m - e - 2) / 6, [0, 0, 0, 1, 1, 1] => k, [0]])
    } else {
        (&B, runs![[0, 1, 0, 0, 0], [1, 1, 1, 0, 0, 0] => (m - e - 4) / 6, [1, 1, 0, 0], [0, 1, 1, 1, 0, 0] => k])
    };
    let upper_carry = last.carry.rotated(e).with_digit(0, last.carry.get(e) - 1);
    let order = runs![[0] => d - 1, [1]];
    ClosedForm::new(case, Matrix::new([a1, last.inverse], order.clone()), Matrix::new([upper_carry, last.carry], order))
}
