//! The cryptographic properties of one map: by theorem where one applies, otherwise measured.

use std::cell::OnceCell;
use std::fmt;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::cli::terminal::progress;
use crate::form::family::class::{Class, classes_of_exponent};
use crate::form::family::theorem::Theorem;
use crate::number::{Limit, MAX_BIGINT_BITS, MAX_MEASURED_N};
use crate::property::apn::{ApnTest, Collision, Finding, Verdict, odd};
use crate::property::measure::field::MAX_FIELD_N;
use crate::property::measure::odd_walsh::{OddWalsh, has_whole_values};
use crate::property::measure::zech::{Zech, measurable_size};
use crate::property::measure::{Over, boomerang, early_stop};
use crate::property::{PowerMap, is_apn_by_theorem, theorem_about};
use crate::query::{AnyInverse, AnyQuery, Error, Inverse};

pub enum Uniformity {
    Proved(Theorem),
    /// The theorem is about the inverse map.
    ProvedForInverse(Theorem),
    Measured(u64),
}

impl Uniformity {
    pub fn value(&self) -> u64 {
        match self {
            Self::Proved(theorem) | Self::ProvedForInverse(theorem) => theorem.uniformity,
            Self::Measured(value) => *value,
        }
    }
}

impl fmt::Display for Uniformity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}, ", self.value(), if self.value() == 2 { " (APN)" } else { "" })?;
        match self {
            Self::Proved(theorem) => write!(f, "by theorem: {}", theorem.source),
            Self::ProvedForInverse(theorem) => write!(f, "by theorem for the inverse map: {}", theorem.source),
            Self::Measured(_) => f.write_str("measured"),
        }
    }
}

/// Up to this n, the report and `--explain` cross-check and search the inverse's coset unasked.
pub const MAX_THOROUGH_N: u64 = 1 << 16;

/// Up to this n, they also measure what no theorem gives.
const MAX_UNASKED_MEASURE_N: u64 = 16;

pub const UNDECIDED: &str = "UNDECIDED: this exponent shows no collision, and is in no known family. It may be a new APN \
    exponent, but kinv has not proved that";

/// What can be said at once about a map and its inverse: a topic, and the finding.
pub type Fact = (&'static str, String);

fn class_fact(whose: &str, classes: Vec<Class>) -> Option<Fact> {
    let names = classes.iter().map(Class::to_string).reduce(|all, name| format!("{all}, {name}"));
    names.map(|names| ("class", format!("the {whose} is in the class {names}")))
}

pub struct Properties<'q> {
    query: &'q dyn AnyQuery,
    map: OnceCell<Result<Box<PowerMap>, Error>>,
    spectrum: OnceCell<Result<Vec<(u64, u64)>, Error>>,
    boomerang_spectrum: OnceCell<Vec<(u64, u64)>>,
}

impl<'q> Properties<'q> {
    pub fn new(query: &'q dyn AnyQuery) -> Self {
        Self { query, map: OnceCell::new(), spectrum: OnceCell::new(), boomerang_spectrum: OnceCell::new() }
    }

    fn map(&self) -> Result<&PowerMap> {
        let query = self.query.binary().context("this is not implemented in odd characteristic")?;
        Ok(self.map.get_or_init(|| PowerMap::new(query).map(Box::new)).as_deref().map_err(Clone::clone)?)
    }

    pub fn classes(&self) -> Vec<Class> {
        self.query.binary().map_or_else(Vec::new, |query| classes_of_exponent(query.exponent()))
    }

    /// The characteristic and the reduced exponent, in a field that is small enough to measure.
    fn reduced(&self) -> Result<(u64, u64), Error> {
        self.field_size()?;
        let words = self.query.characteristic().to_u64().zip(self.query.exponent_value()?.to_u64());
        Ok(words.ok_or(Limit::Measured)?)
    }

    /// The field's logarithms, and the reduced exponent.
    fn logarithms(&self) -> Result<(Arc<Zech>, u64), Error> {
        progress::begin("building the field");
        let zech = Zech::of(&self.query.characteristic(), self.query.n())?;
        Ok((zech, self.reduced()?.1))
    }

    pub fn spectrum(&self) -> Result<&[(u64, u64)]> {
        let report = |done| progress::report("measuring the spectrum", done);
        let map = self.query.binary().map(|_| self.map()).transpose()?;
        let measure = || match map {
            Some(map) => map.spectrum(&report),
            None if self.query.is_constant() => {
                let size = self.field_size()?;
                Ok(vec![(0, size - 1), (size, 1)])
            }
            None => self.logarithms().and_then(|(zech, l)| Ok(zech.spectrum(l, &report)?)),
        };
        Ok(self.spectrum.get_or_init(measure).as_deref().map_err(Clone::clone)?)
    }

    fn field_size(&self) -> Result<u64, Limit> {
        measurable_size(&self.query.characteristic(), self.query.n())
    }

    pub fn boomerang_spectrum(&self) -> Result<&[(u64, u64)]> {
        if let Some(spectrum) = self.boomerang_spectrum.get() {
            return Ok(spectrum);
        }
        let spectrum = if self.query.is_constant() {
            vec![(0, self.field_size()? - 1)]
        } else {
            let (p, l) = self.reduced()?;
            boomerang::require_few_pairs(p, self.query.n() as u32, l)?;
            let (zech, l) = self.logarithms()?;
            boomerang::spectrum(&zech, l, &|done| progress::report("measuring the boomerang spectrum", done))?
        };
        Ok(self.boomerang_spectrum.get_or_init(|| spectrum))
    }

    fn odd_walsh(&self, over: Over) -> Result<OddWalsh> {
        let (p, l) = self.reduced()?;
        OddWalsh::new(p, self.query.n() as u32, l, over)
    }

    /// Refuses a Walsh spectrum that is past its limit, or is not of whole numbers.
    pub fn admit_walsh(&self, over: Over) -> Result<()> {
        if self.query.is_odd() {
            self.odd_walsh(over)?;
        } else if over == Over::AllComponents {
            self.map()?.walsh_transforms()?;
        }
        Ok(())
    }

    pub fn walsh(&self, over: Over) -> Result<Vec<(i64, u64)>> {
        let report = |done| progress::report("measuring the Walsh spectrum", done);
        Ok(if self.query.is_odd() {
            self.odd_walsh(over)?.spectrum(&report)?
        } else {
            self.map()?.walsh(over, &report)?
        })
    }

    pub fn nonlinearity(&self) -> Result<u64> {
        Ok(self.map()?.nonlinearity(&|done| progress::report("measuring the nonlinearity", done))?)
    }

    /// The inverse's class is searched too, if n is at most `max_searched_n`. It is computed only if not `known`.
    fn proved_uniformity(&self, known: Option<&Inverse>, max_searched_n: u64) -> Result<Option<Uniformity>> {
        let Some(query) = self.query.binary() else { return Ok(None) };
        if let Some(theorem) = theorem_about(query) {
            return Ok(Some(Uniformity::Proved(theorem)));
        }
        if self.query.n() > max_searched_n {
            return Ok(None);
        }
        let classes = match known {
            Some(inverse) => inverse.classes(),
            None => query.invert().and_then(|inverse| inverse.classes()),
        };
        match classes {
            Ok(classes) => Ok(classes.iter().find_map(|class| class.theorem).map(Uniformity::ProvedForInverse)),
            Err(Error::NotInvertible(_) | Error::Limit(Limit::Dense)) => Ok(None),
            Err(error) => Err(error.into()),
        }
    }

    pub fn uniformity(&self, known: Option<&Inverse>) -> Result<Uniformity> {
        if let Some(proved) = self.proved_uniformity(known, MAX_BIGINT_BITS)? {
            return Ok(proved);
        }
        let spectrum = self.spectrum().context("no theorem gives the uniformity of this exponent")?;
        Ok(Uniformity::Measured(spectrum.last().map_or(0, |&(solutions, _)| solutions)))
    }

    /// What theorems say of the map, whether or not it has an inverse.
    pub fn known_at_once(&self) -> Vec<String> {
        let theorem = self.query.binary().and_then(theorem_about).map(Uniformity::Proved);
        let class = class_fact("exponent", self.classes()).map(|(_, finding)| finding);
        class.into_iter().chain(theorem.map(|uniformity| format!("its uniformity is {uniformity}"))).collect()
    }

    pub fn facts(&self, solution: &dyn AnyInverse) -> Result<Vec<Fact>> {
        let Some((query, inverse)) = self.query.binary().zip(solution.binary()) else { return Ok(Vec::new()) };
        let n = query.n();
        let mut facts = Vec::from_iter(class_fact("exponent", self.classes()).filter(|_| query.family().is_none()));
        facts.extend(class_fact("inverse", if n <= MAX_THOROUGH_N { inverse.classes()? } else { Vec::new() }));
        if n <= MAX_UNASKED_MEASURE_N {
            facts.push(("uniformity", self.uniformity(Some(inverse))?.to_string()));
            facts.push(("nonlinearity", format!("{}, measured", self.nonlinearity()?)));
        } else {
            let proved = self.proved_uniformity(Some(inverse), MAX_THOROUGH_N)?.map(|proved| proved.to_string());
            let hint = (n <= MAX_MEASURED_N).then(|| "not computed (--print uniformity)".into());
            facts.extend(proved.or(hint).map(|finding| ("uniformity", finding)));
        }
        // EA-equivalence keeps any degree above 1, which is the argument of Kölsch's Corollary 2.
        let (degree, inverse_degree) = (query.exponent().weight(), inverse.weight());
        if degree != inverse_degree && degree.min(inverse_degree) >= 2 {
            facts.push(("equivalence", "the degrees differ, so the two maps are not EA-equivalent".into()));
        }
        Ok(facts)
    }

    /// The test for the field, and the reduced exponent.
    fn apn_test(&self) -> Result<(&'static ApnTest, u64)> {
        let test = ApnTest::of_degree(self.query.n())?;
        progress::begin("looking for a collision");
        Ok((test, self.query.exponent_value()?.to_u64().ok_or(Limit::Searched)?))
    }

    /// `None` for an APN map.
    pub fn collision(&self) -> Result<Option<Collision>> {
        if self.query.binary().and_then(theorem_about).is_some_and(|theorem| theorem.uniformity == 2) {
            return Ok(None);
        }
        let (test, l) = self.apn_test()?;
        if self.query.is_constant() {
            return test.collision_of_constant().map(Some);
        }
        match test.collision(l)? {
            Finding::Collision(collision) => Ok(Some(collision)),
            Finding::Apn => Ok(None),
            Finding::Undecided => bail!(UNDECIDED),
        }
    }

    /// The constant map needs no case of its own here or in [`Self::is_locally_apn`]: it passes, as x^(p^n - 1) does.
    pub fn is_zero_apn(&self) -> Result<bool> {
        let (zech, l) = self.logarithms()?;
        Ok(early_stop::is_zero_apn(&zech, l))
    }

    pub fn is_locally_apn(&self) -> Result<bool> {
        let (zech, l) = self.logarithms()?;
        Ok(early_stop::is_locally_apn(&zech, l)?)
    }

    /// Whether the exponent is invertible, and its Walsh component takes exactly three values, all whole numbers.
    pub fn is_three_valued(&self) -> Result<bool> {
        let (p, l) = self.reduced()?;
        let is_invertible = l.gcd(&(self.field_size()? - 1)) == 1;
        Ok(is_invertible && has_whole_values(p, l) && self.walsh(Over::FirstComponent)?.len() == 3)
    }

    /// For a uniformity of 1 or 2. `None` is [`UNDECIDED`].
    pub fn has_uniformity(&self, uniformity: u8) -> Result<Option<bool>> {
        if self.query.is_constant() {
            return Ok(Some(false));
        }
        let Some(query) = self.query.binary() else {
            let (zech, l) = self.logarithms()?;
            return Ok(Some(odd::has_uniformity(&zech, l, uniformity)?));
        };
        // Solutions come in pairs x, x + 1.
        if uniformity == 1 {
            return Ok(Some(false));
        }
        let is_searchable = query.n() <= MAX_FIELD_N;
        if (query.family().is_some() || !is_searchable)
            && let Some(is_apn) = is_apn_by_theorem(query)
        {
            return Ok(Some(is_apn));
        }
        if !is_searchable && let Some(proved) = self.proved_uniformity(None, MAX_BIGINT_BITS)? {
            return Ok(Some(proved.value() == 2));
        }
        let (test, l) = self.apn_test().context("--only: no theorem says whether this exponent is APN")?;
        let verdict = test.decide(l)?;
        Ok((verdict != Verdict::Undecided).then_some(verdict == Verdict::Apn))
    }
}
