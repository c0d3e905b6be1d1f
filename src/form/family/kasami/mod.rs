//! The Kasami exponents 2^2r - 2^r + 1: Kölsch, Proposition 3, and the choice among 4 to 8.

mod proposition4;
mod proposition5;
mod proposition6;
mod proposition7;
mod proposition8;

use super::{ANY_N, Family, Member, RoleOfR, gold_or_kasami_uniformity};
use crate::form::{Case, ClosedForm};
use crate::number::{CommonFactor, minus, plus};
use crate::pattern::{Digit, Runs, Shape, runs};

/// 2^2r - 2^r + 1.
pub static KASAMI: Family = Family {
    name: "kasami",
    aliases: &[],
    formula: "2^(2r) - 2^r + 1",
    r: RoleOfR::Free,
    cases: &[
        "4a", "4b", "5a", "5b", "5c", "5d", "6a", "6b", "7a", "7b", "7c", "7d", "7e", "7f", "7g", "7h", "8a", "8b",
    ],
    n_modulo: ANY_N,
    terms: |Member { r, .. }| vec![plus(2 * r), minus(r), plus(0)],
    solve,
    tied: &[],
    uniformity: gold_or_kasami_uniformity,
    // For r ≤ n/2 the weight is r + 1.
    candidate_r: |exponent| exponent.weight().checked_sub(1),
};

// The blocks of Proposition 5, whose names the later propositions use for other blocks.
const X1: [Digit; 6] = [0, 0, 0, 1, 1, 1];
const X2: [Digit; 6] = [0, 1, 1, 1, 0, 0];

fn x(k: u64) -> Runs {
    runs![[0, 1, 1], X1 => k, [0, 0, 0], X2 => k]
}

fn y(k: u64) -> Runs {
    runs![[0, 0, 0], X2 => k, [0, 1, 1], X1 => k]
}

/// The paper's symbols for odd m and odd e: e = 6k + (1, 3 or 5), m = se + t, t = 6u + (1 to 5),
/// m = 6v + (1, 3 or 5).
#[derive(Clone, Copy)]
struct Symbols {
    d: u64,
    m: u64,
    e: u64,
    k: u64,
    s: u64,
    t: u64,
    u: u64,
    v: u64,
}

impl Symbols {
    fn new(Shape { d, m, e }: Shape) -> Self {
        Self { d, m, e, k: e / 6, s: m / e, t: m % e, u: m % e / 6, v: m / 6 }
    }

    /// Those that the case uses.
    fn named_in(self, form: Box<ClosedForm>) -> Box<ClosedForm> {
        let Self { d, e, k, s, t, u, v, .. } = self;
        match (e % 6, d) {
            (3, _) => form.with(&[("k", k), ("s", s), ("t", t), ("u", u)]),
            (_, 1) => form.with(&[("k", k)]),
            _ => form.with(&[("k", k), ("v", v)]),
        }
    }
}

/// The inverse and carry for d = 1, in r-order. The taller matrices are built on them.
struct Sequences {
    case: &'static Case,
    inverse: Runs,
    carry: Runs,
}

fn solve(Member { shape, .. }: Member) -> Result<Box<ClosedForm>, CommonFactor> {
    let Shape { d, m, e } = shape;
    Ok(if m % 2 == 0 {
        // Here r/d is odd, so r is even if d is; and gcd(r, n) = gcd(3r, n) unless 3 divides m.
        if m % 3 == 0 {
            let reason = "n/gcd(n, r) is even and gcd(3r, n) differs from gcd(r, n) (Kölsch, Proposition 3)";
            return Err(CommonFactor::sparse(reason, &[plus(2 * d), minus(d), plus(0)], 6 * d));
        }
        if d % 2 == 1 {
            return Err(CommonFactor::sparse(
                "n/gcd(n, r) is even and r is odd (Kölsch, Proposition 3)",
                &[plus(1), plus(0)],
                2,
            ));
        }
        proposition8::form(shape)
    } else if e % 2 == 1 {
        for_odd_e(Symbols::new(shape))
    } else {
        // K_r = 2^2r K_(n-r), and the columns for n - r run the other way.
        let mut form = for_odd_e(Symbols::new(Shape { e: m - e, ..shape }));
        form.mirrored = true;
        form.inverse.mirror(2);
        form.carry.mirror(0);
        form
    })
}

fn for_odd_e(symbols: Symbols) -> Box<ClosedForm> {
    let row = if symbols.e % 6 == 3 { proposition5::sequences(symbols) } else { proposition4::sequences(symbols) };
    symbols.named_in(match (symbols.d, symbols.m % 6) {
        (1, _) => ClosedForm::row(row.case, row.inverse, row.carry),
        (_, 3) => proposition6::form(symbols, row),
        _ => proposition7::form(symbols, row),
    })
}
