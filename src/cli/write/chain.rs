//! Writes what `kinv chain` prints: a report, a row of fields, or code.
//!
//! An addition chain is a short program of multiplications and squarings that computes y = x^L.

use std::io::Write;

use num_bigint::BigUint;

use super::code::{CodeTemplate, Variables};
use super::table::format::Format;
use super::table::{Layout, Table, decimal_digits};
use super::wrap::write_wrapped;
use crate::chain::CheckedChain;
use crate::cli::answer::{Value, glimpse};
use crate::cli::terminal::{Context, Remark, Result, say, shell_word};
use crate::system::{product_peak, require_memory};

/// Something that `kinv chain --print` can ask for.
#[derive(Clone, Copy)]
pub struct ChainField {
    pub name: &'static str,
    pub help: &'static str,
    value: fn(&FoundChain) -> Result<Value<'static>>,
}

const fn field(name: &'static str, help: &'static str, value: fn(&FoundChain) -> Result<Value<'static>>) -> ChainField {
    ChainField { name, help, value }
}

/// The fields that `kinv chain --print` accepts. The first [`DEFAULT_FIELD_COUNT`] are the columns of a table for which
/// the user chose none, and their order is part of what each release promises.
pub const CHAIN_FIELDS: [ChainField; 12] = [
    field("exponent", "L, in decimal", FoundChain::in_decimal),
    field("chain", "the program", |found| Ok(Value::Code(found.chain.to_string()))),
    field("multiplications", "its multiplications", |found| Ok(Value::Count(found.chain.multiplications()))),
    field("squarings", "its squarings; ^(2^5) is five", |found| Ok(Value::count(found.chain.squarings().into()))),
    field("temporaries", "its variables, apart from x and y", |found| {
        Ok(Value::Count(found.chain.temporaries() as u64))
    }),
    field("hex", "L, as 0x and hex digits, with no padding", |found| Ok(Value::Text(format!("{:#x}", found.value()?)))),
    field("bin", "L, in binary, with no padding", FoundChain::in_binary),
    field("limbs", "L, as 64-bit words, lowest first", |found| Ok(Value::HeldLimbs(found.value()?.to_u64_digits()))),
    field("weight", "the number of ones in L's binary form", |found| Ok(Value::Count(found.weight))),
    field("dec", "the same as exponent", FoundChain::in_decimal),
    field("decimal", "the same as exponent", FoundChain::in_decimal),
    field("binary", "the same as bin", FoundChain::in_binary),
];

const DEFAULT_FIELD_COUNT: usize = 5;

/// The longest exponent, in bits, that a report or a comment in code shows whole.
const MAX_SHOWN_BITS: u64 = 8192;

/// The most statements that the report lists. For a longer program it gives only their number.
const MAX_SHOWN_STATEMENTS: usize = 24;

/// An addition chain that has been found and checked, with the exponent L that it computes.
pub struct FoundChain {
    /// The value of L, or `None` if it is past the bigint limit.
    pub exponent: Option<BigUint>,
    /// The number of ones in L, which is known at any size.
    pub weight: u64,
    pub chain: CheckedChain,
}

/// A count with its noun, such as `1 squaring` or `2 squarings`.
fn counted(count: u128, singular: &str, plural: &str) -> String {
    format!("{count} {}", if count == 1 { singular } else { plural })
}

impl FoundChain {
    /// Describes L, and names the modulus if the chain gives L only modulo 2^n - 1.
    fn exponent_text(&self) -> String {
        let modulo = self.chain.modulo_n().map(|n| format!(", modulo 2^{n} - 1")).unwrap_or_default();
        match &self.exponent {
            Some(value) if value.bits() <= MAX_SHOWN_BITS => format!("{value}{modulo}"),
            Some(value) => format!("{} ({} bits){modulo}", glimpse::number(value), value.bits()),
            None => format!("as given, over 2^25 bits long{modulo}"),
        }
    }

    /// The cost of the chain, such as `11 multiplications, 254 squarings, 3 temporaries`.
    fn cost_text(&self) -> String {
        let multiplications = counted(self.chain.multiplications().into(), "multiplication", "multiplications");
        let squarings = counted(self.chain.squarings(), "squaring", "squarings");
        let temporaries = counted(self.chain.temporaries() as u128, "temporary", "temporaries");
        format!("{multiplications}, {squarings}, {temporaries}")
    }

    /// Writes the report for a person: the exponent, the cost, the program and how it was checked.
    pub fn write_report(&self, out: &mut impl Write) -> Result<()> {
        let program = match self.chain.steps().len() {
            ..=MAX_SHOWN_STATEMENTS => self.chain.to_string(),
            len => format!("{len} statements (--print chain, or --lang rust, c or go)"),
        };
        let check = if self.chain.is_checked_exactly() {
            "run on exponents, it gives this one"
        } else {
            "run on exponents, it agrees with this one modulo large primes"
        };
        writeln!(out, "Addition chain for y = x^L\n")?;
        write_wrapped(out, "  exponent      ", &self.exponent_text())?;
        write_wrapped(out, "  cost          ", &self.cost_text())?;
        for (index, statement) in program.split("; ").enumerate() {
            write_wrapped(out, if index == 0 { "  chain         " } else { "                " }, statement)?;
        }
        Ok(write_wrapped(out, "  check         ", check)?)
    }

    /// Writes the chain through a template. The remarks for its comment repeat the `arguments` of the command line.
    pub fn write_code(
        &self,
        out: &mut impl Write,
        template: &CodeTemplate,
        name: &str,
        arguments: &[String],
    ) -> Result<()> {
        let command: Vec<String> = arguments.iter().map(|argument| shell_word(argument)).collect();
        let remarks = vec![
            format!("y = x^L, where L is {}", self.exponent_text()),
            self.cost_text(),
            format!("Made by: kinv {}", command.join(" ")),
        ];
        let exponent = self.exponent.clone();
        Ok(out.write_all(&template.render(Variables { name, exponent, remarks, chain: &self.chain })?)?)
    }

    fn value(&self) -> Result<&BigUint> {
        self.exponent.as_ref().context("L is past the bigint limit of 2^25 bits")
    }

    fn in_decimal(&self) -> Result<Value<'static>> {
        require_memory(product_peak(self.value()?.bits()))?;
        Ok(Value::Big(self.value()?.clone()))
    }

    fn in_binary(&self) -> Result<Value<'static>> {
        // The digits are made once, and copied once.
        require_memory(2 * self.value()?.bits())?;
        Ok(Value::Text(format!("{:b}", self.value()?)))
    }

    /// The value of a field, or an error if it is too long for the format or for memory.
    fn cell(&self, field: &ChainField, format: Format) -> Result<Value<'static>> {
        let value = (field.value)(self).context(field.name)?;
        let digits = match &value {
            Value::Big(number) => decimal_digits(number),
            Value::Text(text) | Value::Code(text) => text.len() as u64,
            Value::HeldLimbs(limbs) => 16 * limbs.len() as u64,
            _ => 0,
        };
        format.require_fits_cell(field.name, digits)?;
        Ok(value)
    }

    /// Writes a table of one row. With no `fields`, it has the default ones that are not too long.
    pub fn write_row(&self, out: &mut impl Write, mut fields: Vec<ChainField>, format: Format) -> Result<()> {
        if fields.is_empty() {
            let defaults = CHAIN_FIELDS.into_iter().take(DEFAULT_FIELD_COUNT);
            fields = defaults.filter(|field| self.cell(field, format).is_ok()).collect();
        }
        let values: Vec<_> = fields.iter().map(|field| self.cell(field, format)).collect::<Result<_>>()?;
        if values.iter().any(|value| format.may_be_rounded(value)) {
            say(&Remark::RoundedCount.to_string());
        }
        let layout = Layout::of_columns(format, &Vec::from_iter(fields.iter().map(|field| field.name)));
        let mut table = Table::new(&layout, out);
        table.push(values)?;
        table.finish()
    }
}
