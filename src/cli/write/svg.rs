//! Draws the r-matrices of an inverse and of its carries as an SVG picture, for `--print svg`.
//!
//! Each entry is a coloured square. A wide matrix is cut into bands of columns, which stand one below the other.
//! All lengths are in pixels.

use std::fmt::Write as _;
use std::io::Write;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::report::title;
use crate::cli::terminal::{Result, refuse};
use crate::pattern::Shape;
use crate::query::{AnyInverse, AnyQuery};

/// The columns in one band. A multiple of 6 keeps the paper's blocks of digits in line from band to band.
const BAND_COLUMNS: u64 = 48;

/// With up to this many columns the two matrices stand side by side, and otherwise one above the other.
const MAX_SIDE_BY_SIDE_COLUMNS: u64 = 16;

/// The most sample squares that the legend has room for.
const MAX_LEGEND_VALUES: usize = 6;

/// The distance from one entry's square to the next.
const CELL: u64 = 20;
const MARGIN: u64 = 20;
/// The room left of a matrix for its row numbers, and above each band for its column numbers.
const GUTTER: u64 = 28;
/// The least width of the picture, which leaves room for the legend.
const LEAST_WIDTH: u64 = 480;
/// The width allowed for each character of the heading.
const HEADING_CHARACTER_WIDTH: u64 = 11;
/// The least width of a panel, which is one matrix with its name and its row and column numbers.
const LEAST_PANEL_WIDTH: u64 = 130;

/// The x and y of a point, from the top left corner of the picture.
type Position = (u64, u64);

/// The colours of an entry's square and of its digit. The digit is written too, so nothing depends on colour.
fn colours(entry: &BigInt) -> (&'static str, &'static str) {
    match entry.to_i8().unwrap_or(if entry.is_negative() { i8::MIN } else { i8::MAX }) {
        ..0 => ("#d55e00", "#fff"),
        0 => ("#e9edf1", "#556"),
        1 => ("#0072b2", "#fff"),
        2.. => ("#0b2545", "#fff"),
    }
}

/// Where the parts of the picture go, and how large the whole is.
struct Placement {
    inverse_panel: Position,
    carry_panel: Position,
    legend_top: u64,
    width: u64,
    height: u64,
}

impl Placement {
    fn new(Shape { d, m, .. }: Shape, heading: &str) -> Self {
        let panel_width = (GUTTER + CELL * m.min(BAND_COLUMNS)).max(LEAST_PANEL_WIDTH);
        let panel_height = 8 + m.div_ceil(BAND_COLUMNS) * (GUTTER + CELL * d);
        let top = 4 * MARGIN + 6;
        let (carry_left, carry_top) = if m <= MAX_SIDE_BY_SIDE_COLUMNS {
            (2 * MARGIN + panel_width, top)
        } else {
            (MARGIN, top + panel_height + MARGIN + 10)
        };
        let legend_top = carry_top + panel_height + MARGIN;
        let heading_width = HEADING_CHARACTER_WIDTH * heading.len() as u64;
        Self {
            inverse_panel: (MARGIN, top),
            carry_panel: (carry_left, carry_top),
            legend_top,
            width: (carry_left + panel_width + MARGIN).max(LEAST_WIDTH).max(heading_width),
            height: legend_top + CELL + MARGIN,
        }
    }
}

/// Writes the picture as a whole SVG document. A query with no r has no matrices, and is refused.
pub fn write(
    out: &mut dyn Write,
    query: &AnyQuery,
    inverse: &AnyInverse,
    [digits, carries]: &[Vec<BigInt>; 2],
) -> Result<()> {
    let Some(shape @ Shape { d, m, e }) = query.matrix_shape() else { refuse!("a picture needs an r") };
    let heading = title(query).to_string();
    let Placement { inverse_panel, carry_panel, legend_top, width, height } = Placement::new(shape, &heading);

    let mut picture = Picture::default();
    let case = inverse.case().map(|case| format!("case {}, ", case.label)).unwrap_or_default();
    // The heading has only a family's r.
    let r = query.in_r().map(|in_r| format!("r = {}, ", in_r.r)).unwrap_or_default();
    picture.text((MARGIN, 30), r#"font-size="16" font-weight="bold""#, &heading);
    picture.text((MARGIN, 50), "", &format!("{case}{r}d = {d}, m = {m}, e = {e}, weight {}", inverse.weight()));
    picture.matrix(inverse_panel, "Inverse a", shape, digits);
    picture.matrix(carry_panel, "Carry c", shape, carries);
    picture.legend(legend_top, digits.iter().chain(carries));

    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">"#
    )?;
    writeln!(out, "<title>{heading}: the r-matrices of the inverse and the carry</title>")?;
    Ok(writeln!(out, "<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}</svg>", picture.0)?)
}

/// The SVG elements drawn so far. Writing to a `String` cannot fail, so the results of `write!` are ignored.
#[derive(Default)]
struct Picture(String);

impl Picture {
    fn text(&mut self, (x, y): Position, attributes: &str, text: &str) {
        let _ = writeln!(self.0, r#"<text x="{x}" y="{y}" {attributes}>{text}</text>"#);
    }

    /// Draws one entry, as a coloured square with its digit.
    fn cell(&mut self, (x, y): Position, entry: &BigInt) {
        let (fill, ink) = colours(entry);
        let side = CELL - 1;
        let _ = write!(self.0, r#"<rect x="{x}" y="{y}" width="{side}" height="{side}" fill="{fill}"/>"#);
        let text = entry.to_string();
        let squeezed = if text.len() > 2 { r#" textLength="17" lengthAdjust="spacingAndGlyphs""# } else { "" };
        self.text((x + side / 2, y + 14), &format!(r#"text-anchor="middle" fill="{ink}"{squeezed}"#), &text);
    }

    /// Draws a sample square for each value that occurs in the matrices, or for each colour if the values are many.
    fn legend<'a>(&mut self, top: u64, entries: impl Iterator<Item = &'a BigInt>) {
        self.text((MARGIN, top + 14), "", "Legend:");
        let mut x = MARGIN + 60;
        let mut values: Vec<&BigInt> = entries.collect();
        values.sort_unstable();
        values.dedup();
        if values.len() > MAX_LEGEND_VALUES {
            values.dedup_by_key(|value| colours(value));
        }
        for value in values {
            self.cell((x, top), value);
            x += CELL + 6;
        }
        self.text((x + 10, top + 14), "", "row i, column j is digit (i - jr) mod n");
    }

    /// Draws one panel, from a matrix whose `entries` come row by row. With several bands, only every sixth column is
    /// numbered.
    fn matrix(&mut self, (left, top): Position, name: &str, Shape { d, m, .. }: Shape, entries: &[BigInt]) {
        let label = |anchor| format!(r##"text-anchor="{anchor}" font-size="9" fill="#556""##);
        self.text((left, top), r#"font-weight="bold""#, name);
        for (index, entry) in (0..).zip(entries) {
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
