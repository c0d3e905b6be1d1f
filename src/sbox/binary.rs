//! A map in characteristic 2. A theorem answers where one applies, and otherwise a search or a measurement does.

use std::cell::OnceCell;

use num_traits::ToPrimitive;

use crate::apn::theorem::{is_apn_by_theorem, theorem_about};
use crate::apn::{ApnTest, Collision, Finding, Verdict};
use crate::form::family::theorem::Theorem;
use crate::measure::field::MAX_FIELD_N;
use crate::measure::{PowerMap, Report};
use crate::query::{AnyInverse, Error, Query, Result};
use crate::system::{Limit, MAX_BIGINT_BITS};

pub struct BinaryMap<'q> {
    query: &'q Query,
    report: Report,
    /// Kept so that the fields of one row share its table of x^l.
    table: OnceCell<Result<PowerMap, Error>>,
}

impl<'q> BinaryMap<'q> {
    pub fn new(query: &'q Query, report: Report) -> Self {
        Self { query, report, table: OnceCell::new() }
    }

    pub fn table(&self) -> Result<&PowerMap> {
        self.table.get_or_init(|| PowerMap::new(self.query)).as_ref().map_err(Clone::clone)
    }

    /// The APN test for the field, and the reduced exponent.
    fn apn_test(&self) -> Result<(&'static ApnTest, u64)> {
        let test = ApnTest::of_degree(self.query.n())?;
        (self.report)("looking for a collision", None);
        Ok((test, self.query.exponent().value()?.to_u64().ok_or(Limit::Searched)?))
    }

    /// Whether the map is APN, in a field too large for the APN test, if any theorem says.
    fn is_apn_in_large_field(&self) -> Result<Option<bool>> {
        if let Some(is_apn) = is_apn_by_theorem(self.query) {
            return Ok(Some(is_apn));
        }
        // The exponent's own class has no theorem, but its inverse's may.
        if self.query.n() > MAX_BIGINT_BITS {
            return Ok(None);
        }
        Ok(self.theorem_for_inverse(None)?.map(|theorem| theorem.uniformity == 2))
    }

    /// Whether a map other than x^0 has this uniformity, which is 1 or 2. `None` is [`Error::Undecided`].
    pub fn has_uniformity(&self, uniformity: u8) -> Result<Option<bool>> {
        // Solutions come in pairs x, x + 1, so no map is planar.
        if uniformity == 1 {
            return Ok(Some(false));
        }
        let by_theorem = if self.query.n() > MAX_FIELD_N {
            self.is_apn_in_large_field()?
        } else {
            // An exponent that was given by its value goes to the test, which applies the theorems itself.
            self.query.family().and_then(|_| is_apn_by_theorem(self.query))
        };
        if by_theorem.is_some() {
            return Ok(by_theorem);
        }
        let (test, l) = self.apn_test()?;
        Ok(match test.decide(l)? {
            Verdict::Apn => Some(true),
            Verdict::NotApn => Some(false),
            Verdict::Undecided => None,
        })
    }

    pub fn collision(&self) -> Result<Option<Collision>> {
        if theorem_about(self.query).is_some_and(|theorem| theorem.uniformity == 2) {
            return Ok(None);
        }
        let (test, l) = self.apn_test()?;
        if self.query.is_constant {
            return test.collision_of_constant().map(Some);
        }
        match test.collision(l)? {
            Finding::Collision(collision) => Ok(Some(collision)),
            Finding::Apn => Ok(None),
            Finding::Undecided | Finding::NotApnByTheorem => Err(Error::Undecided),
        }
    }

    /// The theorem that gives the uniformity of the inverse's class. It serves because a map and its inverse have the
    /// same uniformity.
    ///
    /// It takes time linear in n. The inverse is computed unless it is `known`.
    pub fn theorem_for_inverse(&self, known: Option<&AnyInverse>) -> Result<Option<Theorem>> {
        let classes = match known {
            Some(inverse) => inverse.classes(),
            None => self.query.invert().and_then(|inverse| inverse.classes()),
        };
        match classes {
            Ok(classes) => Ok(classes.iter().find_map(|class| class.theorem)),
            Err(Error::NotInvertible(_) | Error::Limit(Limit::Dense)) => Ok(None),
            Err(error) => Err(error),
        }
    }
}
