//! The Dobbertin exponent 2^4h + 2^3h + 2^2h + 2^h - 1, for n = 5h.

use super::theorem::Theorem;
use super::{Family, KYUREGHYAN_SUDER, Member, RoleOfR};
use crate::form::{Case, ClosedForm, case, quotient};
use crate::number::{Obstruction, Term, minus, plus};

/// 2^4h + 2^3h + 2^2h + 2^h - 1, for n = 5h.
pub static DOBBERTIN: Family = Family {
    name: "dobbertin",
    aliases: &[],
    formula: "2^(4h) + 2^(3h) + 2^(2h) + 2^h - 1, for n = 5h",
    r: RoleOfR::Absent,
    cases: &["dobbertin"],
    n_modulo: (0, 5),
    terms,
    solve,
    uniformity: |Member { n, .. }| Some(if n % 2 == 1 { Theorem::TABLE_1 } else { Theorem::TABLE_1_AT_EVEN_N }),
    candidate_r: |_| Some(0),
};

static CASE: Case = case!("dobbertin", KYUREGHYAN_SUDER,
    ["n = 5h, h"] " is odd, so the inverse is " ["(2(2^n - 1) + (2^n - 1)/(2^h - 1) - 3)/6"]);

fn terms(Member { n, .. }: Member) -> Vec<Term> {
    let h = n / 5;
    vec![plus(4 * h), plus(3 * h), plus(2 * h), plus(h), minus(0)]
}

fn solve(member: Member) -> Result<ClosedForm, Obstruction> {
    let h = member.n / 5;
    if h.is_multiple_of(2) {
        return Err(Obstruction::proved("n/5 is even", &[plus(1), plus(0)]));
    }
    // The formula, with numerator and denominator halved.
    let inverse = quotient(member.n, 1, &[(1, 4 * h - 1), (1, 3 * h - 1), (1, 2 * h - 1), (1, h - 1), (-1, 0)], 3);
    Ok(ClosedForm::natural(&CASE, &terms(member), inverse).with(&[("h", h)]))
}
