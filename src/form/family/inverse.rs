//! The exponent of the map x -> 1/x is 2^n - 2.
//!
//! That is -1 modulo 2^n - 1, so it is its own inverse: a 0 and then n - 1 ones, lowest digit first.

use smallvec::smallvec;

use super::theorem::Theorem;
use super::{ANY_N, Family, Member, RoleOfR};
use crate::form::{Case, ClosedForm, case};
use crate::number::{minus, plus};
use crate::pattern::runs;

/// The exponent 2^n - 2 of the map x -> 1/x.
pub static INVERSE: Family = Family {
    name: "inverse",
    aliases: &[],
    formula: "2^n - 2",
    r: RoleOfR::Absent,
    cases: &["inverse"],
    n_congruence: ANY_N,
    terms: |Member { n, .. }| smallvec![plus(n), minus(1)],
    solve: |Member { n, .. }| Ok(ClosedForm::row(&CASE, runs![[0], [1] => n - 1], runs![[-1], [0] => n - 1])),
    polynomials: &[],
    uniformity: |Member { n, .. }| Some(if n % 2 == 1 { Theorem::TABLE_1 } else { Theorem::TABLE_2 }),
    candidate_r: |_| Some(0),
};

static CASE: Case = case!("inverse", "the square of -1", ["l = -1"] ", which is its own inverse");
