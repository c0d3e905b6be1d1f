//! A query in machine words, for a field that is small enough to measure.

use std::sync::Arc;

use num_traits::ToPrimitive;

use crate::measure::Report;
use crate::measure::zech::{Zech, measurable_size};
use crate::query::AnyQuery;
use crate::system::Limit;

/// The map x^l on GF(p^n).
pub struct SmallMap {
    pub p: u64,
    pub n: u32,
    /// Reduced modulo p^n - 1.
    pub l: u64,
    /// p^n.
    pub size: u64,
    /// Whether the map is x^0, which differs from x^(p^n - 1) at x = 0.
    pub is_constant: bool,
    report: Report,
}

impl SmallMap {
    pub fn new(query: &AnyQuery, report: Report) -> Result<Self, Limit> {
        let p = query.characteristic();
        let size = measurable_size(&p, query.n())?;
        let l = query.exponent_value()?.to_u64().ok_or(Limit::Measured)?;
        Ok(Self {
            p: p.to_u64().ok_or(Limit::Measured)?,
            n: query.n() as u32,
            l,
            size,
            is_constant: query.is_constant(),
            report,
        })
    }

    /// The field's table of Zech logarithms, which is built on first use and then shared.
    pub fn logarithms(&self) -> Result<Arc<Zech>, Limit> {
        (self.report)("building the field", None);
        Zech::of(&self.p.into(), self.n.into())
    }
}
