//! One query: a report, a derivation, a picture, or one row.

use anyhow::{Result, ensure};

use super::options::Options;
use crate::cli::answer::Answer;
use crate::cli::answer::field::Field;
use crate::cli::read::expect;
use crate::cli::read::subject::Subject;
use crate::cli::terminal::output::Output;
use crate::cli::write::table::{Format, Layout, Table};
use crate::cli::write::{explain, report, svg};

pub fn run(subject: &Subject, options: &Options, out: &mut Output) -> Result<()> {
    let is_prose = options.explain || (options.print.is_empty() && options.format == Format::Text);
    let fields = if is_prose { Vec::new() } else { options.fields(Some(subject)) };
    options.admit(&fields, subject)?;
    ensure!(fields != [Field::Raw] || !out.get_ref().is_terminal, "raw is not text; redirect it to a file or a pipe");
    if fields == [Field::Svg] {
        svg::admit(subject)?;
    }
    let claim = options.expect.as_deref().map(|text| expect::read_claim(text, subject)).transpose()?;

    let answer = Answer::new(subject, options).with_cross_check(is_prose && subject.n() <= report::MAX_THOROUGH_N);
    if let Some(claim) = &claim {
        expect::verify(claim, &answer)?;
    }
    if fields.iter().any(|field| field.needs_inverse()) {
        answer.solution()?;
    }

    if options.explain {
        explain::write(out, &answer, options.format)
    } else if is_prose {
        report::write(out, &answer, options)
    } else if fields == [Field::Svg] {
        svg::write(out, &answer)
    } else {
        let layout = Layout::new(options.format, fields).for_one_query();
        let mut table = Table::new(&layout, out);
        table.push(answer.values(&layout.fields)?)?;
        table.finish()
    }
}
