//! The inverse for every k: one row for each residue class.

use num_integer::Integer;
use num_traits::One;

use super::branch::{Branch, Finding, Proof};
use crate::number::{Fraction, saturating_lcm};

/// The most classes that get rows of their own.
pub(crate) const MAX_CLASSES: u64 = 256;

/// The longest modulus at which rows are checked, and the most bits of all such moduli: a few seconds' work.
const MAX_CHECKED_BITS: (u64, u64) = (1 << 18, 1 << 26);

pub(crate) struct Formula {
    /// The user's letter is `stride · k` plus a branch's residue. A residue with no branch has no exponent.
    pub(crate) stride: u64,
    pub(crate) branches: Vec<Branch>,
    /// Of the classes of the user's letter.
    pub(crate) modulus: u64,
    /// In order of their residues.
    pub(crate) rows: Vec<Row>,
}

pub(crate) struct Row {
    pub(crate) branch: usize,
    /// The least value of the user's letter from which the row holds.
    pub(crate) from: u64,
    /// `None` where the classes are too many, and κ is left to its congruences.
    pub(crate) finding: Option<Finding>,
}

/// One finding that is true of both classes.
fn merged(first: &Option<Finding>, second: &Option<Finding>) -> Option<Option<Finding>> {
    match (first, second) {
        _ if first == second => Some(first.clone()),
        (Some(Finding::Factor(a)), Some(Finding::Factor(b))) if a.numerator == b.numerator => {
            Some(Some(Finding::Factor(Fraction::new(a.numerator.clone(), a.denominator.lcm(&b.denominator)))))
        }
        (Some(Finding::Factor(a)), Some(Finding::Factor(b))) if a.numerator.degree() == 0 => {
            let common = a.numerator.leading().gcd(&b.numerator.leading());
            (!common.is_one()).then(|| Some(Finding::Factor(Fraction::new(common.into(), 1))))
        }
        _ => None,
    }
}

/// The findings for each k modulo the least period that serves.
fn findings(branch: &Branch, period: u64) -> Vec<Option<Finding>> {
    let start = branch.threshold().next_multiple_of(period);
    let all: Vec<_> = (0..period).map(|class| branch.finding(start + class, period)).collect();
    let folded = |shorter: usize| {
        let class = |first: usize| {
            all[first..].iter().step_by(shorter).try_fold(all[first].clone(), |so_far, next| merged(&so_far, next))
        };
        (0..shorter).map(class).collect::<Option<Vec<_>>>()
    };
    (1..all.len()).filter(|&shorter| all.len().is_multiple_of(shorter)).find_map(folded).unwrap_or(all)
}

/// The least k from which `holds` is true in steps down from `top`, where it must be.
fn first_holding(top: u64, step: u64, holds: impl Fn(u64) -> bool) -> u64 {
    let downward = std::iter::successors(Some(top), |k| k.checked_sub(step));
    downward.take_while(|&k| holds(k)).last().expect("a row of a formula holds where it is proved")
}

impl Formula {
    /// Every row is checked against whole numbers, from where it starts to past the threshold.
    /// `None` for a common factor whose classes are too many.
    pub(crate) fn new(stride: u64, branches: Vec<Branch>) -> Option<Self> {
        let is_affordable = |classes: u64| {
            branches.iter().all(|branch| {
                let (top, checks) = (branch.threshold() + 3 * classes, branch.threshold() + 5 * classes);
                let bits = branch.bits_at(top);
                bits <= MAX_CHECKED_BITS.0 && bits.saturating_mul(checks * branches.len() as u64) <= MAX_CHECKED_BITS.1
            })
        };
        let periods: Option<Vec<u64>> = branches.iter().map(|branch| branch.period(MAX_CLASSES)).collect();
        let periods = periods.filter(|periods| {
            let classes = periods.iter().copied().fold(1, saturating_lcm);
            classes <= MAX_CLASSES / stride && is_affordable(classes)
        });

        let (mut rows, mut classes) = (Vec::new(), 1);
        if let Some(periods) = periods {
            let found: Vec<_> = branches.iter().zip(periods).map(|(branch, period)| findings(branch, period)).collect();
            classes = found.iter().map(|findings| findings.len() as u64).fold(1, saturating_lcm);
            for class in 0..classes {
                for (index, (branch, findings)) in branches.iter().zip(&found).enumerate() {
                    let Some(finding) = &findings[class as usize % findings.len()] else { continue };
                    let top = (branch.threshold() + classes).next_multiple_of(classes) + class;
                    let from =
                        stride * first_holding(top + classes, classes, |k| branch.holds(finding, k)) + branch.residue;
                    rows.push(Row { branch: index, from, finding: Some(finding.clone()) });
                }
            }
        } else {
            for (index, branch) in branches.iter().enumerate() {
                let Proof::Identity(identity) = &branch.proof else { return None };
                let holds = |k| branch.holds_in_general(identity, k);
                let from =
                    if is_affordable(0) { first_holding(branch.threshold(), 1, holds) } else { branch.threshold() };
                rows.push(Row { branch: index, from: stride * from + branch.residue, finding: None });
            }
        }
        Some(Self { stride, branches, modulus: stride * classes, rows })
    }
}
