//! One query: a report, a derivation, a picture, or one row.

use anyhow::{Result, ensure};

use super::options::Options;
use crate::cli::answer::{Answer, MAX_THOROUGH_N, collapse_warning, judge};
use crate::cli::read::{QuerySet, read_claim};
use crate::cli::terminal::{Output, say};
use crate::cli::write::table::format::SINGLE_FIELD_TEXT;
use crate::cli::write::{Layout, Table, explain, report};

pub fn run(queries: &QuerySet, options: &Options, out: &mut Output) -> Result<()> {
    let point = queries.only_point()?;
    let written = queries.template.query_at(&point, None)?;
    let query = &written.query;
    // The report and the derivation are prose, and have no fields.
    let is_prose = options.explain || (options.print.is_empty() && options.format.is_text());
    let fields = if is_prose { Vec::new() } else { options.fields(Some(&written), &queries.own_letters(), false) };
    options.validate(&fields, &written)?;
    let is_raw = fields.iter().any(|field| field.name == "raw");
    ensure!(!is_raw || !out.get_ref().is_terminal, "raw is not text; redirect it to a file or a pipe");
    let answer = Answer::new(&written, &options.settings).with_cross_check(is_prose && query.n() <= MAX_THOROUGH_N);
    answer.require_field_limits(&fields)?;
    written.doubts().iter().for_each(|doubt| say(doubt));
    if written.has_collapsed() {
        say(&collapse_warning(&written));
    }
    if let Some(text) = &options.expect {
        judge(&read_claim(text, query, &queries.template, &point)?, &answer)?;
    }
    // A sweep leaves such fields blank where there is no inverse. One query says why, with status 1.
    if fields.iter().any(|field| field.needs_inverse()) {
        answer.inverse()?;
    }

    if options.explain {
        explain::write(out, &answer, &options.format)
    } else if is_prose {
        report::write(out, &answer, options.expect.is_some())
    } else {
        let layout = Layout::new(
            if fields.len() == 1 && options.format.is_text() { SINGLE_FIELD_TEXT } else { options.format },
            fields,
        );
        let mut table = Table::new(&layout, out);
        table.push(layout.values(&answer, &mut Err)?)?;
        table.finish()
    }
}
