//! The Gold exponents are 2^r + 1, and have an inverse exactly when m = n/gcd(n, r) is odd (Kölsch, Lemma 1).
//!
//! Proposition 1 gives the inverse for d = 1 as one row. For d > 1, Proposition 2 puts d - 1 equal rows above that row.

use smallvec::smallvec;

use super::{ANY_N, Family, Member, RoleOfR, gold_or_kasami_uniformity};
use crate::form::{BoxedForm, Case, ClosedForm, case};
use crate::number::{CommonFactor, Residue, plus};
use crate::pattern::{Matrix, Shape, runs};

/// The Gold exponents 2^r + 1.
pub static GOLD: Family = Family {
    name: "gold",
    aliases: &[],
    formula: "2^r + 1",
    r: RoleOfR::Free,
    cases: &["1", "2"],
    n_congruence: ANY_N,
    terms: |Member { r, .. }| smallvec![plus(r), plus(0)],
    solve,
    polynomials: &[],
    uniformity: gold_or_kasami_uniformity,
    candidate_r,
};

/// The r of a residue that may be a shift of 2^r + 1: the distance between its two ones, the short way round the cycle.
fn candidate_r(residue: &Residue) -> Option<u64> {
    // The runs are (start, length), and alternate between ones and zeros.
    match residue.cyclic_runs()[..] {
        [(_, 2), _] => Some(1),
        [_, (_, zeros), _, (_, other_zeros)] => Some(zeros.min(other_zeros) + 1),
        _ => None,
    }
}

static PROPOSITION_1: Case = case!("1", "Kölsch, Proposition 1", ["d = 1, n"] " is odd");
static PROPOSITION_2: Case = case!("2", "Kölsch, Proposition 2", ["d > 1, m"] " is odd");

fn solve(Member { shape: Shape { d, m, .. }, .. }: Member) -> Result<BoxedForm, CommonFactor> {
    if m % 2 == 0 {
        return Err(CommonFactor::sparse("n/gcd(n, r) is even (Kölsch, Lemma 1)", &[plus(d), plus(0)], 2 * d));
    }
    let last_row = runs![[1], [1, 0] => m / 2];
    let last_carry = runs![[1] => m];
    if d == 1 {
        return Ok(ClosedForm::row(&PROPOSITION_1, last_row, last_carry));
    }
    // Each matrix is d - 1 copies of its first distinct row, and then its last row.
    let row_order = runs![[0] => d - 1, [1]];
    let inverse = Matrix::new([runs![[0], [0, 1] => m / 2], last_row], row_order.clone());
    let carry = Matrix::new([runs![[0], [1] => m - 1], last_carry], row_order);
    Ok(ClosedForm::new(&PROPOSITION_2, inverse, carry))
}
