//! A proved answer, and what can be read from it.

use std::borrow::Cow;
use std::ops::Range;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::binary::Query;
use super::error::Error;
use super::question::Method;
use super::reader::{BitReader, Carries, CarryReader, Verifier};
use crate::carry::{Product, check_reciprocal, check_whole, check_word};
use crate::form::derived::tie::{SMALL, Tie};
use crate::form::family::class::{Class, MOST_RUNS, classes};
use crate::form::{Case, ClosedForm, Derivation};
use crate::number::{Leader, Residue, Word, all_ones, invert_residue, require_bigint, runs_of_ones};
use crate::pattern::{Bits, Matrix, Reciprocal, Shape, number_of};

/// The inverse of an exponent. There is no way to get one that has not passed the carry check.
#[derive(Clone, Debug)]
pub struct Inverse<'q> {
    query: &'q Query,
    source: Source,
    /// A closed form's own digits, once direct inversion has agreed with them.
    cross_checked: Option<BigUint>,
    pub(super) verifies_reads: bool,
}

#[derive(Clone, Debug)]
enum Source {
    Form { form: ClosedForm, equations_evaluated: u64 },
    Reciprocal { reciprocal: Reciprocal, weight: u64 },
    Bigint(BigUint),
}

impl<'q> Inverse<'q> {
    fn proved(query: &'q Query, source: Source) -> Self {
        Self { query, source, cross_checked: None, verifies_reads: false }
    }

    pub(crate) fn from_form(query: &'q Query, form: ClosedForm) -> Result<Self, Error> {
        let (exponent, shape) = form.frame(query.exponent(), query.layout());
        let is_another = matches!(&exponent, Cow::Owned(other) if other.reduced() != query.exponent().reduced());
        assert!(!is_another, "the form is for another exponent");
        let equations_evaluated = form.check(exponent.terms(), shape)?;
        Ok(Self::proved(query, Source::Form { form, equations_evaluated }))
    }

    pub(crate) fn from_reciprocal(query: &'q Query, reciprocal: Reciprocal) -> Result<Self, Error> {
        Ok(Self::proved(query, Source::Reciprocal { reciprocal, weight: check_reciprocal(&reciprocal)? }))
    }

    pub(crate) fn from_value(query: &'q Query, value: BigUint) -> Result<Self, Error> {
        check_whole(&query.exponent().reduced(), &value)??;
        Ok(Self::proved(query, Source::Bigint(value)))
    }

    pub(crate) fn from_word(query: &'q Query, exponent: Word, value: u128) -> Result<Self, Error> {
        check_word(exponent, value, query.n())?;
        Ok(Self::proved(query, Source::Bigint(value.into())))
    }

    fn form(&self) -> Option<&ClosedForm> {
        if let Source::Form { form, .. } = &self.source { Some(form) } else { None }
    }

    /// Whether the case is that of n - r.
    pub(crate) fn is_mirrored(&self) -> bool {
        self.form().is_some_and(|form| form.mirrored)
    }

    /// About how many digits [`Inverse::derivation`] would have to write out first.
    pub(crate) fn unwritten_digits(&self) -> u64 {
        match self.source {
            Source::Reciprocal { reciprocal: Reciprocal { n, period, .. }, .. } => period.unwrap_or(n).min(n),
            _ => 0,
        }
    }

    /// Whether the equations were evaluated many digits at a time, as sums.
    pub(crate) fn is_checked_in_sums(&self) -> bool {
        self.form().is_none()
    }

    /// How it was found.
    pub fn method(&self) -> Method {
        if self.case().is_some() { Method::ClosedForm } else { Method::Bigint }
    }

    /// The case that gave it, if a closed form did.
    pub fn case(&self) -> Option<&'static Case> {
        match &self.source {
            Source::Form { form, .. } => Some(form.case),
            Source::Reciprocal { .. } => Some(&SMALL),
            Source::Bigint(_) => None,
        }
    }

    /// The closed form that gave it, if one did. For a small exponent this writes one period of the digits out.
    pub fn derivation(&self) -> Option<Derivation> {
        match &self.source {
            Source::Form { form, equations_evaluated } => Some(form.derivation(*equations_evaluated)),
            Source::Reciprocal { .. } => {
                let (tie, case) = Tie::of_small(&self.query.exponent().reduced())?;
                let form = tie.solve(case, self.query.exponent(), true).ok()??;
                Self::from_form(self.query, form).expect("the same digits pass as runs").derivation()
            }
            Source::Bigint(_) => None,
        }
    }

    /// The number of ones, which is the algebraic degree of the inverse map.
    pub fn weight(&self) -> u64 {
        match &self.source {
            Source::Form { form, .. } => form.inverse.sum() as u64,
            Source::Reciprocal { weight, .. } => *weight,
            Source::Bigint(value) => value.count_ones(),
        }
    }

    /// Compares a closed form's digits with direct inversion. From then on, the digits that
    /// were compared are the ones that are read. An answer by [`Method::Bigint`] is left alone.
    ///
    /// # Errors
    /// [`Error::CrossCheck`] if they differ; [`Error::Limit`] if the numbers are too long.
    pub fn cross_check(&mut self) -> Result<(), Error> {
        if self.method() == Method::Bigint {
            return Ok(());
        }
        let direct = invert_residue(&self.query.exponent().reduced())?.map_err(|_| Error::CrossCheck)?;
        let digits = self.to_biguint()?;
        self.cross_checked = Some(digits).filter(|digits| *digits == direct);
        if self.cross_checked.is_some() { Ok(()) } else { Err(Error::CrossCheck) }
    }

    /// Whether a closed form was compared with direct inversion.
    pub fn is_cross_checked(&self) -> bool {
        self.cross_checked.is_some()
    }

    /// From now on, each stretch of digits is multiplied by the exponent before it is
    /// handed out, in constant memory and at any n. The carry check proves a closed form's matrix;
    /// this covers the step from the matrix to the digits.
    pub fn verify_reads(&mut self) {
        self.verifies_reads = true;
    }

    /// The least positive residue.
    ///
    /// # Errors
    /// [`Error::Limit`] if n is past the bigint limit.
    pub fn to_biguint(&self) -> Result<BigUint, Error> {
        require_bigint(self.query.n())?;
        Ok(number_of(self.bits().try_read(0..self.query.n())?))
    }

    /// The least member of the cyclotomic coset, in time linear in n.
    ///
    /// # Errors
    /// [`Error::Limit`] if n is past the bigint limit.
    pub fn leader(&self) -> Result<BigUint, Error> {
        Ok(Leader::of_bits(&self.to_biguint()?, self.query.n()).value)
    }

    /// As [`Residue::classes`], found from the digits in time linear in n.
    ///
    /// # Errors
    /// [`Error::Limit`] if n is past the bigint limit.
    ///
    /// # Example
    /// ```
    /// let query = kinv::Query::new(&kinv::family::KASAMI, 15, Some(3))?;
    /// assert_eq!(query.invert()?.classes()?[0].to_string(), "kasami:6");
    /// # Ok::<(), kinv::Error>(())
    /// ```
    pub fn classes(&self) -> Result<Vec<Class>, Error> {
        // One run too many is enough to rule every class out.
        let ones = runs_of_ones(&self.to_biguint()?).take(MOST_RUNS + 1).collect();
        Ok(classes(&Residue { n: self.query.n(), ones }))
    }

    /// The h below n for which `claim` is congruent to the inverse times 2^h, if there is one.
    /// A right claim gives 0.
    ///
    /// # Errors
    /// [`Error::Limit`] if n is past the bigint limit.
    pub fn shift_to(&self, claim: &BigInt) -> Result<Option<u64>, Error> {
        let (own, n) = (self.to_biguint()?, self.query.n());
        let claim = claim.mod_floor(&all_ones(n).into()).into_parts().1;
        Ok(if claim == own { Some(0) } else { Leader::of_bits(&own, n).shift_to(&Leader::of_bits(&claim, n), n) })
    }

    /// A reader of the binary digits, at any position.
    pub fn bits(&self) -> BitReader {
        let (n, frame) = (self.query.n(), |form: &ClosedForm| form.frame(self.query.exponent(), self.query.layout()));
        let bits = match (&self.cross_checked, &self.source) {
            (Some(value), _) | (_, Source::Bigint(value)) => Bits::of_value(value, n),
            (_, Source::Form { form, .. }) => Bits::of_matrix(frame(form).1, &form.inverse),
            (_, Source::Reciprocal { reciprocal, .. }) => Bits::of_reciprocal(*reciprocal),
        };
        let verifier = self.verifies_reads.then(|| match &self.source {
            Source::Form { form, .. } => {
                let (exponent, shape) = frame(form);
                Verifier::Product(Box::new(Product::new(exponent.terms(), shape, &form.inverse, &form.carry)))
            }
            Source::Reciprocal { reciprocal, .. } => Verifier::Reciprocal(*reciprocal),
            Source::Bigint(value) => Verifier::Value(value.clone()),
        });
        BitReader { n, bits, verifier }
    }

    /// A reader of the carry sequence, at any position.
    pub fn carry(&self) -> CarryReader<'_> {
        let carries = match &self.source {
            Source::Bigint(value) => Carries::Dense(value, Vec::new()),
            _ => Carries::Recovered(self.bits().bits, Vec::new()),
        };
        CarryReader { exponent: self.query.exponent(), carries }
    }

    /// The values that Theorem 1 allows a carry.
    pub fn carry_range(&self) -> Range<i64> {
        crate::carry::carry_range(self.query.exponent().terms())
    }

    /// The entries of the inverse's r-matrix, row by row. `None` if there is no r.
    pub fn matrix(&self) -> Option<Box<dyn Iterator<Item = i32> + '_>> {
        let shape = self.query.shape()?;
        Some(match &self.source {
            Source::Bigint(value) => Box::new(self.positions(shape).map(|position| value.bit(position).into())),
            _ => entries(&self.form()?.inverse),
        })
    }

    /// The entries of the carry's r-matrix, row by row. `None` if there is no r.
    ///
    /// # Panics
    /// For an answer by [`Method::Bigint`], where [`CarryReader::try_read`] of all n carries fails.
    pub fn carry_matrix(&self) -> Option<Box<dyn Iterator<Item = i32> + '_>> {
        let shape = self.query.shape()?;
        Some(match self.form() {
            Some(form) => entries(&form.carry),
            None => {
                let carry = self.carry().read(0..shape.n()).to_vec();
                Box::new(self.positions(shape).map(move |position| carry[position as usize]))
            }
        })
    }

    /// (i - jr) mod n, row by row. Only for n within the bigint limit.
    fn positions(&self, Shape { d, m, .. }: Shape) -> impl Iterator<Item = u64> + use<> {
        let n = self.query.n();
        let step = n - self.query.r().unwrap_or(0) % n;
        (0..d).flat_map(move |row| (0..m).map(move |column| (row + column * step) % n))
    }
}

fn entries(matrix: &Matrix) -> Box<dyn Iterator<Item = i32> + '_> {
    Box::new(matrix.entries().map(i32::from))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::form::family::KASAMI;

    #[test]
    fn a_wrong_form_fails_each_check_and_is_not_repaired() {
        let query = Query::new(&KASAMI, 21, Some(4)).unwrap();
        let mut form = query.closed_form().unwrap().unwrap();
        form.inverse = form.inverse.with_entry(0, 0, 0);
        assert!(matches!(Inverse::from_form(&query, form.clone()), Err(Error::CarryCheck(_))));

        let mut unchecked = Inverse::proved(&query, Source::Form { form, equations_evaluated: 0 });
        assert_eq!(unchecked.cross_check(), Err(Error::CrossCheck));
        assert_eq!((unchecked.is_cross_checked(), unchecked.to_biguint()), (false, Ok(609_130_u32.into())));

        unchecked.verify_reads();
        assert_eq!(unchecked.to_biguint(), Err(Error::ProductCheck));
        assert_eq!(unchecked.carry().try_read(0..21), Err(Error::ProductCheck));
    }

    #[test]
    fn a_wrong_bigint_fails_the_carry_check() {
        let query = Query::new(&KASAMI, 21, Some(4)).unwrap();
        assert!(matches!(Inverse::from_value(&query, 609_130_u32.into()), Err(Error::CarryCheck(_))));
    }
}
