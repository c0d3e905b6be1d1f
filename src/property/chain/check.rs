//! A chain, run on exponents and compared with the inverse.

use std::ops::Deref;

use num_bigint::BigUint;
use num_traits::{One, Pow};

use super::program::Chain;
use super::runs::{Rows, length};
use crate::number::{FailedCheck, Prime, rotate_up};
use crate::pattern::{Pattern, RowGroup};

/// The exponent that a chain must compute.
pub(super) enum Target<'a> {
    /// A whole number. With an n, it counts modulo 2^n - 1.
    Value { value: &'a BigUint, n: Option<u64> },
    /// An r-matrix that is too long to write out.
    Rows(&'a Rows<'a>),
}

/// A chain that has been run on exponents, and gave its target. Only [`checked`] makes one.
pub(crate) struct CheckedChain(Chain);

impl Deref for CheckedChain {
    type Target = Chain;

    fn deref(&self) -> &Chain {
        &self.0
    }
}

pub(super) fn checked(chain: Chain, target: &Target) -> Result<CheckedChain, FailedCheck> {
    let is_right = match *target {
        Target::Value { value, n } => gives_value(&chain, value, n),
        Target::Rows(rows) => gives_rows(&chain, rows),
    };
    if is_right { Ok(CheckedChain(chain)) } else { Err(FailedCheck("the chain does not give the inverse")) }
}

/// Exactly, on whole numbers. With an n, shifts are rotations of n digits.
fn gives_value(chain: &Chain, value: &BigUint, n: Option<u64>) -> bool {
    let shift = |exponent: &BigUint, by: u64| n.map_or_else(|| exponent << by, |n| rotate_up(exponent, by, n));
    chain.run(BigUint::one(), |a, b| a + b, shift) == *value
}

/// Σ ratio^i for i below the count, modulo a prime.
fn geometric_sum(ratio: &BigUint, count: u64, prime: &BigUint) -> BigUint {
    match (ratio + prime - 1_u32).modinv(prime) {
        Some(reciprocal) => (ratio.modpow(&count.into(), prime) + prime - 1_u32) * reciprocal % prime,
        None => count.into(),
    }
}

/// The row as a polynomial in z, modulo a prime.
fn row_at(patterns: &[Pattern], z: &BigUint, prime: &BigUint) -> BigUint {
    patterns.iter().rev().fold(BigUint::ZERO, |above, pattern| match pattern {
        Pattern::Digits(digits) => {
            digits.iter().rev().fold(above, |above, &digit| (above * z + digit.unsigned_abs()) % prime)
        }
        Pattern::Repeat(inner, copies) => {
            let ratio = z.modpow(&length(inner).into(), prime);
            (above * ratio.modpow(&(*copies).into(), prime)
                + row_at(inner, z, prime) * geometric_sum(&ratio, *copies, prime))
                % prime
        }
    })
}

/// On the runs, at any n. The digits are the coefficients of a polynomial modulo X^n - 1. The chain and the matrix
/// must give it the same value at 1, which is the weight, and at three other n-th roots of unity modulo a prime
/// of over 128 bits.
fn gives_rows(chain: &Chain, &Rows { n, step, groups }: &Rows) -> bool {
    let candidates = (0_u64..).map(|index| (Pow::pow(BigUint::from(2_u32), 128_u32) + 2 * index) * n + 1_u32);
    let prime = candidates.filter_map(|candidate| Prime::test(candidate).ok()?).next().expect("Dirichlet's theorem");
    let prime = prime.value();
    [1_u32, 3, 5, 7].into_iter().all(|base| {
        let root = BigUint::from(base).modpow(&(prime / n), prime);
        let power = |exponent: u64| root.modpow(&exponent.into(), prime);
        let of_group = |group: &RowGroup| {
            let rows = geometric_sum(&power(group.step), (group.last - group.first) / group.step + 1, prime);
            row_at(&group.entries, &power(step), prime) * rows * power(group.first)
        };
        let of_chain = chain.run(BigUint::one(), |a, b| (a + b) % prime, |a, by| a * power(by) % prime);
        groups.iter().map(of_group).sum::<BigUint>() % prime == of_chain
    })
}
