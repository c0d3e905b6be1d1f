//! What `kinv chain` prints: a report, a row of fields, or code.

use std::io::Write;

use anyhow::{Context, Result};
use num_bigint::BigUint;

use super::code::Language;
use super::table::format::Format;
use super::table::{Layout, Table};
use super::wrap::write_wrapped;
use crate::cli::answer::{Value, glimpse};
use crate::cli::terminal::escaped;
use crate::number::{product_peak, require_memory};
use crate::property::chain::CheckedChain;

pub const CHAIN_FIELDS: [&str; 5] = ["exponent", "chain", "multiplications", "squarings", "temporaries"];

/// A longer exponent is cut short in a report or a comment.
const MAX_SHOWN_BITS: u64 = 8192;

/// The report leaves out a program with more statements.
const MAX_SHOWN_STATEMENTS: usize = 24;

pub struct Found {
    /// `None` past the bigint limit.
    pub exponent: Option<BigUint>,
    pub chain: CheckedChain,
}

/// An argument as a shell would take it, on one line and in ASCII quotes.
fn shell_word(argument: &str) -> String {
    let is_plain =
        argument.chars().all(|character| character.is_ascii_alphanumeric() || "+-=^/._,".contains(character));
    if is_plain { argument.into() } else { format!("'{}'", escaped(argument).replace('\'', r"'\''")) }
}

impl Found {
    fn exponent_text(&self) -> String {
        let modulo = self.chain.cyclic_n.map(|n| format!(", modulo 2^{n} - 1")).unwrap_or_default();
        match &self.exponent {
            Some(value) if value.bits() <= MAX_SHOWN_BITS => format!("{value}{modulo}"),
            Some(value) => format!("{} ({} bits){modulo}", glimpse::number(value), value.bits()),
            None => format!("as given, over 2^25 bits long{modulo}"),
        }
    }

    fn counts(&self) -> String {
        let chain = &self.chain;
        let count = |count: u128, one, several| format!("{count} {}", if count == 1 { one } else { several });
        let multiplications = count(chain.multiplications().into(), "multiplication", "multiplications");
        let temporaries = count(chain.temporaries as u128, "temporary", "temporaries");
        format!("{multiplications}, {}, {temporaries}", count(chain.squarings(), "squaring", "squarings"))
    }

    pub fn write_report(&self, out: &mut impl Write) -> Result<()> {
        let program = match self.chain.statements.len() {
            ..=MAX_SHOWN_STATEMENTS => self.chain.to_string(),
            len => format!("{len} statements (--print chain, or --lang rust, c or go)"),
        };
        let check = if self.chain.is_check_exact {
            "run on exponents, it gives this one"
        } else {
            "run on exponents, it agrees with this one modulo large primes"
        };
        writeln!(out, "Addition chain for y = x^L\n")?;
        write_wrapped(out, "  exponent      ", &self.exponent_text())?;
        write_wrapped(out, "  cost          ", &self.counts())?;
        for (index, statement) in program.split("; ").enumerate() {
            write_wrapped(out, if index == 0 { "  chain         " } else { "                " }, statement)?;
        }
        Ok(write_wrapped(out, "  check         ", check)?)
    }

    pub fn write_code(&self, out: &mut impl Write, language: Language, name: &str, arguments: &[String]) -> Result<()> {
        let command: Vec<String> = arguments.iter().map(|argument| shell_word(argument)).collect();
        let remarks = [
            format!("y = x^L, where L is {}", self.exponent_text()),
            self.counts(),
            format!("Made by: kinv {}", command.join(" ")),
        ];
        Ok(language.write(out, &self.chain, name, &remarks)?)
    }

    fn value(&self, field: &str, format: Format) -> Result<Value<'static>> {
        Ok(match field {
            "exponent" => {
                let exponent = self.exponent.as_ref().context("exponent is past the bigint limit of 2^25 bits")?;
                format.admit_entries(field, exponent.bits() * 100 / 332)?;
                require_memory(product_peak(exponent.bits()))?;
                Value::Big(exponent.clone())
            }
            "chain" => {
                let program = self.chain.to_string();
                format.admit_entries(field, program.len() as u64)?;
                Value::Code(program)
            }
            "multiplications" => Value::Count(self.chain.multiplications()),
            "squarings" => Value::count(self.chain.squarings().into()),
            _ => Value::Count(self.chain.temporaries as u64),
        })
    }

    /// `fields` are among [`CHAIN_FIELDS`]. With none, it writes those that fit.
    pub fn write_row(&self, out: &mut impl Write, mut fields: Vec<&'static str>, format: Format) -> Result<()> {
        if fields.is_empty() {
            fields = CHAIN_FIELDS.into_iter().filter(|field| self.value(field, format).is_ok()).collect();
        }
        let values = fields.iter().map(|field| self.value(field, format)).collect::<Result<_>>()?;
        let layout = Layout::of_columns(format, &fields);
        let mut table = Table::new(&layout, out);
        table.push(values)?;
        table.finish()
    }
}
