//! Many queries from ranges, in order and in constant memory.

use std::io::Write;

use anyhow::{Context, Result, ensure};

use super::options::Options;
use super::ordered;
use crate::cli::answer::{Answer, BIGINT, Filter, LONG, MAX_STREAMED, MAY_MEASURE, MEASURE, STREAM, Settings, Value};
use crate::cli::read::{Kind, Request};
use crate::cli::terminal::{Output, progress};
use crate::cli::write::{Layout, Table};
use crate::query::Method;

type Pair = (u64, Option<u64>);

/// The rows that a thread takes at a time, if they are short: a few milliseconds' work.
const BLOCK_ROWS: u64 = 4096;

/// Rows with more digits than this are slow enough to be written one by one, as they come.
const MAX_BLOCKED_DIGITS: u64 = 4096;

pub fn run(request: &Request, options: &Options, out: &mut Output) -> Result<()> {
    options.admit_many_rows()?;
    let Some((first, max_n)) = request.pairs().next().zip(request.n.max()) else {
        // The family has a member at none of the n.
        return Table::new(&Layout::new(options.format, options.fields(None)), out).finish();
    };
    // The least and the greatest n decide every limit that can be known beforehand.
    let largest = request.kind.query(max_n, first.1)?;
    let mut layout = Layout::new(options.format, options.fields(Some(&*largest)));
    options.admit(&layout.fields, &*largest)?;
    options.admit(&layout.fields, &*request.kind.query(first.0, first.1)?)?;
    let (rows, all_n) = request.size();
    ensure!(
        rows <= MAX_STREAMED as f64,
        "that is {rows:.3e} rows, past the limit of 2^40 for one call; narrow the ranges"
    );
    options.admit_streamed(&layout.fields, rows, all_n)?;
    if options.print.is_empty() {
        layout = layout.aligned(max_n, request.max_r().unwrap_or(max_n));
    }

    let sweep = Sweep { request, options, layout: &layout, rows };
    let mut table = Table::new(&layout, out);
    match sweep.block_rows(max_n) {
        Some(block_rows) => sweep.in_blocks(block_rows, &mut table)?,
        None => sweep.row_by_row(&mut table)?,
    }
    table.finish()
}

struct Sweep<'a> {
    request: &'a Request,
    options: &'a Options,
    layout: &'a Layout,
    rows: f64,
}

impl Sweep<'_> {
    /// How many rows a thread may hold back, if they are all sure to be quick and short.
    fn block_rows(&self, max_n: u64) -> Option<usize> {
        let Self { request, options, layout, .. } = self;
        let Settings { method, checks, only, .. } = options.settings;
        let is_odd = matches!(request.kind, Kind::Power(_, Some(_)));
        if is_odd || only == Some(Filter::Apn) || layout.fields.iter().any(|field| field.needs(MEASURE | MAY_MEASURE)) {
            return None;
        }
        let inverts_directly =
            checks.bigint || checks.product || method == Some(Method::Bigint) || !request.is_all_closed_forms();
        let growing = layout.fields.iter().filter(|field| field.needs(BIGINT | STREAM | LONG)).count() as u64
            + u64::from(inverts_directly);
        let digits = growing.saturating_mul(max_n);
        (digits <= MAX_BLOCKED_DIGITS).then_some((BLOCK_ROWS / (1 + digits / 64)) as usize)
    }

    fn row(&self, (n, r): Pair, write: impl FnOnce(Vec<Value>) -> Result<()>) -> Result<()> {
        let place = || format!("the sweep stopped at n = {n}{}", r.map(|r| format!(", r = {r}")).unwrap_or_default());
        let query = self.request.kind.query(n, r).with_context(place)?;
        let answer = Answer::new(&*query, &self.options.settings);
        if answer.passes_filter().with_context(place)? {
            write(self.layout.values(&answer).with_context(place)?)?;
        }
        Ok(())
    }

    fn row_by_row(&self, table: &mut Table<Output>) -> Result<()> {
        for (done, pair) in self.request.pairs().enumerate() {
            progress::report_sweep(done as f64 / self.rows);
            self.row(pair, |values| table.push(values))?;
            table.out.flush()?;
        }
        Ok(())
    }

    /// The rows up to the first error, if there is one.
    fn block(&self, pairs: &[Pair]) -> (Vec<u8>, Result<()>) {
        let mut text = Vec::new();
        let outcome =
            pairs.iter().try_for_each(|&pair| self.row(pair, |values| self.layout.write_row(&mut text, values)));
        (text, outcome)
    }

    fn in_blocks(&self, block_rows: usize, table: &mut Table<Output>) -> Result<()> {
        let (mut pairs, mut done) = (self.request.pairs(), 0);
        let next_block = || Some(pairs.by_ref().take(block_rows).collect::<Vec<_>>()).filter(|block| !block.is_empty());
        let mut blocks = std::iter::from_fn(next_block);
        let mut write = |(text, outcome): (Vec<u8>, Result<()>)| {
            table.push_written(&text)?;
            table.out.flush()?;
            done += block_rows;
            progress::report_sweep(done as f64 / self.rows);
            outcome
        };
        if self.rows <= block_rows as f64 {
            return blocks.try_for_each(|pairs| write(self.block(&pairs)));
        }
        ordered::for_each(blocks, |pairs| self.block(&pairs), write)
    }
}
