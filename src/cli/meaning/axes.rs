//! The letters that a sweep runs through, and the order in which it does so.
//!
//! A sweep is a nest of loops, with one loop, or *axis*, for each letter that has numbers of its own. The range of an
//! inner axis may use the letters of outer ones, as in `n=5..9 r=1..n-1`. A *point* gives each axis one value.

use smallvec::SmallVec;

use super::known_primes;
use super::passed_over::Visit;
use super::range::{Members, Selection, members};
use super::scope::{Definition, MAX_COUNT, Meaning, Scope};
use crate::cli::terminal::Result;

/// The letter and the value of each axis, the outermost first. While a point is being built, it has only the outer
/// axes.
pub type Point = SmallVec<[(char, i64); 2]>;

/// A letter with numbers of its own: one number, a range or a list.
pub struct Axis {
    pub letter: char,
    pub selection: Selection,
}

impl Axis {
    /// Whether a member of one of the ranges is a value of the letter. A range of characteristics holds only its primes.
    #[inline]
    pub fn takes(&self, member: i64) -> bool {
        let is_odd_prime = |member: u64| matches!(known_primes::test(member.into()), Ok(Some(_)));
        self.letter != 'p' || member == 2 || member > MAX_COUNT || member.try_into().is_ok_and(is_odd_prime)
    }
}

/// Sorts the axes from the outermost in: n, and then the other letters as they were given. But if one letter is written
/// in terms of another, the other comes first.
pub fn in_sweep_order(mut axes: Vec<Axis>, definitions: &[Definition]) -> Vec<Axis> {
    let mut walk = DependencyWalk { axes: &axes, definitions, visited: Vec::new(), finished: Vec::new() };
    walk.visit('n');
    for axis in &axes {
        walk.visit(axis.letter);
    }
    let finished = walk.finished;
    axes.sort_by_key(|axis| rank(finished.iter().position(|&letter| letter == axis.letter)));
    axes
}

/// How many of the axes, which are in sweep order, must have their values before this letter has its own.
pub fn axes_needed(letter: char, axes: &[Axis], definitions: &[Definition]) -> usize {
    let mut walk = DependencyWalk { axes, definitions, visited: Vec::new(), finished: Vec::new() };
    walk.visit(letter);
    axes.iter().rposition(|axis| walk.visited.contains(&axis.letter)).map_or(0, |last| last + 1)
}

/// A depth-first walk from each letter to the letters that its value uses.
struct DependencyWalk<'a> {
    axes: &'a [Axis],
    definitions: &'a [Definition],
    /// The letters that the walk has entered. This ends a circular definition, which evaluation refuses later.
    visited: Vec<char>,
    /// The letters that the walk has left. Each comes after those that it uses.
    finished: Vec<char>,
}

impl DependencyWalk<'_> {
    fn visit(&mut self, letter: char) {
        if self.visited.contains(&letter) {
            return;
        }
        self.visited.push(letter);
        let scope = Scope { definitions: self.definitions, values: &[] };
        let mut used: Vec<char> = match (self.axes.iter().find(|axis| axis.letter == letter), scope.meaning(letter)) {
            (Some(axis), _) => axis.selection.letters().collect(),
            (None, Some(Meaning::Defined(value))) => value.letters().collect(),
            (None, _) => Vec::new(),
        };
        used.sort_by_key(|&other| rank(self.axes.iter().position(|axis| axis.letter == other)));
        for other in used {
            self.visit(other);
        }
        self.finished.push(letter);
    }
}

/// Every point, in the order of an odometer whose last wheel is the innermost axis.
///
/// Given values for the outer axes, `next_axis_values` works out those of the next axis in.
pub fn points<'a>(
    axes: &'a [Axis],
    next_axis_values: impl Fn(&Point) -> Result<Members<i64>> + 'a,
) -> impl Iterator<Item = Result<Visit<Point>>> + 'a {
    let mut point = Point::new();
    // For each axis that has been entered, the values that are still to come.
    let mut wheels = Vec::new();
    // The errors still to be given out for the items of the latest list that have no value.
    let mut passed_over = Vec::new().into_iter();
    // Whether the last wheel has just turned, so that `point` has not been visited yet.
    let mut is_new = true;
    std::iter::from_fn(move || {
        loop {
            if let Some(rows) = passed_over.next() {
                return Some(Ok(Visit::PassedOver(rows)));
            }
            if is_new {
                // Give out the point if it is complete, and otherwise enter the next axis.
                is_new = false;
                if point.len() == axes.len() {
                    return Some(Ok(Visit::Row(Point::from_slice(&point))));
                }
                match next_axis_values(&point) {
                    Ok(values) => {
                        passed_over = values.passed_over.into_iter();
                        wheels.push(members(values.progressions));
                    }
                    Err(error) => return Some(Err(error)),
                }
            } else {
                // Turn the last wheel, or drop it if it has run out. The sweep ends when no wheel is left.
                let level = wheels.len().checked_sub(1)?;
                point.truncate(level);
                if let Some(value) = wheels[level].find(|&member| axes[level].takes(member)) {
                    point.push((axes[level].letter, value));
                    is_new = true;
                } else {
                    wheels.pop();
                }
            }
        }
    })
}

/// A position as a key for sorting, with none first.
fn rank(position: Option<usize>) -> i128 {
    position.map_or(-1, |position| position as i128)
}
