//! Finds the carry with which the division enters each of the m columns, without visiting them.
//!
//! The division goes through the columns by the rotation j → j + e (mod m). Watch it only while it is in the first few
//! columns, and it is again a rotation, of fewer columns and with longer moves between them. This is Euclid's algorithm,
//! and ends with a single move that goes all the way round from column 0. On the way back, each stage fills in the
//! columns that it left out.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use num_integer::gcd;

use super::division::{Division, Side};
use super::iterates::{Direction, Iterates};
use super::product::Product;
use super::row::Row;
use crate::pattern::Shape;

/// All that the division needs to know as it enters a column j.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State {
    /// j mod N.
    pub(super) phase: u64,
    pub(super) carry: i64,
}

/// What a stretch of the division does to the state.
#[derive(Clone)]
struct Move<'a>(Rc<dyn Fn(State) -> State + 'a>);

impl<'a> Move<'a> {
    fn new(apply: impl Fn(State) -> State + 'a) -> Self {
        Self(Rc::new(apply))
    }

    fn apply(&self, state: State) -> State {
        self.0(state)
    }

    /// This move and then the `next`. Few states occur, so remembering each result makes a move of any length quick.
    fn then(&self, next: &Self) -> Self {
        let (first, next) = (self.clone(), next.clone());
        let known = RefCell::new(BTreeMap::new());
        Self::new(move |state| *known.borrow_mut().entry(state).or_insert_with(|| next.apply(first.apply(state))))
    }

    /// This move `count` times, by doubling.
    fn times(&self, count: u64) -> Self {
        match count {
            0 => Self::new(|state| state),
            1 => self.clone(),
            _ if count.is_multiple_of(2) => self.then(self).times(count / 2),
            _ => self.then(self).times(count / 2).then(self),
        }
    }
}

/// A rotation of `left + right` columns. From one of the `left` columns, `forward` goes `right` columns on. From one of
/// the others, `back` goes `left` columns back.
struct Rotation<'a> {
    left: u64,
    right: u64,
    forward: Move<'a>,
    back: Move<'a>,
}

impl<'a> Rotation<'a> {
    /// The rotation of all m columns, in which a move is the d digits of one column.
    fn of_all_columns(division: &'a Division, order: u64, Shape { d, m, e }: Shape) -> Self {
        let right = e % m;
        let left = m - right;
        let later_digit = Move::new(|state| State { carry: division.step(state.carry).carry, ..state });
        let later_digits = later_digit.times(d - 1);
        let column = |side, turn: u64| {
            let first_digit = Move::new(move |State { phase, carry }| State {
                phase: (phase + turn) % order,
                carry: division.first_step(side, phase, carry).carry,
            });
            if d == 1 { first_digit } else { first_digit.then(&later_digits) }
        };
        // A move from one side is as long as the other side is wide.
        Self { left, right, forward: column(Side::Left, right), back: column(Side::Right, order - left % order) }
    }

    /// The state that enters each column. `start` is congruent, modulo the divisor, to the one that enters column 0.
    fn states(&self, order: u64, start: State) -> Row<State> {
        let Self { left, right, forward, back } = self;
        let (left, right) = (*left, *right);
        if right == 0 {
            return Row::of_one(order, fixed_point(forward, start));
        }
        if right >= left {
            // A move forward lands on the last columns, and comes back through `laps` chunks of `left` columns.
            let laps = right / left;
            let shorter =
                Self { left, right: right % left, forward: forward.then(&back.times(laps)), back: back.clone() };
            let mut states = shorter.states(order, start);
            let last_chunk = states.slice(0..left).map(&|state| forward.apply(state));
            Iterates::new(last_chunk, &|state| back.apply(state), laps).append_to(&mut states, Direction::Leftward);
            states
        } else {
            // The walk goes forward through `laps` chunks of `right` columns before it can come back.
            let laps = (left - 1) / right;
            let kept = left - laps * right;
            let shorter = Self { left: kept, right, forward: forward.clone(), back: forward.times(laps).then(back) };
            let mut states = shorter.states(order, start);
            let first_chunk = states.slice(kept..kept + right).map(&|state| forward.apply(state));
            Iterates::new(first_chunk, &|state| forward.apply(state), laps)
                .append_to(&mut states, Direction::Rightward);
            states
        }
    }
}

/// The state that a whole lap brings back, as an end-around carry must be.
///
/// A lap is a whole number of the periods that [`leads_to_the_inverse`] has tried, so it keeps the carry's residue. It is
/// monotone on the carries of one residue, and shrinks a large one by 2^n. So a few laps come to rest. If they did not,
/// the gate would refuse the result.
fn fixed_point(lap: &Move, start: State) -> State {
    (0..i64::BITS).fold(start, |state, _| lap.apply(state))
}

/// The state that enters each column. `None` if there is no inverse.
pub(super) fn entering_states(division: &Division, product: &Product, shape: Shape) -> Option<Row<State>> {
    let rotation = Rotation::of_all_columns(division, product.order(), shape);
    let mut starts = (0..division.odd_divisor).map(|carry| State { phase: 0, carry });
    let start = starts.find(|&start| leads_to_the_inverse(start, &rotation, product, division.odd_divisor))?;
    Some(rotation.states(product.order(), start))
}

/// Whether the carry of `start` is the right one, modulo the odd divisor. That divides N, so each can be tried.
///
/// The carries of the inverse are those of the division, times F and over the divisor. So modulo the divisor the
/// division's carries follow F's recurrence all round the row, and have the period gcd(N, m).
fn leads_to_the_inverse(start: State, rotation: &Rotation, product: &Product, divisor: i64) -> bool {
    let Rotation { left, right, forward, back } = rotation;
    let period = gcd(product.order(), left + right);
    let mut carries = vec![0; period as usize];
    let (mut column, mut state) = (0, start);
    for _ in 0..period {
        carries[(column % period) as usize] = state.carry;
        (column, state) =
            if column < *left { (column + right, forward.apply(state)) } else { (column - left, back.apply(state)) };
    }
    // The columns 0, -1, -2, … in turn.
    let backwards = carries[..1].iter().chain(carries.iter().rev().cycle());
    let times_f: i64 = product.coefficients.iter().zip(backwards).map(|(f, carry)| f * carry).sum();
    (state.carry - start.carry) % divisor == 0 && times_f % divisor == 0
}
