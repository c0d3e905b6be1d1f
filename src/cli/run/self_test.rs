//! `kinv self-test`: every closed form against direct inversion.

use std::collections::BTreeMap;
use std::io::Write;
use std::ops::Range;

use crate::cli::terminal::{Context, Result};
use crate::form::family::{self, Family, RoleOfR};
use crate::query::{Error, Method, Query};

const LAST_N: u64 = 200;
const CYCLOTOMIC_N: Range<u64> = 2000..2010;
const MAX_SMALL_EXPONENT: i32 = 50;

pub fn run(out: &mut impl Write) -> Result<()> {
    writeln!(out, "Closed forms against direct inversion, for n <= {LAST_N} and r <= n + 2,")?;
    writeln!(out, "for exponents tied to n with {LAST_N} <= n < {},", 2 * LAST_N)?;
    writeln!(out, "and for exponents in r with {} <= n < {}\n", CYCLOTOMIC_N.start, CYCLOTOMIC_N.end)?;
    let mut total = 0;
    for &family in family::ALL {
        total += test(out, family.name, family.cases, &mut members(family))?;
    }
    total += test(out, "exp", &["period"], &mut small_exponents())?;
    total += test(out, "exp, tied to n", &["derived"], &mut polynomial_exponents())?;
    total += test(out, "exp, in r", &["cyclotomic"], &mut cyclotomic_exponents())?;
    Ok(writeln!(out, "\nEvery case was reached: {total} passed, 0 failed")?)
}

/// The family's members up to [`LAST_N`], with r going a little past n.
fn members(family: &'static Family) -> impl Iterator<Item = Result<Query, Error>> {
    (2..=LAST_N).flat_map(move |n| match family.r {
        RoleOfR::Absent if family.admits(n) => vec![Query::new(family, n, None)],
        RoleOfR::Absent => Vec::new(),
        _ => (1..=n + 2).map(|r| Query::new(family, n, Some(r))).collect(),
    })
}

fn small_exponents() -> impl Iterator<Item = Result<Query, Error>> {
    (2..=LAST_N).flat_map(|n| (-MAX_SMALL_EXPONENT..=MAX_SMALL_EXPONENT).map(move |l| Query::power(&l.into(), n)))
}

/// The exponents w^(m-1) + 3w + a, with w = 2^⌊n/m⌋. Here n starts at [`LAST_N`], so that they are too long to count as
/// small exponents.
fn polynomial_exponents() -> impl Iterator<Item = Result<Query, Error>> {
    let query =
        |n: u64, m: u64, a: i32| Query::sum(&[(1.into(), n / m * (m - 1)), (3.into(), n / m), (a.into(), 0)], n);
    (LAST_N..2 * LAST_N).flat_map(move |n| (2..=3).flat_map(move |m| [-5, 7].map(|a| query(n, m, a))))
}

/// Some products of cyclotomic polynomials in 2^r. For a small n most of them count as tied to n, so n is larger here.
fn cyclotomic_exponents() -> impl Iterator<Item = Result<Query, Error>> {
    const POLYNOMIALS: [&[i64]; 3] = [&[-1, 1, -1, 1], &[1, 1, 1, 1, 1], &[1, 0, 0, 1, 0, 0, 1]];
    CYCLOTOMIC_N
        .flat_map(|n| (1..n).step_by(7).map(move |r| Query::polynomial(POLYNOMIALS[(n + r) as usize % 3], n, r)))
}

/// Cross-checks each query, and requires that all the `cases` are reached. It stops at the first disagreement.
///
/// Returns the number of queries.
fn test(
    out: &mut impl Write,
    name: &str,
    cases: &[&str],
    queries: &mut dyn Iterator<Item = Result<Query, Error>>,
) -> Result<u64> {
    let mut reached = BTreeMap::<&str, u64>::new();
    let mut not_invertible = 0;
    for query in queries {
        let query = query?;
        let outcome = match query.invert_by(Method::ClosedForm) {
            Ok(mut inverse) => {
                *reached.entry(inverse.case().map_or("", |case| case.label)).or_default() += 1;
                inverse.cross_check()
            }
            Err(Error::NotInvertible(obstruction)) => {
                not_invertible += 1;
                query.cross_check(&obstruction)
            }
            Err(error) => Err(error),
        };
        outcome.with_context(|| format!("{name} {} at n = {}", query.exponent(), query.n()))?;
    }
    assert!(cases.iter().all(|case| reached.contains_key(case)), "the self-test missed a case of {name}");
    let inverted: u64 = reached.values().sum();
    writeln!(out, "{name}: {inverted} inverses and {not_invertible} common factors agree")?;
    reached.iter().try_for_each(|(case, count)| writeln!(out, "  case {case:<10} {count:>6}"))?;
    Ok(inverted + not_invertible)
}
