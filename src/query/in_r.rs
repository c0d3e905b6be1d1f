//! An exponent that is no family's but has a parameter r, and the r-matrices that are made from its inverse's digits.

use std::collections::BTreeMap;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::error::Error;
use crate::form::{Proposal, cyclotomic};
use crate::number::{Polynomial, mul_mod};
use crate::pattern::{Matrix, Shape};
use crate::proof::polynomial_carries;
use crate::system::require_memory;

/// The most 64-bit words in the entries of a matrix that is made from the digits.
const MAX_WRITTEN_WORDS: u64 = 1 << 22;

/// The peak, in bytes for each such word. It covers the digits, the carries, and both in the order of the matrix.
const PEAK_PER_WORD: u64 = 4 * size_of::<BigInt>() as u64;

/// The parameter of an exponent that is no family's.
#[derive(Clone, Debug)]
pub(crate) struct WrittenInR {
    pub(crate) r: u64,
    /// The F for which the exponent is F(p^r), if there is one with whole coefficients.
    pub(crate) polynomial: Option<Arc<Polynomial>>,
}

/// Which of an inverse's two r-matrices is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MatrixOf {
    Digits,
    Carries,
}

/// An r-matrix that has passed the add-with-carry equations.
pub(crate) enum RMatrix<'a> {
    /// A closed form's.
    Runs(&'a Matrix),
    /// Every entry, row by row.
    Written(Vec<BigInt>),
}

impl WrittenInR {
    /// The closed form modulo 2^n - 1, if the exponent is a product of cyclotomic polynomials in 2^r.
    pub(super) fn propose(&self, n: u64) -> Option<Proposal> {
        cyclotomic::propose(self.polynomial.as_ref()?, n, self.r)
    }

    /// The words that a digit or a carry may take.
    fn words_per_entry(&self, p: &BigUint) -> u64 {
        p.bits().max(self.polynomial.as_ref().map_or(0, |f| f.bits())).div_ceil(64)
    }

    /// The largest n at which the matrices are made from the digits.
    pub(super) fn max_written_n(&self, p: &BigUint) -> u64 {
        MAX_WRITTEN_WORDS / self.words_per_entry(p)
    }

    /// One matrix, written out. `None` past [`Self::max_written_n`].
    ///
    /// `sequence` gives the inverse's n digits, or the carries of its own proof, lowest first. Those carries are used
    /// only if there is no polynomial.
    pub(super) fn written_matrix(
        &self,
        of: MatrixOf,
        p: &BigUint,
        n: u64,
        sequence: impl FnOnce(MatrixOf) -> Result<Vec<BigInt>, Error>,
    ) -> Result<Option<RMatrix<'static>>, Error> {
        if n > self.max_written_n(p) {
            return Ok(None);
        }
        require_memory(PEAK_PER_WORD * self.words_per_entry(p) * n)?;
        let mut entries = match (of, &self.polynomial) {
            (MatrixOf::Carries, Some(f)) => {
                polynomial_carries(f, &p.clone().into(), self.r, &sequence(MatrixOf::Digits)?)?
            }
            _ => sequence(of)?,
        };
        let positions = Shape::new(n, self.r).positions(self.r);
        Ok(Some(RMatrix::Written(positions.map(|position| std::mem::take(&mut entries[position as usize])).collect())))
    }

    /// The terms of F(p^r) modulo p^n - 1, as for [`by_position`]. `None` if there is no polynomial.
    pub(super) fn terms(&self, n: u64) -> Option<BTreeMap<u64, BigInt>> {
        Some(by_position(positioned_terms(self.polynomial.as_ref()?, self.r, n)))
    }
}

/// The terms of F(p^r) modulo p^n - 1: each coefficient F_k, after its position kr mod n.
pub(super) fn positioned_terms(f: &Polynomial, r: u64, n: u64) -> impl Iterator<Item = (u64, BigInt)> {
    (0..).map(move |power| mul_mod(power % n, r % n, n)).zip(f.coefficients().iter().cloned())
}

/// The sum of the coefficients at each position, wherever that is not 0.
pub(super) fn by_position(terms: impl Iterator<Item = (u64, BigInt)>) -> BTreeMap<u64, BigInt> {
    let mut sums = BTreeMap::<u64, BigInt>::new();
    for (position, coefficient) in terms {
        *sums.entry(position).or_default() += coefficient;
    }
    sums.retain(|_, sum| !sum.is_zero());
    sums
}

impl<'a> RMatrix<'a> {
    /// Every entry, row by row.
    pub(crate) fn into_entries(self) -> Box<dyn Iterator<Item = BigInt> + 'a> {
        match self {
            Self::Runs(matrix) => Box::new(matrix.entries().map(BigInt::from)),
            Self::Written(entries) => Box::new(entries.into_iter()),
        }
    }

    /// As [`Self::into_entries`], or the matrix itself if some entry does not fit 32 bits.
    pub(crate) fn into_small_entries(self) -> Result<Box<dyn Iterator<Item = i32> + 'a>, Self> {
        match self {
            Self::Runs(matrix) => Ok(Box::new(matrix.entries().map(i32::from))),
            Self::Written(ref entries) => match entries.iter().map(i32::try_from).collect::<Result<Vec<_>, _>>() {
                Ok(small) => Ok(Box::new(small.into_iter())),
                Err(_) => Err(self),
            },
        }
    }
}
