//! How the exponent of a query is given.

use crate::cli::syntax::{Expression, Mention, Name, Selection, is_selection};
use crate::cli::terminal::Result;
use crate::form::family::{Family, RoleOfR};

pub enum Subject {
    /// By the name of a family.
    Named(&'static Family),
    /// By one expression.
    Power(Expression),
    /// By a range or a list, from which a sweep gives each row its exponent.
    Listed(Selection),
    /// By `all`: the least member of every cyclotomic coset but {0}.
    All,
}

impl Subject {
    pub(super) fn parse(text: &str, is_free: impl Fn(Name) -> bool) -> Result<Self> {
        let parse = |text: &str| Expression::parse_map(text, &is_free);
        Ok(if text.eq_ignore_ascii_case("all") {
            Self::All
        } else if is_selection(text) {
            Self::Listed(Selection::parse(text, parse)?)
        } else {
            Self::Power(parse(text)?)
        })
    }

    pub fn family(&self) -> Option<&'static Family> {
        if let Self::Named(family) = *self { Some(family) } else { None }
    }

    pub fn is_family_with_r(&self) -> bool {
        self.family().is_some_and(|family| family.r != RoleOfR::Absent)
    }

    /// Whether there are several exponents.
    pub fn is_many(&self) -> bool {
        matches!(self, Self::Listed(_) | Self::All)
    }

    pub(super) fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let one = if let Self::Power(exponent) = self { Some(exponent) } else { None };
        let many = if let Self::Listed(selection) = self { Some(selection) } else { None };
        one.into_iter().chain(many.into_iter().flat_map(Selection::expressions))
    }

    pub(super) fn resolve(&mut self, find: &mut impl FnMut(Name) -> Mention) {
        match self {
            Self::Power(exponent) => exponent.resolve(find),
            Self::Listed(selection) => selection.resolve(find),
            Self::Named(_) | Self::All => {}
        }
    }
}
