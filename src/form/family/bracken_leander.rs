//! The Bracken-Leander exponents are 2^(2r) + 2^r + 1, and have an inverse when d is odd and 3 does not divide m.
//!
//! Kölsch's Proposition 11 gives the inverse for n = 4r. It is the case m = 4 of a form for every n and r, which does
//! not depend on e: one patterned row, and then rows that are all 0 and all 1 in turn. That form was found by
//! computation and is not proved in general, but each answer is.

use smallvec::smallvec;

use super::theorem::Theorem;
use super::{Family, Member, RoleOfR};
use crate::form::{BoxedForm, Case, ClosedForm, case};
use crate::number::{CommonFactor, plus};
use crate::pattern::{Matrix, Shape, runs};

/// The Bracken-Leander exponents 2^(2r) + 2^r + 1, where n = 4r unless both are given.
pub static BRACKEN_LEANDER: Family = Family {
    name: "bracken-leander",
    aliases: &["bl"],
    formula: "2^(2r) + 2^r + 1",
    r: RoleOfR::FractionOfN(4),
    cases: &["11", "bl-1", "bl-2"],
    n_congruence: (0, 4),
    terms: |Member { r, .. }| smallvec![plus(2 * r), plus(r), plus(0)],
    solve,
    polynomials: &[],
    uniformity: |member| r_if_quarter_of_n(member).filter(|r| r % 2 == 1).map(|_| Theorem::TABLE_2),
    candidate_r: |residue| (residue.n % 4 == 0).then_some(residue.n / 4),
};

static PROPOSITION_11: Case = case!("11", "Kölsch, Proposition 11", ["n = 4r, r"] " is odd");

const EXTENDED: &str = "Kölsch's Proposition 11, extended";
static BL_1: Case = case!("bl-1", EXTENDED, ["d"] " is odd, " ["m = 3k + 1"]);
static BL_2: Case = case!("bl-2", EXTENDED, ["d"] " is odd, " ["m = 3k + 2"]);

/// The residue of r modulo n, if that is n/4 as in the paper.
fn r_if_quarter_of_n(Member { n, r, .. }: Member) -> Option<u64> {
    (4 * (r % n) == n).then_some(r % n)
}

fn solve(member: Member) -> Result<BoxedForm, CommonFactor> {
    let Shape { d, m, .. } = member.shape;
    // With x = 2^d, the exponent is a multiple of x² + x + 1 if 3 divides m, and otherwise shares gcd(3, x - 1).
    if m % 3 == 0 {
        return Err(CommonFactor::sparse("3 divides n/gcd(n, r)", &[plus(2 * d), plus(d), plus(0)], 3 * d));
    }
    if d % 2 == 0 {
        return Err(CommonFactor::sparse("n and r are even", &[plus(1), plus(0)], 2));
    }
    let k = m / 3;
    let all = |digit| runs![[digit] => m];
    let (case, inverse_rows, carry_rows) = match m % 3 {
        1 => (&BL_1, [runs![[1], [1, 1, 0] => k], all(0), all(1)], [all(2), all(1)]),
        _ => (&BL_2, [runs![[1, 0], [1, 0, 0] => k], all(1), all(0)], [all(1), all(2)]),
    };
    // The inverse has its patterned row once, and then its two constant rows in turn. The carry's rows alternate.
    let inverse = Matrix::new(inverse_rows, runs![[0], [1, 2] => d / 2]);
    let carry = Matrix::new(carry_rows, runs![[0, 1] => d / 2, [0]]);
    Ok(match r_if_quarter_of_n(member) {
        Some(_) => ClosedForm::new(&PROPOSITION_11, inverse, carry),
        None => ClosedForm::new(case, inverse, carry).with(&[("k", k)]),
    })
}
