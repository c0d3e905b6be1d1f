//! The answer to one query: its inverse or why it has none, and the value of each field.
//!
//! | File | Job |
//! |---|---|
//! | this one | `Answer`, which solves the query at most once and runs the checks that were asked for |
//! | `field`, `needs` | the table of fields, and what each needs |
//! | `short_fields` | the columns that only a default table for people has |
//! | `row` | the values of the chosen fields, as one row |
//! | `value` | one value, in no format yet |
//! | `matrices` | the two r-matrices, and their limits |
//! | `facts` | what a report says of the map without being asked |
//! | `settings`, `filter` | the options that bear on all this |
//! | `claim` | the verdict on `--expect` |
//! | `glimpse`, `notation` | long numbers cut short, and letters, for messages and the report |
//! | `stretch` | long expansions, a piece at a time |

mod claim;
mod facts;
pub(crate) mod field;
mod filter;
pub(crate) mod glimpse;
mod matrices;
mod needs;
mod notation;
mod row;
mod settings;
pub(crate) mod short_fields;
mod stretch;
mod value;

pub(crate) use claim::judge;
pub(crate) use facts::{Fact, MAX_THOROUGH_N};
pub(crate) use field::{FIELD_GROUPS, FIELDS, Field, Fields, ValueFrom};
pub(crate) use filter::{FILTERS, Filter};
pub(crate) use needs::Needs;
pub(crate) use notation::{collapse_warning, letters_text, ratio_text};
pub(crate) use row::OnRefusal;
pub(crate) use settings::{Checks, MAX_STREAMED, Settings, WITHOUT_CROSS_CHECK};
pub(crate) use stretch::{STRETCH, stretches};
pub(crate) use value::{Entries, Radix, Value};

use std::cell::{OnceCell, RefCell};
use std::ops::Range;

use num_bigint::BigUint;

use crate::chain::{CheckedChain, Goal, Naming};
use crate::cli::sweep::WrittenQuery;
use crate::cli::terminal::{Reason, Remark, Result, Stop, progress, refuse};
use crate::number::get_or_try_init;
use crate::proof::Obstruction;
use crate::query::{AnyInverse, AnyQuery, Error, Method, Outcome, Verdict};
use crate::sbox::Properties;
use crate::system::Limit;

/// A query, and all that is printed about it. Nothing is computed until a field needs it.
pub struct Answer<'q> {
    pub query: &'q AnyQuery,
    pub written: &'q WrittenQuery,
    pub settings: &'q Settings,
    /// The checks of the settings, and the cross-check that a report adds.
    checks: Checks,
    // What few rows need is boxed, so that an answer is quick to set up.
    properties: OnceCell<Box<Properties<'q>>>,
    chain: OnceCell<Box<CheckedChain>>,
    /// See [`Answer::quick_verdict`].
    verdict: OnceCell<Result<Option<Verdict>, Error>>,
    outcome: OnceCell<Result<AnyInverse<'q>, Obstruction>>,
    remarks: RefCell<Vec<Remark>>,
}

impl<'q> Answer<'q> {
    /// `adds_cross_check` adds that to the checks of the settings.
    #[inline]
    pub fn new(written: &'q WrittenQuery, settings: &'q Settings, adds_cross_check: bool) -> Self {
        let query = &written.query;
        Self {
            query,
            written,
            settings,
            properties: OnceCell::new(),
            checks: Checks { bigint: settings.checks.bigint || adds_cross_check, ..settings.checks },
            chain: OnceCell::new(),
            verdict: OnceCell::new(),
            outcome: OnceCell::new(),
            remarks: RefCell::default(),
        }
    }

    pub fn remark(&self, remark: Remark) {
        self.remarks.borrow_mut().push(remark);
    }

    /// Hands `say` the remarks that have come up since the last call.
    #[inline(always)]
    pub fn drain_remarks(&self, say: impl FnMut(Remark) -> Result<()>) -> Result<()> {
        if self.remarks.borrow().is_empty() { Ok(()) } else { self.remarks.take().into_iter().try_for_each(say) }
    }

    pub fn properties(&self) -> &Properties<'q> {
        self.properties.get_or_init(|| Box::new(Properties::new(self.query, progress::show)))
    }

    /// The positions, among the n digits in base p, that are to be printed.
    pub fn window(&self) -> Range<u64> {
        self.settings.window(self.query.n())
    }

    /// The positions, among the binary digits, that are to be printed. For p = 2 they are the same.
    pub fn bit_window(&self) -> Range<u64> {
        self.settings.window(self.query.width())
    }

    /// The inverse, or why there is none. The outer error is a limit or a failed check.
    #[inline]
    pub fn outcome(&self) -> Result<Result<&AnyInverse<'q>, &Obstruction>> {
        match self.outcome.get() {
            Some(outcome) => Ok(outcome.as_ref()),
            None => self.solve(),
        }
    }

    /// Finds the outcome, and keeps it.
    fn solve(&self) -> Result<Result<&AnyInverse<'q>, &Obstruction>> {
        progress::begin("inverting");
        let is_auto = self.settings.method.is_none();
        let mut outcome = match self.query.solve(self.settings.method) {
            Err(Error::Limit(Limit::Bigint)) if is_auto => refuse!(
                "no closed form covers this exponent, and direct inversion is limited to n <= 2^25\n  \
                 Larger n work for the families and their shifts, for exponents up to 2^20 and\n  \
                 their shifts, for many polynomials in 2^k where n is linear in k, and for\n  \
                 products of distinct cyclotomic polynomials in 2^r, of degree up to 32 and\n  \
                 order up to 64."
            ),
            outcome => outcome?,
        };
        if is_auto && outcome.method == Method::Bigint && !self.query.is_odd() {
            self.remark(Remark::Fallback);
        }
        if self.checks.bigint {
            self.cross_check(&mut outcome)?;
        }
        if let (Ok(inverse), true) = (&mut outcome.inverse, self.checks.product) {
            inverse.verify_reads();
        }
        Ok(self.outcome.get_or_init(|| outcome.inverse).as_ref())
    }

    fn cross_check(&self, outcome: &mut Outcome) -> Result<()> {
        let compared = match (outcome.method, &mut outcome.inverse, self.query) {
            (Method::ClosedForm, Ok(AnyInverse::Binary(inverse)), _) => inverse.cross_check(),
            (Method::ClosedForm, Err(obstruction), AnyQuery::Binary(query)) => query.cross_check(obstruction),
            _ => {
                if self.settings.checks.bigint && outcome.inverse.is_ok() {
                    self.remark(Remark::NothingToCompare);
                }
                Ok(())
            }
        };
        compared.map_err(|error| match error {
            Error::Limit(limit) => Stop::refused(format!("--cross-check: {limit}; {WITHOUT_CROSS_CHECK}")),
            error => error.into(),
        })
    }

    /// Whether there is an inverse, if that can be proved without finding it.
    fn quick_verdict(&self) -> Result<Option<&Verdict>> {
        Ok(self.verdict.get_or_init(|| self.query.verdict()).as_ref().map_err(Clone::clone)?.as_ref())
    }

    /// Why there is no inverse, or `None` if there is one.
    fn obstruction(&self) -> Result<Option<&Obstruction>> {
        match self.quick_verdict()? {
            Some(Verdict::Invertible) => Ok(None),
            Some(Verdict::NotInvertible(obstruction)) => Ok(Some(obstruction)),
            None => Ok(self.outcome()?.err()),
        }
    }

    fn is_invertible(&self) -> Result<bool> {
        Ok(self.obstruction()?.is_none())
    }

    fn common_factor(&self) -> Result<BigUint> {
        Ok(self.obstruction()?.map_or(Ok(BigUint::ONE), Obstruction::factor)?)
    }

    /// The inverse. If there is none, the error is the answer "no", with the reason and some hints.
    pub fn inverse(&self) -> Result<&AnyInverse<'q>> {
        self.outcome()?.map_err(|obstruction| {
            let mut message = format!("not invertible modulo {}: {obstruction}", glimpse::modulus(self.query));
            // In odd characteristic, users choose the exponent to suit the field.
            if let AnyQuery::Odd(query) = self.query {
                let smallest = query.smallest_invertible();
                message += &format!("; the smallest invertible exponent above 1 is {smallest}");
            }
            for fact in self.known_at_once() {
                message += &format!("\n  {fact}");
            }
            Stop::new(Reason::No, message)
        })
    }

    /// The carries in the window, with a remark if they go with other terms than those that were typed.
    fn carries<'a>(&self, inverse: &'a AnyInverse) -> Result<Value<'a>> {
        if self.query.has_other_terms_in_r() {
            self.remark(Remark::OtherTerms);
        }
        Ok(Value::Sequence(inverse.carries(self.window())?.into()))
    }

    fn chain(&self, inverse: &AnyInverse) -> Result<&CheckedChain> {
        let goal = Goal { naming: Naming::Fresh, ..self.settings.chain_goal };
        Ok(get_or_try_init(&self.chain, || goal.chain_of_known_inverse(self.query, inverse).map(Box::new))?)
    }

    /// The inverse, if it has been computed already.
    fn known_inverse(&self) -> Option<&AnyInverse<'q>> {
        self.outcome.get()?.as_ref().ok()
    }
}

#[cfg(test)]
mod tests;
