//! `--verify` from the fields to the written row, with a wrong digit planted behind the gate.

use super::{Answer, Checks, Field, Settings};
use crate::cli::sweep::WrittenQuery;
use crate::cli::terminal::{Reason, Result};
use crate::cli::write::{Format, Layout};
use crate::form::family::KASAMI;
use crate::query::{AnyInverse, Error, Query};

fn verified_row(query: &Query, fields: &str, is_damaged: bool) -> Result<String> {
    let checks = Checks { bigint: false, product: true };
    let settings = Settings { method: None, checks, bits: None, only: None, chain_goal: Default::default() };
    let written = WrittenQuery::new(query.clone(), None);
    let mut inverse = if is_damaged { query.invert()?.damaged() } else { query.invert()? };
    inverse.verify_reads();
    let answer = Answer::new(&written, &settings, false);
    answer.outcome.get_or_init(|| Ok(AnyInverse::Binary(inverse)));

    let layout = Layout::new(Format::named(None), fields.split(',').map(|name| Field::find(name).unwrap()).collect());
    let mut row = Vec::new();
    layout.for_each_value(&answer, &mut Err, |column, value| layout.write_column(&mut row, column, value))?;
    Ok(String::from_utf8(row).unwrap())
}

#[test]
fn verify_finds_a_wrong_digit_whatever_is_printed() {
    let dense = num_bigint::BigInt::from(3).pow(200);
    for query in [Query::new(&KASAMI, 331, Some(4)), Query::power(&49.into(), 331), Query::power(&dense, 331)] {
        let query = query.unwrap();
        for field in ["weight", "dec", "hex", "positions", "digits", "leader", "carry", "invertible"] {
            for fields in [field.into(), format!("checks,{field}"), format!("{field},checks")] {
                let row = verified_row(&query, &fields, false).unwrap();
                assert_eq!(row.contains("carry,product"), fields.contains("checks"), "{fields}");
                let error = verified_row(&query, &fields, true).unwrap_err();
                assert_eq!(error.reason(), Reason::FailedCheck, "{fields}");
                assert!(error.to_string().ends_with(&Error::ProductCheck.to_string()), "{fields}");
            }
        }
    }
}
