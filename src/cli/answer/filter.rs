//! What `--only` can ask of a row.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filter {
    Invertible,
    /// APN is 2, and planar is 1.
    Uniformity(u8),
    /// (x + 1)^l + x^l = 1 has no solution but 0 and 1.
    ZeroApn,
    /// The derivative (x + 1)^l - x^l takes each value outside GF(p) at most twice.
    LocallyApn,
    /// The exponent is invertible, and the Walsh values for b = 1 are exactly three whole numbers.
    ThreeValued,
}

/// Each filter, with the name that `--only` takes.
pub const FILTERS: [(&str, Filter); 6] = [
    ("invertible", Filter::Invertible),
    ("apn", Filter::Uniformity(2)),
    ("planar", Filter::Uniformity(1)),
    ("0-apn", Filter::ZeroApn),
    ("locally-apn", Filter::LocallyApn),
    ("three-valued", Filter::ThreeValued),
];

impl Filter {
    pub fn named(name: &str) -> Option<Self> {
        FILTERS.into_iter().find(|&(known, _)| known == name).map(|(_, filter)| filter)
    }

    /// Whether it looks at the map on the field, and not only at the exponent.
    pub fn may_measure(self) -> bool {
        self != Self::Invertible
    }

    /// Whether it always needs a table of the field. In characteristic 2, APN and planar do not.
    pub fn needs_table(self, is_odd_characteristic: bool) -> bool {
        match self {
            Self::Invertible => false,
            Self::Uniformity(_) => is_odd_characteristic,
            Self::ZeroApn | Self::LocallyApn | Self::ThreeValued => true,
        }
    }
}
