//! Many queries from ranges, in order and in constant memory.

use std::io::Write;

use anyhow::{Context, Result, ensure};

use super::options::Options;
use super::ordered;
use super::schedule::{BLOCK_WORK, RowSize};
use super::search::{Part, leaders};
use super::tally::Tally;
use crate::cli::answer::{Answer, Filter, MAX_STREAMED, Values, collapse_warning, glimpse};
use crate::cli::read::{Exponents, Kind, PassedOver, QuerySet, Survey, SweepPoint};
use crate::cli::terminal::{BAD_INPUT, Output, exit, progress};
use crate::cli::write::{Layout, Table};
use crate::property::measure::zech::measurable_size;
use crate::query::AnyQuery;

/// A search for APN or planar maps leaves at most about so many classes.
const MOST_FOUND: f64 = 100.0;

pub fn run(request: &QuerySet, options: &Options, out: &mut Output) -> Result<()> {
    options.admit_many_rows()?;
    let (part, searched) = (options.part.unwrap_or(Part::WHOLE), searched_uniformity(request, options));
    let share_of_all = |cosets: f64| if searched.is_some() { cosets.min(MOST_FOUND) } else { cosets };
    let survey @ Survey { rows, all_n, widest_value, listed_bits, .. } = request.survey(&share_of_all)?;
    let [least, largest] = request.extreme_rows(&survey)?;
    let mut layout = Layout::new(options.format, options.fields(largest.as_ref(), &request.own_letters()));
    largest.iter().chain(&least).try_for_each(|posed| options.admit(&layout.fields, posed))?;
    ensure!(
        rows <= MAX_STREAMED as f64,
        "that is {rows:.3e} rows, past the limit of 2^40 for one call; narrow the ranges"
    );
    if let (Exponents::All, Some(largest)) = (&request.exponents, &largest) {
        options.admit_all_exponents(&layout.fields, &*largest.query)?;
    }
    options.admit_streamed(&layout.fields, rows, all_n)?;
    if options.print.is_empty() {
        layout = layout.aligned(survey.max_n(), widest_value, listed_bits);
    }

    let sweep = Sweep { request, options, layout: &layout, rows };
    let (mut table, mut tally) = (Table::new(&layout, out), Tally::default());
    let leaders = |p, n| leaders(p, n, searched, part);
    let spots = request.sweep_points(&leaders);
    // A search uses all the cores itself, and its few rows should not wait for the next.
    let outcome = match largest.filter(|_| searched.is_none()).and_then(|largest| sweep.block_rows(&*largest.query)) {
        Some(block_rows) => sweep.in_blocks(spots, block_rows, &mut table, &mut tally),
        None => sweep.row_by_row(spots, &mut table, &mut tally),
    };
    if outcome.as_ref().err().is_none_or(|error| exit::status(error) == BAD_INPUT) {
        table.finish()?;
    }
    outcome?;
    tally.conclude(matches!(request.exponents, Exponents::All))
}

/// The uniformity that `--only` asks of `all`.
fn searched_uniformity(request: &QuerySet, options: &Options) -> Option<u8> {
    match (&request.exponents, options.settings.only) {
        (Exponents::All, Some(Filter::Uniformity(uniformity))) => Some(uniformity),
        _ => None,
    }
}

type SweepPoints<'a> = Box<dyn Iterator<Item = Result<SweepPoint>> + 'a>;

struct Sweep<'a> {
    request: &'a QuerySet,
    options: &'a Options,
    layout: &'a Layout,
    rows: f64,
}

impl Sweep<'_> {
    /// How many rows a thread may hold back, if they are all sure to be short and to take little memory.
    fn block_rows(&self, largest: &dyn AnyQuery) -> Option<usize> {
        // An odd modulus is not worked out just for its length.
        let modulus_bits = largest.n().saturating_mul((largest.characteristic() - 1_u32).bits());
        let size = RowSize {
            modulus_bits,
            exponent_bits: (!matches!(self.request.template.kind, Kind::Named(_))).then_some(modulus_bits),
            field_size: measurable_size(&largest.characteristic(), largest.n()).ok(),
        };
        let work = self.options.row_work(&self.layout.fields, &size)?;
        Some((4 * BLOCK_WORK).div_ceil(work) as usize)
    }

    /// A value that is past a limit is left blank, and a row that cannot be posed or filtered is left out.
    fn row(&self, spot: Result<SweepPoint>, tally: &mut Tally, write: impl FnOnce(Values) -> Result<()>) -> Result<()> {
        let (point, listed) = match spot {
            Ok(spot) => spot,
            Err(error) => return PassedOver::of(&error).map(|rows| tally.pass_over(rows)).ok_or(error),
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
        let answer_row = || match self.request.template.query_at(&point, listed.clone()) {
            Ok(posed) => {
                tally.posed += 1;
                if posed.has_collapsed() {
                    tally.collapse(|| collapse_warning(&posed));
                }
                let answer = Answer::new(&posed, &self.options.settings);
                if answer.passes_filter(&mut on_refusal)? {
                    write(self.layout.values(&answer, &mut on_refusal)?)
                } else {
                    Ok(())
                }
            }
            Err(error) => PassedOver::of(&error).map(|rows| tally.pass_over(rows)).ok_or(error),
        };
        answer_row().or_else(&mut on_refusal).with_context(place)?;
        if let Some(error) = refusal {
            tally.refuse(|| format!("{}: {}", place(), exit::describe(&error)));
        }
        Ok(())
    }

    fn row_by_row(&self, spots: SweepPoints, table: &mut Table<Output>, total: &mut Tally) -> Result<()> {
        for (done, spot) in spots.enumerate() {
            progress::report_sweep(done as f64 / self.rows);
            let mut tally = Tally::default();
            self.row(spot, &mut tally, |values| table.push(values))?;
            table.out.flush()?;
            total.add(tally);
        }
        Ok(())
    }

    /// The rows up to the first error, if there is one.
    fn block(&self, spots: Vec<Result<SweepPoint>>) -> (Vec<u8>, Tally, Result<()>) {
        let (mut text, mut tally) = (Vec::new(), Tally::default());
        let row =
            |spot: Result<SweepPoint>| self.row(spot, &mut tally, |values| self.layout.write_row(&mut text, values));
        let outcome = spots.into_iter().try_for_each(row);
        (text, tally, outcome)
    }

    fn in_blocks(
        &self,
        spots: SweepPoints,
        block_rows: usize,
        table: &mut Table<Output>,
        total: &mut Tally,
    ) -> Result<()> {
        let mut done = 0;
        let mut blocks = ordered::blocks(spots, block_rows);
        let mut write = |(text, tally, outcome): (Vec<u8>, Tally, Result<()>)| {
            table.push_written(&text)?;
            table.out.flush()?;
            total.add(tally);
            done += block_rows;
            progress::report_sweep(done as f64 / self.rows);
            outcome
        };
        if self.rows <= block_rows as f64 {
            return blocks.try_for_each(|spots| write(self.block(spots)));
        }
        ordered::for_each(blocks, |spots| self.block(spots), write)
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
        let (request, options) = (&QuerySet::new("exp", arguments).unwrap(), &Options::new(arguments).unwrap());
        let layout = &Layout::new(options.format, options.print.clone());
        forget_theorems();
        let spots = request.sweep_points(&|_, _| unreachable!("the exponents are listed")).collect();
        let (text, tally, outcome) = Sweep { request, options, layout, rows: 2.0 }.block(spots);

        assert!(outcome.is_ok() && text == b"3\n");
        assert!(tally.messages()[0].starts_with("at n = 29, L = 3: UNDECIDED"), "{:?}", tally.messages());
        assert_eq!(exit::status(&tally.conclude(false).unwrap_err()), BAD_INPUT);
    }
}
