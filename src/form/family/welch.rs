//! The Welch exponent 2^t + 3, for n = 2t + 1.

use super::theorem::Theorem;
use super::{Family, KYUREGHYAN_SUDER, Member, ODD_N, RoleOfR};
use crate::form::{Case, ClosedForm, case, quotient};
use crate::number::{Obstruction, Term, plus};

/// 2^t + 3, for n = 2t + 1.
pub static WELCH: Family = Family {
    name: "welch",
    aliases: &[],
    formula: "2^t + 3, for n = 2t + 1",
    r: RoleOfR::Absent,
    cases: &["welch"],
    n_modulo: ODD_N,
    terms,
    solve,
    uniformity: |_| Some(Theorem::TABLE_1),
    candidate_r: |_| Some(0),
};

static CASE: Case = case!("welch", KYUREGHYAN_SUDER,
    ["n = 2t + 1"] ", so the inverse is " ["(k(2^n - 1) + 6 - 2^(t+1))/17"] ", where " ["t mod 8"] " decides " ["k"]);

fn terms(Member { n, .. }: Member) -> Vec<Term> {
    vec![plus(n / 2), plus(1), plus(0)]
}

fn solve(member: Member) -> Result<ClosedForm, Obstruction> {
    let t = member.n / 2;
    let k = [13, 7, 5, 14, 9, 1, 16, 10][(t % 8) as usize];
    let inverse = quotient(member.n, k, &[(6, 0), (-1, t + 1)], 17);
    Ok(ClosedForm::natural(&CASE, &terms(member), inverse).with(&[("t", t), ("k", k as u64)]))
}
