//! Words that have one meaning, but suggest that another was meant. The query is answered as it is written, and each
//! *doubt* becomes a line on standard error.

use num_bigint::BigUint;

use super::draft::{Draft, slots_in};
use super::known_primes::as_prime_power;
use super::letters::{Assumed, Roles};
use super::scope::Scope;
use crate::cli::syntax::{Expression, Slot, grouping_doubt};

/// The most bases of powers that are looked at, since each may need a primality test in every row.
const MAX_BASES: usize = 16;

/// What to look at in each row. It is empty for most queries.
pub struct Doubts {
    /// The doubts that hold whatever the letters are.
    of_words: Vec<String>,
    /// A row gets the first of these that holds there.
    of_field: Vec<Suspicion>,
}

/// A way in which the field may be another than the user means.
enum Suspicion {
    /// p is 2 by default, but this is a power of an odd prime: q, or the base of a power with a letter above it.
    DefaultP { sign: Expression, is_q: bool },
    /// n is 1 by default, but q is a higher power of p.
    DefaultNBesideQ { q: Expression, p: Expression },
    /// n is 1 by default, but this base of a power with a letter above it is a power of p.
    DefaultNBesidePower { base: Expression, p: Expression },
    /// q is bound apart from n, to a prime power other than p and p^n.
    UnrelatedQ { q: Expression, p: Expression, n: Expression },
}

impl Doubts {
    /// Finds the lists such as `16,385` among the `texts`, and whatever may speak against the field or the r that the
    /// words come to.
    pub(super) fn new<'a>(
        texts: impl Iterator<Item = &'a str>,
        draft: &Draft,
        roles: Roles,
        assumed: Assumed,
        used: &[Slot],
    ) -> Self {
        let mut doubts = Self { of_words: texts.filter_map(grouping_doubt).collect(), of_field: Vec::new() };
        let name_of_q = draft.names[draft.q.0];
        if draft.subject.is_family_with_r() && roles.parameter == Some(draft.q) {
            doubts.of_words.push(format!("{name_of_q} is taken as the family's r; if that is not meant, give r=R"));
            return doubts;
        }
        if draft.has_stated_modulus() {
            return doubts;
        }
        let reached = draft.reached_from(slots_in(draft.subject.expressions()));
        let in_exponent = draft.slots().filter(|&slot| reached.contains(&slot) && slot != draft.n && slot != draft.p);
        let exponent: Vec<&Expression> =
            draft.subject.expressions().chain(in_exponent.flat_map(|slot| draft.value(slot).expressions())).collect();
        if roles.field_size.is_some() && exponent.iter().any(|part| part.has_in_a_power(draft.q)) {
            doubts.of_words.push(format!(
                "the modulus is {name_of_q} - 1, though {name_of_q} stands in the exponent of a power; state any other, \
                 as in --modulus 3^{name_of_q}-1"
            ));
        }

        let letter = |slot| Expression::of_letter(draft.mention(slot));
        let bases = exponent.iter().flat_map(|part| part.bases_under_letters()).take(MAX_BASES);
        let used_q = (draft.has(draft.q) && used.contains(&draft.q)).then(|| letter(draft.q));
        if draft.subject.family().is_none() && assumed.n {
            doubts.of_field.extend(used_q.map(|q| Suspicion::DefaultNBesideQ { q, p: letter(draft.p) }));
            doubts.of_field.extend(bases.map(|base| Suspicion::DefaultNBesidePower { base, p: letter(draft.p) }));
        } else if draft.subject.family().is_none() && assumed.p {
            doubts.of_field.extend(used_q.map(|sign| Suspicion::DefaultP { sign, is_q: true }));
            doubts.of_field.extend(bases.map(|sign| Suspicion::DefaultP { sign, is_q: false }));
        }
        if draft.is_given(draft.q) && draft.is_given(draft.n) {
            let of_q = draft.reached_from([draft.q]);
            if !draft.reached_from([draft.n]).iter().any(|slot| of_q.contains(slot)) {
                let [q, p, n] = [draft.q, draft.p, draft.n].map(letter);
                doubts.of_field.push(Suspicion::UnrelatedQ { q, p, n });
            }
        }
        doubts
    }

    pub fn is_empty(&self) -> bool {
        self.of_words.is_empty() && self.of_field.is_empty()
    }

    /// The doubts about one row.
    pub fn at(&self, scope: Scope) -> Vec<String> {
        self.of_words.iter().cloned().chain(self.of_field.iter().find_map(|suspicion| suspicion.at(scope))).collect()
    }
}

impl Suspicion {
    /// The doubt, if it holds at this row.
    fn at(&self, scope: Scope) -> Option<String> {
        let odd_prime_power = |value| prime_power(value, scope).filter(|(prime, _)| prime.bit(0));
        match self {
            Self::DefaultP { sign, is_q } => {
                let (prime, _) = odd_prime_power(sign)?;
                let (what, or_else) = if *is_q { ("q is", ", or --modulus q^n-1") } else { ("the exponent has", "") };
                Some(format!(
                    "the modulus is 2^n - 1 by default, though {what} a power of {prime}; give p={prime}, or p=2{or_else}"
                ))
            }
            Self::DefaultNBesideQ { q, p } => {
                let ((prime, degree), (p, _)) = (odd_prime_power(q)?, odd_prime_power(p)?);
                let doubt =
                    format!("n is 1 by default, though q is p^{degree}; give n={degree}, or n=1, or --modulus q-1");
                (prime == p && degree > 1).then_some(doubt)
            }
            Self::DefaultNBesidePower { base, p } => (odd_prime_power(base)?.0 == odd_prime_power(p)?.0).then(|| {
                "n is 1 by default, though the exponent has a letter in a power of p; give n=N, or n=1".into()
            }),
            Self::UnrelatedQ { q, p, n } => {
                let ((prime, degree), (p, _)) = (prime_power(q, scope)?, prime_power(p, scope)?);
                let is_p_or_the_size = prime == p && (degree == 1 || scope.short_whole(n).ok()?? == degree.into());
                let q = &q.text;
                let doubt = format!(
                    "the modulus is p^n - 1, and {q} is neither p nor p^n; if {q}^n - 1 is meant, give --modulus {q}^n-1"
                );
                (!is_p_or_the_size).then_some(doubt)
            }
        }
    }
}

/// The prime and the degree of a value that is a power of a prime. A value that cannot be worked out raises no doubt,
/// since the query is refused if it needs that value.
fn prime_power(expression: &Expression, scope: Scope) -> Option<(BigUint, u64)> {
    if let Some(degree @ 1..) = scope.ratio(expression).ok()?.whole().ok()?.log2() {
        return Some((2_u32.into(), degree.try_into().ok()?));
    }
    as_prime_power(scope.short_whole(expression).ok()??.to_biguint()?).ok()?
}
