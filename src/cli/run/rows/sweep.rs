//! The rows of a command line: one query, or the many that come of ranges and lists.
//!
//! A sweep is first surveyed, so that it is refused before its first row if it has too many rows or digits, or if
//! its largest field is past a limit. The survey admits no row: the loop validates each one.

use std::io::Write;

use super::RowLoop;
use super::plan::{Plan, Prose};
use super::policy::Policy;
use super::row::{Note, Row};
use super::schedule::{RowSize, Threads};
use crate::cli::answer::{Fields, Filter, MAX_STREAMED, Needs};
use crate::cli::meaning::{Subject, Visit, WrittenQuery};
use crate::cli::run::options::Options;
use crate::cli::run::search::leaders;
use crate::cli::sweep::{QuerySet, Survey};
use crate::cli::terminal::{Result, progress, require};
use crate::cli::write::Layout;
use crate::cli::write::table::format::SINGLE_FIELD_TEXT;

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

pub fn run(mut queries: QuerySet, options: &Options, threads: Threads, out: &mut impl Write) -> Result<()> {
    // With --only, even one query is a sweep: it gives one row or none.
    let Course { plan, work, rows } = match queries.is_single() && options.settings.only.is_none() {
        true => alone(&queries, options, threads),
        false => surveyed(&queries, options, threads)?,
    };
    queries.template.lists_letters = plan.prose.is_some() || plan.layout.fields.need(Needs::LETTER);
    let queries = &queries;
    let leaders = |p, n| leaders(p, n, searched_uniformity(queries, options), options);
    let scheduled = queries.sweep_points(&leaders).map(|visit| match visit? {
        Visit::Row((point, listed)) => Ok((Row::Swept(&queries.template, point, listed), work)),
        Visit::PassedOver(rows) => Ok((Row::Note(Note::PassedOver(rows).into()), work)),
    });
    let mut row_loop = RowLoop::new(&plan, out);
    let outcome = row_loop.answer(scheduled, &|done, out| {
        progress::report_sweep(done as f64 / rows);
        Ok(out.flush()?)
    });
    // A search, or one part of it, may well find nothing.
    row_loop.finish(outcome, !matches!(queries.subject(), Subject::All))
}

fn alone<'a>(queries: &QuerySet, options: &'a Options, threads: Threads) -> Course<'a> {
    let is_report = options.print.is_empty() && options.format.is_text();
    let prose = if options.explain { Some(Prose::Derivation) } else { is_report.then_some(Prose::Report) };
    let fields = if prose.is_some() { Fields::default() } else { options.fields(Some(queries)) };
    let format = if fields.len() == 1 && options.format.is_text() { SINGLE_FIELD_TEXT } else { options.format };
    let mut plan = Plan::new(options, Policy::Alone, Layout::new(format, fields), threads);
    plan.prose = prose;
    Course { plan, work: None, rows: 1.0 }
}

fn surveyed<'a>(queries: &QuerySet, options: &'a Options, threads: Threads) -> Result<Course<'a>> {
    options.validate_for_many_rows()?;
    let is_search = searched_uniformity(queries, options).is_some();
    let rows_of_all = |cosets: f64| if is_search { cosets.min(MOST_FOUND) } else { cosets };
    let survey @ Survey { rows, sum_of_n, widest_value, listed_bits, .. } = queries.survey(&rows_of_all)?;
    let mut layout = Layout::new(options.format, options.fields(Some(queries)));
    let largest = largest_valid_query(queries, &survey, options, &layout.fields)?;
    require!(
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
    let plan = Plan::new(options, Policy::Sweep, layout, threads);
    // A search runs its own threads, and its few rows should not wait in a block for the next field's search.
    let work = largest.filter(|_| !is_search).and_then(|largest| plan.schedule.work(&RowSize::like(&largest.query)));
    Ok(Course { plan, work, rows })
}

/// The sampled query with the greatest n for which the options have a meaning. The sweep is refused if that query is
/// past a limit, or if they have a meaning for none.
fn largest_valid_query(
    queries: &QuerySet,
    survey: &Survey,
    options: &Options,
    fields: &Fields,
) -> Result<Option<WrittenQuery>> {
    let mut first_error = None;
    for written in queries.sampled_queries(survey) {
        let written = written?;
        match options.require_meaning(fields, &written) {
            Ok(()) => return options.require_within_limits(fields, &written.query).map(|()| Some(written)),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    first_error.map_or(Ok(None), Err)
}

/// The uniformity that `--only` asks of `all`, if the sweep is such a search.
fn searched_uniformity(queries: &QuerySet, options: &Options) -> Option<u8> {
    match (queries.subject(), options.settings.only) {
        (Subject::All, Some(Filter::Uniformity(uniformity))) => Some(uniformity),
        _ => None,
    }
}
