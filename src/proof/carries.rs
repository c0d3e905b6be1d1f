//! Recovers any window of the carry sequence from the digits of the inverse.
//!
//! The first 32 equations of a window decide the carry that enters it, and each equation then gives the next carry by a
//! division by 2. No division may leave a remainder, and the last carry must be the one that enters the next window. So
//! wrong digits do not go unnoticed.

use std::ops::Range;

use num_bigint::BigUint;

use super::convolution::right_sides;
use super::dense::whole_cycle;
use super::violation::{Violation, require};
use crate::number::{Exponent, entering_carry, sub_mod};
use crate::pattern::{Bits, add_scaled_bits, split_cyclic_range};
use crate::system::{Limit, require_memory, zeroed};

/// The number of equations that [`entering_carry`] reads to find one carry.
const LOOK_AHEAD: u64 = 32;

/// The peak memory, in bytes for each signed term, that it takes to list the terms of an exponent that is held as its
/// digits.
const PEAK_PER_TERM: u64 = 64;

/// Whether adding up every term for this window alone is less work than finding all n carries at once, which costs as
/// much as about 256 additions for each.
pub(crate) fn is_narrow(exponent: &Exponent, window: &Range<u64>) -> bool {
    (window.end - window.start + LOOK_AHEAD) * exponent.term_count() as u64 <= 256 * exponent.n
}

/// A source of the carries of a binary inverse. The vector in either variant starts empty.
pub(crate) enum Carries<'a> {
    /// Finds each window on its own. It holds the digits of the inverse, and the carries of the window that was read
    /// last.
    Windowed(Bits, Vec<i32>),
    /// Finds all n carries at the first read, since the exponent may have too many terms to add up for each window. It
    /// holds the inverse, and those carries.
    Whole(&'a BigUint, Vec<i32>),
}

impl Carries<'_> {
    /// The carries at `positions`, lowest first. The outer error means that memory is short, and the inner one that the
    /// digits fail an equation.
    pub(crate) fn read(
        &mut self,
        exponent: &Exponent,
        positions: Range<u64>,
    ) -> Result<Result<&[i32], Violation>, Limit> {
        require_memory(PEAK_PER_TERM * exponent.unlisted_terms())?;
        match self {
            Self::Windowed(digits, window) => {
                *window = window_sides(exponent, digits, positions.clone())?;
                Ok(into_carries(exponent, window, positions).map(|()| &window[..]))
            }
            Self::Whole(inverse, all) => {
                if all.is_empty() {
                    match whole_cycle(right_sides(exponent, inverse)?, exponent.carry_range()) {
                        Ok(carries) => *all = carries,
                        Err(violation) => return Ok(Err(violation)),
                    }
                }
                Ok(Ok(&all[positions.start as usize..positions.end as usize]))
            }
        }
    }
}

/// The right-hand sides Σ t_j a_(i-j), less `[i = 0]`, of the equations at `positions`. They go on as far as it takes
/// to find the carry that leaves the window.
fn window_sides(exponent: &Exponent, digits: &mut Bits, positions: Range<u64>) -> Result<Vec<i32>, Limit> {
    let n = exponent.n;
    let start = positions.start % n;
    let span = (positions.end - positions.start + LOOK_AHEAD).min(n);
    let mut sides: Vec<i32> = zeroed(span)?;
    for term in exponent.terms() {
        for (offset, part) in split_cyclic_range(sub_mod(start, term.shift % n, n), span, n) {
            let sides = &mut sides[offset as usize..][..(part.end - part.start) as usize];
            add_scaled_bits(sides, digits.read(part)?, term.sign.into());
        }
    }
    let place_of_one = sub_mod(0, start, n);
    if place_of_one < span {
        sides[place_of_one as usize] -= 1;
    }
    Ok(sides)
}

/// Overwrites each right-hand side from [`window_sides`] with the carry that it determines, and drops those past the
/// window. It fails unless every carry is whole and in range, and the last one agrees with the equations after it.
fn into_carries(exponent: &Exponent, sides: &mut Vec<i32>, positions: Range<u64>) -> Result<(), Violation> {
    let allowed = exponent.carry_range();
    let len = (positions.end - positions.start) as usize;
    let [mut carry, leaving] = [0, len].map(|start| entering_carry(|i| sides[(start + i as usize) % sides.len()]));
    let mut is_sound = true;
    sides.truncate(len);
    for side in sides {
        let doubled = carry.wrapping_add(*side);
        carry = doubled >> 1;
        is_sound &= doubled & 1 == 0 && allowed.contains(&carry.into());
        *side = carry;
    }
    require(is_sound && carry == leaving, Violation::Sum)
}
