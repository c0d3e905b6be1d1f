//! Kölsch's Proposition 4 inverts a Kasami exponent when d = 1, and e is odd and not divisible by 3.
//!
//! The paper's n is m here, so that Propositions 6 and 7 can use the same rows for d > 1.

use super::{Sequences, Symbols};
use crate::form::{Case, case};
use crate::pattern::runs;

static A: Case = case!("4a", "Kölsch, Proposition 4(a)", ["d = 1, e = 6k + 1"]);
static B: Case = case!("4b", "Kölsch, Proposition 4(b)", ["d = 1, e = 6k + 5"]);

/// The inverse a and the carry sequence c of case (a) or (b).
pub(super) fn sequences(Symbols { m, e, k, .. }: Symbols) -> Sequences {
    if e % 6 == 1 {
        Sequences {
            case: &A,
            inverse: runs![[1], [1, 0] => (m - e) / 2, [1, 1, 1, 0, 0, 0] => k],
            carry: runs![[0], [1, 0] => m / 2],
        }
    } else {
        Sequences {
            case: &B,
            inverse: runs![[0], [0, 1] => (m - e + 2) / 2, [1, 1], [0, 0, 0, 1, 1, 1] => k],
            carry: runs![[0], [0, 1] => m / 2],
        }
    }
}
