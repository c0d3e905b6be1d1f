//! The Niho exponent, for n = 2t + 1. Table 1 of the paper has the middle term's sign wrong.

use super::theorem::Theorem;
use super::{Family, KYUREGHYAN_SUDER, Member, ODD_N, RoleOfR};
use crate::form::prose::{Prose, prose};
use crate::form::{Case, ClosedForm, case, quotient};
use crate::number::{Obstruction, Term, minus, plus};

/// 2^t + 2^(t/2) - 1 for even t and 2^t + 2^((3t+1)/2) - 1 for odd t, where n = 2t + 1.
pub static NIHO: Family = Family {
    name: "niho",
    aliases: &[],
    formula: "2^t + 2^(t/2) - 1 (t even) or 2^t + 2^((3t+1)/2) - 1 (t odd), for n = 2t + 1",
    r: RoleOfR::Absent,
    cases: &["niho-even", "niho-odd"],
    n_modulo: ODD_N,
    terms,
    solve,
    uniformity: |_| Some(Theorem::TABLE_1),
    candidate_r: |_| Some(0),
};

const SIGN: Prose = prose!("Table 1 subtracts the middle term of the Niho exponent; it must be added.");
static EVEN: Case = case!("niho-even", KYUREGHYAN_SUDER,
    ["n = 2t + 1, t = 2h"] ", so the inverse is " ["(2^n - 1 + 2^(3h+2) + 2^(2h+1) + 2^(h+1))/3"]; SIGN);
static ODD: Case = case!("niho-odd", KYUREGHYAN_SUDER,
    ["n = 2t + 1, t = 2h - 1"] ", so the inverse is " ["(2(2^n - 1) + 2^(3h) + 2^(2h) + 2^(h+1))/3"]; SIGN);

fn terms(Member { n, .. }: Member) -> Vec<Term> {
    let t = n / 2;
    vec![plus(t), plus(if t % 2 == 0 { t / 2 } else { (3 * t).div_ceil(2) }), minus(0)]
}

fn solve(member @ Member { n, .. }: Member) -> Result<ClosedForm, Obstruction> {
    let (t, h) = (n / 2, (n / 2).div_ceil(2));
    let (case, inverse) = if t % 2 == 0 {
        (&EVEN, quotient(n, 1, &[(4, 3 * h), (2, 2 * h), (2, h)], 3))
    } else {
        // At n = 3 the formula exceeds the modulus, which is taken off once.
        let k = if n == 3 { 2 - 3 } else { 2 };
        (&ODD, quotient(n, k, &[(1, 3 * h), (1, 2 * h), (2, h)], 3))
    };
    Ok(ClosedForm::natural(case, &terms(member), inverse).with(&[("t", t), ("h", h)]))
}
