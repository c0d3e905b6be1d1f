//! Tests the search against full measurement, and its account against brute force.

use super::account::count_candidates;
use super::classes::has_apn_gcd;
use super::logarithm::Logarithms;
use super::part::Part;
use super::plan::{SearchPlan, Stage, SumsIn};
use super::search::{Findings, Search, subfields};
use super::sieve::Sieve;
use super::{ApnTest, Verdict};
use crate::measure::PowerMap;
use crate::measure::field::BinaryField;
use crate::number::{coset_leaders, mul_mod};
use crate::query::Query;
use crate::system::fault::{Fault, plant};

/// base^exponent modulo the polynomial, by shifts and additions.
pub(super) fn slow_power(base: u64, exponent: u64, polynomial: u64) -> u64 {
    let n = polynomial.ilog2();
    let multiply = |a: u64, b: u64| {
        let mut product: u64 = 0;
        for bit in (0..n).rev() {
            let times_x = (product << 1) ^ ((product >> (n - 1)) * polynomial);
            product = times_x ^ ((b >> bit & 1) * a);
        }
        product
    };
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
        let square = multiply(power, power);
        if exponent >> bit & 1 == 1 { multiply(square, base) } else { square }
    })
}

fn refutes(sieve: &Sieve, exponent: u64) -> bool {
    sieve.refutation(exponent).unwrap().is_some()
}

fn is_measured_apn(l: u64, n: u32) -> bool {
    let map = PowerMap::new(&Query::power(&l.into(), n.into()).unwrap()).unwrap();
    map.spectrum(&|_| ()).unwrap().last().unwrap().0 == 2
}

/// With no theorem and no subgroup: each class has a collision that is checked, or else is measured over the whole
/// field.
fn measured_classes(n: u32) -> Vec<u64> {
    let test = ApnTest::of_degree(n.into()).unwrap();
    let has_collision = |l: u64| refutes(test.sieve(), l) || test.collision(l).unwrap().verdict() == Verdict::NotApn;
    let leaders = coset_leaders(2, n.into()).map(|(leader, _)| leader);
    leaders.filter(|&l| !has_collision(l)).inspect(|&l| assert!(is_measured_apn(l, n), "n={n} l={l}")).collect()
}

/// The chosen plan, and each of the smallest subgroups forced on, with each kind of stage.
fn assert_every_plan_gives_the_measured_classes(n: u32) {
    let (expected, test) = (measured_classes(n), ApnTest::of_degree(n.into()).unwrap());
    assert_eq!(Search::new(n.into()).unwrap().all().unwrap(), expected, "n={n}");
    let (order, subfields) = ((1_u64 << n) - 1, subfields(n).unwrap());
    for index in (3..order.min(200)).filter(|&index| order.is_multiple_of(index)).take(3) {
        let [inside, outside] = [SumsIn::Subgroup, SumsIn::OtherCoset].map(|sums| Stage { index, sums });
        for stages in [vec![inside, outside], vec![outside]] {
            let search = Search::by_plan(test, SearchPlan::new(n, &subfields, stages), &subfields);
            assert_eq!(search.all().unwrap(), expected, "n={n} index={index}");
        }
    }
}

#[test]
fn the_search_equals_full_measurement_up_to_n_12() {
    (2..=12).for_each(assert_every_plan_gives_the_measured_classes);
}

#[test]
#[ignore = "takes a minute"]
fn the_search_equals_full_measurement_at_n_13_to_24() {
    (13..=24).for_each(assert_every_plan_gives_the_measured_classes);
}

#[test]
#[ignore = "takes a minute"]
fn the_search_equals_full_measurement_at_n_25() {
    assert_every_plan_gives_the_measured_classes(25);
}

#[test]
fn the_candidates_are_counted_as_brute_force_counts_them() {
    let is_apn: Vec<Vec<bool>> =
        (0..=10).map(|k| (0..(1 << k) - 1).map(|l| k > 2 && is_measured_apn(l, k)).collect()).collect();
    for n in 2..=20 {
        let is_apn_on = |l: u64, k: u32| is_apn[k as usize][(l % ((1 << k) - 1)) as usize];
        let is_candidate = |&l: &u64| (3..n).all(|k| n % k != 0 || is_apn_on(l, k)) && has_apn_gcd(l, n);
        let by_brute_force = (1..(1 << n) - 1).filter(is_candidate).count() as u64;
        assert_eq!(count_candidates(n, &subfields(n).unwrap()), by_brute_force, "n={n}");
    }
}

fn findings_of(search: &Search, part: Part) -> Findings {
    let mut findings = Findings::default();
    search.jobs(part).for_each(|job| findings.add(search.run(job).unwrap()));
    findings
}

fn assert_accounts_add_up(degrees: [u64; 4]) {
    for n in degrees {
        let search = Search::new(n).unwrap();
        for count in if n < 24 { &[2, 7, 1000][..] } else { &[3] } {
            let parts = (0..*count).map(|index| Part { index, count: *count });
            let accounts: Vec<_> = parts.map(|part| search.audit(part, &findings_of(&search, part)).unwrap()).collect();
            let decided: u64 = accounts.iter().map(|account| account.tally.decided).sum();
            assert_eq!(decided, accounts[0].candidates, "n={n} in {count} parts");
        }
    }
}

#[test]
fn the_accounts_of_the_parts_add_up() {
    assert_accounts_add_up([9, 12, 15, 16]);
}

#[test]
#[ignore = "a long run"]
fn the_accounts_of_longer_searches_add_up() {
    assert_accounts_add_up([18, 21, 24, 30]);
}

#[test]
fn an_account_fails_if_a_job_or_a_leader_is_lost() {
    let search = Search::new(15).unwrap();
    let half = |index| findings_of(&search, Part { index, count: 2 });
    assert!(search.audit(Part::WHOLE, &half(0)).is_err());
    // This has as many places as the whole, give or take one, but other verdicts.
    let mut twice = half(0);
    twice.add(half(0));
    assert!(search.audit(Part::WHOLE, &twice).is_err());
    assert!(search.audit(Part { index: 0, count: 2 }, &Findings::default()).is_err());
    let mut whole = findings_of(&search, Part::WHOLE);
    assert!(search.audit(Part::WHOLE, &whole).is_ok());
    whole.leaders.pop_last();
    assert!(search.audit(Part::WHOLE, &whole).is_err());
}

#[test]
fn an_account_counts_the_undecided_candidates_and_the_collisions() {
    let search = Search::new(12).unwrap();
    let mut findings = findings_of(&search, Part::WHOLE);
    findings.tally.decided -= 5;
    findings.tally.undecided += 5;
    assert_eq!(search.audit(Part::WHOLE, &findings).unwrap().undecided(), 5);
    let tally = findings.tally;
    assert!((1..=tally.decided - tally.survivors).contains(&tally.collisions), "{tally:?}");
}

#[test]
fn a_subgroup_of_large_index_has_all_its_lifts() {
    let (test, subfields) = (ApnTest::of_degree(22).unwrap(), subfields(22).unwrap());
    let plan = SearchPlan::new(22, &subfields, vec![Stage { index: 683, sums: SumsIn::Subgroup }]);
    assert_eq!(Search::by_plan(test, plan, &subfields).all().unwrap(), Search::new(22).unwrap().all().unwrap());
}

#[test]
#[ignore = "a long run"]
fn every_exponent_up_to_n_11_is_decided_as_measured_with_or_without_theorems() {
    for are_forgotten in [false, true] {
        plant(are_forgotten.then_some(Fault::NoTheorems));
        for n in 2..=11 {
            let (test, order) = (ApnTest::of_degree(n.into()).unwrap(), (1 << n) - 1);
            for l in 1..=order {
                let is_apn = is_measured_apn(l, n);
                assert_eq!(test.decide(l % order).unwrap() == Verdict::Apn, is_apn, "n={n} l={l}");
                assert_eq!(test.collision(l % order).unwrap().verdict() == Verdict::Apn, is_apn, "n={n} l={l}");
            }
        }
    }
}

#[test]
#[ignore = "a long run"]
fn each_kind_of_sieve_refutes_most_exponents_of_a_large_field() {
    for (n, index, sums) in [
        (29, 1, SumsIn::Subgroup),
        (35, 71, SumsIn::Subgroup),
        (33, 23, SumsIn::OtherCoset),
        (36, 37, SumsIn::Subgroup),
    ] {
        let test = ApnTest::of_degree(n).unwrap();
        let sieve = Sieve::new(&test.kernel, &test.confirmer, Stage { index, sums });
        let refuted =
            (1..=20).filter(|&number| refutes(&sieve, test.kernel.field.scattered_element(number) / index)).count();
        assert!(refuted >= 17, "n={n}: {refuted}");
        // The Gold exponent.
        assert!(!refutes(&sieve, 3));
    }
}

/// At n = 48 a tag has its fewest bits, 6 or 7. Entries that outlived their tag would collide with the same exponent's.
#[test]
#[ignore = "takes seconds, and 300 MB"]
fn tags_that_wrap_around_give_no_false_collision() {
    let test = ApnTest::of_degree(48).unwrap();
    let sieve = Sieve::new(&test.kernel, &test.confirmer, Stage::WHOLE_FIELD);
    // x^1 collides at once, uses up one tag, and leaves nearly all of the Gold exponent's entries in place.
    for between in [0, 1, sieve.tags / 2, sieve.tags] {
        assert!(!refutes(&sieve, 3) && (0..between).all(|_| refutes(&sieve, 1)));
    }
    assert!(!refutes(&sieve, 3));
    assert!((1..=10).any(|number| refutes(&sieve, test.kernel.field.scattered_element(number))));
}

#[test]
#[ignore = "a long run"]
fn a_search_keeps_a_survivor_that_has_no_theorem() {
    let search = Search::new(30).unwrap();
    let known = search.all().unwrap();
    plant(Some(Fault::NoTheorems));
    assert_eq!(
        (search.all().unwrap(), ApnTest::of_degree(30).unwrap().decide(3).unwrap()),
        (known, Verdict::Undecided)
    );
}

#[test]
fn the_test_reaches_n_48() {
    assert_eq!(ApnTest::of_degree(48).unwrap().decide(3).unwrap(), Verdict::Apn);
    assert!(ApnTest::of_degree(49).is_err());
}

#[test]
fn logarithms_undo_powers() {
    for n in [2, 6, 12, 21, 31, 37, 48] {
        let field = BinaryField::of_degree(n);
        let logarithms = Logarithms::new(field, 20);
        for exponent in (0..20).map(|number| mul_mod(number, 0x1234_5678_9abc, field.order())) {
            assert_eq!(logarithms.of(field.generator_power(exponent)), exponent, "n={n}");
        }
    }
}
