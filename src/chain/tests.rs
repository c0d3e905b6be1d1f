//! Tests that every way to make a chain passes the check, and that the check rejects a wrong program.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use proptest::prelude::*;

use super::builder::Step;
use super::check::{Target, check};
use super::counts::CountChains;
use super::goal::{Goal, MULTIPLICATION_COST, Methods};
use super::matrix::by_matrix;
use super::pieces::{digits_of, pieces_of, stretches_of_digits, stretches_of_runs};
use super::program::{Naming, Program, Variable};
use super::r_matrix::RMatrix;
use crate::number::{Residue, sub_mod};
use crate::pattern::Pattern;
use crate::query::testing::{queries, seeded, up_to};
use crate::system::MAX_N;

fn goal(effort: u64, square_cost: u64) -> Goal {
    Goal { square_cost, effort, ..Goal::default() }
}

/// The same program with its result squared once more.
pub(super) fn spoilt(program: &Program) -> Program {
    let mut program = program.clone();
    program.statements.push((Variable::Y, Step::Square(Variable::Y, 1)));
    program
}

/// A 1, then words of up to 12 digits, each cut off after some copies.
fn numbers_with_repeats() -> impl Strategy<Value = BigUint> {
    let stretch = (prop::collection::vec(any::<bool>(), 1..12), prop_oneof![0..20_usize, 60..400_usize]);
    prop::collection::vec(stretch, 0..6).prop_map(|stretches| {
        let digits = stretches.iter().flat_map(|(word, len)| word.iter().cycle().take(*len));
        digits.fold(BigUint::ONE, |number, &digit| number * 2_u32 + u32::from(digit))
    })
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_search_gives_a_right_chain(value in numbers_with_repeats(), cost in 0..3000_u64) {
        prop_assert!(goal(1, cost).chain_of_value(&value).is_ok());
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn repeats_give_a_right_chain_and_a_wrong_one_is_found(value in numbers_with_repeats()) {
        let runs = Residue::of_parts(&[(value.clone().into(), 0)], value.bits() + 1);
        for stretches in [stretches_of_digits(&digits_of(&value)), stretches_of_runs(&runs)] {
            let chain = goal(0, MULTIPLICATION_COST).of_pieces(&pieces_of(&stretches).unwrap(), Methods::All).unwrap();
            for naming in [Naming::Fresh, Naming::Reused] {
                let program = Program::new(&chain, naming);
                for target in [Target::Value(&value), Target::Runs(&runs)] {
                    prop_assert!(check(program.clone(), &target).is_ok(), "{value:b}");
                    prop_assert!(check(spoilt(&program), &target).is_err(), "{value:b}");
                }
            }
        }
    }

    #[test]
    fn a_count_has_a_short_chain_that_always_adds_to_its_last_member(count in up_to(MAX_N)) {
        let count = count.max(1);
        let chain = CountChains::by_search().of(count);
        prop_assert!(chain[0] == 1 && chain.ends_with(&[count]));
        prop_assert!(chain.windows(2).all(|pair| chain.contains(&(pair[1] - pair[0])) && pair[1] <= 2 * pair[0]));
        prop_assert!(chain.len() as u32 <= count.ilog2() + count.count_ones());
    }

    #[test]
    fn the_matrix_gives_a_right_chain_of_few_multiplications(query in prop_oneof![queries(30_000), queries(MAX_N)]) {
        let (Ok(inverse), Some(r), n) = (query.invert(), query.r(), query.n()) else { return Ok(()) };
        let matrix = RMatrix { n, column_step: sub_mod(0, r % n, n), groups: &inverse.derivation().unwrap().inverse };
        let program = Program::new(&by_matrix(&matrix), Naming::Reused);
        let value = (n < 100_000).then(|| inverse.to_biguint().unwrap());
        let as_value = value.as_ref().map(|value| Target::CyclicValue { value, n });
        for target in as_value.into_iter().chain([Target::CyclicMatrix(&matrix)]) {
            prop_assert_eq!(check(program.clone(), &target).map(|chain| chain.modulo_n()), Ok(Some(n)), "{:?}", query);
            prop_assert!(check(spoilt(&program), &target).is_err(), "{query:?}");
        }
        // Below this the search does better still.
        prop_assert!(n <= 2048 || program.multiplications() <= 6 * u64::from(n.ilog2()) + 20);
    }
}

#[test]
fn a_wrong_program_is_found_by_its_fingerprint_too() {
    const STEPS: u64 = 1 << 15;
    let mut statements = vec![(Variable::Y, Step::Square(Variable::Y, 64)); STEPS as usize];
    statements[0].1 = Step::Square(Variable::X, 64);
    let program = Program { statements, temporaries: 0 };
    let value = BigUint::ONE << (64 * STEPS);
    let row = [Pattern::Repeat(vec![Pattern::Digits(vec![0])], 64 * STEPS), Pattern::Digits(vec![1])];
    for target in [Target::Value(&value), Target::Row(&row)] {
        let chain = check(program.clone(), &target).unwrap();
        assert!(!chain.is_checked_exactly() && chain.modulo_n().is_none());
        assert!(check(spoilt(&program), &target).is_err());
    }
}

#[test]
fn the_shortest_chain_heeds_the_cost_of_a_square() {
    let chain = Goal::default().with_square_cost(0.0).unwrap().chain_of_value(&367_u32.into()).unwrap();
    assert_eq!(chain.multiplications(), 4);
}

#[test]
fn a_program_that_is_wrong_only_when_y_is_x_is_rejected() {
    use Variable::{Temporary, X, Y};
    let cube = |square| Program {
        statements: vec![(square, Step::Square(X, 1)), (Y, Step::Multiply(square, X))],
        temporaries: 1,
    };
    let three = BigUint::from(3_u32);
    assert!(check(cube(Temporary(1)), &Target::Value(&three)).unwrap().is_checked_exactly());
    assert!(check(cube(Y), &Target::Value(&three)).is_err());
}

/// For each exponent that `found` has room for, the numbers of multiplications and squarings of all its ascending chains of up to
/// `steps` steps.
fn every_chain(chain: &mut Vec<usize>, counts: (u64, u64), steps: u32, found: &mut [BTreeSet<(u64, u64)>]) {
    let last = chain[chain.len() - 1];
    found[last].insert(counts);
    let pairs = chain.iter().flat_map(|&a| chain.iter().filter(move |&&b| b <= a).map(move |&b| (a + b, a == b)));
    let next: BTreeSet<_> = pairs.filter(|&(sum, _)| steps > 0 && last < sum && sum < found.len()).collect();
    for (sum, is_squaring) in next {
        chain.push(sum);
        every_chain(chain, (counts.0 + u64::from(!is_squaring), counts.1 + u64::from(is_squaring)), steps - 1, found);
        chain.pop();
    }
}

#[test]
#[ignore = "a long run"]
fn a_small_exponent_gets_a_chain_that_no_other_beats() {
    let mut found = vec![BTreeSet::new(); 127];
    every_chain(&mut vec![1], (0, 0), 9, &mut found);
    for square_cost in [0, 1, 500, 800, 1000, 3000] {
        for (l, counts) in found.iter().enumerate().skip(1) {
            let chain = goal(1, square_cost).chain_of_value(&l.into()).unwrap();
            let own =
                (1000 * chain.multiplications() + square_cost * chain.squarings() as u64, chain.multiplications());
            // Where a squaring costs more, a multiplication takes its place.
            let rank = |&(m, s): &(u64, u64)| {
                if square_cost > 1000 { (1000 * (m + s), m + s) } else { (1000 * m + square_cost * s, m) }
            };
            let best = counts.iter().map(rank).min().unwrap();
            // Cheap squarings may call for a longer chain than those that were listed.
            assert!(own == best || (own < best && square_cost < 1000), "{l} at {square_cost}: {own:?}");
        }
    }
}

/// These are the least exponents that need 10 to 17 steps (Knuth, The Art of Computer Programming, section 4.6.3).
#[test]
#[ignore = "a long run"]
fn the_first_exponent_of_each_length_is_the_known_one() {
    for (steps, first) in (10..).zip([127_u32, 191, 379, 607, 1087, 1903, 3583, 6271]) {
        let chain = goal(1, MULTIPLICATION_COST).shortest(first);
        assert_eq!(goal(1, MULTIPLICATION_COST).cost(&chain).0, 1000 * steps, "{first}");
        assert_eq!(CountChains::by_search().of(first.into()).len() as u128, steps + 1, "{first}");
    }
}
