//! `kinv self-test`: every closed form against direct inversion.

use std::collections::BTreeMap;
use std::io::Write;

use anyhow::{Context, Result};

use crate::form::family::{self, RoleOfR};
use crate::query::{Error, Method, Query};

const LAST_N: u64 = 200;
const MAX_SMALL_EXPONENT: i32 = 50;

pub fn run(out: &mut impl Write) -> Result<()> {
    writeln!(out, "Closed forms against direct inversion, for n <= {LAST_N} and r <= n + 2\n")?;
    let mut total = 0;
    for &family in family::ALL {
        let rs = |n| if family.r != RoleOfR::Absent { (1..=n + 2).map(Some).collect() } else { vec![None] };
        let members = (2..=LAST_N)
            .filter(|&n| family.r != RoleOfR::Absent || family.admits(n))
            .flat_map(|n| rs(n).into_iter().map(move |r| (n, r)));
        total += test(out, family.name, family.cases, members.map(|(n, r)| Query::new(family, n, r)))?;
    }
    let powers =
        (2..=LAST_N).flat_map(|n| (-MAX_SMALL_EXPONENT..=MAX_SMALL_EXPONENT).map(move |l| Query::power(&l.into(), n)));
    total += test(out, "exp", &["period"], powers)?;
    let polynomial =
        |n: u64, m: u64, a: i32| Query::sum(&[(1.into(), n / m * (m - 1)), (3.into(), n / m), (a.into(), 0)], n);
    let tied = (LAST_N..2 * LAST_N).flat_map(|n| (2..=3).flat_map(move |m| [-5, 7].map(|a| polynomial(n, m, a))));
    total += test(out, "exp, tied to n", &["derived"], tied)?;
    Ok(writeln!(out, "\nEvery case was reached: {total} passed, 0 failed")?)
}

/// Stops at the first disagreement. Returns the number of queries.
fn test(
    out: &mut impl Write,
    name: &str,
    cases: &[&str],
    queries: impl Iterator<Item = Result<Query, Error>>,
) -> Result<u64> {
    let (mut reached, mut not_invertible) = (BTreeMap::<&str, u64>::new(), 0);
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
