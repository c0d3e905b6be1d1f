//! A picture of the two r-matrices.

use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::io::Write;

use anyhow::{Context, Result};

use super::report::title;
use crate::pattern::Shape;
use crate::query::{AnyInverse, AnyQuery};

/// A wider matrix is wrapped. A multiple of 6 keeps the paper's blocks in line from band to band.
const BAND_COLUMNS: u64 = 48;

const CELL: u64 = 20;
const MARGIN: u64 = 20;
/// The room left of a matrix for its row numbers, and above each band for its column numbers.
const GUTTER: u64 = 28;
/// Enough for the legend.
const LEAST_WIDTH: u64 = 480;
/// At most this much for each character of the heading.
const HEADING_ADVANCE: u64 = 11;
const LEAST_PANEL_WIDTH: u64 = 130;

/// The fill and the ink for an entry. The digit is written too, so nothing depends on colour.
fn colours(entry: i32) -> (&'static str, &'static str) {
    match entry {
        ..0 => ("#d55e00", "#fff"),
        0 => ("#e9edf1", "#556"),
        1 => ("#0072b2", "#fff"),
        2.. => ("#0b2545", "#fff"),
    }
}

pub fn write(out: &mut impl Write, query: &dyn AnyQuery, solution: &dyn AnyInverse) -> Result<()> {
    let (inverse, shape @ Shape { d, m, e }) = solution.binary().zip(query.shape()).context("a picture needs an r")?;
    let [digits, carries] =
        [inverse.matrix(), inverse.carry_matrix()].map(|entries| entries.into_iter().flatten().collect::<Vec<_>>());

    let panel_width = (GUTTER + CELL * m.min(BAND_COLUMNS)).max(LEAST_PANEL_WIDTH);
    let panel_height = 8 + m.div_ceil(BAND_COLUMNS) * (GUTTER + CELL * d);
    let top = 4 * MARGIN + 6;
    let is_side_by_side = m <= 16;
    let second =
        if is_side_by_side { (2 * MARGIN + panel_width, top) } else { (MARGIN, top + panel_height + MARGIN + 10) };
    let legend_top = second.1 + panel_height + MARGIN;
    let heading = title(query).to_string();
    let width = (second.0 + panel_width + MARGIN).max(LEAST_WIDTH).max(HEADING_ADVANCE * heading.len() as u64);
    let height = legend_top + CELL + MARGIN;

    let mut picture = Picture::default();
    let case = inverse.case().map(|case| format!("case {}, ", case.label)).unwrap_or_default();
    picture.text((MARGIN, 30), r#"font-size="16" font-weight="bold""#, &heading);
    picture.text((MARGIN, 50), "", &format!("{case}d = {d}, m = {m}, e = {e}, weight {}", inverse.weight()));
    picture.matrix((MARGIN, top), "Inverse a", shape, &digits);
    picture.matrix(second, "Carry c", shape, &carries);
    picture.text((MARGIN, legend_top + 14), "", "Legend:");
    let mut x = MARGIN + 60;
    for &entry in digits.iter().chain(&carries).collect::<BTreeSet<_>>() {
        picture.cell((x, legend_top), entry);
        x += CELL + 6;
    }
    picture.text((x + 10, legend_top + 14), "", "row i, column j is digit (i - jr) mod n");

    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">"#
    )?;
    writeln!(out, "<title>{heading}: the r-matrices of the inverse and the carry</title>")?;
    Ok(writeln!(out, "<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}</svg>", picture.0)?)
}

#[derive(Default)]
struct Picture(String);

impl Picture {
    fn text(&mut self, (x, y): (u64, u64), attributes: &str, text: &str) {
        let _ = writeln!(self.0, r#"<text x="{x}" y="{y}" {attributes}>{text}</text>"#);
    }

    fn cell(&mut self, (x, y): (u64, u64), entry: i32) {
        let ((fill, ink), side) = (colours(entry), CELL - 1);
        let _ = write!(self.0, r#"<rect x="{x}" y="{y}" width="{side}" height="{side}" fill="{fill}"/>"#);
        self.text((x + side / 2, y + 14), &format!(r#"text-anchor="middle" fill="{ink}""#), &entry.to_string());
    }

    fn matrix(&mut self, (left, top): (u64, u64), name: &str, Shape { d, m, .. }: Shape, entries: &[i32]) {
        let label = |anchor| format!(r##"text-anchor="{anchor}" font-size="9" fill="#556""##);
        self.text((left, top), r#"font-weight="bold""#, name);
        for (index, &entry) in (0..).zip(entries) {
            let (row, column) = (index / m, index % m);
            let x = left + GUTTER + CELL * (column % BAND_COLUMNS);
            let y = top + GUTTER + column / BAND_COLUMNS * (GUTTER + CELL * d) + CELL * row;
            if row == 0 && (m <= BAND_COLUMNS || column % 6 == 0) {
                self.text((x + CELL / 2, y - 5), &label("middle"), &column.to_string());
            }
            if column % BAND_COLUMNS == 0 {
                self.text((x - 6, y + 13), &label("end"), &row.to_string());
            }
            self.cell((x, y), entry);
        }
    }
}
