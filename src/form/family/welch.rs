//! The Welch exponent is 2^t + 3, for n = 2t + 1.
//!
//! It is the polynomial w + 3 in w = 2^t, from which [`polynomial_family`] derives the inverse.

use super::polynomial_family::{self, KYUREGHYAN_SUDER, PolynomialFamily};
use super::theorem::Theorem;
use super::{Family, ODD_N, RoleOfR};
use crate::form::case;
use crate::form::derived::polynomial_exponent::Monomial;

/// The Welch exponent 2^t + 3, for n = 2t + 1.
pub static WELCH: Family = Family {
    name: "welch",
    aliases: &[],
    formula: "2^t + 3, for n = 2t + 1",
    r: RoleOfR::Absent,
    cases: &["welch"],
    n_congruence: ODD_N,
    terms: polynomial_family::terms,
    solve: polynomial_family::solve,
    polynomials: &[PolynomialFamily {
        case: case!("welch", KYUREGHYAN_SUDER, ["n = 2k + 1"]),
        n: (2, 1),
        letter: ('t', 1, 0),
        // w + 2 + 1
        monomials: &[
            Monomial { sign: 1, offset: 0, power: 1 },
            Monomial { sign: 1, offset: 1, power: 0 },
            Monomial { sign: 1, offset: 0, power: 0 },
        ],
    }],
    uniformity: |_| Some(Theorem::TABLE_1),
    candidate_r: |_| Some(0),
};
