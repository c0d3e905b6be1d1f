//! The closed forms against direct inversion, and the five wrong rows as the paper prints them.

use super::KASAMI;
use crate::form::Candidate;
use crate::pattern::{Digit, Matrix, Runs, runs};
use crate::proof::{Violation, prove};
use crate::query::testing::{queries, seeded};
use crate::query::{Error, Method, Query};

const X1: [Digit; 6] = [0, 0, 0, 1, 1, 1];
const X2: [Digit; 6] = [0, 1, 1, 1, 0, 0];

/// Checks the printed rows against the paper's own carry, and the corrected ones against `truth`.
fn verdict_on_printed<const N: usize>(case: &str, (n, r): (u64, u64), truth: u32, rows: [Runs; N]) -> Violation {
    let query = Query::new(&KASAMI, n, Some(r)).unwrap();
    assert_eq!(query.invert().unwrap().to_biguint().unwrap(), truth.into());
    let mut form = query.closed_form().unwrap().unwrap();
    assert_eq!((form.case.label, form.mirrored), (case, false));
    form.inverse = Matrix::new(rows, form.inverse.order.clone().into_owned());
    prove(query.exponent(), Ok(Candidate::Form(form, query.layout()))).unwrap_err()
}

#[test]
fn the_printed_rows_of_proposition_5_are_rejected() {
    // (e, k, s, u) is (15, 2, 1, 0), then (21, 3, 1, 1), then (9, 1, 2, 0).
    for (case, n_and_r, truth, row) in [
        ("5b", (17, 8), 37596, runs![[0, 1], [0, 0], [1], X2, X1]),
        ("5c", (31, 3), 1_770_732_130, runs![[0, 0, 0], X2, [0, 1, 1, 0], [0, 1] => 3, [1, 0, 1, 1, 1], X1, [0]]),
        ("5d", (23, 18), 2_906_024, runs![[0, 1, 1, 0, 0], [0, 1, 1], X1, [0], [0, 1] => 4]),
    ] {
        assert!(matches!(verdict_on_printed(case, n_and_r, truth, [row]), Violation::Equation(0, _)), "{case}");
    }
}

/// These rows do not have m entries, so they form no matrix and no equation can be evaluated.
#[test]
fn the_printed_rows_of_6b_and_7g_have_the_wrong_length() {
    // m = 9, e = 5, k = 0.
    let rows = [runs![[0, 1, 0, 0, 0], [1, 1, 0, 0], [0]], runs![[0], [0, 1] => 2]];
    assert_eq!(verdict_on_printed("6b", (18, 4), 96808, rows), Violation::Size);
    // m = 13, e = 9, k = 1, s = 1, u = 0.
    let rows = [runs![[0, 0, 0], [0, 1, 1, 0], [1, 0, 1, 1, 1], [0]], runs![[0, 0, 0], [0, 1, 1], [0]]];
    assert_eq!(verdict_on_printed("7g", (26, 6), 63_714_316, rows), Violation::Size);
}

/// Nor is their length the only fault: cut to m entries, or filled up with zeros, they fail the equations.
#[test]
fn the_printed_rows_of_6b_and_7g_fail_the_equations_at_the_right_length() {
    let rows = [runs![[0, 1, 0, 0, 0], [1, 1, 0, 0]], runs![[0], [0, 1] => 2, [0] => 4]];
    assert!(matches!(verdict_on_printed("6b", (18, 4), 96808, rows), Violation::Equation(..)));
    let rows = [runs![[0, 0, 0], [0, 1, 1, 0], [1, 0, 1, 1, 1], [0]], runs![[0, 0, 0], [0, 1, 1], [0], [0] => 6]];
    assert!(matches!(verdict_on_printed("7g", (26, 6), 63_714_316, rows), Violation::Equation(..)));
}

#[test]
fn the_cross_check_of_a_common_factor_can_fail() {
    let (query, other) = (Query::new(&KASAMI, 12, Some(2)).unwrap(), Query::new(&KASAMI, 10, Some(1)).unwrap());
    let Err(Error::NotInvertible(why)) = query.invert() else { panic!("K_2 divides 2^12 - 1") };
    assert_eq!(query.cross_check(&why), Ok(()));
    assert_eq!(other.cross_check(&why), Err(Error::CrossCheck));
}

proptest::proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn closed_forms_equal_direct_inversion(query in queries(20_000)) {
        match query.invert_by(Method::ClosedForm) {
            Ok(mut inverse) => {
                inverse.cross_check().unwrap();
                let direct = query.invert_by(Method::Bigint).unwrap();
                assert_eq!(inverse.weight(), direct.weight());
                assert!(inverse.carry().read(0..query.n()) == direct.carry().read(0..query.n()));
                let window = query.n() / 3..query.n().min(query.n() / 3 + 9);
                assert_eq!(inverse.carry().read(window.clone()), direct.carry().read(window));
            }
            Err(Error::NotInvertible(why)) => query.cross_check(&why).unwrap(),
            Err(error) => panic!("{error}"),
        }
    }
}
