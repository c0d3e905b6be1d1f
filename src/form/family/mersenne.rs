//! The Mersenne exponents are 2^r - 1, and have an inverse exactly when d = gcd(n, r) is 1.
//!
//! With e = r^-1 modulo n, the inverse is the sum of 2^(ri) over i < e: its product with 2^r - 1 is 2^(re) - 1 ≡ 1.

use smallvec::smallvec;

use super::{ANY_N, Family, Member, RoleOfR};
use crate::form::{BoxedForm, Case, ClosedForm, case};
use crate::number::{CommonFactor, minus, plus};
use crate::pattern::{Shape, runs};

/// The Mersenne exponents 2^r - 1.
pub static MERSENNE: Family = Family {
    name: "mersenne",
    aliases: &[],
    formula: "2^r - 1",
    r: RoleOfR::Free,
    cases: &["mersenne"],
    n_congruence: ANY_N,
    terms: |Member { r, .. }| smallvec![plus(r), minus(0)],
    solve,
    polynomials: &[],
    uniformity: |_| None,
    // Classes name the families of the paper's tables, and this is not one of them.
    candidate_r: |_| None,
};

static CASE: Case = case!("mersenne", "a geometric sum",
    ["d = 1"] ", so the inverse is the sum of " ["2^(ri)"] " over " ["i < e"]);

fn solve(Member { shape: Shape { d, m, e }, .. }: Member) -> Result<BoxedForm, CommonFactor> {
    if d > 1 {
        return Err(CommonFactor::sparse("gcd(n, r) is not 1", &[plus(d), minus(0)], d));
    }
    // Column j holds digit -jr, so the digits ri for i < e are in column 0 and the last e - 1 columns.
    Ok(ClosedForm::row(&CASE, runs![[1], [0] => m - e, [1] => e - 1], runs![[-1], [0] => m - 1]))
}
