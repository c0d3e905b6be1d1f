//! The Gold exponents 2^r + 1: Kölsch, Lemma 1 and Propositions 1 and 2.

use super::{ANY_N, Family, Member, RoleOfR, gold_or_kasami_uniformity};
use crate::form::{Case, ClosedForm, case};
use crate::number::{CommonFactor, plus};
use crate::pattern::{Matrix, Shape, runs};

/// 2^r + 1.
pub static GOLD: Family = Family {
    name: "gold",
    aliases: &[],
    formula: "2^r + 1",
    r: RoleOfR::Free,
    cases: &["1", "2"],
    n_modulo: ANY_N,
    terms: |Member { r, .. }| vec![plus(r), plus(0)],
    solve,
    tied: &[],
    uniformity: gold_or_kasami_uniformity,
    // The two ones are r apart the short way round.
    candidate_r: |exponent| match exponent.cyclic_runs()[..] {
        [(_, 2), _] => Some(1),
        [_, (_, zeros), _, (_, other_zeros)] => Some(zeros.min(other_zeros) + 1),
        _ => None,
    },
};

static PROPOSITION_1: Case = case!("1", "Kölsch, Proposition 1", ["d = 1, n"] " is odd");
static PROPOSITION_2: Case = case!("2", "Kölsch, Proposition 2", ["d > 1, m"] " is odd");

fn solve(Member { shape: Shape { d, m, .. }, .. }: Member) -> Result<Box<ClosedForm>, CommonFactor> {
    if m % 2 == 0 {
        return Err(CommonFactor::sparse("n/gcd(n, r) is even (Kölsch, Lemma 1)", &[plus(d), plus(0)], 2 * d));
    }
    let (last_row, last_carry) = (runs![[1], [1, 0] => m / 2], runs![[1] => m]);
    if d == 1 {
        return Ok(ClosedForm::row(&PROPOSITION_1, last_row, last_carry));
    }
    let order = runs![[0] => d - 1, [1]];
    let inverse = Matrix::new([runs![[0], [0, 1] => m / 2], last_row], order.clone());
    let carry = Matrix::new([runs![[0], [1] => m - 1], last_carry], order);
    Ok(ClosedForm::new(&PROPOSITION_2, inverse, carry))
}
