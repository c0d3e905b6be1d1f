//! One query: a report, a derivation, a picture, or one row.

use anyhow::{Context, Result, ensure};

use super::options::Options;
use crate::cli::answer::{Answer, MAX_THOROUGH_N, collapse_warning, judge};
use crate::cli::read::{QuerySet, read_claim};
use crate::cli::terminal::{Output, say};
use crate::cli::write::table::format::LONE_TEXT;
use crate::cli::write::{Layout, Table, explain, report};

pub fn run(request: &QuerySet, options: &Options, out: &mut Output) -> Result<()> {
    let point = request.points().next().context("there is no query")??;
    let posed = request.template.query_at(&point, None)?;
    let query = &*posed.query;
    let is_prose = options.explain || (options.print.is_empty() && options.format.is_text());
    let fields = if is_prose { Vec::new() } else { options.fields(Some(&posed), &request.own_letters()) };
    options.admit(&fields, &posed)?;
    let is_raw = fields.iter().any(|field| field.name == "raw");
    ensure!(!is_raw || !out.get_ref().is_terminal, "raw is not text; redirect it to a file or a pipe");
    let answer = Answer::new(&posed, &options.settings).with_cross_check(is_prose && query.n() <= MAX_THOROUGH_N);
    answer.admit(&fields)?;
    if posed.has_collapsed() {
        say(&collapse_warning(&posed));
    }
    if let Some(text) = &options.expect {
        let scope = request.template.scope(&point);
        judge(&read_claim(text, query, &request.template.modulus(scope)?, scope)?, &answer)?;
    }
    if fields.iter().any(|field| field.needs_inverse()) {
        answer.solution()?;
    }

    if options.explain {
        explain::write(out, &answer, &options.format)
    } else if is_prose {
        report::write(out, &answer, options.expect.is_some())
    } else {
        let layout =
            Layout::new(if fields.len() == 1 && options.format.is_text() { LONE_TEXT } else { options.format }, fields);
        let mut table = Table::new(&layout, out);
        table.push(layout.values(&answer, &mut Err)?)?;
        table.finish()
    }
}
