//! The matrices of an exponent that is given as a polynomial in 2^r.

use kinv::family::KASAMI;
use kinv::{Method, Query};

/// Both matrices, or `None` if there is no inverse.
fn matrices(query: &Query, method: Method) -> Option<[Vec<i32>; 2]> {
    let inverse = query.invert_by(method).ok()?;
    Some([inverse.matrix(), inverse.carry_matrix()].map(|entries| entries.unwrap().collect()))
}

#[test]
fn kasami_as_a_polynomial_has_the_matrices_of_the_family() {
    for (n, r) in (2..80).flat_map(|n| (1..=n).map(move |r| (n, r))) {
        let family = matrices(&Query::new(&KASAMI, n, Some(r)).unwrap(), Method::ClosedForm);
        assert_eq!(matrices(&Query::polynomial(&[1, -1, 1], n, r).unwrap(), Method::ClosedForm), family);
    }
}

#[test]
fn a_closed_form_has_the_matrices_that_the_digits_give() {
    for (n, r) in (100..110).flat_map(|n| (1..n).map(move |r| (n, r))) {
        let query = Query::polynomial(&[1, 2, 3, 3, 3, 2, 1], n, r).unwrap();
        assert_eq!(matrices(&query, Method::ClosedForm), matrices(&query, Method::Bigint), "n = {n}, r = {r}");
    }
}

#[test]
fn past_the_limit_for_digits_only_the_cyclotomic_class_has_matrices() {
    for (coefficients, has_matrices) in [([1, 1, 1], true), ([3, 0, 1], false)] {
        let query = Query::polynomial(&coefficients, 999_999_999_999_999_989, 2).unwrap();
        assert_eq!(query.invert().unwrap().carry_matrix().is_some(), has_matrices);
    }
}
