//! A proved inverse in characteristic 2: how a query gets one, and what can be read from it.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::binary::Query;
use super::error::Error;
use super::in_r::{MatrixOf, RMatrix};
use super::method::{Method, propose};
use super::reader::{BitReader, CarryReader};
use crate::form::family::class::{Class, MAX_RUNS_OF_ONES, classes};
use crate::form::{Candidate, Case, ClosedForm, Derivation, Proposal, small};
use crate::number::{Leader, Residue, all_ones, invert_directly, order_of_two, runs_of_ones};
use crate::pattern::{Bits, Matrix, Reciprocal};
use crate::proof::{
    Carries, Check, Equations, Obstruction, ProductRecord, Proved, Verifier, Violation, is_narrow, prove,
};
use crate::system::require_bigint;

impl Query {
    /// The inverse, proved by the add-with-carry equations: from a closed form wherever there is
    /// one, and otherwise by [`Method::Bigint`]. [`Inverse::method`] tells which.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if there is none; [`Error::Limit`] if there is no closed form and
    /// the numbers are too long.
    pub fn invert(&self) -> Result<Inverse<'_>, Error> {
        let (_, proposal) = propose(self, None)?;
        Ok(self.pass_gate(proposal)??)
    }

    /// The inverse by one method, proved by the add-with-carry equations.
    ///
    /// # Errors
    /// As for [`Query::invert`], and [`Error::NoClosedForm`].
    pub fn invert_by(&self, method: Method) -> Result<Inverse<'_>, Error> {
        let (_, proposal) = propose(self, Some(method))?;
        Ok(self.pass_gate(proposal)??)
    }

    /// Has the gate prove what a solver proposed: the inverse, or why there is none.
    #[inline]
    pub(super) fn pass_gate(&self, proposal: Proposal) -> Result<Result<Inverse<'_>, Obstruction>, Error> {
        #[cfg(test)]
        let proposal = planted::before_the_gate(proposal, self.n());
        let inverse = prove(self.exponent(), proposal)?.map(|proved| Inverse::new(self, proved));
        #[cfg(test)]
        let inverse = inverse.map(planted::after_the_gate);
        Ok(inverse)
    }
}

/// The inverse of an exponent. There is no way to get one that has not passed the carry check.
#[derive(Clone, Debug)]
pub struct Inverse<'q> {
    pub(crate) query: &'q Query,
    proved: Proved<Candidate>,
    /// A closed form's own digits, once direct inversion has agreed with them.
    cross_checked: Option<BigUint>,
    /// The stretches that the product check has passed. `None` until [`Inverse::verify_reads`] is called.
    products: Option<Arc<ProductRecord>>,
    /// The cache behind [`Inverse::second_form`].
    second: OnceLock<Box<Proved<Candidate>>>,
}

impl<'q> Inverse<'q> {
    fn new(query: &'q Query, proved: Proved<Candidate>) -> Self {
        Self { query, proved, cross_checked: None, products: None, second: OnceLock::new() }
    }

    fn form(&self) -> Option<&ClosedForm> {
        form_of(&self.proved)
    }

    /// Whether the closed form was taken from the case of n - r, as Kasami's is for an even e.
    pub(crate) fn is_mirrored(&self) -> bool {
        self.form().is_some_and(|form| form.mirrored)
    }

    /// About how many digits [`Inverse::derivation`] would have to write out first.
    pub(crate) fn unwritten_digits(&self) -> u64 {
        match *self.proved.claim() {
            Candidate::Reciprocal(Reciprocal { n, q, .. }) => order_of_two(q).unwrap_or(n).min(n),
            _ => 0,
        }
    }

    /// The checks that have run so far.
    pub(super) fn checks(&self) -> Vec<Check> {
        let mut checks = vec![Check::Carry(self.proved.proof().equations)];
        if self.cross_checked.is_some() {
            checks.push(Check::Bigint);
        }
        checks.extend(self.products.as_deref().and_then(ProductRecord::check));
        checks
    }

    /// How the inverse was found.
    pub fn method(&self) -> Method {
        if self.case().is_some() { Method::ClosedForm } else { Method::Bigint }
    }

    /// The case that gave the inverse, if a closed form did.
    pub fn case(&self) -> Option<&'static Case> {
        match self.proved.claim() {
            Candidate::Form(form, _) => Some(form.case),
            Candidate::Reciprocal(_) => Some(&small::PERIOD),
            Candidate::Value(_) => None,
        }
    }

    /// The closed form that gave the inverse, if one did. For a small exponent this writes one period of the digits
    /// out.
    ///
    /// # Panics
    /// If those digits fail the carry check, which would be a bug in this library.
    pub fn derivation(&self) -> Option<Derivation> {
        match (self.proved.claim(), self.proved.proof().equations) {
            (Candidate::Form(form, _), Equations::OneByOne { evaluated }) => Some(form.derivation(evaluated)),
            (Candidate::Reciprocal(_), _) => {
                let exponent = self.query.exponent();
                let as_runs = Candidate::Form(small::as_runs(exponent), self.query.layout());
                match prove(exponent, Ok(as_runs)) {
                    Ok(Ok(proved)) => Self::new(self.query, proved).derivation(),
                    refusal => panic!("the digits of a small exponent do not pass as runs: {refusal:?}"),
                }
            }
            _ => None,
        }
    }

    /// The number of ones, which is the algebraic degree of the inverse map.
    pub fn weight(&self) -> u64 {
        self.proved.proof().weight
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
        let direct = invert_directly(self.query.exponent())?.map_err(|_| Error::CrossCheck)?;
        let digits = self.to_biguint()?;
        self.cross_checked = Some(digits).filter(|digits| *digits == direct);
        if self.cross_checked.is_some() { Ok(()) } else { Err(Error::CrossCheck) }
    }

    /// Whether a closed form was compared with direct inversion.
    pub fn is_cross_checked(&self) -> bool {
        self.cross_checked.is_some()
    }

    /// Makes each later reader from [`Inverse::bits`] check a stretch of digits against the exponent before it hands
    /// the stretch out. The carry check proves the inverse as it is held, and this covers the step from there to the
    /// digits. A closed form is checked a stretch at a time, at any n. An answer by [`Method::Bigint`] is read back and
    /// multiplied whole, once.
    pub fn verify_reads(&mut self) {
        self.products.get_or_insert_default();
    }

    /// The least positive residue.
    ///
    /// # Errors
    /// [`Error::Limit`] if n is past the bigint limit.
    pub fn to_biguint(&self) -> Result<BigUint, Error> {
        require_bigint(self.query.n())?;
        self.bits().read_number()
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
        let ones = runs_of_ones(&self.to_biguint()?).take(MAX_RUNS_OF_ONES + 1).collect();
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
        let exponent = self.query.exponent();
        let verifier = self.products.as_ref().map(|record| Verifier::new(&self.proved, exponent, record));
        BitReader { n: exponent.n, bits: self.digits(), verifier }
    }

    /// The digits, not yet verified. After a cross-check they are the very ones that were compared.
    fn digits(&self) -> Bits {
        match (&self.cross_checked, self.proved.claim()) {
            (Some(value), _) | (_, Candidate::Value(value)) => Bits::of_value(value, self.query.n()),
            (_, Candidate::Form(form, shape)) => Bits::of_matrix(*shape, &form.inverse),
            (_, Candidate::Reciprocal(reciprocal)) => Bits::of_reciprocal(*reciprocal),
        }
    }

    /// A reader of the carry sequence, at any position.
    pub fn carry(&self) -> CarryReader<'_> {
        let carries = match self.proved.claim() {
            Candidate::Value(value) => Carries::Whole(value, Vec::new()),
            _ => Carries::Windowed(self.digits(), Vec::new()),
        };
        CarryReader { exponent: self.query.exponent(), carries }
    }

    /// A reader for the carries in this window. Any work that memory could refuse is done by the time it returns.
    pub(super) fn carry_for(&self, window: &Range<u64>) -> Result<CarryReader<'_>, Error> {
        let exponent = self.query.exponent();
        let mut reader = self.carry();
        if matches!(reader.carries, Carries::Whole(..)) && is_narrow(exponent, window) {
            reader.carries = Carries::Windowed(self.digits(), Vec::new());
        }
        reader.try_read(window.start..window.start)?;
        Ok(reader)
    }

    /// The values that Theorem 1 allows a carry.
    pub fn carry_range(&self) -> Range<i64> {
        self.query.exponent().carry_range()
    }

    /// The entries of the inverse's r-matrix, row by row. It has gcd(n, r) rows. `None` if there is no r.
    ///
    /// For a [`Query::polynomial`] that is not of the class with a closed form, it is also `None` past n = 2^22.
    ///
    /// # Panics
    /// For a [`Query::polynomial`], if the system refuses the memory for the entries.
    pub fn matrix(&self) -> Option<Box<dyn Iterator<Item = i32> + '_>> {
        let Some((r, shape)) = self.query.r().zip(self.query.shape()) else {
            return self.small_entries_in_r(MatrixOf::Digits);
        };
        Some(match self.proved.claim() {
            Candidate::Value(value) => Box::new(shape.positions(r).map(|position| value.bit(position).into())),
            _ => entries(&self.form()?.inverse),
        })
    }

    /// The entries of the carry's r-matrix, row by row. `None` where [`Inverse::matrix`] is.
    ///
    /// The carries of a [`Query::polynomial`] go with its coefficients, and so can differ from those of
    /// [`Inverse::carry`]. If coefficients are so large that a carry does not fit 32 bits, this is `None` too.
    ///
    /// # Panics
    /// For an answer by [`Method::Bigint`], where [`CarryReader::try_read`] of all n carries fails; and where
    /// [`Inverse::matrix`] does.
    pub fn carry_matrix(&self) -> Option<Box<dyn Iterator<Item = i32> + '_>> {
        let Some((r, shape)) = self.query.r().zip(self.query.shape()) else {
            return self.small_entries_in_r(MatrixOf::Carries);
        };
        Some(match self.form() {
            Some(form) => entries(&form.carry),
            None => {
                let carry = self.carry().read(0..shape.n()).to_vec();
                Box::new(shape.positions(r).map(move |position| carry[position as usize]))
            }
        })
    }

    fn small_entries_in_r(&self, of: MatrixOf) -> Option<Box<dyn Iterator<Item = i32> + '_>> {
        self.matrix_in_r(of).unwrap_or_else(|error| panic!("{error}"))?.into_small_entries().ok()
    }

    /// One of the r-matrices of an exponent that is no family's. `None` if it has no r, or they are out of reach.
    pub(super) fn matrix_in_r(&self, of: MatrixOf) -> Result<Option<RMatrix<'_>>, Error> {
        let Some(in_r) = &self.query.in_r else { return Ok(None) };
        let n = self.query.n();
        let form = match self.form() {
            Some(form) if form.origin.has_matrices_of_polynomial() => Some(form),
            _ => match in_r.written_matrix(of, &2_u32.into(), n, |sequence| self.written_out(sequence))? {
                Some(matrix) => return Ok(Some(matrix)),
                None => self.second_form()?,
            },
        };
        Ok(form.map(|form| RMatrix::Runs(if of == MatrixOf::Digits { &form.inverse } else { &form.carry })))
    }

    /// All n digits or carries, lowest first.
    fn written_out(&self, sequence: MatrixOf) -> Result<Vec<BigInt>, Error> {
        let n = self.query.n();
        Ok(match sequence {
            MatrixOf::Digits => {
                let value = self.to_biguint()?;
                (0..n).map(|position| u8::from(value.bit(position)).into()).collect()
            }
            MatrixOf::Carries => self.carry().try_read(0..n)?.iter().map(|&carry| carry.into()).collect(),
        })
    }

    /// A proved form in the layout of the query's r, where another solver gave the answer in a layout of its own.
    fn second_form(&self) -> Result<Option<&ClosedForm>, Error> {
        if self.second.get().is_none()
            && let Some(proposal) = self.query.propose_matrices()
        {
            let proved = prove(self.query.exponent(), proposal)?.map_err(|_| Violation::Factor)?;
            self.second.get_or_init(|| Box::new(proved));
        }
        Ok(self.second.get().and_then(|proved| form_of(proved)))
    }
}

fn form_of(proved: &Proved<Candidate>) -> Option<&ClosedForm> {
    if let Candidate::Form(form, _) = proved.claim() { Some(form) } else { None }
}

fn entries(matrix: &Matrix) -> Box<dyn Iterator<Item = i32> + '_> {
    Box::new(matrix.entries().map(i32::from))
}

#[cfg(test)]
mod planted {
    use super::*;
    use crate::number::CommonFactor;
    use crate::system::fault::Fault;

    fn change_a_digit(candidate: &mut Candidate) {
        match candidate {
            Candidate::Form(form, _) => form.inverse = form.inverse.with_entry(0, 0, 1 - form.inverse.row(0).get(0)),
            Candidate::Reciprocal(reciprocal) => reciprocal.kappa = reciprocal.kappa % (reciprocal.q - 1) + 1,
            Candidate::Value(value) => value.set_bit(0, !value.bit(0)),
        }
    }

    pub(super) fn before_the_gate(mut proposal: Proposal, n: u64) -> Proposal {
        match &mut proposal {
            _ if !Fault::Proposal.is_planted_at(n) => {}
            Ok(candidate) => change_a_digit(candidate),
            Err(factor) => *factor = CommonFactor::computed(2_u32.into()),
        }
        proposal
    }

    pub(super) fn after_the_gate(inverse: Inverse) -> Inverse {
        if Fault::ProvedDigit.is_planted_at(inverse.query.n()) { inverse.damaged() } else { inverse }
    }

    impl Inverse<'_> {
        /// The same inverse with a wrong digit. Only a check of its digits can find that.
        pub(crate) fn damaged(mut self) -> Self {
            change_a_digit(self.proved.claim_mut());
            self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::form::family::KASAMI;

    /// One query for each way in which an inverse is held.
    fn queries() -> [Query; 3] {
        let dense = BigInt::from(3).pow(200);
        [Query::new(&KASAMI, 21, Some(4)), Query::power(&49.into(), 331), Query::power(&dense, 331)].map(Result::unwrap)
    }

    fn names(inverse: &Inverse) -> Vec<&'static str> {
        inverse.checks().iter().map(Check::name).collect()
    }

    #[test]
    fn a_wrong_digit_fails_each_later_check_and_is_not_repaired() {
        for query in queries() {
            let right = query.invert().unwrap();
            let mut wrong = right.clone().damaged();
            if wrong.method() == Method::ClosedForm {
                assert_eq!(wrong.cross_check(), Err(Error::CrossCheck));
            }
            assert_ne!(wrong.to_biguint(), right.to_biguint());
            wrong.verify_reads();
            assert_eq!(wrong.to_biguint(), Err(Error::ProductCheck));
            assert_eq!(names(&wrong), ["carry"]);
        }
    }

    #[test]
    fn a_stretch_that_is_read_wrongly_fails_the_product_check() {
        for query in queries() {
            let mut inverse = query.invert().unwrap();
            let wrong_digits = inverse.clone().damaged().digits();
            inverse.verify_reads();
            assert_eq!(BitReader { bits: wrong_digits, ..inverse.bits() }.try_read(0..20), Err(Error::ProductCheck));
        }
    }

    #[test]
    fn a_check_is_recorded_when_it_has_run_and_not_before() {
        for query in queries() {
            let mut inverse = query.invert().unwrap();
            inverse.verify_reads();
            let mut bits = inverse.bits();
            assert_eq!(names(&inverse), ["carry"]);
            bits.read(3..9);
            bits.read(12..20);
            assert_eq!(inverse.checks()[1..], [Check::Product(vec![3..9, 12..20])]);
            inverse.cross_check().unwrap();
            assert_eq!(names(&inverse).contains(&"bigint"), inverse.method() == Method::ClosedForm);
        }
    }
}
