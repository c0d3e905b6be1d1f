//! Reads that cannot be served, and reads that are verified.

use kinv::family::KASAMI;
use kinv::limits::{Limit, MAX_N};
use kinv::{Error, Method};

use crate::member;

#[test]
fn a_read_that_cannot_be_served_is_an_error() {
    let query = member(&KASAMI, MAX_N - 1, 4);
    let inverse = query.invert().unwrap();
    assert!(matches!(inverse.bits().try_read(0..MAX_N - 1), Err(Error::Limit(Limit::Memory { .. }))));
    assert!(matches!(inverse.carry().try_read(0..1 << 50), Err(Error::Limit(Limit::Memory { .. }))));
    assert_eq!(inverse.bits().try_read(MAX_N - 1..MAX_N), Err(Error::Positions));
    assert_eq!(inverse.carry().try_read(std::ops::Range { start: 5, end: 4 }), Err(Error::Positions));
}

#[test]
fn a_shape_with_no_rows_locates_nothing() {
    let shape = member(&KASAMI, 21, 4).shape().unwrap();
    let (mut no_rows, mut no_columns) = (shape, shape);
    (no_rows.d, no_columns.m) = (0, 0);
    assert_eq!([shape, no_rows, no_columns].map(|shape| shape.checked_locate(1)), [Some((0, 5)), None, None]);
}

#[test]
fn verified_reads_give_the_same_digits() {
    let query = member(&KASAMI, 9001, 3438);
    for method in [Method::ClosedForm, Method::Bigint] {
        let plain = query.invert_by(method).unwrap();
        let mut verified = plain.clone();
        verified.verify_reads();
        for window in [0..9001, 63..4097, 9001..9001] {
            assert_eq!(verified.bits().try_read(window.clone()), plain.bits().try_read(window.clone()));
            assert_eq!(verified.carry().try_read(window.clone()), plain.carry().try_read(window));
        }
    }
}
