//! The Kasami exponents are K_r = 2^(2r) - 2^r + 1, and this file chooses the proposition that inverts one.
//!
//! By Kölsch's Proposition 3, there is an inverse when m is odd, or when r is even and 3 does not divide m.
//!
//! | m | d | Proposition |
//! |---|---|---|
//! | odd | 1 | 5 if 3 divides e, and otherwise 4 |
//! | odd | above 1 | 6 if 3 divides m, and otherwise 7 |
//! | even | even | 8 |
//!
//! Propositions 4 to 7 need an odd e, so for an even e the form is that of n - r, mirrored.
//!
//! Each proposition has a file, to be read beside the paper. It keeps the paper's names and writes each case as one
//! expression, in which `runs![[0], [0, 1] => 3]` is the sequence 0 (01)^3. The symbols and blocks that those files
//! share are here, so they and this file import each other.

mod proposition4;
mod proposition5;
mod proposition6;
mod proposition7;
mod proposition8;

use smallvec::smallvec;

use super::{ANY_N, Family, Member, RoleOfR, gold_or_kasami_uniformity};
use crate::form::{BoxedForm, Case, ClosedForm};
use crate::number::{CommonFactor, minus, plus};
use crate::pattern::{Digit, Runs, Shape, runs};

/// The Kasami exponents 2^(2r) - 2^r + 1.
pub static KASAMI: Family = Family {
    name: "kasami",
    aliases: &[],
    formula: "2^(2r) - 2^r + 1",
    r: RoleOfR::Free,
    cases: &[
        "4a", "4b", "5a", "5b", "5c", "5d", "6a", "6b", "7a", "7b", "7c", "7d", "7e", "7f", "7g", "7h", "8a", "8b",
    ],
    n_congruence: ANY_N,
    terms: |Member { r, .. }| smallvec![plus(2 * r), minus(r), plus(0)],
    solve,
    polynomials: &[],
    uniformity: gold_or_kasami_uniformity,
    // For r ≤ n/2 the weight is r + 1.
    candidate_r: |residue| residue.weight().checked_sub(1),
};

/// The block x_1 of Propositions 5 and 7.
const X1: [Digit; 6] = [0, 0, 0, 1, 1, 1];
/// The block x_2 of Proposition 5, which Proposition 7 calls x_3.
const X2: [Digit; 6] = [0, 1, 1, 1, 0, 0];

/// The sequence x of Proposition 5, which Proposition 7 calls z. It has 2e = 12k + 6 digits.
fn x(k: u64) -> Runs {
    runs![[0, 1, 1], X1 => k, [0, 0, 0], X2 => k]
}

/// The sequence y of Propositions 5 and 7. It has 2e = 12k + 6 digits.
fn y(k: u64) -> Runs {
    runs![[0, 0, 0], X2 => k, [0, 1, 1], X1 => k]
}

/// The paper's symbols, for odd m and odd e.
#[derive(Clone, Copy)]
struct Symbols {
    /// gcd(n, r), the number of rows of the r-matrix.
    d: u64,
    /// n/d, the number of columns.
    m: u64,
    /// The inverse of r/d modulo m.
    e: u64,
    /// ⌊e/6⌋, so e is 6k + 1, 6k + 3 or 6k + 5.
    k: u64,
    /// The quotient in m = se + t.
    s: u64,
    /// The remainder in m = se + t.
    t: u64,
    /// ⌊t/6⌋.
    u: u64,
    /// ⌊m/6⌋, so m is 6v + 1, 6v + 3 or 6v + 5.
    v: u64,
}

impl Symbols {
    fn new(Shape { d, m, e }: Shape) -> Self {
        Self { d, m, e, k: e / 6, s: m / e, t: m % e, u: m % e / 6, v: m / 6 }
    }

    /// Records in the form the values of the symbols that its case uses, for a derivation to show.
    fn record_in(self, form: BoxedForm) -> BoxedForm {
        let Self { d, e, k, s, t, u, v, .. } = self;
        match (e % 6, d) {
            (3, _) => form.with(&[("k", k), ("s", s), ("t", t), ("u", u)]),
            (_, 1) => form.with(&[("k", k)]),
            _ => form.with(&[("k", k), ("v", v)]),
        }
    }
}

/// The inverse and the carry sequence for d = 1, each as the one row of its r-matrix. Propositions 6 and 7 build the
/// matrices for d > 1 on these rows.
struct Sequences {
    case: &'static Case,
    inverse: Runs,
    carry: Runs,
}

fn solve(Member { shape, .. }: Member) -> Result<BoxedForm, CommonFactor> {
    if shape.m % 2 == 0 {
        for_even_m(shape)
    } else if shape.e % 2 == 1 {
        Ok(for_odd_e(Symbols::new(shape)))
    } else {
        Ok(for_even_e(shape))
    }
}

/// For even m: a common factor where Proposition 3 rules out an inverse, and otherwise the form of Proposition 8.
fn for_even_m(shape: Shape) -> Result<BoxedForm, CommonFactor> {
    let Shape { d, m, .. } = shape;
    // gcd(r, n) = gcd(3r, n) unless 3 divides m.
    if m % 3 == 0 {
        let reason = "n/gcd(n, r) is even and gcd(3r, n) differs from gcd(r, n) (Kölsch, Proposition 3)";
        return Err(CommonFactor::sparse(reason, &[plus(2 * d), minus(d), plus(0)], 6 * d));
    }
    // r/d is odd because m is even, so r is odd exactly when d is.
    if d % 2 == 1 {
        let reason = "n/gcd(n, r) is even and r is odd (Kölsch, Proposition 3)";
        return Err(CommonFactor::sparse(reason, &[plus(1), plus(0)], 2));
    }
    Ok(proposition8::form(shape))
}

/// For odd m and odd e: the form of Proposition 4, 5, 6 or 7.
fn for_odd_e(symbols: Symbols) -> BoxedForm {
    let row = if symbols.e % 6 == 3 { proposition5::sequences(symbols) } else { proposition4::sequences(symbols) };
    let form = match (symbols.d, symbols.m % 6) {
        (1, _) => ClosedForm::row(row.case, row.inverse, row.carry),
        (_, 3) => proposition6::form(symbols, row),
        _ => proposition7::form(symbols, row),
    };
    symbols.record_in(form)
}

/// For odd m and even e: the form of n - r, mirrored. In place of e it has m - e, which is odd.
fn for_even_e(shape: Shape) -> BoxedForm {
    let mut form = for_odd_e(Symbols::new(Shape { e: shape.m - shape.e, ..shape }));
    form.mirrored = true;
    // The columns for n - r run the other way. Since K_r = 2^(2r) K_(n-r), the inverse also moves by two columns.
    form.inverse.mirror(2);
    form.carry.mirror(0);
    form
}
