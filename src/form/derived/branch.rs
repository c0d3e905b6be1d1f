//! A branch is one polynomial exponent F(w) in any characteristic p, with the proof of what its inverse is at each k.
//!
//! `kinv formula` takes an exponent in one variable, the user's *letter*. A division such as t/2 makes the exponent a
//! different polynomial for each residue of the letter modulo some *stride*, and each of those is a branch, with its
//! own variable k. Most formulas have stride 1, and so one branch whose k is the letter itself.
//!
//! From a *threshold* on, what holds at k depends only on the class of k modulo a *period*. This file finds both
//! numbers and the [`Finding`] for a class, and it tests a finding at a single k by arithmetic on whole numbers.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, Zero};

use super::{Identity, Relation};
use crate::number::{Digits, FailedCheck, Fraction, Polynomial, Prime, gcd_of_all};
use crate::system::Limit;

/// The highest power of w that a formula may have.
pub(crate) const MAX_DEGREE: usize = 64;

/// The most bits that a number in a formula may have.
pub(crate) const MAX_BITS: u64 = 1 << 14;

/// An exponent F(w) with w = p^k, for n = mk + c. The user's letter is `stride · k + residue`.
pub(crate) struct Branch {
    /// The characteristic p if it is odd, and `None` for 2.
    pub(crate) prime: Option<Prime>,
    /// The residue of the user's letter, modulo the formula's stride, that this branch covers.
    pub(crate) residue: u64,
    /// The m and c of n = mk + c.
    pub(crate) n: (u64, i64),
    /// The exponent F(w).
    pub(crate) f: Fraction,
    /// The modulus G(w) = p^c w^m - 1, which has a denominator if c is negative.
    pub(crate) g: Fraction,
    pub(crate) proof: Proof,
}

/// The equation between polynomials on which all findings of a branch rest.
pub(crate) enum Proof {
    /// F and G share no polynomial factor, and A F + B G = R.
    Identity(Identity),
    /// F and G share a polynomial factor H. The fields are H, and then F/H and G/H.
    Factor(Polynomial, [Fraction; 2]),
}

impl Proof {
    /// Runs Euclid's algorithm on the numerators of F and G, and puts their denominators back into the result.
    fn of(f: &Fraction, g: &Fraction) -> Self {
        let Relation { common, rest_of_f, rest_of_g, identity } = Relation::of(&f.numerator, &g.numerator);
        if common.degree() > 0 {
            let rest_of_f = Fraction::new(rest_of_f, f.denominator.clone());
            let rest_of_g = Fraction::new(rest_of_g, g.denominator.clone());
            return Self::Factor(common, [rest_of_f, rest_of_g]);
        }
        let a = identity.a.times(&f.denominator);
        let b = identity.b.times(&g.denominator);
        let r = identity.r;
        let content = gcd_of_all([&r].into_iter().chain(a.coefficients()).chain(b.coefficients()));
        Self::Identity(Identity { a: a.over(&content), b: b.over(&content), r: r / content })
    }
}

/// What holds for all large k in one residue class: an inverse, or a factor which shows that there is none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    /// The inverse is (κ G + A)/R. `degree` is its digit sum in base p, as a linear function of k.
    Inverse { kappa: BigInt, degree: Fraction },
    /// This polynomial in w, which may be a constant, divides both the exponent and the modulus.
    Factor(Fraction),
}

/// The whole numbers that a branch stands for at one k.
struct Instance {
    n: u64,
    w: BigInt,
    exponent: BigInt,
    modulus: BigInt,
}

impl Instance {
    /// Whether the factor is above 1, and divides both the exponent and the modulus.
    fn has_common_factor(&self, factor: &BigInt) -> bool {
        *factor > BigInt::one() && self.exponent.is_multiple_of(factor) && self.modulus.is_multiple_of(factor)
    }

    /// The κ of the inverse, or else a common factor. κ is in the range that makes (κ G + A)/R the least positive
    /// residue once |A| < G, so it is R in place of 0 if A is negative for large w.
    fn kappa(&self, identity: &Identity) -> Result<BigInt, BigInt> {
        let residues = [&self.exponent, &self.modulus].map(|value| value.mod_floor(&identity.r));
        let kappa = identity.kappa(&self.w, residues, &identity.r)?;
        Ok(if kappa.is_zero() && identity.a.leading().is_negative() { identity.r.clone() } else { kappa })
    }
}

impl Branch {
    /// As [`Branch::new`], unless the work would be too long.
    pub(crate) fn within_limits(
        prime: Option<Prime>,
        residue: u64,
        (m, c): (u64, i64),
        f: Fraction,
    ) -> Result<Self, Limit> {
        // Like the resultant, R takes m coefficients of F, and as many of G as the degree of F.
        let degree = f.numerator.degree();
        let from_f = m.saturating_mul(f.numerator.bits().max(f.denominator.bits()));
        let from_g = c.unsigned_abs().saturating_mul(characteristic(&prime).bits() * degree.max(1) as u64);
        if degree > MAX_DEGREE || m > MAX_DEGREE as u64 || from_g.saturating_add(from_f) > MAX_BITS {
            return Err(Limit::Formula);
        }
        Ok(Self::new(prime, residue, (m, c), f))
    }

    /// The branch for the exponent `f` and n = mk + c, with its proof. A `prime` of `None` means characteristic 2.
    pub(crate) fn new(prime: Option<Prime>, residue: u64, (m, c): (u64, i64), f: Fraction) -> Self {
        let p = characteristic(&prime);
        // p^c is the fraction above/below.
        let above = Pow::pow(&p, c.max(0) as u64);
        let below = Pow::pow(&p, (-c).max(0) as u64);
        let g = Fraction::new(&Polynomial::term(above, m as usize) - &below.clone().into(), below);
        let proof = Proof::of(&f, &g);
        Self { prime, residue, n: (m, c), f, g, proof }
    }

    /// The characteristic.
    pub(crate) fn p(&self) -> BigInt {
        characteristic(&self.prime)
    }

    /// R, if there is an identity, times the denominators of F and G. The finding at k depends only on w = p^k modulo
    /// this number.
    fn deciding_modulus(&self) -> BigInt {
        let r = if let Proof::Identity(identity) = &self.proof { identity.r.clone() } else { BigInt::one() };
        r * &self.f.denominator * &self.g.denominator
    }

    /// A k from which the findings are sure to repeat with the branch's period.
    ///
    /// From there on, w is periodic modulo [`Self::deciding_modulus`], and the powers of w lie so far apart that the
    /// division by R settles into its cycle between them. Each further period then adds the same digits to the inverse.
    pub(crate) fn threshold(&self) -> u64 {
        let longest = match &self.proof {
            Proof::Identity(Identity { a, .. }) => a.bits(),
            Proof::Factor(common, _) => common.bits(),
        };
        (longest + self.deciding_modulus().bits() + self.g.numerator.bits() + 8) / (self.p().bits() - 1) + 2
    }

    /// The period in k with which the findings repeat past the threshold. `None` if it is above `max_period`.
    pub(crate) fn period(&self, max_period: u64) -> Option<u64> {
        let p = self.p();
        let modulus = self.deciding_modulus();
        let start = p.modpow(&self.threshold().into(), &modulus);
        let mut w = start.clone();
        for period in 1..=max_period {
            w = &w * &p % &modulus;
            if w == start {
                return Some(period);
            }
        }
        None
    }

    /// About how many bits the numbers have at this k: an upper bound for the modulus, and for the highest power of w
    /// in the exponent.
    pub(crate) fn bits_at(&self, k: u64) -> u64 {
        let (m, c) = self.n;
        let highest_power = m.max(self.f.numerator.degree() as u64);
        (highest_power * k + c.unsigned_abs()).saturating_mul(self.p().bits())
    }

    /// Whether the exponent is a whole number at this k, whatever n is there.
    pub(super) fn is_whole_at(&self, k: u64) -> bool {
        let Fraction { numerator, denominator } = &self.f;
        numerator.at_modulo(&self.p().modpow(&k.into(), denominator), denominator).is_zero()
    }

    /// The value of n = mk + c at this k. `None` if it would be negative.
    fn n_at(&self, k: u64) -> Option<u64> {
        let (m, c) = self.n;
        (m * k).checked_add_signed(c)
    }

    /// The exponent and the modulus at this k. `None` if the exponent is no whole number, or the modulus is below 2.
    fn at(&self, k: u64) -> Option<Instance> {
        let least_n = if self.prime.is_none() { 2 } else { 1 };
        let n = self.n_at(k).filter(|&n| n >= least_n)?;
        let w = Pow::pow(self.p(), k);
        Some(Instance { n, exponent: self.f.at(&w)?, modulus: Pow::pow(self.p(), n) - 1, w })
    }

    /// The digit sum of (κ G + A)/R at this k. `None` unless that number is the least positive inverse.
    fn degree_at(&self, kappa: &BigInt, k: u64) -> Option<BigInt> {
        let Proof::Identity(Identity { a, r, .. }) = &self.proof else { return None };
        let Instance { n, w, exponent, modulus } = self.at(k)?;
        let (inverse, rest) = (kappa * &modulus + a.at(&w)).div_rem(r);
        let is_reduced = rest.is_zero() && inverse.is_positive() && inverse < modulus;
        let is_inverse = is_reduced && (exponent * &inverse).mod_floor(&modulus).is_one();
        is_inverse.then(|| match &self.prime {
            None => inverse.magnitude().count_ones().into(),
            Some(prime) => Digits::new(inverse.magnitude(), prime, n).degree().into(),
        })
    }

    /// The linear function through the digit sums of the inverse at k and one period later.
    fn degree_line(&self, kappa: &BigInt, k: u64, period: u64) -> Result<Fraction, FailedCheck> {
        let degree_at = |k| self.degree_at(kappa, k).ok_or(FailedCheck("a formula's identity gives no inverse"));
        let first = degree_at(k)?;
        let rise = degree_at(k + period)? - &first;
        let intercept = first * period - &rise * k;
        Ok(Fraction::new(&Polynomial::term(rise, 1) + &intercept.into(), period))
    }

    /// The finding for the class of k modulo `period`, where k is at or above the threshold. `None` if the exponent is
    /// no whole number in that class.
    pub(super) fn finding(&self, k: u64, period: u64) -> Result<Option<Finding>, FailedCheck> {
        let Some(instance) = self.at(k) else { return Ok(None) };
        Ok(Some(match &self.proof {
            // What H(w) shares with the denominators may have cancelled in F or G, so it is left out of the factor.
            Proof::Factor(common, _) => {
                let denominators = self.f.denominator.lcm(&self.g.denominator);
                let shared = gcd_of_all([&denominators, &common.at(&instance.w)]);
                Finding::Factor(Fraction::new(common.clone(), shared))
            }
            Proof::Identity(identity) => match instance.kappa(identity) {
                Err(factor) => Finding::Factor(Fraction::new(factor.into(), 1)),
                Ok(kappa) => Finding::Inverse { degree: self.degree_line(&kappa, k, period)?, kappa },
            },
        }))
    }

    /// Whether the finding is true at this k, by plain arithmetic on the whole numbers.
    pub(super) fn holds(&self, finding: &Finding, k: u64) -> bool {
        match finding {
            Finding::Inverse { kappa, degree } => {
                self.degree_at(kappa, k).is_some_and(|found| Some(found) == degree.at(&k.into()))
            }
            Finding::Factor(factor) => {
                let Some(instance) = self.at(k) else { return false };
                factor.at(&instance.w).is_some_and(|factor| instance.has_common_factor(&factor))
            }
        }
    }

    /// Whether a general row is true at this k: with κ from its congruences, (κ G + A)/R is the least positive inverse,
    /// or else there is a common factor. The row claims nothing where the exponent is not whole, so it passes there if
    /// n ≥ 2.
    pub(super) fn holds_in_general(&self, k: u64) -> bool {
        let Proof::Identity(identity) = &self.proof else { return false };
        let Some(instance) = self.at(k) else { return self.n_at(k).is_some_and(|n| n >= 2) };
        match instance.kappa(identity) {
            Ok(kappa) => self.degree_at(&kappa, k).is_some(),
            Err(factor) => instance.has_common_factor(&factor),
        }
    }
}

/// The odd prime, or 2 if there is none.
fn characteristic(prime: &Option<Prime>) -> BigInt {
    prime.as_ref().map_or(2.into(), |prime| prime.value().clone().into())
}
