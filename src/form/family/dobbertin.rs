//! The Dobbertin exponent is 2^(4h) + 2^(3h) + 2^(2h) + 2^h - 1, for n = 5h.
//!
//! It is a polynomial in w = 2^h, from which [`polynomial_family`] derives the inverse.

use super::polynomial_family::{self, KYUREGHYAN_SUDER, PolynomialFamily};
use super::theorem::Theorem;
use super::{Family, Member, RoleOfR};
use crate::form::case;
use crate::form::derived::polynomial_exponent::Monomial;

/// The Dobbertin exponent 2^(4h) + 2^(3h) + 2^(2h) + 2^h - 1, for n = 5h.
pub static DOBBERTIN: Family = Family {
    name: "dobbertin",
    aliases: &[],
    formula: "2^(4h) + 2^(3h) + 2^(2h) + 2^h - 1, for n = 5h",
    r: RoleOfR::Absent,
    cases: &["dobbertin"],
    n_congruence: (0, 5),
    terms: polynomial_family::terms,
    solve: polynomial_family::solve,
    polynomials: &[PolynomialFamily {
        case: case!("dobbertin", KYUREGHYAN_SUDER, ["n = 5k"]),
        n: (5, 0),
        letter: ('h', 1, 0),
        // w⁴ + w³ + w² + w - 1
        monomials: &[
            Monomial { sign: 1, offset: 0, power: 4 },
            Monomial { sign: 1, offset: 0, power: 3 },
            Monomial { sign: 1, offset: 0, power: 2 },
            Monomial { sign: 1, offset: 0, power: 1 },
            Monomial { sign: -1, offset: 0, power: 0 },
        ],
    }],
    uniformity: |Member { n, .. }| Some(if n % 2 == 1 { Theorem::TABLE_1 } else { Theorem::TABLE_1_AT_EVEN_N }),
    candidate_r: |_| Some(0),
};
