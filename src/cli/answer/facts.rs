//! What the report, `--explain` and a "not invertible" say about a map without being asked.

use super::Answer;
use crate::cli::terminal::Result;
use crate::form::family::class::Class;
use crate::query::{AnyInverse, AnyQuery};
use crate::sbox::Uniformity;
use crate::system::MAX_MEASURED_N;

/// Up to this n, the report and `--explain` run the cross-check, and look for known exponents in the inverse's coset,
/// without being asked.
pub const MAX_THOROUGH_N: u64 = 1 << 16;

/// Up to this n, the report and `--explain` measure the nonlinearity, and any uniformity that no theorem gives.
const MAX_UNASKED_MEASURE_N: u64 = 16;

/// A topic, and what is known of it.
pub type Fact = (&'static str, String);

/// "the exponent is in the class gold:1, kasami:1", if there is any class.
fn class_sentence(whose: &str, classes: &[Class]) -> Option<String> {
    let names: Vec<String> = classes.iter().map(Class::to_string).collect();
    (!names.is_empty()).then(|| format!("the {whose} is in the class {}", names.join(", ")))
}

impl Answer<'_> {
    /// What theorems say of the map, whether or not it has an inverse.
    pub fn known_at_once(&self) -> Vec<String> {
        let class = class_sentence("exponent", &self.properties().classes());
        let uniformity =
            self.properties().theorem().map(|theorem| format!("its uniformity is {}", Uniformity::Proved(theorem)));
        class.into_iter().chain(uniformity).collect()
    }

    /// What can be said quickly of a map and its inverse. In odd characteristic that is nothing.
    pub fn facts(&self, inverse: &AnyInverse) -> Result<Vec<Fact>> {
        let AnyQuery::Binary(query) = self.query else { return Ok(Vec::new()) };
        let n = query.n();
        let mut facts = Vec::new();

        // A family's member is in its own family's class, which is no news.
        let of_exponent = if query.family().is_none() { self.properties().classes() } else { Vec::new() };
        let of_inverse = if n <= MAX_THOROUGH_N { inverse.classes()? } else { Vec::new() };
        for (whose, classes) in [("exponent", of_exponent), ("inverse", of_inverse)] {
            facts.extend(class_sentence(whose, &classes).map(|sentence| ("class", sentence)));
        }

        if n <= MAX_UNASKED_MEASURE_N {
            facts.push(("uniformity", self.properties().uniformity_given(Some(inverse))?.to_string()));
            facts.push(("nonlinearity", format!("{}, measured", self.properties().nonlinearity()?)));
        } else if let Some(proved) = self.properties().proved_uniformity(Some(inverse), MAX_THOROUGH_N)? {
            facts.push(("uniformity", proved.to_string()));
        } else if n <= MAX_MEASURED_N {
            facts.push(("uniformity", "not computed (--print uniformity)".into()));
        }

        // EA-equivalence keeps any degree above 1, which is the argument of Kölsch's Corollary 2.
        let degree = query.exponent().weight();
        if degree != inverse.weight() && degree.min(inverse.weight()) >= 2 {
            facts.push(("equivalence", "the degrees differ, so the two maps are not EA-equivalent".into()));
        }
        Ok(facts)
    }
}
