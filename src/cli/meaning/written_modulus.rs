//! The modulus p^n - 1 as the words give it. Its p and its n may change from one row to the next.

use num_bigint::BigInt;

use super::known_primes;
use super::letters::Letters;
use super::modulus::Modulus;
use super::scope::{CountLetter, LetterValue, Scope};
use crate::cli::syntax::{Expression, Slot};
use crate::cli::terminal::{Context, Result, Stop, quoted, require};
use crate::number::Prime;
use crate::system::Limit;

pub struct WrittenModulus {
    characteristic: Characteristic,
    degree: CountLetter,
    /// Pairs of letters that must be equal: see [`Self::require_agreement`].
    restated: Vec<[Expression; 2]>,
}

/// The characteristic p, as far as it is known before the letters have values.
enum Characteristic {
    Two,
    Odd(Prime),
    /// p is swept or is written in letters, so each row works out its own.
    PerRow(Slot),
}

impl WrittenModulus {
    /// Refuses a characteristic that is a constant, and is no prime.
    pub fn new(letters: &Letters) -> Result<Self> {
        let roles = letters.roles();
        let characteristic = match Scope::new(letters, &[]).value_of(roles.characteristic) {
            _ if letters.assumed().p => Characteristic::Two,
            Some(LetterValue::Formula(constant)) if !constant.has_letters() => {
                odd_prime(constant, Scope::default())?.map_or(Characteristic::Two, Characteristic::Odd)
            }
            _ => Characteristic::PerRow(roles.characteristic),
        };
        let least_n = if matches!(characteristic, Characteristic::Two) { 2 } else { 1 };
        let as_expressions =
            |&(letter, role): &(Slot, Slot)| [letter, role].map(|slot| Expression::of_letter(letters.mention(slot)));
        let restated = letters.restated.iter().map(as_expressions).collect();
        Ok(Self { characteristic, restated, degree: CountLetter::new(letters, roles.degree, least_n) })
    }

    /// Whether p is known to be 2 for every row.
    pub fn is_binary(&self) -> bool {
        matches!(self.characteristic, Characteristic::Two)
    }

    pub fn least_n(&self) -> i64 {
        self.degree.min()
    }

    #[inline]
    pub fn n(&self, scope: Scope) -> Result<u64> {
        self.degree.at(scope).map(i64::unsigned_abs)
    }

    /// Whether the words bind an n or a p that the stated modulus gives too.
    pub fn is_restated(&self) -> bool {
        !self.restated.is_empty()
    }

    /// Refuses a row that binds n or p to something else than the stated modulus has.
    pub fn require_agreement(&self, scope: Scope) -> Result<()> {
        for [letter, role] in &self.restated {
            let (bound, stated) = (scope.short_whole(letter)?, scope.short_whole(role)?);
            let shown = |value: &Option<BigInt>| quoted(&value.as_ref().map_or("too large".into(), BigInt::to_string));
            let name = &letter.text;
            let message =
                || format!("{name} is {}, but the {name} of the modulus is {}", shown(&bound), shown(&stated));
            require!(bound == stated, Stop::bad_values(message()));
        }
        Ok(())
    }

    /// The characteristic at one row, or `None` if that is 2.
    pub fn prime(&self, scope: Scope) -> Result<Option<Prime>> {
        match self.characteristic {
            Characteristic::Two => Ok(None),
            Characteristic::Odd(ref prime) => Ok(Some(prime.clone())),
            Characteristic::PerRow(slot) => match scope.value_of(slot).context("p has no value")? {
                LetterValue::Formula(formula) => odd_prime(formula, scope),
                LetterValue::Count(count) => require_prime(count.into(), &count.to_string()),
            },
        }
    }

    pub fn at(&self, scope: Scope) -> Result<Modulus> {
        self.require_agreement(scope)?;
        Modulus::new(self.prime(scope)?, self.n(scope)?)
    }
}

/// Evaluates a characteristic, and refuses it unless it is prime. `None` stands for 2.
pub fn odd_prime(expression: &Expression, scope: Scope) -> Result<Option<Prime>> {
    require_prime(scope.short_whole(expression)?.ok_or(Limit::Prime)?, &expression.text)
}

/// As [`odd_prime`], for a value that is written as `text`.
fn require_prime(value: BigInt, text: &str) -> Result<Option<Prime>> {
    if value == 2.into() {
        return Ok(None);
    }
    let prime = known_primes::test(value.to_biguint().unwrap_or_default())?;
    let refusal = || Stop::bad_values(format!("the characteristic must be a prime, and {} is not", quoted(text)));
    prime.ok_or_else(refusal).map(Some)
}
