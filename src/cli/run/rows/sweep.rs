//! The rows of a command line: one query, or the many that come of ranges and lists.
//!
//! A sweep is first surveyed, so that it is refused before its first row if it has too many rows or digits, or if
//! its largest field is past a limit. The survey admits no row: the loop validates each one.

use std::io::Write;

use super::RowLoop;
use super::plan::{Plan, Prose};
use super::policy::Policy;
use super::row::{Note, PendingRow};
use super::schedule::{RowSize, Threads};
use crate::cli::answer::{Fields, Filter, MAX_STREAMED};
use crate::cli::meaning::Subject;
use crate::cli::run::options::Options;
use crate::cli::run::search::leaders;
use crate::cli::run::validate::Validation;
use crate::cli::sweep::{Survey, Sweep, Visit, WrittenQuery};
use crate::cli::terminal::{Result, progress, require};
use crate::cli::write::table::format::SINGLE_FIELD_TEXT;
use crate::cli::write::{Layout, Sizes};

/// A rough bound on the classes that a search for APN or planar maps finds in one field. The survey, which runs before
/// the search, uses it to estimate the number of rows.
const MOST_FOUND: f64 = 100.0;

/// How a sweep is to run.
struct Course<'a> {
    plan: Plan<'a>,
    /// The work of a row, if the rows go in blocks.
    work: Option<u64>,
    /// About how many rows there are, for the progress line.
    rows: f64,
}

pub fn run(sweep: &Sweep, options: &Options, threads: Threads, out: &mut impl Write) -> Result<()> {
    // With --only, even one query is a sweep: it gives one row or none.
    let Course { plan, work, rows } = match sweep.is_single() && options.settings.only.is_none() {
        true => alone(sweep, options, threads),
        false => surveyed(sweep, options, threads)?,
    };
    let leaders = |p, n| leaders(p, n, searched_uniformity(sweep, options), options);
    // A range of rows that fills a small part of a block keeps the blocks about even.
    let max_rows = work.map_or(1, |work| (threads.block_work / work / 4).max(1));
    let scheduled = sweep.rows(&leaders, max_rows).map(|visit| {
        let row = match visit? {
            Visit::Rows(range) => PendingRow::Swept(sweep, range),
            Visit::PassedOver(rows) => PendingRow::Note(Note::PassedOver(rows).into()),
            Visit::Refused(range, stop) => {
                PendingRow::Note(Note::Failed(PendingRow::Swept(sweep, range).place(), stop).into())
            }
            Visit::Remark(remark) => PendingRow::Note(Note::Remark(remark).into()),
        };
        let work = work.map(|work| work * row.count().max(1));
        Ok((row, work))
    });
    let mut row_loop = RowLoop::new(&plan, out);
    let outcome = row_loop.answer(scheduled, &|done, out| {
        progress::report_sweep(done as f64 / rows);
        Ok(out.flush()?)
    });
    // A search, or one part of it, may well find nothing.
    row_loop.finish(outcome, !matches!(sweep.subject(), Subject::All))
}

fn alone<'a>(sweep: &Sweep, options: &'a Options, threads: Threads) -> Course<'a> {
    let is_report = options.print.is_empty() && options.format.is_text();
    let prose = if options.explain { Some(Prose::Derivation) } else { is_report.then_some(Prose::Report) };
    let fields = if prose.is_some() { Fields::default() } else { options.fields(Some(sweep)) };
    let format = if fields.len() == 1 && options.format.is_text() { SINGLE_FIELD_TEXT } else { options.format };
    let plan = Plan::new(options, Policy::Alone, Layout::new(format, fields), prose, threads);
    Course { plan, work: None, rows: 1.0 }
}

fn surveyed<'a>(sweep: &Sweep, options: &'a Options, threads: Threads) -> Result<Course<'a>> {
    options.validate_for_many_rows()?;
    let is_search = searched_uniformity(sweep, options).is_some();
    let rows_of_all = |cosets: f64| if is_search { cosets.min(MOST_FOUND) } else { cosets };
    let survey @ Survey { rows, sum_of_n, widest_value, listed_bits, .. } = sweep.survey(&rows_of_all)?;
    let mut layout = Layout::new(options.format, options.fields(Some(sweep)));
    let largest = largest_valid_query(sweep, &survey, options, &layout.fields)?;
    require!(
        rows <= MAX_STREAMED as f64,
        "that is {rows:.3e} rows, past the limit of 2^40 for one call; narrow the ranges"
    );
    if let (Subject::All, Some(largest)) = (sweep.subject(), &largest) {
        options.validate_for_all_exponents(&layout.fields, &largest.query)?;
    }
    options.require_short_stream(&layout.fields, rows, sum_of_n)?;
    if options.print.is_empty() {
        let largest = largest.as_ref().map(|written| &written.query);
        layout = layout.aligned(&Sizes { n: survey.max_n(), letter: widest_value, listed_bits, largest });
    }
    let plan = Plan::new(options, Policy::Sweep, layout, None, threads);
    // A search runs its own threads, and its few rows should not wait in a block for the next field's search.
    let work = largest.filter(|_| !is_search).and_then(|largest| plan.schedule.work(&RowSize::like(&largest.query)));
    Ok(Course { plan, work, rows })
}

/// The sampled query with the greatest n for which the options have a meaning. The sweep is refused if that query is
/// past a limit, or if they have a meaning for none.
fn largest_valid_query(
    sweep: &Sweep,
    survey: &Survey,
    options: &Options,
    fields: &Fields,
) -> Result<Option<WrittenQuery>> {
    let validation = Validation::new(options, fields.clone());
    let mut first_error = None;
    for written in sweep.sampled_queries(survey) {
        let written = written?;
        match validation.require_meaning(&written) {
            Ok(()) => return validation.require_within_limits(&written).map(|()| Some(written)),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    first_error.map_or(Ok(None), Err)
}

/// The uniformity that `--only` asks of `all`, if the sweep is such a search.
fn searched_uniformity(sweep: &Sweep, options: &Options) -> Option<u8> {
    match (sweep.subject(), options.settings.only) {
        (Subject::All, Some(Filter::Uniformity(uniformity))) => Some(uniformity),
        _ => None,
    }
}
