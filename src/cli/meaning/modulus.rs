//! The modulus p^n - 1 of one query.
//!
//! It turns a whole exponent into a query of the right characteristic, and a fraction a/b into the residue a · b^-1.
//! The inverse of b is found and proved as that of any other exponent is.

use num_bigint::{BigInt, BigUint};

use super::scope::Scope;
use crate::cli::syntax::{Cause, Expression, Fraction, Ratio, Sum};
use crate::cli::terminal::{Context, Remark, Result, Stop, progress, quoted, refuse};
use crate::form::derived::polynomial_exponent::max_divisor_bits;
use crate::number::{Prime, count_runs_in_sum, from_dashu, is_dense_sum, long_power, to_dashu};
use crate::proof::Obstruction;
use crate::query::{AnyInverse, AnyQuery, Query, Verdict, odd};
use crate::system::{Limit, MAX_BIGINT_BITS, linear_peak, product_peak, require_bigint, require_memory};

/// The peak memory of turning an exponent into signed terms, in bytes for each of its runs of ones.
const PEAK_PER_RUN: u64 = 128;

/// The peak memory of the lists of runs that an answer is made from, in bytes for each signed term of the exponent.
const PEAK_PER_TERM: u64 = 224;

/// The number p^n - 1, held as p and n.
pub struct Modulus {
    /// The characteristic, or `None` for 2.
    prime: Option<Prime>,
    pub n: u64,
}

impl Modulus {
    /// Refuses an odd p for which p^n is too long. In characteristic 2 the modulus need not be written out.
    pub fn new(prime: Option<Prime>, n: u64) -> Result<Self> {
        if let Some(prime) = &prime {
            match prime.require_power_fits(n) {
                Err(Limit::Bigint) => refuse!("P^n is past the bigint limit of 2^25 bits; choose a smaller n"),
                outcome => outcome?,
            };
        }
        Ok(Self { prime, n })
    }

    pub fn of(query: &AnyQuery) -> Self {
        let prime = if let AnyQuery::Odd(query) = query { Some(query.prime().clone()) } else { None };
        Self { prime, n: query.n() }
    }

    /// The query for an exponent modulo this number: a binary query for p = 2, and otherwise an odd one.
    pub fn query(&self, exponent: &Sum) -> Result<AnyQuery> {
        let Some(prime) = &self.prime else { return Ok(binary_query(exponent, self.n)?.into()) };
        progress::begin("reducing the exponent");
        let exponent = exponent.to_bigint(MAX_BIGINT_BITS)?;
        let exponent = exponent.context("the exponent is past the bigint limit of 2^25 bits")?;
        Ok(odd::Query::new(&exponent, prime.clone(), self.n)?.into())
    }

    /// The value of an expression: itself if it is whole, and otherwise the residue that it stands for.
    pub fn evaluate(&self, expression: &Expression, scope: Scope, remarks: &mut Vec<Remark>) -> Result<Sum> {
        self.resolve(scope.ratio(expression)?, expression, remarks)
    }

    /// As [`Modulus::evaluate`], where `value` is the rational value of `expression`. If it turns an inexact `/` into
    /// a residue, it adds that to the `remarks`.
    pub fn resolve(&self, value: Ratio, expression: &Expression, remarks: &mut Vec<Remark>) -> Result<Sum> {
        self.require_negative_powers(&value, expression)?;
        let fraction = match Scope::arithmetic().simplify(value)? {
            Ratio::Whole(sum) => return Ok(sum),
            Ratio::Fraction(fraction) => fraction,
        };
        let residue = self.residue(&fraction).map_err(|error| match fraction.cause {
            // The division may have been exact, and then only its size is at fault.
            Cause::TooLarge(too_large) => Stop::refused(too_large),
            _ => error,
        });
        let residue = residue.map_err(|error| expression.blame_whole_value(error))?;
        if fraction.cause != Cause::NegativePower {
            let text = quoted(&expression.text);
            let why = if let Cause::TooLarge(_) = fraction.cause { "too long to divide out" } else { "a fraction" };
            remarks
                .push(Remark::Fraction(format!("{text} is {why}, so / multiplies by the inverse modulo the modulus")));
        }
        Ok(residue)
    }

    /// Refuses a negative power whose base has no inverse. In `3^{-1}*15`, the 15 does not make up for that.
    pub fn require_negative_powers(&self, value: &Ratio, expression: &Expression) -> Result<()> {
        let is_shift = |base: &&Sum| self.prime.is_none() && base.log2().is_some();
        for base in value.inverted().iter().filter(|base| !is_shift(base)) {
            let base = self.query(base)?;
            let obstruction = match base.verdict()? {
                Some(Verdict::Invertible) => None,
                Some(Verdict::NotInvertible(obstruction)) => Some(obstruction),
                None => base.solve(None)?.inverse.err(),
            };
            if let Some(obstruction) = obstruction {
                let message = format!(
                    "the base of a negative power {}; for another modulus, write as in 3^{{-1}} mod 17",
                    shares_factor(&base, &obstruction)
                );
                return Err(expression.blame_whole_value(Stop::bad_values(message)));
            }
        }
        Ok(())
    }

    /// A whole number that is congruent to the numerator times the inverse of the denominator.
    fn residue(&self, fraction: &Fraction) -> Result<Sum> {
        let Fraction { numerator, denominator, .. } = fraction;
        // Dividing by a power of 2 is a cyclic shift, which needs no bigint.
        if let (None, Some(power)) = (&self.prime, denominator.log2()) {
            let left_shift = self.n - (power % u128::from(self.n)) as u64;
            return Ok(Scope::arithmetic().multiply(numerator, &Sum::power_of_two(left_shift % self.n))?);
        }
        let modulus = match self.value() {
            Err(Limit::Bigint) => refuse!("a fraction needs a modulus within the bigint limit of 2^25 bits"),
            modulus => modulus?,
        };
        let divisor = self.query(denominator)?;
        progress::begin("dividing");
        let inverse = invert_divisor(&divisor)?.value()?;
        require_memory(product_peak(2 * modulus.bits()))?;
        let product = to_dashu(&self.query(numerator)?.exponent_value()?) * to_dashu(&inverse);
        Ok(BigInt::from(self.least_positive(from_dashu(&(product % to_dashu(&modulus))))?).into())
    }

    /// Replaces a least residue of 0 by the modulus itself, since x^0 and x^(p^n - 1) differ at x = 0.
    pub fn least_positive(&self, residue: BigUint) -> Result<BigUint, Limit> {
        if residue == BigUint::ZERO { self.value() } else { Ok(residue) }
    }

    /// p^n - 1, written out.
    fn value(&self) -> Result<BigUint, Limit> {
        let size = match &self.prime {
            Some(prime) => long_power(prime.value(), self.n),
            None => require_bigint(self.n).map(|()| BigUint::ONE << self.n)?,
        };
        Ok(size - 1_u32)
    }
}

/// The proved inverse of the exponent of `divisor`.
pub fn invert_divisor<'q>(divisor: &'q AnyQuery) -> Result<AnyInverse<'q>> {
    divisor.solve(None)?.inverse.map_err(|obstruction| {
        let shares_factor = shares_factor(divisor, &obstruction);
        Stop::bad_values(format!("the division is not exact, and the divisor {shares_factor}"))
    })
}

/// The part of a message that says why `divisor` has no inverse.
fn shares_factor(divisor: &AnyQuery, obstruction: &Obstruction) -> String {
    let factor = match obstruction.factor() {
        Ok(factor) if factor.bits() <= 256 => format!("the factor {factor}"),
        _ => "a factor of over 256 bits".into(),
    };
    format!("shares {factor} with the modulus {}", if divisor.n() == 1 { "p - 1" } else { "p^n - 1" })
}

/// The query for an exponent modulo 2^n - 1. It checks for memory first, since lists of runs or terms take hundreds of
/// times the room of the digits.
fn binary_query(exponent: &Sum, n: u64) -> Result<Query> {
    let parts = exponent.parts();
    let bits = parts.iter().map(|(coefficient, _)| coefficient.bits()).sum();
    require_bigint(bits)?;
    require_memory(if is_dense_sum(parts, n) {
        linear_peak(bits + n.min(MAX_BIGINT_BITS))
    } else {
        PEAK_PER_RUN * count_runs_in_sum(parts)
    })?;
    let query = Query::sum(parts, n)?;
    let terms = query.exponent().term_count() as u64;
    // The terms of a dense exponent are listed only if it is short enough to have a closed form.
    let listed_terms = if query.exponent().dense().is_some() { terms.min(max_divisor_bits(n)) } else { terms };
    require_memory(PEAK_PER_TERM * listed_terms)?;
    Ok(query)
}
