//! The letters that a sweep runs through, and the order in which it does so.

use anyhow::Result;
use smallvec::SmallVec;

use super::range::{Members, Selection, members};
use super::scope::{Definition, Meaning, Scope};

/// The values of the first few axes, or of all, the outermost first.
pub type Point = SmallVec<[(char, i64); 2]>;

/// A letter with numbers of its own: one, a range or a list.
pub struct Axis {
    pub letter: char,
    pub selection: Selection,
}

/// Outermost first: n, then the other letters as they were given. A letter that another is written in comes before it.
pub fn in_sweep_order(mut axes: Vec<Axis>, definitions: &[Definition]) -> Vec<Axis> {
    let mut walk = Walk { axes: &axes, definitions, visited: Vec::new(), finished: Vec::new() };
    walk.visit('n');
    for axis in &axes {
        walk.visit(axis.letter);
    }
    let finished = walk.finished;
    axes.sort_by_key(|axis| finished.iter().position(|&letter| letter == axis.letter));
    axes
}

/// A depth-first walk from each letter to those that it is written in.
struct Walk<'a> {
    axes: &'a [Axis],
    definitions: &'a [Definition],
    visited: Vec<char>,
    finished: Vec<char>,
}

impl Walk<'_> {
    fn visit(&mut self, letter: char) {
        if self.visited.contains(&letter) {
            return;
        }
        self.visited.push(letter);
        let scope = Scope { definitions: self.definitions, values: &[] };
        let mut inner: Vec<char> = match (self.axes.iter().find(|axis| axis.letter == letter), scope.meaning(letter)) {
            (Some(axis), _) => axis.selection.letters().collect(),
            (None, Some(Meaning::Defined(value))) => value.letters().collect(),
            (None, Some(Meaning::FieldSize)) => vec!['n', 'p', 'q'],
            (None, _) => vec![letter.to_ascii_lowercase()],
        };
        inner.sort_by_key(|&inner| self.axes.iter().position(|axis| axis.letter == inner));
        for inner in inner {
            self.visit(inner);
        }
        self.finished.push(letter);
    }
}

/// Every point, like an odometer. `values` gives those of the next axis, at the values of the axes before it.
pub fn points<'a>(
    axes: &'a [Axis],
    values: impl Fn(&Point) -> Result<Members<i64>> + 'a,
) -> impl Iterator<Item = Result<Point>> + 'a {
    let mut point = Point::new();
    let mut wheels = Vec::new();
    let mut passed_over = Vec::new().into_iter();
    // Whether the last wheel has just turned, so that `point` has not been visited yet.
    let mut is_new = true;
    std::iter::from_fn(move || {
        loop {
            if let Some(error) = passed_over.next() {
                return Some(Err(error));
            }
            if !std::mem::take(&mut is_new) {
                let level = wheels.len().checked_sub(1)?;
                point.truncate(level);
                match Iterator::next(&mut wheels[level]) {
                    Some(value) => {
                        point.push((axes[level].letter, value));
                        is_new = true;
                    }
                    None => drop(wheels.pop()),
                }
            } else if point.len() == axes.len() {
                return Some(Ok(Point::from_slice(&point)));
            } else {
                match values(&point) {
                    Ok(next) => {
                        passed_over = next.passed_over.into_iter();
                        wheels.push(members(next.progressions));
                    }
                    Err(error) => return Some(Err(error)),
                }
            }
        }
    })
}
