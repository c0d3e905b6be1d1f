//! Queries of each shape, at any size.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use crate::peer::kinv;
use crate::process::Program;

#[derive(Clone, Copy)]
pub struct Query {
    pub family: &'static str,
    pub n: u64,
    pub r: u64,
}

impl Query {
    pub fn kasami(n: u64, r: u64) -> Self {
        Self { family: "kasami", n, r }
    }

    /// With r near 0.38 n, for n = 10^k + 7. That is slow for GMP, where a small r is quick.
    pub fn golden(n: u64) -> Self {
        Self::kasami(n, (u128::from(n - 7) * 381_966_011 / 1_000_000_000) as u64)
    }

    pub fn print(self, field: &str) -> Program {
        kinv(&format!("{} --n {} --r {} --print {field}", self.family, self.n, self.r))
    }

    pub fn terms(self) -> Vec<(char, u64)> {
        match self.family {
            "gold" => vec![('+', self.r), ('+', 0)],
            "kasami" => vec![('+', 2 * self.r), ('-', self.r), ('+', 0)],
            _ => vec![('+', 2 * self.r), ('+', self.r), ('+', 0)],
        }
    }

    /// The exponent times `factor`, reduced, by shifts alone.
    pub fn times(self, factor: &BigUint) -> BigUint {
        let modulus = (BigUint::from(1_u32) << self.n) - 1_u32;
        let term = |(sign, shift): (char, u64)| {
            let shifted = factor << (shift % self.n);
            let rotated = BigInt::from((&shifted & &modulus) + (shifted >> self.n));
            if sign == '-' { -rotated } else { rotated }
        };
        self.terms().into_iter().map(term).sum::<BigInt>().mod_floor(&modulus.clone().into()).into_parts().1
    }

    /// kinv's answer, checked by multiplying it out.
    pub fn inverse(self) -> BigUint {
        let inverse = BigUint::from_bytes_le(&self.print("raw").observe().0);
        assert!(self.times(&inverse) == 1_u32.into(), "kinv is wrong for {} {} {}", self.family, self.n, self.r);
        inverse
    }
}

/// The Kasami query with this d and e, and the least odd m from n/d on that allows them.
fn with_e(n: u64, d: u64, e: u64) -> Query {
    let m = ((n / d) | 1..).step_by(2).find(|m| m.gcd(&e) == 1).unwrap();
    Query::kasami(d * m, d * (e as i64).extended_gcd(&(m as i64)).x.rem_euclid(m as i64) as u64)
}

pub fn near(n: u64) -> Vec<(&'static str, Query)> {
    let nested = |e: u64| e / 6 * 6 + 3;
    let tall = |d: u64| with_e(n, d, nested(n / d / 53));
    let even_m = (n / 12 * 6 + 2..).step_by(6).find(|m| m.gcd(&(n / 5 + 1)) == 1).unwrap();
    vec![
        ("e = 3", with_e(n, 1, 3)),
        ("e = 6k+3, small", with_e(n, 1, 27)),
        ("e = 6k+3, near sqrt(n)", with_e(n, 1, nested(n.isqrt()))),
        ("e = 6k+3, near n/1000", with_e(n, 1, nested(n / 997))),
        ("e = 6k+3, near n/7", with_e(n, 1, nested(n * 1000 / 7093))),
        ("e = 6k+3, near m", with_e(n, 1, nested(n - n / 1013))),
        ("e = 6k+1", with_e(n, 1, nested(n * 382 / 1001) - 2)),
        ("e even", with_e(n, 1, nested(n * 618 / 1001) + 1)),
        ("d = 2", tall(2)),
        ("d = 3", tall(3)),
        ("d = 10, e = 6k+3 near m/6", with_e(n + 570, 10, nested(n / 10 * 16_453_041 / 100_000_000))),
        ("d = 63", tall(63)),
        ("d = 1000", tall(1000)),
        ("d = n/5", Query::kasami(n, 2 * n / 5)),
        ("m even", Query::kasami(2 * even_m, 2 * (n / 5 + 1))),
        ("Gold", Query { family: "gold", ..Query::golden(n + 7) }),
        ("Bracken-Leander", Query { family: "bl", n: n + 4, r: n / 4 + 1 }),
    ]
}
