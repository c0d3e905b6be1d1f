//! One polynomial exponent in any characteristic: its identity, and what that says at each k.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, Zero};

use super::{Identity, Relation};
use crate::number::{Digits, FailedCheck, Fraction, Polynomial, Prime, gcd_of};

/// An exponent F(w) with w = p^k, for n = mk + c. The user's letter is `stride · k + residue`.
pub(crate) struct Branch {
    pub(crate) prime: Option<Prime>,
    pub(crate) residue: u64,
    pub(crate) n: (u64, i64),
    pub(crate) f: Fraction,
    pub(crate) g: Fraction,
    pub(crate) proof: Proof,
}

pub(crate) enum Proof {
    Identity(Identity),
    /// A common factor H, and F/H and G/H.
    Factor(Polynomial, [Fraction; 2]),
}

/// What holds for all large k in a class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Finding {
    /// The inverse is (κ G + A)/R, and its digit sum is this linear function of k.
    Inverse { kappa: BigInt, degree: Fraction },
    /// This polynomial in w divides both.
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

    /// κ, in the range that makes (κ G + A)/R the least residue once |A| < G; or else a common factor.
    fn kappa(&self, identity: &Identity) -> Result<BigInt, BigInt> {
        let residues = [&self.exponent, &self.modulus].map(|value| value.mod_floor(&identity.r));
        let kappa = identity.kappa(&self.w, residues, &identity.r)?;
        Ok(if kappa.is_zero() && identity.a.leading().is_negative() { identity.r.clone() } else { kappa })
    }
}

impl Branch {
    /// No prime means 2.
    pub(crate) fn new(prime: Option<Prime>, residue: u64, (m, c): (u64, i64), f: Fraction) -> Self {
        let p = characteristic(&prime);
        let [above, below] = [c, -c].map(|power| Pow::pow(&p, power.max(0) as u64));
        let g = Fraction::new(&Polynomial::term(above, m as usize) - &below.clone().into(), below);
        let relation = Relation::of(&f.numerator, &g.numerator);
        let proof = if relation.common.degree() > 0 {
            Proof::Factor(
                relation.common,
                [(relation.f, &f), (relation.g, &g)]
                    .map(|(rest, whole)| Fraction::new(rest, whole.denominator.clone())),
            )
        } else {
            let Identity { a, b, r } = relation.identity;
            let (a, b) = (a.times(&f.denominator), b.times(&g.denominator));
            let content = gcd_of([&r].into_iter().chain(a.coefficients()).chain(b.coefficients()));
            Proof::Identity(Identity { a: a.over(&content), b: b.over(&content), r: r / content })
        };
        Self { prime, residue, n: (m, c), f, g, proof }
    }

    pub(crate) fn p(&self) -> BigInt {
        characteristic(&self.prime)
    }

    /// A finding depends on w modulo this alone.
    fn state_modulus(&self) -> BigInt {
        let r = if let Proof::Identity(identity) = &self.proof { identity.r.clone() } else { BigInt::one() };
        r * &self.f.denominator * &self.g.denominator
    }

    /// From this k on, w modulo the state's modulus is periodic, and the powers of w lie so far apart that
    /// the long division settles into its cycle between them. Each further period then adds the same digits.
    pub(crate) fn threshold(&self) -> u64 {
        let longest = match &self.proof {
            Proof::Identity(Identity { a, .. }) => a.bits(),
            Proof::Factor(common, _) => common.bits(),
        };
        (longest + self.state_modulus().bits() + self.g.numerator.bits() + 8) / (self.p().bits() - 1) + 2
    }

    /// The period of the findings in k, if it is at most `most`.
    pub(crate) fn period(&self, most: u64) -> Option<u64> {
        let (p, modulus) = (self.p(), self.state_modulus());
        let start = p.modpow(&self.threshold().into(), &modulus);
        let mut w = start.clone();
        (1..=most).find(|_| {
            w = &w * &p % &modulus;
            w == start
        })
    }

    /// The bits of the modulus at this k, at most.
    pub(crate) fn bits_at(&self, k: u64) -> u64 {
        (self.n.0.max(self.f.numerator.degree() as u64) * k + self.n.1.unsigned_abs()).saturating_mul(self.p().bits())
    }

    /// Whether the exponent is a whole number at this k, whatever n is there.
    pub(super) fn is_whole_at(&self, k: u64) -> bool {
        let Fraction { numerator, denominator } = &self.f;
        numerator.at_modulo(&self.p().modpow(&k.into(), denominator), denominator).is_zero()
    }

    /// `None` where n would be negative.
    fn n_at(&self, k: u64) -> Option<u64> {
        (self.n.0 * k).checked_add_signed(self.n.1)
    }

    /// `None` if the exponent is no whole number, or the modulus is below 2.
    fn at(&self, k: u64) -> Option<Instance> {
        let n = self.n_at(k).filter(|&n| n > u64::from(self.prime.is_none()))?;
        let w = Pow::pow(self.p(), k);
        Some(Instance { n, exponent: self.f.at(&w)?, modulus: Pow::pow(self.p(), n) - 1, w })
    }

    /// The digit sum of (κ G + A)/R, if that is the least positive inverse at this k.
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

    /// For the class of a k at or above the threshold. `None` if the exponent is no whole number there.
    pub(super) fn finding(&self, k: u64, period: u64) -> Result<Option<Finding>, FailedCheck> {
        let Some(instance) = self.at(k) else { return Ok(None) };
        Ok(Some(match &self.proof {
            // What H shares with the denominators may be missing from F or G.
            Proof::Factor(common, _) => {
                let denominators = self.f.denominator.lcm(&self.g.denominator);
                Finding::Factor(Fraction::new(common.clone(), gcd_of([&denominators, &common.at(&instance.w)])))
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
            Finding::Factor(factor) => self.at(k).is_some_and(|instance| {
                factor.at(&instance.w).is_some_and(|factor| instance.has_common_factor(&factor))
            }),
        }
    }

    /// Whether (κ G + A)/R is the least positive inverse at this k, if there is any.
    pub(super) fn holds_in_general(&self, k: u64) -> bool {
        let Proof::Identity(identity) = &self.proof else { return false };
        let Some(instance) = self.at(k) else { return self.n_at(k).is_some_and(|n| n >= 2) };
        match instance.kappa(identity) {
            Ok(kappa) => self.degree_at(&kappa, k).is_some(),
            Err(factor) => instance.has_common_factor(&factor),
        }
    }
}

fn characteristic(prime: &Option<Prime>) -> BigInt {
    prime.as_ref().map_or(2.into(), |prime| prime.value().clone().into())
}
