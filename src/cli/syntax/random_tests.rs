//! Tests the grammar and the arithmetic on random expressions, which are written in every style that the grammar reads.
//! Their values are also worked out with plain bigints, and the two must agree.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, Zero};
use proptest::prelude::*;

use super::Expression;
use crate::cli::meaning::{Modulus, Scope, letters_for_tests};
use crate::cli::terminal::Reason;
use crate::query::testing::seeded;

/// A numerator and a positive denominator in lowest terms, by plain bigint arithmetic.
#[derive(Clone, Debug)]
struct Rational(BigInt, BigInt);

impl Rational {
    /// The quotient in lowest terms, or `None` if the denominator is 0.
    fn new(numerator: BigInt, denominator: BigInt) -> Option<Self> {
        let common = numerator.gcd(&denominator) * denominator.signum();
        (!denominator.is_zero()).then(|| Self(numerator / &common, denominator / common))
    }

    fn whole(number: impl Into<BigInt>) -> Option<Self> {
        Some(Self(number.into(), BigInt::one()))
    }

    /// The least residue, or `None` if the denominator has no inverse.
    fn modulo(&self, modulus: &BigInt) -> Option<BigInt> {
        Some((&self.0 * self.1.modinv(modulus)?).mod_floor(modulus))
    }
}

/// The text of an expression, and its value. It has none if, for example, it divides by zero.
type Tree = (String, Option<Rational>);

const LETTERS: [(char, i64); 3] = [('r', 4), ('e', 3), ('s', -2)];

/// The number after `mod`. It is a prime that no denominator here is likely to meet.
const PRIME: u64 = 1_000_000_007;

/// Small numbers in several spellings, letters, and powers of two both near and far enough to be separate parts of a
/// sum.
fn leaves() -> impl Strategy<Value = Tree> {
    let number = (0..40_i32, 0..5_usize).prop_map(|(number, style)| {
        let texts = [format!("{number:b}_2"), format!("({number:b})₂"), format!("{number:b}_{{2}}")];
        (texts.get(style).cloned().unwrap_or(number.to_string()), Rational::whole(number))
    });
    let power = prop_oneof![0..9_u32, 4000..4200_u32, 9000..9003_u32]
        .prop_map(|shift| (format!("2^{{{shift}}}"), Rational::whole(BigInt::one() << shift)));
    let letter = prop::sample::select(&LETTERS[..]).prop_map(|(letter, value)| (letter.into(), Rational::whole(value)));
    prop_oneof![3 => number, 1 => power, 1 => letter]
}

/// The spellings of an operation, in which A and B stand for the operands, and the function that gives its value.
type Operation = (&'static [&'static str], fn(Rational, Rational) -> Option<Rational>);

#[rustfmt::skip]
const OPERATIONS: [Operation; 11] = [
    (&["(A) + (B)", "{A}+{B}", r"\sum_{j=0}^1 (j(A)+(1-j)(B))"], |a, b| Rational::new(a.0 * &b.1 + b.0 * &a.1, a.1 * b.1)),
    (&["(A) − (B)", "-(B)+(A)"], |a, b| Rational::new(a.0 * &b.1 - b.0 * &a.1, a.1 * b.1)),
    (&["(A)(B)", r"\left(A\right)\cdot{B}", r"(A)\(B\)", "(A)×(B)"], |a, b| Rational::new(a.0 * b.0, a.1 * b.1)),
    (&["(A)/(B)", r"\frac{A}{B}", r"{A \over B}", r"\frac{1}{B}(A)", "(A)(B)^-1", "(A)*(B)^{-1}", "(A)·(B)⁻¹"],
        |a, b| Rational::new(a.0 * b.1, a.1 * b.0)),
    (&["(A)//(B)", r"\lfloor (A)/(B) \rfloor", r"⌊\frac{A}{B}+1⌋-1"],
        |a, b| Rational::new(a.0 * b.1, a.1 * b.0).and_then(|quotient| Rational::whole(quotient.0.div_floor(&quotient.1)))),
    (&[r"\lceil (A)+(B) \rceil", "⌈(B)+(A)⌉"], |a, b| Rational::whole((a.0 * &b.1 + b.0 * &a.1).div_ceil(&(a.1 * b.1)))),
    (&["(A)² + 0(B)", "(A)**2-0*(B)"], |a, _| Rational::new(Pow::pow(a.0, 2_u32), Pow::pow(a.1, 2_u32))),
    (&["(A)^s + 0(B)", "(A)⁻ ² + 0(B)"], |a, _| Rational::new(Pow::pow(a.1, 2_u32), Pow::pow(a.0, 2_u32))),
    (&["((A)<<70) - (B)"], |a, b| Rational::new((a.0 << 70) * &b.1 - b.0 * &a.1, a.1 * b.1)),
    (&[r"\frac{(A)(B)}{B}"], |a, b| (!b.0.is_zero()).then_some(a)),
    (&["(A)(B) mod 1e9+7", r"(A)(B) \bmod (1e9+7)", r"(A)(B) \pmod{1e9+7}", "(A)(B) (mod 1e9+7)"],
        |a, b| Rational::whole(Rational::new(a.0 * b.0, a.1 * b.1)?.modulo(&PRIME.into())?)),
];

/// Random expressions, up to four operations deep.
fn trees() -> impl Strategy<Value = Tree> {
    leaves().prop_recursive(4, 16, 2, |inner| {
        (inner.clone(), inner, 0..OPERATIONS.len(), any::<prop::sample::Index>()).prop_map(
            |((left, a), (right, b), operation, style)| {
                let (spellings, apply) = OPERATIONS[operation];
                let text = style.get(spellings).replace('A', &left).replace('B', &right);
                (text, a.zip(b).and_then(|(a, b)| apply(a, b)))
            },
        )
    })
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_tree_has_its_rational_value_and_its_residue((text, expected) in trees(), n in 2..70_u64) {
        let letters = letters_for_tests(&LETTERS);
        let scope = Scope::new(&letters, &[]);
        let expression = scope.parse(&text, Expression::parse_exponent).unwrap();
        let Some(expected) = expected else {
            prop_assert!(scope.ratio(&expression).is_err(), "{}", text);
            return Ok(());
        };
        let (numerator, denominator) = scope.ratio(&expression).unwrap().into_pair();
        let [numerator, denominator] = [numerator, denominator].map(|sum| sum.written_out(1 << 22).unwrap());
        prop_assert_eq!(numerator * &expected.1, &denominator * &expected.0, "{}", text);

        let modulus = (BigInt::one() << n) - 1;
        match Modulus::new(None, n).unwrap().evaluate(&expression, scope, &mut Vec::new()) {
            Ok(residue) => {
                let residue = residue.written_out(1 << 22).unwrap();
                prop_assert!(!expected.1.is_one() || residue == expected.0, "{}", text);
                prop_assert_eq!(Some(residue.mod_floor(&modulus)), expected.modulo(&modulus), "{}", text);
            }
            Err(error) => {
                let shares_factor = |number: &BigInt| !number.gcd(&modulus).is_one();
                let value = scope.ratio(&expression).unwrap();
                let has_bad_base = value.inverted().iter().any(|base| shares_factor(&base.written_out(1 << 22).unwrap()));
                let has_cause = has_bad_base || (!expected.1.is_one() && shares_factor(&denominator));
                prop_assert!(error.reason() == Reason::BadValues && has_cause, "{}: {}", text, error);
            }
        }
    }
}
