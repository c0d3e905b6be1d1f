//! A sweep: many queries from ranges and lists, written in order and in constant memory.
//!
//! The ranges are first surveyed, so that a sweep that is past a limit is refused before its first row.

use std::io::Write;

use anyhow::{Context, Result, ensure};

use super::options::Options;
use super::ordered;
use super::schedule::{BLOCK_WORK, RowSize};
use super::search::{Part, leaders};
use super::tally::Tally;
use crate::cli::answer::{Answer, Filter, MAX_STREAMED, Values, collapse_warning, glimpse};
use crate::cli::read::{QuerySet, Subject, Survey, SweepPoint};
use crate::cli::terminal::{BAD_INPUT, Output, exit, progress};
use crate::cli::write::{Layout, Table};
use crate::property::measure::zech::measurable_size;
use crate::query::AnyQuery;

/// A rough bound on the classes that a search for APN or planar maps finds in one field. The survey, which runs before
/// the search, uses it to estimate the number of rows.
const MOST_FOUND: f64 = 100.0;

pub fn run(queries: &QuerySet, options: &Options, out: &mut Output) -> Result<()> {
    options.validate_for_many_rows()?;
    let part = options.part.unwrap_or(Part::WHOLE);
    let searched = searched_uniformity(queries, options);
    let rows_of_all = |cosets: f64| if searched.is_some() { cosets.min(MOST_FOUND) } else { cosets };
    let survey @ Survey { rows, sum_of_n, widest_value, listed_bits, .. } = queries.survey(&rows_of_all)?;
    let [least, largest] = queries.extreme_queries(&survey)?;
    let mut layout = Layout::new(
        options.format,
        options.fields(largest.as_ref(), &queries.own_letters(), !queries.template.is_binary()),
    );
    for written in largest.iter().chain(&least) {
        options.validate(&layout.fields, written)?;
    }
    ensure!(
        rows <= MAX_STREAMED as f64,
        "that is {rows:.3e} rows, past the limit of 2^40 for one call; narrow the ranges"
    );
    if let (Subject::All, Some(largest)) = (queries.subject(), &largest) {
        options.validate_for_all_exponents(&layout.fields, &largest.query)?;
    }
    options.require_short_stream(&layout.fields, rows, sum_of_n)?;
    if options.print.is_empty() {
        layout = layout.aligned(survey.max_n(), widest_value, listed_bits);
    }

    let sweep = Sweep { queries, options, layout: &layout, rows };
    let mut table = Table::new(&layout, out);
    let mut tally = Tally::default();
    let leaders = |p, n| leaders(p, n, searched, part);
    let sweep_points = queries.sweep_points(&leaders);
    // A search runs its own threads, and its few rows should not wait in a block for the next field's search.
    let outcome = match largest.filter(|_| searched.is_none()).and_then(|largest| sweep.block_rows(&largest.query)) {
        Some(block_rows) => sweep.in_blocks(sweep_points, block_rows, &mut table, &mut tally),
        None => sweep.row_by_row(sweep_points, &mut table, &mut tally),
    };
    // The table is closed after bad input, but not after a failed check, whose output must not look whole.
    if outcome.as_ref().err().is_none_or(|error| exit::status(error) == BAD_INPUT) {
        table.finish()?;
    }
    outcome?;
    tally.conclude(matches!(queries.subject(), Subject::All))
}

/// The uniformity that `--only` asks of `all`, if the sweep is such a search.
fn searched_uniformity(queries: &QuerySet, options: &Options) -> Option<u8> {
    match (queries.subject(), options.settings.only) {
        (Subject::All, Some(Filter::Uniformity(uniformity))) => Some(uniformity),
        _ => None,
    }
}

type SweepPoints<'a> = Box<dyn Iterator<Item = Result<SweepPoint>> + 'a>;

/// What a thread makes of a block of rows.
struct Answered {
    /// The rows, up to the first error.
    text: Vec<u8>,
    tally: Tally,
    /// That error, which ends the sweep.
    outcome: Result<()>,
}

struct Sweep<'a> {
    queries: &'a QuerySet,
    options: &'a Options,
    layout: &'a Layout,
    /// About how many rows there are, for the progress line.
    rows: f64,
}

impl Sweep<'_> {
    /// How many rows go in a block. `None` unless all are sure to be short and to take little memory.
    fn block_rows(&self, largest: &AnyQuery) -> Option<usize> {
        // This bound on the modulus's length spares working out p^n.
        let modulus_bits = largest.n().saturating_mul((largest.characteristic() - 1_u32).bits());
        let size = RowSize {
            modulus_bits,
            exponent_bits: (!matches!(self.queries.subject(), Subject::Named(_))).then_some(modulus_bits),
            field_size: measurable_size(&largest.characteristic(), largest.n()).ok(),
        };
        let work = self.options.row_work(&self.layout.fields, &size)?;
        Some((4 * BLOCK_WORK).div_ceil(work) as usize)
    }

    /// Hands one row's values to `write`. A value that is past a limit is left blank, and a row is left out if its
    /// query cannot be made or its filter is past a limit. The tally counts both kinds.
    fn row(
        &self,
        sweep_point: Result<SweepPoint>,
        tally: &mut Tally,
        write: impl FnOnce(Values) -> Result<()>,
    ) -> Result<()> {
        let (point, listed) = match sweep_point {
            Ok(sweep_point) => sweep_point,
            Err(error) => return tally.pass_over_or_fail(error),
        };
        let place = || {
            let values = point.iter().map(|(letter, value)| format!("{letter} = {value}"));
            let listed = listed.iter().map(|listed| format!("L = {}", glimpse::text(&listed.to_string())));
            format!("at {}", values.chain(listed).collect::<Vec<_>>().join(", "))
        };
        let mut refusal = None;
        let mut on_refusal = |error: anyhow::Error| match exit::status(&error) {
            BAD_INPUT => {
                refusal.get_or_insert(error);
                Ok(())
            }
            _ => Err(error),
        };
        let answer_row = || match self.queries.template.query_at(&point, listed.clone()) {
            Ok(written) => {
                tally.queries += 1;
                tally.doubt(written.doubts());
                if written.has_collapsed() {
                    tally.collapse(|| collapse_warning(&written));
                }
                let answer = Answer::new(&written, &self.options.settings);
                if answer.passes_filter(&mut on_refusal)? {
                    write(self.layout.values(&answer, &mut on_refusal)?)
                } else {
                    Ok(())
                }
            }
            Err(error) => tally.pass_over_or_fail(error),
        };
        answer_row().or_else(&mut on_refusal).with_context(place)?;
        if let Some(error) = refusal {
            tally.refuse(|| format!("{}: {}", place(), exit::describe(&error)));
        }
        Ok(())
    }

    fn row_by_row(&self, sweep_points: SweepPoints, table: &mut Table<Output>, total: &mut Tally) -> Result<()> {
        for (done, sweep_point) in sweep_points.enumerate() {
            progress::report_sweep(done as f64 / self.rows);
            let mut tally = Tally::default();
            self.row(sweep_point, &mut tally, |values| table.push(values))?;
            table.out.flush()?;
            total.add(tally);
        }
        Ok(())
    }

    fn block(&self, sweep_points: Vec<Result<SweepPoint>>) -> Answered {
        let mut text = Vec::new();
        let mut tally = Tally::default();
        let row = |sweep_point| self.row(sweep_point, &mut tally, |values| self.layout.write_row(&mut text, values));
        let outcome = sweep_points.into_iter().try_for_each(row);
        Answered { text, tally, outcome }
    }

    fn in_blocks(
        &self,
        sweep_points: SweepPoints,
        block_rows: usize,
        table: &mut Table<Output>,
        total: &mut Tally,
    ) -> Result<()> {
        let mut done = 0;
        let mut blocks = ordered::blocks(sweep_points, block_rows);
        let mut write = |Answered { text, tally, outcome }| {
            table.push_formatted_rows(&text)?;
            table.out.flush()?;
            total.add(tally);
            done += block_rows;
            progress::report_sweep(done as f64 / self.rows);
            outcome
        };
        if self.rows <= block_rows as f64 {
            return blocks.try_for_each(|sweep_points| write(self.block(sweep_points)));
        }
        ordered::for_each(blocks, |sweep_points| self.block(sweep_points), write)
    }
}

#[cfg(test)]
mod tests {
    use super::super::command;
    use super::*;
    use crate::property::apn::tests::forget_theorems;

    #[test]
    fn a_survivor_with_no_theorem_is_printed_and_is_loudly_undecided() {
        let arguments = command::build().get_matches_from("kinv exp 3,7 --n 29 --only apn --print exponent".split(' '));
        let arguments = arguments.subcommand_matches("exp").unwrap();
        let (queries, options) =
            (&QuerySet::of_arguments("exp", arguments).unwrap(), &Options::new(arguments).unwrap());
        let layout = &Layout::new(options.format, options.print.clone());
        forget_theorems();
        let sweep_points = queries.sweep_points(&|_, _| unreachable!("the exponents are listed")).collect();
        let Answered { text, tally, outcome } = Sweep { queries, options, layout, rows: 2.0 }.block(sweep_points);

        assert!(outcome.is_ok() && text == b"3\n");
        assert!(tally.messages()[0].starts_with("at n = 29, L = 3: UNDECIDED"), "{:?}", tally.messages());
        assert_eq!(exit::status(&tally.conclude(false).unwrap_err()), BAD_INPUT);
    }
}
