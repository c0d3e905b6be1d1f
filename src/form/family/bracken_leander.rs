//! The Bracken-Leander exponents 2^2r + 2^r + 1: Kölsch, Proposition 11.

use super::theorem::Theorem;
use super::{Family, Member, RoleOfR};
use crate::form::{Case, ClosedForm, case};
use crate::number::{Obstruction, plus};
use crate::pattern::{Matrix, runs};

/// 2^2r + 2^r + 1, with a closed form for n = 4r.
pub static BRACKEN_LEANDER: Family = Family {
    name: "bracken-leander",
    aliases: &["bl"],
    formula: "2^(2r) + 2^r + 1",
    r: RoleOfR::FractionOfN(4),
    cases: &["11"],
    n_modulo: (0, 4),
    terms: |Member { r, .. }| vec![plus(2 * r), plus(r), plus(0)],
    solve,
    uniformity: |member| quarter(member).filter(|r| r % 2 == 1).map(|_| Theorem::TABLE_2),
    candidate_r: |exponent| (exponent.n % 4 == 0).then_some(exponent.n / 4),
};

static PROPOSITION_11: Case = case!("11", "Kölsch, Proposition 11", ["n = 4r, r"] " is odd");

/// r modulo n, if that is n/4.
fn quarter(Member { n, r, .. }: Member) -> Option<u64> {
    (4 * (r % n) == n).then_some(r % n)
}

fn solve(member: Member) -> Result<Option<ClosedForm>, Obstruction> {
    let Some(r) = quarter(member) else { return Ok(None) };
    if r % 2 == 0 {
        // With x = 2^r, gcd(x² + x + 1, x⁴ - 1) = gcd(3, x - 1).
        return Err(Obstruction::proved("n = 4r and r is even", &[plus(1), plus(0)]));
    }
    let inverse = Matrix::new([runs![[1, 1, 1, 0]], runs![[0] => 4], runs![[1] => 4]], runs![[0], [1, 2] => r / 2]);
    let carry = Matrix::new([runs![[2] => 4], runs![[1] => 4]], runs![[0, 1] => r / 2, [0]]);
    Ok(Some(ClosedForm::new(&PROPOSITION_11, inverse, carry)))
}
