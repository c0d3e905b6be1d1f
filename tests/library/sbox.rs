//! Measurements against the definitions, and theorems against measurements.

use std::collections::BTreeMap;

use kinv::Query;
use kinv::family::{self, RoleOfR};
use kinv::sbox::{PowerMap, Theorem, is_apn_by_theorem};

fn uniformity(query: &Query) -> u64 {
    PowerMap::new(query).unwrap().spectrum(&|_| ()).unwrap().last().unwrap().0
}

/// x^l by repeated multiplication, modulo other polynomials than the library picks.
fn table(n: u64, l: usize) -> Vec<usize> {
    let polynomial = [0b111, 0b1101, 0b11111, 0b111101, 0b1001001, 0b10001001, 0x11b][n as usize - 2];
    let multiply = |x: usize, y: usize| {
        (0..n).rev().fold(0, |sum: usize, bit| (sum << 1).min(sum << 1 ^ polynomial) ^ ((y >> bit & 1) * x))
    };
    (0..1 << n).map(|x| (0..l).fold(1, |power, _| multiply(power, x))).collect()
}

fn solutions(table: &[usize], a: usize) -> Vec<u64> {
    let mut counts = vec![0; table.len()];
    (0..table.len()).for_each(|x| counts[table[x] ^ table[x ^ a]] += 1);
    counts
}

/// The least Hamming distance between a non-zero component and an affine function.
fn nonlinearity(table: &[usize]) -> u64 {
    let size = table.len();
    let truth_table = |mask: usize, image: &dyn Fn(usize) -> usize| {
        let mut words = [0_u64; 4];
        (0..size).for_each(|x| words[x / 64] |= u64::from((image(x) & mask).count_ones() % 2) << (x % 64));
        words
    };
    let linear: Vec<_> = (0..size).map(|mask| truth_table(mask, &|x| x)).collect();
    let distances = (1..size).map(|mask| truth_table(mask, &|x| table[x])).flat_map(|component| {
        linear
            .iter()
            .map(move |line| line.iter().zip(component).map(|(a, b)| u64::from((a ^ b).count_ones())).sum::<u64>())
    });
    distances.map(|distance| distance.min(size as u64 - distance)).min().unwrap()
}

#[test]
#[ignore = "a long run"]
fn every_exponent_up_to_n_8() {
    for (n, l) in (2..=8).flat_map(|n| (0..1 << n).map(move |l| (n, l))) {
        let (query, table) = (Query::power(&l.into(), n).unwrap(), table(n, l));
        let map = PowerMap::new(&query).unwrap();
        let mut spectrum = BTreeMap::new();
        solutions(&table, 1).into_iter().for_each(|count| *spectrum.entry(count).or_insert(0) += 1);
        let largest = (1..table.len()).flat_map(|a| solutions(&table, a)).max().unwrap();
        assert_eq!(map.spectrum(&|_| ()).unwrap(), Vec::from_iter(spectrum), "n={n} l={l}");
        assert_eq!(uniformity(&query), largest, "n={n} l={l}");
        assert_eq!(map.nonlinearity(&|_| ()).unwrap(), nonlinearity(&table), "n={n} l={l}");
        assert!(Theorem::about(&query).is_none_or(|theorem| theorem.uniformity == largest), "n={n} l={l}");
        assert!(is_apn_by_theorem(&query).is_none_or(|apn| apn == (largest == 2)), "n={n} l={l}");
    }
}

#[test]
fn every_row_of_both_tables_up_to_n_17() {
    let mut rows = BTreeMap::new();
    for (&family, n) in family::ALL.iter().flat_map(|family| (2..=17).map(move |n| (family, n))) {
        let rs = if family.r == RoleOfR::Absent { vec![None] } else { (1..=n).map(Some).collect() };
        for query in rs.into_iter().filter_map(|r| Query::new(family, n, r).ok()) {
            let measured = uniformity(&query);
            assert!(is_apn_by_theorem(&query).is_none_or(|apn| apn == (measured == 2)), "{query:?}");
            if let Some(theorem) = Theorem::about(&query) {
                assert_eq!(theorem.uniformity, measured, "{query:?}");
                *rows.entry((family.name, measured)).or_insert(0) += 1;
            }
        }
    }
    let apn = ["gold", "kasami", "welch", "niho", "inverse", "dobbertin"].map(|name| (name, 2));
    let four = ["gold", "kasami", "inverse", "bracken-leander"].map(|name| (name, 4));
    assert!(apn.iter().chain(&four).all(|row| rows[row] >= 2));
}

#[test]
fn counts_past_a_byte_are_kept() {
    // x^(2^10 + 1) at n = 20 has a linear derivative with kernel GF(2^10); x^4 is linear.
    let spectrum = |l: u32| PowerMap::new(&Query::power(&l.into(), 20).unwrap()).unwrap().spectrum(&|_| ()).unwrap();
    assert_eq!(spectrum(1025), [(0, (1 << 20) - 1024), (1024, 1024)]);
    assert_eq!(spectrum(4), [(0, (1 << 20) - 1), (1 << 20, 1)]);
}

#[test]
fn the_niho_exponents_as_printed_are_not_apn() {
    for (n, printed) in [(9, 16 - 4 - 1), (11, 32 - 256 - 1)] {
        assert!(uniformity(&Query::power(&printed.into(), n).unwrap()) > 2);
    }
}
