//! The Bracken-Leander exponents 2^2r + 2^r + 1: Kölsch, Proposition 11, and its extension to every
//! n and r. The extension does not depend on e. It was found by computation, and each answer is proved.

use super::theorem::Theorem;
use super::{Family, Member, RoleOfR};
use crate::form::{Case, ClosedForm, case};
use crate::number::{CommonFactor, plus};
use crate::pattern::{Matrix, Shape, runs};

/// 2^2r + 2^r + 1, where n = 4r unless both are given.
pub static BRACKEN_LEANDER: Family = Family {
    name: "bracken-leander",
    aliases: &["bl"],
    formula: "2^(2r) + 2^r + 1",
    r: RoleOfR::FractionOfN(4),
    cases: &["11", "bl-1", "bl-2"],
    n_modulo: (0, 4),
    terms: |Member { r, .. }| vec![plus(2 * r), plus(r), plus(0)],
    solve,
    tied: &[],
    uniformity: |member| quarter(member).filter(|r| r % 2 == 1).map(|_| Theorem::TABLE_2),
    candidate_r: |exponent| (exponent.n % 4 == 0).then_some(exponent.n / 4),
};

static PROPOSITION_11: Case = case!("11", "Kölsch, Proposition 11", ["n = 4r, r"] " is odd");

const EXTENDED: &str = "Kölsch's Proposition 11, extended";
static ONE: Case = case!("bl-1", EXTENDED, ["d"] " is odd, " ["m = 3k + 1"]);
static TWO: Case = case!("bl-2", EXTENDED, ["d"] " is odd, " ["m = 3k + 2"]);

/// r modulo n, if that is n/4.
fn quarter(Member { n, r, .. }: Member) -> Option<u64> {
    (4 * (r % n) == n).then_some(r % n)
}

fn solve(member: Member) -> Result<Box<ClosedForm>, CommonFactor> {
    let Shape { d, m, .. } = member.shape;
    // With x = 2^d, the exponent is a multiple of x² + x + 1 if 3 divides m, and otherwise shares gcd(3, x - 1).
    if m % 3 == 0 {
        return Err(CommonFactor::sparse("3 divides n/gcd(n, r)", &[plus(2 * d), plus(d), plus(0)], 3 * d));
    }
    if d % 2 == 0 {
        return Err(CommonFactor::sparse("n and r are even", &[plus(1), plus(0)], 2));
    }
    let (k, all) = (m / 3, |digit| runs![[digit] => m]);
    let (case, inverse, carry) = match m % 3 {
        1 => (&ONE, [runs![[1], [1, 1, 0] => k], all(0), all(1)], [all(2), all(1)]),
        _ => (&TWO, [runs![[1, 0], [1, 0, 0] => k], all(1), all(0)], [all(1), all(2)]),
    };
    let (inverse, carry) =
        (Matrix::new(inverse, runs![[0], [1, 2] => d / 2]), Matrix::new(carry, runs![[0, 1] => d / 2, [0]]));
    Ok(match quarter(member) {
        Some(_) => ClosedForm::new(&PROPOSITION_11, inverse, carry),
        None => ClosedForm::new(case, inverse, carry).with(&[("k", k)]),
    })
}
