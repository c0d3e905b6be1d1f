//! The Niho exponent, for n = 2t + 1, has one formula for even t and another for odd t.
//!
//! With t = 2k or t = 2k + 1, each is a polynomial in w = 2^k, from which [`polynomial_family`] derives the inverse.
//! Table 1 of the paper has the middle term's sign wrong.

use super::polynomial_family::{self, KYUREGHYAN_SUDER, PolynomialFamily};
use super::theorem::Theorem;
use super::{Family, ODD_N, RoleOfR};
use crate::form::case;
use crate::form::derived::polynomial_exponent::Monomial;
use crate::form::prose::{Prose, prose};

/// The Niho exponent: 2^t + 2^(t/2) - 1 for even t and 2^t + 2^((3t+1)/2) - 1 for odd t, where n = 2t + 1.
pub static NIHO: Family = Family {
    name: "niho",
    aliases: &[],
    formula: "2^t + 2^(t/2) - 1 (t even) or 2^t + 2^((3t+1)/2) - 1 (t odd), for n = 2t + 1",
    r: RoleOfR::Absent,
    cases: &["niho-even", "niho-odd"],
    n_congruence: ODD_N,
    terms: polynomial_family::terms,
    solve: polynomial_family::solve,
    polynomials: &[
        PolynomialFamily {
            case: case!("niho-even", KYUREGHYAN_SUDER, ["n = 2t + 1"] ", " ["t = 2k"]; SIGN_CORRECTION),
            n: (4, 1),
            letter: ('t', 2, 0),
            // w² + w - 1
            monomials: &[
                Monomial { sign: 1, offset: 0, power: 2 },
                Monomial { sign: 1, offset: 0, power: 1 },
                Monomial { sign: -1, offset: 0, power: 0 },
            ],
        },
        PolynomialFamily {
            case: case!("niho-odd", KYUREGHYAN_SUDER, ["n = 2t + 1"] ", " ["t = 2k + 1"]; SIGN_CORRECTION),
            n: (4, 3),
            letter: ('t', 2, 1),
            // 2w² + 4w³ - 1
            monomials: &[
                Monomial { sign: 1, offset: 1, power: 2 },
                Monomial { sign: 1, offset: 2, power: 3 },
                Monomial { sign: -1, offset: 0, power: 0 },
            ],
        },
    ],
    uniformity: |_| Some(Theorem::TABLE_1),
    candidate_r: |_| Some(0),
};

const SIGN_CORRECTION: Prose = prose!("Table 1 subtracts the middle term of the Niho exponent; it must be added.");
