//! Tests every spectrum and filter against its definition, evaluated in small fields by plain arithmetic.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::odd_walsh::OddWalsh;
use super::zech::Zech;
use super::{Over, PowerMap, boomerang, early_stop};
use crate::apn::odd::has_uniformity;
use crate::query::Query;

fn map(l: u64, n: u64) -> PowerMap {
    PowerMap::new(&Query::power(&l.into(), n).unwrap()).unwrap()
}

/// GF(p^n) as polynomials modulo X^n - Σ rule_j X^j, each written as a number in base p.
struct PlainField {
    p: u64,
    rule: &'static [u64],
}

const BINARY_FIELDS: [PlainField; 5] = [
    PlainField { p: 2, rule: &[1, 1] },
    PlainField { p: 2, rule: &[1, 0, 1] },
    PlainField { p: 2, rule: &[1, 1, 1, 1] },
    PlainField { p: 2, rule: &[1, 0, 1, 1, 1] },
    PlainField { p: 2, rule: &[1, 0, 0, 1, 0, 0] },
];

const SMALL_ODD_FIELDS: [PlainField; 7] = [
    PlainField { p: 3, rule: &[0] },
    PlainField { p: 13, rule: &[0] },
    PlainField { p: 3, rule: &[2, 0] },
    PlainField { p: 3, rule: &[2, 1, 0] },
    PlainField { p: 3, rule: &[1, 2, 0, 0] },
    PlainField { p: 5, rule: &[2, 0] },
    PlainField { p: 7, rule: &[3, 0] },
];

impl PlainField {
    fn size(&self) -> u64 {
        self.p.pow(self.rule.len() as u32)
    }

    /// x + factor · y.
    fn add(&self, x: u64, factor: u64, y: u64) -> u64 {
        (0..self.rule.len() as u32)
            .map(|j| self.p.pow(j))
            .map(|unit| (x / unit + factor * (y / unit)) % self.p * unit)
            .sum()
    }

    fn multiply(&self, x: u64, y: u64) -> u64 {
        let rule = self.rule.iter().rev().fold(0, |number, digit| number * self.p + digit);
        (0..self.rule.len() as u32).rev().fold(0, |product, j| {
            let raised = self.add(product * self.p % self.size(), product * self.p / self.size(), rule);
            self.add(raised, y / self.p.pow(j) % self.p, x)
        })
    }

    fn logarithms(&self) -> Arc<Zech> {
        Zech::of(&self.p.into(), self.rule.len() as u64).unwrap()
    }

    fn subtract(&self, x: u64, y: u64) -> u64 {
        self.add(x, self.p - 1, y)
    }

    /// (x + 1)^l - x^l for each x, given the table of x^l.
    fn derivative(&self, table: &[u64]) -> Vec<u64> {
        (0..self.size()).map(|x| self.subtract(table[self.add(x, 1, 1) as usize], table[x as usize])).collect()
    }

    /// The tables of x^1, x^2 and so on.
    fn powers(&self) -> impl Iterator<Item = (u64, Vec<u64>)> {
        let next = |table: &Vec<u64>| Some((0..).zip(table).map(|(x, &power)| self.multiply(x, power)).collect());
        (1..self.size()).zip(std::iter::successors(Some((0..self.size()).collect()), next))
    }
}

/// Each value that occurs, ascending, with how often it does.
fn counted<T: Ord>(values: impl Iterator<Item = T>) -> Vec<(T, u64)> {
    let mut counts = BTreeMap::new();
    for value in values {
        *counts.entry(value).or_insert(0) += 1;
    }
    counts.into_iter().collect()
}

#[test]
fn spectra_by_logarithms_match_the_definition() {
    for field @ &PlainField { p, rule } in SMALL_ODD_FIELDS.iter().chain([&PlainField { p: 7, rule: &[2, 0, 0] }]) {
        let zech = field.logarithms();
        for (l, table) in field.powers() {
            let values = field.derivative(&table);
            let spectrum =
                counted((0..field.size()).map(|b| values.iter().filter(|&&value| value == b).count() as u64));
            let l = l % (field.size() - 1);
            assert_eq!(zech.spectrum(l, &|_| ()).unwrap(), spectrum, "{p} {rule:?} {l}");
            for uniformity in [1, 2] {
                assert_eq!(
                    has_uniformity(&zech, l, uniformity),
                    Ok(spectrum.last().unwrap().0 == u64::from(uniformity)),
                    "{p} {rule:?} {l}"
                );
            }
        }
    }
}

#[test]
fn walsh_spectra_match_the_definition() {
    for field in &BINARY_FIELDS {
        let n = field.rule.len();
        let trace =
            |x: u64| std::iter::successors(Some(x), |&x| Some(field.multiply(x, x))).take(n).fold(0, |sum, x| sum ^ x);
        let signs: Vec<Vec<i64>> = (0..field.size())
            .map(|a| (0..field.size()).map(|x| 1 - 2 * trace(field.multiply(a, x)) as i64).collect())
            .collect();
        for (l, table) in field.powers() {
            let component = |b: usize| {
                let (signs, table) = (&signs, &table);
                signs.iter().map(move |linear| {
                    linear.iter().zip(table).map(|(sign, &image)| sign * signs[b][image as usize]).sum::<i64>()
                })
            };
            let map = map(l, n as u64);
            assert_eq!(map.walsh(Over::FirstComponent, &|_| ()).unwrap(), counted(component(1)), "n={n} l={l}");
            assert_eq!(
                map.walsh(Over::AllComponents, &|_| ()).unwrap(),
                counted((1..signs.len()).flat_map(component)),
                "n={n} l={l}"
            );
        }
    }
}

#[test]
fn boomerang_spectra_match_the_definition() {
    for field @ &PlainField { p, rule } in BINARY_FIELDS.iter().chain(&SMALL_ODD_FIELDS) {
        let size = field.size();
        for (l, table) in field.powers() {
            let difference = |x: u64, y: u64| field.subtract(table[x as usize], table[y as usize]);
            let mut solutions = vec![0; size as usize];
            for (x, y) in (0..size * size).map(|pair| (pair / size, pair % size)) {
                let b = difference(x, y);
                solutions[b as usize] += u64::from(b == difference(field.add(x, 1, 1), field.add(y, 1, 1)));
            }
            let measured = boomerang::spectrum(&field.logarithms(), l % (size - 1), &|_| ()).unwrap();
            assert_eq!(measured, counted(solutions.into_iter().skip(1)), "{p} {rule:?} {l}");
        }
    }
}

#[test]
#[ignore = "a long run"]
fn odd_walsh_spectra_match_the_definition() {
    for field @ &PlainField { p, rule } in SMALL_ODD_FIELDS.iter().chain([&PlainField { p: 5, rule: &[1, 4, 0] }]) {
        let (size, n) = (field.size(), rule.len());
        let frobenius = |&x: &u64| Some((1..p).fold(x, |power, _| field.multiply(power, x)));
        let trace = |x: u64| std::iter::successors(Some(x), frobenius).take(n).fold(0, |sum, y| field.add(sum, 1, y));
        let traces: Vec<Vec<u64>> =
            (0..size).map(|a| (0..size).map(|x| trace(field.multiply(a, x))).collect()).collect();
        for (l, table) in field.powers() {
            let spectrum =
                |over| OddWalsh::new(p, n as u32, l % (size - 1), over).map(|map| map.spectrum(&|_| ()).unwrap());
            if l % (p - 1) != 1 {
                assert!(spectrum(Over::FirstComponent).is_err(), "{p} {rule:?} {l}");
                continue;
            }
            // The sum of ω^j, taken counts_j times, is whole where all counts but the first agree.
            let sum = |a: usize, b: usize| {
                let mut counts = vec![0_i64; p as usize];
                for (trace_of_ax, &image) in traces[a].iter().zip(&table) {
                    counts[((trace_of_ax + traces[b][image as usize]) % p) as usize] += 1;
                }
                assert!(counts[1..].iter().all(|&count| count == counts[1]));
                counts[0] - counts[1]
            };
            let component = |b: usize| (0..traces.len()).map(move |a| sum(a, b));
            let over_all = counted((1..traces.len()).flat_map(component));
            assert_eq!(spectrum(Over::FirstComponent).unwrap(), counted(component(1)), "{p} {rule:?} {l}");
            assert_eq!(spectrum(Over::AllComponents).unwrap(), over_all, "{p} {rule:?} {l}");
        }
    }
}

#[test]
fn the_filters_that_stop_early_match_their_definitions() {
    let larger =
        [PlainField { p: 2, rule: &[1, 1, 0, 0, 0, 0, 0] }, PlainField { p: 2, rule: &[1, 1, 0, 1, 1, 0, 0, 0] }];
    for field @ &PlainField { p, rule } in BINARY_FIELDS.iter().chain(&SMALL_ODD_FIELDS).chain(&larger) {
        let zech = field.logarithms();
        for (l, table) in field.powers() {
            let (l, values) = (l % zech.order(), field.derivative(&table));
            let solutions = |b: u64| values.iter().filter(|&&value| value == b).count();
            let is_locally_apn = (p..field.size()).all(|b| solutions(b) <= 2);
            assert_eq!(early_stop::is_locally_apn(&zech, l), Ok(is_locally_apn), "{p} {rule:?} {l}");
            if p == 2 {
                assert_eq!(early_stop::is_zero_apn(&zech, l), solutions(1) == 2, "{rule:?} {l}");
            }
        }
    }
}
