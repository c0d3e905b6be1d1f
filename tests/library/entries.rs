//! The entry points for properties, searches, chains and formulas: right answers, and errors for bad input.

use kinv::apn::{Part, search, search_odd};
use kinv::chain::{Goal, Step, Variable};
use kinv::formula::{Finding, Formula, Polynomial};
use kinv::limits::Limit;
use kinv::odd::Prime;
use kinv::sbox::Properties;
use kinv::{AnyQuery, Error, Query};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

fn prime(p: u64) -> Prime {
    Prime::new(p.into()).unwrap()
}

fn power(l: i64, p: u64, n: u64) -> AnyQuery {
    match p {
        2 => Query::power(&l.into(), n).unwrap().into(),
        _ => kinv::odd::Query::new(&l.into(), prime(p), n).unwrap().into(),
    }
}

#[test]
fn the_verdicts_and_the_searches_agree_with_the_measured_spectrum() {
    for (p, n) in [(2_u64, 2), (2, 3), (2, 6), (2, 7), (3, 1), (3, 3), (5, 2), (7, 1)] {
        let order = p.pow(n as u32) - 1;
        let mut leaders = [Vec::new(), Vec::new()];
        for l in 0..=order {
            let query = power(l as i64, p, n);
            let properties = Properties::of(&query);
            let measured = properties.spectrum().unwrap().last().unwrap().0;
            assert_eq!(properties.uniformity().unwrap().value(), measured, "{query:?}");
            assert_eq!([properties.is_planar(), properties.is_apn()], [Ok(measured == 1), Ok(measured == 2)]);
            assert!(properties.boomerang_spectrum().is_ok() && properties.is_locally_apn().is_ok());
            assert!(properties.is_three_valued().is_ok());
            assert_eq!(properties.walsh().is_ok(), l % (p - 1) == 1 % (p - 1));
            match p {
                2 => assert_eq!(properties.collision().unwrap().is_none(), measured == 2),
                _ => assert!(properties.collision().is_err() && properties.is_zero_apn().is_err()),
            }
            let is_leader = l % order != 0 && (1..n as u32).all(|shift| l * p.pow(shift) % order >= l);
            if is_leader && measured <= 2 {
                leaders[measured as usize - 1].push(l);
            }
        }
        let found = |uniformity| match p {
            2 if uniformity == 1 => Vec::new(),
            2 => search(n, Part::WHOLE, &|_| ()).unwrap().exponents,
            _ => search_odd(&prime(p), n, uniformity, Part::WHOLE, &|_| ()).unwrap(),
        };
        assert_eq!([found(1), found(2)], leaders, "p={p} n={n}");
    }
}

#[test]
fn the_steps_of_a_chain_give_its_exponent() {
    for value in [1_u128, 2, 135, 65537, 3_u128.pow(70)] {
        let chain = Goal::default().chain_of_value(&value.into()).unwrap();
        let mut exponents = std::collections::HashMap::from([(Variable::X, 1_u128)]);
        for &(out, step) in chain.steps() {
            let exponent = match step {
                Step::Multiply(a, b) => exponents[&a] + exponents[&b],
                Step::Square(a, times) => exponents[&a] << times,
            };
            exponents.insert(out, exponent);
        }
        assert_eq!((exponents[&Variable::Y], exponents.len()), (value, chain.temporaries() + 2));
    }
}

#[test]
fn the_rows_of_a_formula_hold_for_whole_numbers() {
    let cases = [
        (&[3, 1][..], 1, 2_u64, (2_u64, 1_i64)),
        (&[2, 1], 1, 2, (2, 0)),
        (&[1, 1], 1, 2, (2, 0)),
        (&[7], 1, 2, (3, -1)),
        (&[], 1, 2, (1, 0)),
        (&[-1, -1], -2, 3, (2, 1)),
    ];
    for (coefficients, denominator, p, (m, c)) in cases {
        let exponent = Polynomial::new(coefficients.iter().copied(), denominator).unwrap();
        let formula = Formula::new(&exponent, (m, c), (p > 2).then(|| prime(p)).as_ref()).unwrap();
        assert_eq!(formula.rows.len() as u64, formula.period);
        for (row, turn) in formula.rows.iter().flat_map(|row| [(row, 0), (row, 7)]) {
            let k = row.from + turn * formula.period;
            let w = BigInt::from(p).pow(k as u32);
            let (l, modulus) = (exponent.at(&w).unwrap(), BigInt::from(p).pow(((m * k) as i64 + c) as u32) - 1);
            match &row.finding {
                Finding::Inverse { value, degree } => {
                    let inverse = l.modinv(&modulus).unwrap();
                    let digit_sum: u64 = inverse.to_radix_le(p as u32).1.into_iter().map(u64::from).sum();
                    assert_eq!((value.at(&w), degree.at(&k.into())), (Some(inverse), Some(digit_sum.into())));
                }
                Finding::CommonFactor(factor) => {
                    let factor = factor.at(&w).unwrap();
                    assert!(factor > 1.into() && l.gcd(&modulus).is_multiple_of(&factor), "{exponent:?} at {k}");
                }
                other => panic!("{other:?}"),
            }
        }
    }
    let general = Formula::new(&Polynomial::new([1019], 1).unwrap(), (1, 0), None).unwrap();
    assert_eq!((&general.rows[0].finding, general.identity.unwrap().2), (&Finding::ByIdentity, 1019.into()));
}

#[test]
fn bad_input_is_an_error() {
    let (goal, quiet, w) = (Goal::default(), &|_| (), Polynomial::new([0, 1], 1).unwrap());
    let is_invalid = |error: Option<Error>| matches!(error, Some(Error::Invalid(_)));
    assert!(is_invalid(Part::new(0, 1).err()) && is_invalid(Part::new(2, 1).err()));
    assert!(is_invalid(search_odd(&prime(3), 2, 3, Part::WHOLE, quiet).err()));
    assert!(is_invalid(goal.chain_of_value(&BigUint::ZERO).err()));
    assert!([-1.0, 1e9, f64::NAN].into_iter().all(|cost| is_invalid(goal.with_square_cost(cost).err())));
    assert!(is_invalid(goal.with_effort(0).err()) && is_invalid(Polynomial::new([1], 0).err()));

    let is_out_of_range = |error: Option<Error>| matches!(error, Some(Error::OutOfRange { .. }));
    assert!([0, 1, u64::MAX].into_iter().all(|n| is_out_of_range(search(n, Part::WHOLE, quiet).err())));
    assert!(is_out_of_range(search_odd(&prime(3), 0, 1, Part::WHOLE, quiet).err()));
    assert!(is_invalid(Formula::new(&w, (0, 5), None).err()));

    let (large, dense) = (power(7, 2, 49), BigUint::from(3_u32).pow(200_000));
    for (error, limit) in [
        (search(49, Part::WHOLE, quiet).err(), Limit::Searched),
        (search_odd(&prime(3), 99, 1, Part::WHOLE, quiet).err(), Limit::Measured),
        (Properties::of(&large).is_apn().err().or(Properties::of(&large).collision().err()), Limit::Searched),
        (Properties::of(&large).uniformity().err(), Limit::Measured),
        (Properties::of(&power(1, 2, 20)).boomerang_spectrum().err(), Limit::Pairs),
        (goal.chain_of_value(&dense).err(), Limit::Chain),
        (Formula::new(&w, (u64::MAX, 0), None).err(), Limit::Formula),
        (Formula::new(&w, (1, i64::MIN), None).err(), Limit::Formula),
        (Polynomial::new(std::iter::repeat(1), 1).err(), Limit::Formula),
    ] {
        assert_eq!(error, Some(Error::Limit(limit)));
    }
    assert!(matches!(goal.chain_of_inverse(&power(3, 2, 8)), Err(Error::NotInvertible(_))));
}
