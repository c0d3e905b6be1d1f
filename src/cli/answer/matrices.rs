//! The two r-matrices of an answer: a family's, or those of any other exponent that has a parameter r.

use num_bigint::BigInt;

use super::Answer;
use super::value::{Entries, Value};
use crate::cli::terminal::{Context, Result, refuse, require};
use crate::query::{AnyInverse, MatrixOf, RMatrix};

impl Answer<'_> {
    /// Refuses a query whose matrices are out of reach, before it is solved.
    pub(super) fn require_matrices(&self) -> Result<()> {
        let Some(max_n) = self.query.exceeded_matrix_limit() else { return Ok(()) };
        let way_out = if self.query.is_odd() {
            ""
        } else {
            "; --explain shows them at any n for a product of distinct cyclotomic polynomials in 2^r, of degree <= 32 \
             and order <= 64"
        };
        refuse!("this exponent's matrices are made from all its digits, which works up to n = {max_n}{way_out}")
    }

    pub(super) fn require_small_picture(&self) -> Result<()> {
        let fits = self.query.n() <= 4096 && self.query.matrix_shape().is_none_or(|shape| shape.d <= 256);
        let reach = if self.query.in_r().is_some() { "larger matrices" } else { "the matrices at any size" };
        require!(fits, "it is limited to n <= 4096 and gcd(n, r) <= 256; --explain shows {reach}");
        self.require_matrices()
    }

    /// One of the two matrices as the value of a field. It is missing if there is no r.
    pub(super) fn matrix<'a>(&self, inverse: &'a AnyInverse, of: MatrixOf) -> Result<Value<'a>> {
        let Some(shape) = self.query.matrix_shape() else { return Ok(Value::Missing) };
        Ok(Value::Matrix(self.matrix_entries(inverse, of)?, shape))
    }

    /// Both matrices, for a picture of them.
    pub(super) fn picture<'a>(&'a self, inverse: &'a AnyInverse) -> Result<Value<'a>> {
        let entries = |of| -> Result<Vec<BigInt>> {
            Ok(match self.matrix_entries(inverse, of)? {
                Entries::Small(entries) => entries.map(BigInt::from).collect(),
                Entries::Long { entries, .. } => entries.collect(),
            })
        };
        Ok(Value::Picture(self.query, inverse, Box::new([entries(MatrixOf::Digits)?, entries(MatrixOf::Carries)?])))
    }

    fn matrix_entries<'a>(&self, inverse: &'a AnyInverse, of: MatrixOf) -> Result<Entries<'a>> {
        const NO_MATRIX: &str = "this query has no r-matrix";
        if let (AnyInverse::Binary(inverse), None) = (inverse, self.query.in_r()) {
            let entries = if of == MatrixOf::Digits { inverse.matrix() } else { inverse.carry_matrix() };
            return entries.map(Entries::Small).context(NO_MATRIX);
        }
        let matrix = inverse.matrix_in_r(of)?.context(NO_MATRIX)?;
        // The entries are quoted as those of `digits` and `carry` are, and also wherever a coefficient makes them long.
        let coefficient_bits = self.query.polynomial().filter(|_| of == MatrixOf::Carries).map_or(0, |f| f.bits());
        let are_big = self.query.characteristic().bits().max(coefficient_bits) > 32;
        let long = |matrix: RMatrix<'a>| Entries::Long { entries: matrix.into_entries(), are_big };
        Ok(if are_big { long(matrix) } else { matrix.into_small_entries().map_or_else(long, Entries::Small) })
    }
}
