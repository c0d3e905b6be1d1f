//! Runs the division down all columns at once, and writes its digits and the paper's carries as r-matrices.

use super::columns::State;
use super::division::{Division, Side, Step};
use super::iterates::Iterates;
use super::product::Product;
use super::row::{Row, shortest_period};
use super::spelling::Spelling;
use crate::number::{mul_mod, sub_mod};
use crate::pattern::{Digit, Matrix, Runs, Shape};

/// The matrices of the inverse and of the carries that go with this `spelling`. `None` if a carry does not fit a
/// [`Digit`]. The index of a distinct row always does: the rows come to repeat within a few dozen, with the period of 2
/// modulo a divisor of N.
pub(super) fn of_division(
    division: &Division,
    product: &Product,
    spelling: &Spelling,
    shape: Shape,
    entering: &Row<State>,
) -> Option<(Matrix, Matrix)> {
    let Shape { d, m, e } = shape;
    let first_steps = |side, columns| {
        entering.slice(columns).map(&|state: State| division.first_step(side, state.phase, state.carry))
    };
    let mut top = first_steps(Side::Left, 0..m - e % m);
    top.append(&first_steps(Side::Right, m - e % m..m));
    let steps = Iterates::new(top, &|step: Step| division.step(step.carry), d);

    // The quotient is the inverse times 2^shift, so each digit is taken from that many places higher up.
    let shift = u64::from(division.shift);
    let steps_of_row = |row: u64| steps.get((row + shift) % d).rotated(mul_mod((row + shift) / d, e, m));
    let digits = |row| steps_of_row(row).map(&|step| step.digit);

    // Combining the division's equations by F's coefficients gives the paper's equations times the odd divisor, apart
    // from the corrections.
    let carry = |window: &[Step]| {
        let times_f: i64 = product.coefficients.iter().zip(window.iter().rev()).map(|(f, step)| f * step.carry).sum();
        -times_f / division.odd_divisor - spelling.carried_already(window.iter().rev().map(|step| step.digit))
    };
    let corrections = corrections(product, shift, shape.n());
    let carries = |row| {
        let mut carries = steps_of_row(row).map_windows(product.degree(), &carry);
        for &(position, amount) in corrections.iter().filter(|(position, _)| position % d == row) {
            carries.add_to_entry(mul_mod(position / d, e, m), amount);
        }
        carries
    };

    // The last rows wrap around to the next column, or have a correction.
    let regular = steps.lead().min(d)..d.saturating_sub(shift + 1).max(steps.lead()).min(d);
    let layout = Layout { d, regular, period: steps.period() };
    layout.matrix(digits).zip(layout.matrix(carries))
}

/// What to add to some carries, as pairs of a position and an amount.
///
/// The paper's equations have a lone 1 at position 0. Those of the division have 2^shift at the position -shift. It
/// is carried up from there, and each carry is half of what came in: 2^(shift-1), …, 2, 1. If x - 1 divides F, they also
/// have a further 2^shift there and -2 · 2^shift one place below, which a carry of -2^shift between them cancels.
fn corrections(product: &Product, shift: u64, n: u64) -> Vec<(u64, i64)> {
    let from_top = |places: u64| sub_mod(0, (places + 1) % n, n);
    let carried_up = (0..shift).map(|places| (from_top(places), 1 << places));
    carried_up.chain(product.has_root_one().then(|| (from_top(shift), -1 << shift))).collect()
}

/// Which of the d rows repeat.
struct Layout {
    d: u64,
    /// The rows that have the `period`. There are few others.
    regular: std::ops::Range<u64>,
    period: u64,
}

impl Layout {
    /// The matrix with these rows, in the paper's order of columns.
    fn matrix(&self, entries_of_row: impl Fn(u64) -> Row<i64>) -> Option<Matrix> {
        let mut distinct: Vec<Runs> = Vec::new();
        let mut index_of = |row| {
            let runs = entries_of_row(row).to_runs()?;
            let index = distinct.iter().position(|known| *known == runs).unwrap_or(distinct.len());
            distinct.extend((index == distinct.len()).then_some(runs));
            Digit::try_from(index).ok()
        };
        let mut row_order = Runs::default();
        while row_order.len() < self.d {
            let row = row_order.len();
            let len = if self.regular.contains(&row) { self.regular.end - row } else { 1 };
            let block = (row..row + len.min(self.period)).map(&mut index_of).collect::<Option<Vec<_>>>()?;
            row_order.push_cycle(shortest_period(&block, self.period), len);
        }
        let mut matrix = Matrix::new(distinct, row_order);
        matrix.mirror(0);
        Some(matrix)
    }
}
