//! Words that have one meaning, but suggest that another was meant. The query is answered as it is written, and each
//! *doubt* becomes a line on standard error.

use num_bigint::BigUint;

use super::draft::{Draft, slots_in};
use super::known_primes::as_prime_power;
use super::letters::Assumed;
use super::scope::Scope;
use crate::cli::syntax::{Expression, Slot, grouping_doubt};

/// The most bases of powers that are looked at, since each may need a primality test in every row.
const MAX_BASES: usize = 16;

/// What to look at in each row. It is empty for most queries.
pub struct Doubts {
    /// The doubts that hold whatever the letters are.
    of_text: Vec<String>,
    /// The base of each power in the exponent that has a letter above it, if p or n is a default.
    bases: Vec<Expression>,
    /// The letter q, if it is bound and p or n is a default.
    field_size: Option<Expression>,
    /// The letter p, if the default in doubt is n = 1. Otherwise any default in doubt is p = 2.
    p_beside_default_n: Option<Expression>,
}

impl Doubts {
    /// Finds the lists such as `16,385` among the `texts`, and what may speak against the default for p or n.
    pub(super) fn new<'a>(
        texts: impl Iterator<Item = &'a str>,
        draft: &Draft,
        assumed: Assumed,
        used: &[Slot],
    ) -> Self {
        let of_text = texts.filter_map(grouping_doubt).collect();
        if draft.subject.family().is_some() || !(assumed.p || assumed.n) {
            return Self { of_text, bases: Vec::new(), field_size: None, p_beside_default_n: None };
        }
        let reached = draft.reached_from(slots_in(draft.subject.expressions()));
        let in_exponent = draft.slots().filter(|&slot| reached.contains(&slot) && slot != draft.n && slot != draft.p);
        let expressions =
            draft.subject.expressions().chain(in_exponent.flat_map(|slot| draft.value(slot).expressions()));
        let letter = |slot| Expression::of_letter(draft.mention(slot));
        Self {
            of_text,
            bases: expressions.flat_map(Expression::bases_under_letters).take(MAX_BASES).collect(),
            field_size: (draft.has(draft.q) && used.contains(&draft.q)).then(|| letter(draft.q)),
            p_beside_default_n: assumed.n.then(|| letter(draft.p)),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.of_text.is_empty() && self.bases.is_empty() && self.field_size.is_none()
    }

    /// The doubts about one row.
    pub fn at(&self, scope: Scope) -> Vec<String> {
        let about_field = match &self.p_beside_default_n {
            Some(p) => self.about_n(p, scope),
            None => self.about_p(scope),
        };
        self.of_text.iter().cloned().chain(about_field).collect()
    }

    /// The prime and the degree of q, if that is a power of an odd prime.
    fn odd_field(&self, scope: Scope) -> Option<(BigUint, u64)> {
        odd_prime_power(self.field_size.as_ref()?, scope)
    }

    /// The odd primes of which the exponent has a power with a letter above it.
    fn odd_bases(&self, scope: Scope) -> impl Iterator<Item = BigUint> {
        self.bases.iter().filter_map(move |base| odd_prime_power(base, scope)).map(|(prime, _)| prime)
    }

    fn about_p(&self, scope: Scope) -> Option<String> {
        let (sign, prime) = match self.odd_field(scope) {
            Some((prime, _)) => ("q is", prime),
            None => ("the exponent has", self.odd_bases(scope).next()?),
        };
        Some(format!("the modulus is 2^n - 1 by default, though {sign} a power of {prime}; give p={prime}, or p=2"))
    }

    fn about_n(&self, p: &Expression, scope: Scope) -> Option<String> {
        let (p, _) = odd_prime_power(p, scope)?;
        match self.odd_field(scope) {
            Some((prime, degree @ 2..)) if prime == p => {
                Some(format!("n is 1 by default, though q is p^{degree}; give n={degree}, or n=1"))
            }
            _ => self.odd_bases(scope).any(|prime| prime == p).then(|| {
                "n is 1 by default, though the exponent has a letter in a power of p; give n=N, or n=1".into()
            }),
        }
    }
}

/// The prime and the degree of a value that is a power of an odd prime. A value that cannot be worked out raises no
/// doubt, since the query is refused if it needs that value.
fn odd_prime_power(expression: &Expression, scope: Scope) -> Option<(BigUint, u64)> {
    let value = scope.short_whole(expression).ok()??.to_biguint().filter(|value| value.bit(0))?;
    as_prime_power(value).ok()?
}
