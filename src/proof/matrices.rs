//! Checks the add-with-carry equations for an inverse and carries that are held as runs, in time independent of n.
//!
//! While every summand of the equation stays inside one run, the equation is periodic, so one common period settles the
//! stretch. Rows of equations repeat in the same way, and are skipped likewise.

use std::ops::Range;

use super::short;
use super::summand::{Counts, PerSummand, Summand, for_each_distinct_row};
use super::violation::{Violation, require};
use crate::number::{Term, carry_range};
use crate::pattern::{Cursor, Matrix, Shape, WINDOW, for_each_distinct_stretch};

/// Checks that the matrices fit the shape, that the digits and the carries are in range, and that all n equations hold.
#[inline]
pub(super) fn check(terms: &[Term], shape: Shape, inverse: &Matrix, carry: &Matrix) -> Result<Counts, Violation> {
    require(inverse.fits(shape) && carry.fits(shape), Violation::Size)?;
    match short::accept(terms, shape, inverse, carry) {
        Some(counts) => Ok(counts),
        None => walk_runs(terms, shape, inverse, carry),
    }
}

/// The general checker, which takes rows of any length and names the place of a fault. The caller must have checked
/// that the matrices fit the shape.
pub(super) fn walk_runs(terms: &[Term], shape: Shape, inverse: &Matrix, carry: &Matrix) -> Result<Counts, Violation> {
    if let Some((row, column)) = inverse.find_outside(&(0..2)) {
        return Err(Violation::Digit(row, column));
    }
    if let Some((row, column)) = carry.find_outside(&carry_range(terms)) {
        return Err(Violation::CarryRange(row, column));
    }
    let of_terms = terms.iter().map(|&term| Summand::of_term(term, shape, inverse));
    let summands: PerSummand<Summand> = of_terms.chain(Summand::of_carry(shape, carry)).collect();
    require(Summand::columns_form_one_cycle(&summands, shape), Violation::Exponent)?;

    let mut evaluated = 0;
    for_each_distinct_row(shape, summands.iter(), |row| {
        evaluated += walk_row(&summands, shape, row)?;
        Ok(())
    })?;
    let weight = inverse.sum_over_rows(|row| inverse.stored()[row].sum_by(&i64::from)) as u64;
    Ok(Counts { evaluated, weight })
}

/// Checks one row of equations. Returns the number that were evaluated.
fn walk_row<'a>(summands: &[Summand<'a>], shape: Shape, row: u64) -> Result<u64, Violation> {
    let cursor = |summand: &Summand<'a>| {
        let (index, column) = summand.source(shape, row);
        Cursor::new(&summand.matrix.rows()[index], column)
    };
    let mut cursors: PerSummand<Cursor> = summands.iter().map(cursor).collect();
    let mut evaluated = 0;
    let mut visit = |columns: Range<u64>, cursors: &[Cursor]| {
        evaluated += columns.end - columns.start;
        check_stretch(summands, cursors, row, columns)
    };
    // Equation 0 alone has the constant term 1, so it is a stretch of its own and stands in for no later equation.
    let unlike_the_rest = u64::from(row == 0);
    for_each_distinct_stretch(&mut cursors, 0..unlike_the_rest, &mut visit)?;
    for_each_distinct_stretch(&mut cursors, unlike_the_rest..shape.m, &mut visit)?;
    Ok(evaluated)
}

/// Evaluates every equation of a stretch in which each cursor stays inside one block.
#[inline]
fn check_stretch(summands: &[Summand], cursors: &[Cursor], row: u64, columns: Range<u64>) -> Result<(), Violation> {
    let len = columns.end - columns.start;
    for offset in (0..len).step_by(WINDOW) {
        // For a window of equations: the left side minus the right side, which must be 0.
        let mut excess = [0_i16; WINDOW];
        excess[0] = -i16::from(row == 0 && columns.start + offset == 0);
        for (summand, cursor) in summands.iter().zip(cursors) {
            for (sum, &digit) in excess.iter_mut().zip(cursor.window(offset)) {
                *sum += summand.coefficient * i16::from(digit);
            }
        }
        // With 16 bits for each equation, the trailing zeros locate the first one that fails.
        let lanes = excess.iter().rev().fold(0, |lanes, &sum| (lanes << 16) + u128::from(sum as u16));
        let first_wrong = offset + u64::from(lanes.trailing_zeros() / 16);
        if first_wrong < len.min(offset + WINDOW as u64) {
            return Err(Violation::Equation(row, columns.start + first_wrong));
        }
    }
    Ok(())
}
