//! One branch of a formula, in the user's own letter.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::sentence::{Sentence, sentence};
use super::spelling::{self, grouped, over, sum};
use crate::form::derived::Identity;
use crate::form::derived::branch::{Branch, Proof};
use crate::number::{Fraction, Polynomial, gcd_of};

/// Spells what a branch says of k and w in terms of the user's letter.
pub(super) struct Speller<'a> {
    pub(super) letter: char,
    pub(super) stride: u64,
    pub(super) branch: &'a Branch,
}

/// A numerator and a denominator.
pub(super) type Quotient = (String, BigInt);

impl Speller<'_> {
    /// A linear function of k.
    pub(super) fn line(&self, line: &Fraction) -> String {
        let coefficient = |power| line.numerator.coefficients().get(power).cloned().unwrap_or_default();
        let constant = coefficient(0) * self.stride - coefficient(1) * self.branch.residue;
        let numerator = &Polynomial::term(coefficient(1), 1) + &constant.into();
        spelling::fraction(&Fraction::new(numerator, &line.denominator * self.stride), self.letter)
    }

    /// p^(slope · k + intercept).
    pub(super) fn power(&self, slope: usize, intercept: i64) -> String {
        let line = Fraction::new(&Polynomial::term(slope.into(), 1) + &intercept.into(), 1);
        format!("{}^{}", self.branch.p(), grouped(&self.line(&line)))
    }

    pub(super) fn modulus(&self) -> String {
        format!("{}-1", self.power(self.branch.n.0 as usize, self.branch.n.1))
    }

    /// The terms, highest first, with the factors p of each coefficient moved into its power.
    fn terms(&self, polynomial: &Polynomial) -> Vec<(BigInt, String)> {
        let p = self.branch.p();
        let term = |(slope, coefficient): (usize, &BigInt)| {
            let (mut rest, mut intercept) = (coefficient.clone(), 0);
            while slope > 0 && !rest.is_zero() && rest.is_multiple_of(&p) {
                (rest, intercept) = (rest / &p, intercept + 1);
            }
            (rest, if slope == 0 { String::new() } else { self.power(slope, intercept) })
        };
        polynomial.coefficients().iter().enumerate().rev().map(term).collect()
    }

    pub(super) fn quotient(&self, fraction: &Fraction) -> Quotient {
        (sum(self.terms(&fraction.numerator)), fraction.denominator.clone())
    }

    /// (κ G + A)/R in lowest terms, with κ a number or else a symbol.
    pub(super) fn inverse(&self, Identity { a, r, .. }: &Identity, kappa: Result<&BigInt, &str>) -> Quotient {
        let common = kappa.map_or(1.into(), |kappa| gcd_of([r, kappa].into_iter().chain(a.coefficients())));
        let first = match kappa {
            Ok(kappa) => (kappa / &common, grouped(&self.modulus())),
            Err(symbol) => (1.into(), format!("{symbol}*({})", self.modulus())),
        };
        (sum([first].into_iter().chain(self.terms(&a.over(&common)))), r / common)
    }

    /// The identity or the factorisation, in a variable for p^k.
    pub(super) fn proof(&self, variable: char) -> String {
        let Branch { f, g, proof, .. } = self.branch;
        let spelt = |fraction| spelling::fraction(fraction, variable);
        match proof {
            Proof::Identity(identity) => spelling::identity(identity, [f, g].map(spelt), variable),
            Proof::Factor(common, rests) => {
                let common = grouped(&spelling::polynomial(common, variable));
                let product = |whole, rest| format!("{} = {common}*{}", spelt(whole), grouped(&spelt(rest)));
                format!("{} and {}", product(f, &rests[0]), product(g, &rests[1]))
            }
        }
    }

    /// The congruences that define κ, and its range.
    pub(super) fn kappa(&self, Identity { a, b, r }: &Identity, symbol: &str) -> Sentence {
        let ((numerator, denominator), g) = (self.quotient(&self.branch.f), self.modulus());
        let [a_negated, b] = [&a.times(&BigInt::from(-1)), b].map(|polynomial| sum(self.terms(polynomial)));
        let (f, first) = (grouped(&over(numerator, &denominator)), u8::from(a.leading().is_negative()));
        let last = r - 1 + first;
        sentence!(["{first} <= {symbol} <= {last}"] " solves both " ["{symbol}*({g}) = {a_negated}"] " and " ["{symbol}*{f} = {b}"]
            " modulo " ["{r}"] "; where nothing does the exponent has no inverse")
    }
}
