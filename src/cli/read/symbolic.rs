//! The same expressions, read as polynomials in w = p^k for `kinv formula`.

use std::collections::BTreeSet;
use std::fmt;

use anyhow::{Context, Result, bail, ensure};
use clap::ArgMatches;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::expression::{Algebra, Arithmetic, Expression, Operation, Ratio, Remainder};
use super::range::is_selection;
use super::scope::{Meaning, Scope, value_of};
use super::template::odd_prime;
use super::words::Words;
use crate::form::derived::branch::Branch;
use crate::form::family::polynomial_family::PolynomialFamily;
use crate::form::family::{Family, RoleOfR};
use crate::number::{Fraction, Polynomial};

/// The highest power of w.
const MAX_DEGREE: usize = 64;

/// The longest coefficient, and about the longest R.
const MAX_BITS: u64 = 1 << 14;

/// The most classes that a division such as t/2 may split the letter into.
const MAX_STRIDE: u64 = 12;

pub const NO_FRACTIONS: &str = "a formula cannot divide modulo the modulus, but kinv exp can, for any one n or a range";

/// An exponent for every value of one letter.
pub struct FormulaQuery {
    pub letter: char,
    pub stride: u64,
    pub branches: Vec<Branch>,
}

#[derive(Clone)]
enum Symbol {
    /// slope · k + intercept. A number is one of these.
    Linear(BigInt, Ratio),
    /// It is no whole constant.
    Powers(Fraction),
}

/// The letter must be split into so many more classes for a division to be exact on each.
#[derive(Debug)]
struct Split(u64);

impl fmt::Display for Split {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "it splits the letter into more than {MAX_STRIDE} classes")
    }
}

impl std::error::Error for Split {}

struct Symbols<'a> {
    scope: Scope<'a>,
    /// The letter, and its stride and residue.
    free: (char, u64, u64),
    p: &'a BigInt,
    arithmetic: Arithmetic,
    open: Vec<char>,
}

/// The numerator and the denominator.
fn written_out(ratio: Ratio) -> Result<(BigInt, BigInt)> {
    let (numerator, denominator) = ratio.into_pair();
    let pair = numerator.written_out(MAX_BITS).zip(denominator.written_out(MAX_BITS));
    pair.context("it is too large for a formula: the limit is 2^14 bits")
}

fn whole(ratio: Ratio) -> Result<BigInt> {
    written_out(Ratio::Whole(ratio.whole()?)).map(|(numerator, _)| numerator)
}

impl Symbols<'_> {
    fn fraction(&self, symbol: Symbol) -> Result<Fraction> {
        match symbol {
            Symbol::Powers(fraction) => Ok(fraction),
            Symbol::Linear(slope, constant) if slope.is_zero() => {
                let (numerator, denominator) = written_out(constant)?;
                Ok(Fraction::new(numerator.into(), denominator))
            }
            Symbol::Linear(..) => bail!("a formula takes {} only in powers of {}, times a number", self.free.0, self.p),
        }
    }

    fn powers(&mut self, numerator: Polynomial, denominator: BigInt) -> Result<Symbol> {
        let is_small = numerator.degree() <= MAX_DEGREE && numerator.bits().max(denominator.bits()) <= MAX_BITS;
        ensure!(
            is_small,
            "it is too large for a formula: the limits are degree {MAX_DEGREE} and coefficients of 2^14 bits"
        );
        self.arithmetic
            .charge((numerator.bits() + 64) * (numerator.degree() as u64 + 1) * (1 + denominator.bits() / 64))?;
        let fraction = Fraction::new(numerator, denominator);
        Ok(match fraction.numerator.degree() == 0 && fraction.denominator.is_one() {
            true => Symbol::Linear(0.into(), fraction.numerator.leading().into()),
            false => Symbol::Powers(fraction),
        })
    }

    /// The new slope, where a linear function is multiplied or divided by a number.
    fn scaled_slope(&mut self, operation: Operation, slope: BigInt, by: &Ratio) -> Result<BigInt> {
        let (numerator, denominator) = written_out(self.arithmetic.apply(operation, slope.into(), by.clone())?)?;
        let classes = denominator.abs() / numerator.gcd(&denominator);
        ensure!(classes.is_one(), Split(classes.to_u64().unwrap_or(u64::MAX)));
        Ok(numerator / denominator)
    }

    /// base^(slope · k + intercept), where the base must be a power of p.
    fn growing_power(&mut self, base: BigInt, slope: BigInt, intercept: BigInt) -> Result<Symbol> {
        let (mut rest, mut count) = (base.clone(), 0_u32);
        while !rest.is_zero() && rest.is_multiple_of(self.p) {
            (rest, count) = (rest / self.p, count + 1);
        }
        let letter = self.free.0;
        ensure!(rest.is_one(), "only a power of the characteristic {} can have {letter} in its exponent", self.p);
        ensure!(slope.is_positive(), "a power must grow with {letter}; multiply it by {}^n, which is 1", self.p);
        let degree = (slope * count).to_usize().unwrap_or(usize::MAX).min(MAX_DEGREE + 1);
        let scale = whole(self.arithmetic.apply(Operation::Power, base.into(), intercept.abs().into())?)?;
        let (above, below) = if intercept.is_negative() { (1.into(), scale) } else { (scale, 1.into()) };
        self.powers(Polynomial::term(above, degree), below)
    }
}

impl Algebra for Symbols<'_> {
    type Value = Symbol;

    fn number(&mut self, number: &BigInt) -> Symbol {
        Symbol::Linear(0.into(), number.clone().into())
    }

    fn letter(&mut self, letter: char) -> Result<Symbol> {
        let (free, stride, residue) = self.free;
        if letter == free || (letter.to_ascii_lowercase() == free && self.scope.meaning(letter).is_none()) {
            return Ok(Symbol::Linear(stride.into(), BigInt::from(residue).into()));
        }
        self.arithmetic.charge(0)?;
        value_of(letter, self.scope, self, |symbols| &mut symbols.open)
    }

    fn apply(&mut self, operation: Operation, left: Symbol, right: Symbol) -> Result<Symbol> {
        use Operation::*;
        use Symbol::{Linear, Powers};
        match (operation, left, right) {
            (Add | Subtract, Linear(a, b), Linear(c, d)) => {
                Ok(Linear(if operation == Add { a + c } else { a - c }, self.arithmetic.apply(operation, b, d)?))
            }
            (Multiply, Linear(a, b), Linear(zero, c)) | (Multiply, Linear(zero, c), Linear(a, b)) if zero.is_zero() => {
                Ok(Linear(self.scaled_slope(Multiply, a, &c)?, self.arithmetic.apply(Multiply, b, c)?))
            }
            (Divide | FloorDivide, Linear(a, b), Linear(zero, c)) if zero.is_zero() => {
                Ok(Linear(self.scaled_slope(Divide, a, &c)?, self.arithmetic.apply(operation, b, c)?))
            }
            (Power | Modulo, Linear(a, b), Linear(c, d)) if a.is_zero() && c.is_zero() => {
                Ok(Linear(a, self.arithmetic.apply(operation, b, d)?))
            }
            (Power, Linear(zero, base), Linear(slope, intercept)) if zero.is_zero() => {
                self.growing_power(whole(base)?, slope, whole(intercept)?)
            }
            (Power, base @ Powers(_), Linear(zero, count)) if zero.is_zero() => {
                let count = whole(count)?;
                ensure!(!count.is_negative(), NO_FRACTIONS);
                let count = count.to_usize().unwrap_or(usize::MAX).min(MAX_BITS as usize + 1);
                let one = Linear(zero, BigInt::one().into());
                (0..count).try_fold(one, |power, _| self.apply(Multiply, power, base.clone()))
            }
            (Modulo, ..) => bail!("a formula takes mod only of numbers, and not of {}", self.free.0),
            (Power, ..) => {
                bail!("a formula takes only powers of {} whose exponent is linear in {}", self.p, self.free.0)
            }
            (FloorDivide, ..) => {
                bail!("a formula cannot round a quotient of powers; take off the remainder, and use /")
            }
            (Add | Subtract | Multiply | Divide, left, right) => {
                let (left, right) = (self.fraction(left)?, self.fraction(right)?);
                let (a, b) = (left.numerator.times(&right.denominator), right.numerator.times(&left.denominator));
                let denominator = &left.denominator * &right.denominator;
                match operation {
                    Add => self.powers(&a + &b, denominator),
                    Subtract => self.powers(&a - &b, denominator),
                    Multiply => self.powers(&left.numerator * &right.numerator, denominator),
                    _ => {
                        ensure!(b != Polynomial::default(), "it divides by zero");
                        self.arithmetic
                            .charge((a.bits() + b.bits() * a.degree() as u64) * (a.degree() as u64 + 1).pow(2) / 8)?;
                        let (scale, quotient, rest) = a.divided_by(&b);
                        ensure!(
                            rest == Polynomial::default(),
                            "the division leaves a remainder, as polynomials in a power of {}; {NO_FRACTIONS}",
                            self.p
                        );
                        self.powers(quotient, scale)
                    }
                }
            }
        }
    }
}

impl FormulaQuery {
    /// The definition that a family has of its own.
    fn of_family(family: &Family) -> Option<Self> {
        let (letter, stride, _) = family.tied.first()?.letter;
        let branch = |tied: &PolynomialFamily| {
            Branch::new(None, tied.letter.2, (tied.n.0, tied.n.1 as i64), Fraction::new(tied.exponent().f, 1))
        };
        Some(Self { letter, stride, branches: family.tied.iter().map(branch).collect() })
    }

    pub fn new(arguments: &ArgMatches) -> Result<Self> {
        let mut words = Words::new(arguments)?;
        let exponent = words.take_exponent()?;
        let family = Family::find(&exponent.to_lowercase());
        if let Some(tying) = family.and_then(Self::of_family) {
            ensure!(words.letters.is_empty(), "{exponent} has its n and its letter already");
            return Ok(tying);
        }
        if family.is_some_and(|family| family.r == RoleOfR::FractionOfN(4)) && words.letters.is_empty() {
            words.bind('n', "4r")?;
        }
        let exponent = Expression::parse_exponent(family.map_or(&exponent, |family| family.formula))?;
        ensure!(
            !words.letters.iter().any(|(_, text)| is_selection(text)),
            "a formula is for every value, and takes no range"
        );
        let definitions = words.definitions()?;
        let scope = Scope { definitions: &definitions, values: &[] };
        let prime = if let Some(Meaning::Defined(p)) = scope.meaning('p') { odd_prime(p, scope)? } else { None };
        ensure!(family.is_none() || prime.is_none(), "a family needs characteristic 2");

        let n = Expression::parse("n", "n")?;
        let used =
            [&n, &exponent].into_iter().chain(definitions.iter().map(|(_, value)| value)).flat_map(Expression::letters);
        let unbound: BTreeSet<char> =
            used.filter(|&letter| !"xX".contains(letter) && scope.meaning(letter).is_none()).collect();
        let stands_for_small = |letter: &char| letter.is_uppercase() && unbound.contains(&letter.to_ascii_lowercase());
        let free = unbound.iter().copied().filter(|letter| !stands_for_small(letter));
        let letter = match Vec::from_iter(free)[..] {
            [letter] => letter,
            [] => bail!("a formula needs a letter that has no value, as in n=2k+1; for one n, use kinv exp"),
            [first, second, ..] => {
                bail!("a formula has one free letter, and both {first} and {second} are; tie them, as in n=2k+1")
            }
        };

        let p = prime.as_ref().map_or(2.into(), |prime| BigInt::from(prime.value().clone()));
        let branch = |stride, residue| {
            let mut symbols = Symbols {
                scope,
                free: (letter, stride, residue),
                p: &p,
                arithmetic: Arithmetic::new(MAX_BITS),
                open: Vec::new(),
            };
            let Symbol::Linear(m, c) = n.evaluate(&mut symbols)? else { bail!("n must be linear in {letter}") };
            let c = whole(c).map_err(|error| n.blame_all(error))?;
            let m = m.to_u64().filter(|m| (1..=MAX_DEGREE as u64).contains(m));
            let m = m.with_context(|| format!("n must be m{letter} + c, with m from 1 to {MAX_DEGREE}"))?;
            let f = exponent.evaluate(&mut symbols).and_then(|f| symbols.fraction(f))?;
            let of_f = m * f.numerator.bits().max(f.denominator.bits());
            let is_small = |c: &i64| {
                c.unsigned_abs().saturating_mul(p.bits() * f.numerator.degree().max(1) as u64).saturating_add(of_f)
                    <= MAX_BITS
            };
            let c = c.to_i64().filter(is_small).context("it is too large for a formula: R could pass 2^14 bits")?;
            Ok(Branch::new(prime.clone(), residue, (m, c), f))
        };
        let mut stride = 1_u64;
        loop {
            match exact_branches((0..stride).map(|residue| branch(stride, residue))) {
                Ok(branches) => return Ok(Self { letter, stride, branches }),
                Err(error) => {
                    let finer = error.downcast_ref().map(|Split(more)| stride.saturating_mul(*more));
                    stride = finer.filter(|&finer| finer <= MAX_STRIDE).ok_or(error)?;
                }
            }
        }
    }
}

/// Leaves out the classes in which a division such as t/2 has a remainder. If that is all of them, it is the error.
fn exact_branches(classes: impl Iterator<Item = Result<Branch>>) -> Result<Vec<Branch>> {
    let mut branches = Vec::new();
    let mut first_remainder = None;
    for class in classes {
        match class {
            Ok(branch) => branches.push(branch),
            Err(error) if error.is::<Remainder>() => first_remainder = first_remainder.or(Some(error)),
            Err(error) => return Err(error),
        }
    }
    match first_remainder {
        Some(error) if branches.is_empty() => Err(error),
        _ => Ok(branches),
    }
}
