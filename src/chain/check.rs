//! The last check of a chain: its program is run on exponents, and must give the exponent that it was made for.
//!
//! On exponents, x is 1, a multiplication is a sum, and a squaring is a shift. Where whole numbers would be too long,
//! the two sides are compared modulo large primes. That is a fingerprint and not a proof, and the result records which
//! it was.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;

use num_bigint::BigUint;
use num_traits::{One, Pow};

use super::builder::Step;
use super::program::{Program, Variable};
use super::r_matrix::{RMatrix, expanded_len, row_count};
use crate::number::{FailedCheck, Prime, Residue, rotate_up};
use crate::pattern::{Pattern, RowGroup};

/// The largest product of statements and digits for which a program is run on whole numbers: about a second's work.
pub(super) const MAX_EXACT_WORK: u64 = 1 << 35;

/// The exponent that a program must compute.
pub(super) enum Target<'a> {
    /// A number that is written out.
    Value(&'a BigUint),
    /// A number that is too long to write out, as its runs of ones.
    Runs(&'a Residue),
    /// A number that is too long to write out, as a row of patterns with digit j in column j.
    Row(&'a [Pattern]),
    /// A number that counts modulo 2^n - 1.
    CyclicValue { value: &'a BigUint, n: u64 },
    /// A number that counts modulo 2^n - 1 and is too long to write out, as an r-matrix.
    CyclicMatrix(&'a RMatrix<'a>),
}

/// An addition chain: a program that computes y = x^L. It has been run on exponents, and gave its L.
///
/// It displays as `t1 = x^(2^2); y = t1 * x`. A [`Goal`](super::Goal) finds one.
// Only `check` makes one.
#[derive(Clone, Debug)]
pub struct CheckedChain {
    program: Program,
    is_checked_exactly: bool,
    modulo_n: Option<u64>,
}

impl CheckedChain {
    /// Each step in order, after the variable that it writes. They are right whether or not x and y are one variable.
    pub fn steps(&self) -> &[(Variable, Step<Variable>)] {
        &self.program.statements
    }

    /// The number of multiplications.
    pub fn multiplications(&self) -> u64 {
        self.program.multiplications()
    }

    /// The number of squarings, where a step that squares five times counts as five.
    pub fn squarings(&self) -> u128 {
        self.program.squarings()
    }

    /// The number of variables besides x and y.
    pub fn temporaries(&self) -> usize {
        self.program.temporaries
    }

    /// Whether it was run on whole numbers. One that is too long for that was compared with L modulo some large primes,
    /// which is a fingerprint and not a proof.
    pub fn is_checked_exactly(&self) -> bool {
        self.is_checked_exactly
    }

    /// `Some(n)` if its exponent equals L only modulo 2^n - 1, so that it is right only in GF(2^n).
    pub fn modulo_n(&self) -> Option<u64> {
        self.modulo_n
    }
}

impl fmt::Display for CheckedChain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.program.fmt(f)
    }
}

/// Runs the program on exponents, and accepts it if it gives the target.
pub(super) fn check(program: Program, target: &Target) -> Result<CheckedChain, FailedCheck> {
    let run = |shift: &dyn Fn(&BigUint, u64) -> BigUint| program.run(BigUint::one(), |a, b| a + b, shift);
    let is_checked_exactly = match *target {
        Target::Value(value) => value.bits() * program.statements.len() as u64 <= MAX_EXACT_WORK,
        Target::CyclicValue { .. } => true,
        Target::Runs(_) | Target::Row(_) | Target::CyclicMatrix(_) => false,
    };
    let is_right = match *target {
        // Any shift by the target's length or more gives a wrong result, so capping it only saves memory.
        Target::Value(value) if is_checked_exactly => {
            run(&|exponent, by| exponent << by.min(value.bits())).as_ref() == Some(value)
        }
        Target::Value(value) => has_residues(&program, |prime| value % prime),
        Target::Runs(number) => has_residues(&program, |prime| number.remainder(prime)),
        Target::Row(row) => has_residues(&program, |prime| row_at(row, &2_u32.into(), prime)),
        // Sums need no reduction: in a right chain, no two summands share a digit.
        Target::CyclicValue { value, n } => run(&|exponent, by| rotate_up(exponent, by % n, n)).as_ref() == Some(value),
        Target::CyclicMatrix(matrix) => agrees_with_matrix(&program, matrix),
    };
    if !is_right {
        return Err(FailedCheck("the chain does not give its exponent"));
    }
    let modulo_n = match *target {
        Target::CyclicValue { n, .. } | Target::CyclicMatrix(&RMatrix { n, .. }) => Some(n),
        Target::Value(_) | Target::Runs(_) | Target::Row(_) => None,
    };
    Ok(CheckedChain { program, is_checked_exactly, modulo_n })
}

/// The first prime in an endless arithmetic progression, whose start and difference must have no common factor.
fn first_prime(candidates: impl Iterator<Item = BigUint>) -> BigUint {
    let mut primes = candidates.filter_map(|candidate| Prime::test(candidate).ok()?);
    primes.next().expect("Dirichlet's theorem").value().clone()
}

/// The program's exponent as a polynomial in z, where a squaring multiplies by z, modulo a prime.
fn program_at(program: &Program, z: &BigUint, prime: &BigUint) -> Option<BigUint> {
    // A long program squares by the same few counts again and again.
    let powers = RefCell::new(HashMap::new());
    let square = |a: &BigUint, by: u64| {
        a * &*powers.borrow_mut().entry(by).or_insert_with(|| z.modpow(&by.into(), prime)) % prime
    };
    program.run(BigUint::one(), |a, b| (a + b) % prime, square)
}

/// Whether the exponent is right modulo three primes of over 128 bits, given the right residue for each.
fn has_residues(program: &Program, residue: impl Fn(&BigUint) -> BigUint) -> bool {
    [3_u32, 5, 7].into_iter().all(|base| {
        let prime = first_prime((1_u64..).map(|index| Pow::pow(BigUint::from(base), 83_u32) + 2 * index));
        program_at(program, &2_u32.into(), &prime) == Some(residue(&prime))
    })
}

/// Σ ratio^i for i below the count, modulo a prime.
fn geometric_sum(ratio: &BigUint, count: u64, prime: &BigUint) -> BigUint {
    match (ratio + prime - 1_u32).modinv(prime) {
        Some(reciprocal) => (ratio.modpow(&count.into(), prime) + prime - 1_u32) * reciprocal % prime,
        None => count.into(),
    }
}

/// The value at z, modulo a prime, of the polynomial whose coefficient j is the digit in column j. By Horner's rule.
fn row_at(patterns: &[Pattern], z: &BigUint, prime: &BigUint) -> BigUint {
    let mut value = BigUint::ZERO;
    for pattern in patterns.iter().rev() {
        match pattern {
            Pattern::Digits(digits) => {
                for digit in digits.iter().rev() {
                    value = (value * z + digit.unsigned_abs()) % prime;
                }
            }
            Pattern::Repeat(block, copies) => {
                let ratio = z.modpow(&expanded_len(block).into(), prime);
                let above = value * ratio.modpow(&(*copies).into(), prime);
                value = (above + row_at(block, z, prime) * geometric_sum(&ratio, *copies, prime)) % prime;
            }
        }
    }
    value
}

/// Whether the program's exponent has the fingerprint of the matrix, in a time that does not grow with the runs.
///
/// The digits are the coefficients of a polynomial modulo X^n - 1. The chain and the matrix
/// must give it the same value at 1, which is the weight, and at three other n-th roots of unity modulo a prime
/// of over 128 bits.
fn agrees_with_matrix(program: &Program, &RMatrix { n, column_step, groups }: &RMatrix) -> bool {
    let candidates = (0_u64..).map(|index| (Pow::pow(BigUint::from(2_u32), 128_u32) + 2 * index) * n + 1_u32);
    let prime = &first_prime(candidates);
    [1_u32, 3, 5, 7].into_iter().all(|base| {
        let root = BigUint::from(base).modpow(&(prime / n), prime);
        let power = |exponent: u64| root.modpow(&exponent.into(), prime);
        let of_group = |group: &RowGroup| {
            let rows = geometric_sum(&power(group.step), row_count(group), prime);
            row_at(&group.entries, &power(column_step), prime) * rows * power(group.first)
        };
        Some(groups.iter().map(of_group).sum::<BigUint>() % prime) == program_at(program, &root, prime)
    })
}
