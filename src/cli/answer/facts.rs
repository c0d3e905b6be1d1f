//! What the report, `--explain` and a "not invertible" say about a map without being asked.

use super::Answer;
use crate::cli::terminal::Result;
use crate::form::family::INVERSE;
use crate::form::family::class::Class;
use crate::query::{AnyInverse, AnyQuery};
use crate::sbox::Uniformity;
use crate::system::MAX_MEASURED_N;

/// Up to this n, the report and `--explain` run the cross-check, and look for known exponents in the inverse's coset,
/// without being asked.
pub const MAX_THOROUGH_N: u64 = 1 << 16;

/// Up to this n, the report and `--explain` measure the nonlinearity, and any uniformity that no theorem gives.
const MAX_UNASKED_MEASURE_N: u64 = 16;

/// Something that is known of a map.
pub struct Fact {
    pub topic: &'static str,
    /// In lower case, with no full stop.
    pub finding: String,
    /// Whether the finding is a whole clause. Otherwise it is the value of the topic.
    pub is_clause: bool,
}

impl Fact {
    fn value(topic: &'static str, value: impl ToString) -> Self {
        Self { topic, finding: value.to_string(), is_clause: false }
    }

    fn clause(topic: &'static str, clause: impl ToString) -> Self {
        Self { topic, finding: clause.to_string(), is_clause: true }
    }
}

/// `gold:1 and kasami:1`, if there is any class.
pub(super) fn class_names(classes: &[Class]) -> Option<String> {
    // "The inverse is inverse" would puzzle, so that family goes by its formula.
    let name = |class: &Class| if class.family == &INVERSE { INVERSE.formula.into() } else { class.to_string() };
    classes.iter().map(name).reduce(|all, next| format!("{all} and {next}"))
}

fn class_sentence(whose: &str, classes: &[Class]) -> Option<String> {
    class_names(classes).map(|names| format!("the {whose} is {names}, up to a cyclic shift"))
}

impl Answer<'_> {
    /// The classes of the exponent, unless it was given as a family's member.
    fn classes_that_are_news(&self) -> Vec<Class> {
        if self.query.family().is_none() { self.properties().classes() } else { Vec::new() }
    }

    /// What theorems say of the map, whether or not it has an inverse.
    pub fn known_at_once(&self) -> Vec<String> {
        let class = class_sentence("exponent", &self.classes_that_are_news());
        let uniformity =
            self.properties().theorem().map(|theorem| format!("its uniformity is {}", Uniformity::Proved(theorem)));
        class.into_iter().chain(uniformity).collect()
    }

    /// What can be said quickly of a map and its inverse. In odd characteristic that is nothing.
    pub fn facts(&self, inverse: &AnyInverse) -> Result<Vec<Fact>> {
        let AnyQuery::Binary(query) = self.query else { return Ok(Vec::new()) };
        let n = query.n();
        let mut facts = Vec::new();

        let of_exponent = self.classes_that_are_news();
        let of_inverse = if n <= MAX_THOROUGH_N { inverse.classes()? } else { Vec::new() };
        for (whose, classes) in [("exponent", of_exponent), ("inverse", of_inverse)] {
            facts.extend(class_sentence(whose, &classes).map(|sentence| Fact::clause("class", sentence)));
        }

        if n <= MAX_UNASKED_MEASURE_N {
            facts.push(Fact::value("uniformity", self.properties().uniformity_given(Some(inverse))?));
            facts.push(Fact::value("nonlinearity", format!("{}, measured", self.properties().nonlinearity()?)));
        } else if let Some(proved) = self.properties().proved_uniformity(Some(inverse), MAX_THOROUGH_N)? {
            facts.push(Fact::value("uniformity", proved));
        } else if n <= MAX_MEASURED_N {
            facts.push(Fact::value("uniformity", "not computed (--print uniformity)"));
        }

        // EA-equivalence keeps any degree above 1, which is the argument of Kölsch's Corollary 2.
        let degree = query.exponent().weight();
        if degree != inverse.weight() && degree.min(inverse.weight()) >= 2 {
            facts.push(Fact::clause("equivalence", "the degrees differ, so the two maps are not EA-equivalent"));
        }
        Ok(facts)
    }
}
