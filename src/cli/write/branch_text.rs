//! Spells the parts of a formula in the user's own letter, for `kinv formula`.
//!
//! A formula is derived in branches, one for each residue of the letter modulo a stride: `2^t+2^(t/2)-1` needs a
//! stride of 2. Within a branch the letter is `stride · k + residue`, and the exponent F and the modulus G are
//! polynomials in w = p^k. The user knows neither that k nor w, so both are replaced here.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::polynomial_text::{self, grouped, over, sum};
use super::sentence::{Sentence, sentence};
use crate::cli::syntax::Name;
use crate::form::derived::Identity;
use crate::form::derived::branch::{Branch, Proof};
use crate::number::{Fraction, Polynomial, gcd_of_all};

/// Spells what one branch says of k and w in terms of the user's letter.
pub(super) struct BranchText<'a> {
    pub(super) letter: Name,
    /// How much the letter grows when k grows by 1.
    pub(super) stride: u64,
    pub(super) branch: &'a Branch,
}

/// A spelled expression over an integer. The two are kept apart because text and LaTeX write a division differently.
pub(super) struct Quotient {
    pub(super) numerator: String,
    pub(super) denominator: BigInt,
}

impl Quotient {
    /// An expression with no division.
    pub(super) fn whole(numerator: String) -> Self {
        Self { numerator, denominator: 1.into() }
    }

    pub(super) fn into_text(self) -> String {
        over(self.numerator, &self.denominator)
    }
}

/// The κ of the inverse (κ G + A)/R, which is the multiple of the modulus that makes the division exact.
#[derive(Clone, Copy)]
pub(super) enum Kappa<'a> {
    Value(&'a BigInt),
    /// A name for κ, in a row that covers classes with different values of it.
    Symbol(&'a str),
}

impl BranchText<'_> {
    /// Spells a linear function of k, by putting (letter - residue)/stride for k.
    pub(super) fn linear(&self, function: &Fraction) -> String {
        let coefficient = |power| function.numerator.coefficients().get(power).cloned().unwrap_or_default();
        let constant = coefficient(0) * self.stride - coefficient(1) * self.branch.residue;
        let numerator = &Polynomial::term(coefficient(1), 1) + &constant.into();
        polynomial_text::fraction(&Fraction::new(numerator, &function.denominator * self.stride), self.letter)
    }

    /// Spells p^(slope · k + intercept).
    fn power(&self, slope: usize, intercept: i64) -> String {
        let exponent = Fraction::new(&Polynomial::term(slope.into(), 1) + &intercept.into(), 1);
        format!("{}^{}", self.branch.p(), grouped(&self.linear(&exponent)))
    }

    /// Spells p^k, for which w stands.
    pub(super) fn w(&self) -> String {
        self.power(1, 0)
    }

    /// Spells the modulus p^n - 1, where n = mk + c.
    pub(super) fn modulus(&self) -> String {
        let (m, c) = self.branch.n;
        format!("{}-1", self.power(m as usize, c))
    }

    /// The terms of a polynomial in w, highest first, as [`sum`] takes them.
    fn terms(&self, polynomial: &Polynomial) -> Vec<(BigInt, String)> {
        let coefficients = polynomial.coefficients().iter().enumerate().rev();
        coefficients.map(|(degree, coefficient)| self.term(coefficient, degree)).collect()
    }

    /// The term coefficient · w^degree, with the factors p of the coefficient moved into the power: for p = 2, the
    /// term 12w becomes 3 · 2^(k+2). A constant stays as it is.
    fn term(&self, coefficient: &BigInt, degree: usize) -> (BigInt, String) {
        let mut coefficient = coefficient.clone();
        if degree == 0 {
            return (coefficient, String::new());
        }
        let p = self.branch.p();
        let mut factors_moved = 0;
        while !coefficient.is_zero() && coefficient.is_multiple_of(&p) {
            coefficient /= &p;
            factors_moved += 1;
        }
        (coefficient, self.power(degree, factors_moved))
    }

    /// Spells a polynomial in w over an integer.
    pub(super) fn quotient(&self, fraction: &Fraction) -> Quotient {
        Quotient { numerator: sum(self.terms(&fraction.numerator)), denominator: fraction.denominator.clone() }
    }

    /// Spells the inverse (κ G + A)/R, in lowest terms if the value of κ is known.
    pub(super) fn inverse(&self, Identity { a, r, .. }: &Identity, kappa: Kappa) -> Quotient {
        let common = match kappa {
            Kappa::Value(kappa) => gcd_of_all([r, kappa].into_iter().chain(a.coefficients())),
            Kappa::Symbol(_) => 1.into(),
        };
        let kappa_times_g = match kappa {
            Kappa::Value(kappa) => (kappa / &common, grouped(&self.modulus())),
            Kappa::Symbol(symbol) => (1.into(), format!("{symbol}*({})", self.modulus())),
        };
        let numerator = sum([kappa_times_g].into_iter().chain(self.terms(&a.over(&common))));
        Quotient { numerator, denominator: r / common }
    }

    /// Spells the branch's proof, with `variable` standing for p^k. That is the identity A F + B G = R, or else
    /// factorisations of F and G with a factor in common, joined by " and ".
    pub(super) fn proof(&self, variable: Name) -> String {
        let Branch { f, g, proof, .. } = self.branch;
        let spelled = |fraction| polynomial_text::fraction(fraction, variable);
        match proof {
            Proof::Identity(identity) => polynomial_text::identity(identity, &spelled(f), &spelled(g), variable),
            Proof::Factor(common, [f_cofactor, g_cofactor]) => {
                let common = grouped(&polynomial_text::polynomial(common, variable));
                let product =
                    |whole, cofactor| format!("{} = {common}*{}", spelled(whole), grouped(&spelled(cofactor)));
                format!("{} and {}", product(f, f_cofactor), product(g, g_cofactor))
            }
        }
    }

    /// Defines κ, under the name `symbol`, by its range and its congruences κG ≡ -A and κF ≡ B (mod R).
    pub(super) fn kappa_definition(&self, Identity { a, b, r }: &Identity, symbol: &str) -> Sentence {
        let f = grouped(&self.quotient(&self.branch.f).into_text());
        let g = self.modulus();
        let minus_a = sum(self.terms(&a.times(&BigInt::from(-1))));
        let b = sum(self.terms(b));
        // For a negative A, κ = 0 would make (κ G + A)/R negative, so κ runs from 1 to R instead.
        let first = u8::from(a.leading().is_negative());
        let last = r - 1 + first;
        sentence!(["{first} <= {symbol} <= {last}"] " solves both " ["{symbol}*({g}) = {minus_a}"]
            " and " ["{symbol}*{f} = {b}"] " modulo " ["{r}"])
    }
}
