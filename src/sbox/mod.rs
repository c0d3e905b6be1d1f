//! The map x -> x^l as an S-box: its differential uniformity, spectra and nonlinearity, in either characteristic.
//!
//! Start at [`Properties`], which answers by a [`Theorem`] where one applies, and otherwise measures. A [`PowerMap`]
//! always measures, by visiting every point of GF(2^n).

// `binary` and `odd` hold what each characteristic does in a way of its own. `small` is a map on a field that is small
// enough to measure, in either.

mod binary;
mod odd;
mod small;

use std::cell::OnceCell;
use std::fmt;

use num_bigint::BigUint;
use num_integer::Integer;

use crate::apn::theorem::theorem_about;
use crate::form::family::class::{Class, classes_of_exponent};
use crate::measure::odd_walsh::{OddWalsh, has_whole_values};
use crate::measure::{Over, Report, SolutionCounts, boomerang, early_stop};
use crate::number::get_or_try_init;
use crate::query::{AnyInverse, AnyQuery, Error, Result};
use crate::system::MAX_BIGINT_BITS;
use binary::BinaryMap;
use small::SmallMap;

pub use crate::apn::confirm::Collision;
pub use crate::apn::theorem::is_apn_by_theorem;
pub use crate::form::family::theorem::Theorem;
pub use crate::measure::{PowerMap, Progress};

const ONLY_BINARY: Error = Error::Invalid("this is not implemented in odd characteristic");

/// The differential uniformity, and how it is known.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Uniformity {
    /// A theorem gives it for the exponent's family.
    Proved(Theorem),
    /// A theorem gives it for the inverse map, whose uniformity is the same.
    ProvedForInverse(Theorem),
    /// The derivative was evaluated at every point.
    Measured(u64),
}

impl Uniformity {
    /// The greatest number of points at which the derivative takes one value.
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

/// The map in its own characteristic.
enum Map<'q> {
    Binary(BinaryMap<'q>),
    /// Its small field is set up for each measurement.
    Odd,
}

/// The properties of the map x^l on GF(p^n) as an S-box, whether or not it has an inverse.
///
/// The map's *derivative* is (x + 1)^l - x^l. Nothing is worked out until it is asked for, and a spectrum that two
/// properties need is measured once.
///
/// # Errors
/// Measuring visits every point, and gives [`Error::Limit`] if the field has over 2^28 of them, or if there is no memory
/// for its tables. A property that is only for characteristic 2 gives [`Error::Invalid`] in any other.
///
/// # Example
/// ```
/// use kinv::{Query, family::KASAMI, sbox::Properties};
///
/// let aes = Query::power(&254.into(), 8)?.into();
/// let properties = Properties::of(&aes);
/// assert_eq!(properties.spectrum()?, [(0, 129), (2, 126), (4, 1)]);
/// assert_eq!((properties.nonlinearity()?, properties.boomerang_uniformity()?), (112, 6));
/// assert!(properties.collision()?.is_some() && properties.is_locally_apn()?);
///
/// // A theorem answers at any size.
/// let huge = Query::new(&KASAMI, 1_000_000_007, Some(4))?.into();
/// assert_eq!(Properties::of(&huge).uniformity()?.value(), 2);
/// assert!(Properties::of(&huge).spectrum().is_err());
/// # Ok::<(), kinv::Error>(())
/// ```
pub struct Properties<'q> {
    query: &'q AnyQuery,
    map: Map<'q>,
    report: Report,
    spectrum: OnceCell<SolutionCounts>,
    boomerang_spectrum: OnceCell<SolutionCounts>,
}

impl fmt::Debug for Properties<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Properties").field("query", self.query).finish_non_exhaustive()
    }
}

/// The largest number of solutions in a spectrum, which is its uniformity.
fn uniformity_of(spectrum: &[(u64, u64)]) -> u64 {
    spectrum.last().map_or(0, |&(solutions, _)| solutions)
}

impl<'q> Properties<'q> {
    /// The properties of this query's map.
    pub fn of(query: &'q AnyQuery) -> Self {
        Self::new(query, |_, _| ())
    }

    pub(crate) fn new(query: &'q AnyQuery, report: Report) -> Self {
        let map = match query {
            AnyQuery::Binary(query) => Map::Binary(BinaryMap::new(query, report)),
            AnyQuery::Odd(_) => Map::Odd,
        };
        Self { query, map, report, spectrum: OnceCell::new(), boomerang_spectrum: OnceCell::new() }
    }

    fn small_map(&self) -> Result<SmallMap> {
        Ok(SmallMap::new(self.query, self.report)?)
    }

    /// The known exponents in the exponent's cyclotomic coset. None is known in odd characteristic.
    pub(crate) fn classes(&self) -> Vec<Class> {
        match self.query {
            AnyQuery::Binary(query) => classes_of_exponent(query.exponent()),
            AnyQuery::Odd(_) => Vec::new(),
        }
    }

    /// The theorem that gives the uniformity of the exponent's family or class.
    pub(crate) fn theorem(&self) -> Option<Theorem> {
        match self.query {
            AnyQuery::Binary(query) => theorem_about(query),
            AnyQuery::Odd(_) => None,
        }
    }

    /// The uniformity by a theorem. One for the inverse is looked for only if n is at most `max_searched_n`. `known` is
    /// the inverse, if it has been computed already.
    pub(crate) fn proved_uniformity(
        &self,
        known: Option<&AnyInverse>,
        max_searched_n: u64,
    ) -> Result<Option<Uniformity>> {
        match (self.theorem(), &self.map) {
            (None, Map::Binary(map)) if self.query.n() <= max_searched_n => {
                Ok(map.theorem_for_inverse(known)?.map(Uniformity::ProvedForInverse))
            }
            (theorem, _) => Ok(theorem.map(Uniformity::Proved)),
        }
    }

    /// The differential uniformity: by a theorem for the map or its inverse where there is one, and otherwise measured.
    pub fn uniformity(&self) -> Result<Uniformity> {
        self.uniformity_given(None)
    }

    /// As [`Self::uniformity`]. `known` is the inverse, if it has been computed already.
    pub(crate) fn uniformity_given(&self, known: Option<&AnyInverse>) -> Result<Uniformity> {
        if let Some(proved) = self.proved_uniformity(known, MAX_BIGINT_BITS)? {
            return Ok(proved);
        }
        Ok(Uniformity::Measured(uniformity_of(self.spectrum()?)))
    }

    /// Whether the map has this uniformity, which is 1 or 2. `None` is [`Error::Undecided`].
    pub(crate) fn has_uniformity(&self, uniformity: u8) -> Result<Option<bool>> {
        match &self.map {
            _ if self.query.is_constant() => Ok(Some(false)),
            Map::Binary(map) => map.has_uniformity(uniformity),
            // Its uniformity is p^n, which is at least 3.
            Map::Odd if self.is_linear() => Ok(Some(false)),
            Map::Odd => odd::has_uniformity(&self.small_map()?, uniformity).map(Some),
        }
    }

    /// Whether the differential uniformity is 2. In characteristic 2 this needs no table, and works up to n = 48, or at
    /// any n where a theorem applies. Above n = 28 it may give [`Error::Undecided`].
    pub fn is_apn(&self) -> Result<bool> {
        self.has_uniformity(2)?.ok_or(Error::Undecided)
    }

    /// Whether the differential uniformity is 1, which it never is in characteristic 2.
    pub fn is_planar(&self) -> Result<bool> {
        self.has_uniformity(1)?.ok_or(Error::Undecided)
    }

    /// Two points that show that the map is not APN, or `None` if it is APN. This is for characteristic 2, and for
    /// n ≤ 48 unless a theorem says that the map is APN.
    pub fn collision(&self) -> Result<Option<Collision>> {
        match &self.map {
            Map::Binary(map) => map.collision(),
            Map::Odd => Err(ONLY_BINARY),
        }
    }

    /// The differential spectrum, measured: each number of points at which the derivative takes some value b,
    /// ascending, with how many b have it.
    pub fn spectrum(&self) -> Result<&[(u64, u64)]> {
        let progress = |done| (self.report)("measuring the spectrum", Some(done));
        let spectrum = get_or_try_init(&self.spectrum, || match &self.map {
            Map::Binary(map) => Ok(map.table()?.spectrum(&progress)?),
            Map::Odd => odd::spectrum(&self.small_map()?, &progress),
        })?;
        Ok(spectrum)
    }

    /// The boomerang spectrum, measured: each number of pairs with x^l - y^l = b = (x + 1)^l - (y + 1)^l, ascending,
    /// with how many b ≠ 0 have it.
    pub fn boomerang_spectrum(&self) -> Result<&[(u64, u64)]> {
        let spectrum = get_or_try_init(&self.boomerang_spectrum, || {
            let map = self.small_map()?;
            if map.is_constant {
                // No two images differ.
                return Ok(vec![(0, map.size - 1)]);
            }
            boomerang::require_few_pairs(map.p, map.n, map.l)?;
            let progress = |done| (self.report)("measuring the boomerang spectrum", Some(done));
            boomerang::spectrum(&*map.logarithms()?, map.l, &progress)
        })?;
        Ok(spectrum)
    }

    /// The greatest number of pairs in the [boomerang spectrum](Self::boomerang_spectrum).
    pub fn boomerang_uniformity(&self) -> Result<u64> {
        self.boomerang_spectrum().map(uniformity_of)
    }

    /// Refuses a Walsh spectrum that is past its limit, or is not of whole numbers. It measures nothing.
    pub(crate) fn require_walsh(&self, over: Over) -> Result<()> {
        match &self.map {
            Map::Binary(map) if over == Over::AllComponents => Ok(map.table()?.walsh_transforms().map(drop)?),
            // One transform is within the limit in every field that can be measured.
            Map::Binary(_) => Ok(()),
            Map::Odd => odd::walsh_transforms(&self.small_map()?, over).map(drop),
        }
    }

    /// In odd characteristic, the number of Walsh transforms and the products in each.
    pub(crate) fn odd_walsh_work(&self, over: Over) -> Result<(u64, u64)> {
        let SmallMap { p, n, l, .. } = self.small_map()?;
        Ok(OddWalsh::work(p, n, l, over))
    }

    /// Each value of Σ ω^Tr(b x^l + a x), ascending, with its count over all a and all b ≠ 0. The sum is over x, and ω
    /// is a p-th root of unity. It gives [`Error::Invalid`] unless l ≡ 1 (mod p - 1), which makes the values whole.
    pub fn walsh(&self) -> Result<Vec<(i64, u64)>> {
        self.walsh_over(Over::AllComponents)
    }

    /// The values of [`Self::walsh`] for b = 1 alone.
    pub fn walsh_component(&self) -> Result<Vec<(i64, u64)>> {
        self.walsh_over(Over::FirstComponent)
    }

    fn walsh_over(&self, over: Over) -> Result<Vec<(i64, u64)>> {
        let progress = |done| (self.report)("measuring the Walsh spectrum", Some(done));
        Ok(match &self.map {
            Map::Binary(map) => map.table()?.walsh(over, &progress)?,
            Map::Odd => odd::walsh_transforms(&self.small_map()?, over)?.spectrum(&progress)?,
        })
    }

    /// The least distance from a component of the map to an affine function, measured. This is for characteristic 2.
    pub fn nonlinearity(&self) -> Result<u64> {
        let progress = |done| (self.report)("measuring the nonlinearity", Some(done));
        match &self.map {
            Map::Binary(map) => Ok(map.table()?.nonlinearity(&progress)?),
            Map::Odd => Err(ONLY_BINARY),
        }
    }

    /// Whether (x + 1)^l + x^l = 1 has no solution but 0 and 1, measured. This is for characteristic 2.
    pub fn is_zero_apn(&self) -> Result<bool> {
        if self.query.is_odd() {
            return Err(ONLY_BINARY);
        }
        let map = self.small_map()?;
        // The derivative of x^0 is 0 and that of a linear map is 1, at every x.
        Ok(!map.is_constant && !self.is_linear() && early_stop::is_zero_apn(&*map.logarithms()?, map.l))
    }

    /// Whether the derivative takes each value outside GF(p) at most twice, measured.
    pub fn is_locally_apn(&self) -> Result<bool> {
        let map = self.small_map()?;
        // A prime field has no such value, and a linear map takes none. x^0 passes, as x^(p^n - 1) does.
        Ok(map.n == 1 || self.is_linear() || early_stop::is_locally_apn(&*map.logarithms()?, map.l)?)
    }

    /// Whether the exponent is invertible, and its Walsh component takes exactly three values, all whole numbers.
    pub fn is_three_valued(&self) -> Result<bool> {
        let SmallMap { p, l, size, .. } = self.small_map()?;
        let is_invertible = l.gcd(&(size - 1)) == 1;
        // A linear map has just the values 0 and p^n.
        Ok(is_invertible && !self.is_linear() && has_whole_values(p, l) && self.walsh_component()?.len() == 3)
    }

    /// Whether the exponent is a power of p, so that the derivative is 1 everywhere and nothing need be measured.
    fn is_linear(&self) -> bool {
        self.query.exponent_degree() == BigUint::ONE
    }
}
