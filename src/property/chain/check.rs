//! A program, run on exponents and compared with the exponent that it is for.

use std::ops::Deref;

use num_bigint::BigUint;
use num_traits::{One, Pow};

use super::matrix::{Rows, length};
use super::program::Program;
use crate::number::{FailedCheck, Prime, Residue, rotate_up};
use crate::pattern::{Pattern, RowGroup};

/// The most statements times digits for which a program is run on whole numbers: about a second's work.
pub(super) const MAX_EXACT_WORK: u64 = 1 << 35;

/// The exponent that a program must compute.
pub(super) enum Target<'a> {
    Value(&'a BigUint),
    /// A number that is too long to write out.
    Runs(&'a Residue),
    /// Likewise, with digit j in column j.
    Row(&'a [Pattern]),
    /// A number that counts modulo 2^n - 1.
    CyclicValue {
        value: &'a BigUint,
        n: u64,
    },
    /// Likewise, as an r-matrix that is too long to write out.
    CyclicRows(&'a Rows<'a>),
}

/// A program that has been run on exponents, and gave its target. Only [`checked`] makes one.
pub(crate) struct CheckedChain {
    program: Program,
    /// Whether it was run on whole numbers, and not only modulo some primes.
    pub(crate) is_check_exact: bool,
    /// The n, if its exponent is the target only modulo 2^n - 1.
    pub(crate) cyclic_n: Option<u64>,
}

impl Deref for CheckedChain {
    type Target = Program;

    fn deref(&self) -> &Program {
        &self.program
    }
}

pub(super) fn checked(program: Program, target: &Target) -> Result<CheckedChain, FailedCheck> {
    let run = |shift: &dyn Fn(&BigUint, u64) -> BigUint| program.run(BigUint::one(), |a, b| a + b, shift);
    let (is_right, is_check_exact, cyclic_n) = match *target {
        Target::Value(value) if value.bits() * program.statements.len() as u64 <= MAX_EXACT_WORK => {
            // A shift past the length is wrong however far it goes.
            (run(&|exponent, by| exponent << by.min(value.bits())).as_ref() == Some(value), true, None)
        }
        Target::Value(value) => (has_residues(&program, |prime| value % prime), false, None),
        Target::Runs(number) => (has_residues(&program, |prime| number.remainder(prime)), false, None),
        Target::Row(row) => (has_residues(&program, |prime| row_at(row, &2_u32.into(), prime)), false, None),
        Target::CyclicValue { value, n } => {
            // Sums need no reduction: in a right chain, no two summands share a digit.
            (run(&|exponent, by| rotate_up(exponent, by % n, n)).as_ref() == Some(value), true, Some(n))
        }
        Target::CyclicRows(rows) => (gives_rows(&program, rows), false, Some(rows.n)),
    };
    if !is_right {
        return Err(FailedCheck("the chain does not give its exponent"));
    }
    Ok(CheckedChain { program, is_check_exact, cyclic_n })
}

fn first_prime(candidates: impl Iterator<Item = BigUint>) -> BigUint {
    let mut primes = candidates.filter_map(|candidate| Prime::test(candidate).ok()?);
    primes.next().expect("Dirichlet's theorem").value().clone()
}

/// The program's exponent as a polynomial in z, where a squaring multiplies by z, modulo a prime.
fn program_at(program: &Program, z: &BigUint, prime: &BigUint) -> Option<BigUint> {
    program.run(BigUint::one(), |a, b| (a + b) % prime, |a, by| a * z.modpow(&by.into(), prime) % prime)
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
fn gives_rows(program: &Program, &Rows { n, step, groups }: &Rows) -> bool {
    let candidates = (0_u64..).map(|index| (Pow::pow(BigUint::from(2_u32), 128_u32) + 2 * index) * n + 1_u32);
    let prime = &first_prime(candidates);
    [1_u32, 3, 5, 7].into_iter().all(|base| {
        let root = BigUint::from(base).modpow(&(prime / n), prime);
        let power = |exponent: u64| root.modpow(&exponent.into(), prime);
        let of_group = |group: &RowGroup| {
            let rows = geometric_sum(&power(group.step), (group.last - group.first) / group.step + 1, prime);
            row_at(&group.entries, &power(step), prime) * rows * power(group.first)
        };
        Some(groups.iter().map(of_group).sum::<BigUint>() % prime) == program_at(program, &root, prime)
    })
}
