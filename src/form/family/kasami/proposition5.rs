//! Kölsch's Proposition 5 inverts a Kasami exponent when d = 1 and e = 6k + 3.
//!
//! The paper's n is m here, so that Proposition 7 can use the same rows for d > 1. Cases (b), (c) and (d) correct the
//! printed text, as the `FIX_` constants say.

use super::{Sequences, Symbols, X1, X2, x, y};
use crate::form::prose::{Prose, prose};
use crate::form::{Case, case};
use crate::pattern::runs;

pub(super) const FIX_B: Prose = prose!("5(b) prints " ["z_2"] " as " ["x_2"] " followed by copies of " ["x_1"]
    "; it is " ["(011100)^(k-u)"] ", which may be empty.");
pub(super) const FIX_C: Prose = prose!("5(c) prints " ["z = (01)^(3u)"] "; it is " ["(10)^(3u)"] ".");
pub(super) const FIX_D: Prose = prose!("5(d) prints its last run of " ["x_1"] " with " ["u"] " copies; it has "
    ["u + 1"] ", and " ["z"] " is six digits shorter.");

static A: Case = case!("5a", "Kölsch, Proposition 5(a)", ["d = 1, e = 6k + 3, m = se + t, t = 6u + 1"]);
static B: Case = case!("5b", "Kölsch, Proposition 5(b)", ["d = 1, e = 6k + 3, m = se + t, t = 6u + 2"]; FIX_B);
static C: Case = case!("5c", "Kölsch, Proposition 5(c)", ["d = 1, e = 6k + 3, m = se + t, t = 6u + 4"]; FIX_C);
static D: Case = case!("5d", "Kölsch, Proposition 5(d)", ["d = 1, e = 6k + 3, m = se + t, t = 6u + 5"]; FIX_D);

/// The inverse a and the carry sequence c of the case, (a) to (d), that t modulo 6 selects.
#[rustfmt::skip]
pub(super) fn sequences(Symbols { e, k, s, t, u, .. }: Symbols) -> Sequences {
    // Every carry sequence has s copies of this block of e entries.
    let s2 = runs![[0], [0, 1] => e / 2];
    // t is not divisible by 3, since e is and m is coprime to e.
    match t % 6 {
        1 => Sequences {
            case: &A,
            inverse: runs![X1 => u, y(k) => (s - 2) / 2, [0, 0, 0], X2 => k, [0, 1, 1], X1 => u, [0, 1] => 3 * (k - u), [0]]
                .with_digit(0, 1),
            carry: runs![[0, 1] => 3 * u, s2 => s, [0]],
        },
        2 => Sequences {
            case: &B,
            inverse: runs![[0, 1], X1 => u, y(k) => (s - 1) / 2, [0, 0], [1, 0] => 3 * u, [1], X2 => k - u],
            carry: runs![[-1, 1], [0, 1] => 3 * u, s2 => s],
        },
        4 => Sequences {
            case: &C,
            inverse: runs![[0, 0, 0], X2 => u, x(k) => (s - 1) / 2, [0, 1, 1, 0], [1, 0] => 3 * u, [1, 0, 1, 1, 1], X1 => k - u - 1, [0]],
            carry: runs![[0, 0, 1], [0, 1] => 3 * u, s2 => s, [0]],
        },
        _ => Sequences {
            case: &D,
            inverse: runs![[0, 1, 1, 0, 0], X2 => u, x(k) => (s - 2) / 2, [0, 1, 1], X1 => k, [0], X1 => u + 1, [0, 1] => 3 * (k - u) - 2],
            carry: runs![[0, 0, 1, 0, 1], [0, 1] => 3 * u, s2 => s],
        },
    }
}
