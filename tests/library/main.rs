//! The library's answers, against definitions and against num-bigint's own inverse.

mod cosets;
mod derived;
mod entries;
mod exhaustive;
mod laws;
mod odd;
mod polynomials;
mod reading;
mod sbox;

use kinv::Query;
use kinv::family::Family;
use num_bigint::BigUint;

fn two_to(power: u64) -> BigUint {
    BigUint::from(1_u32) << power
}

fn modulus(n: u64) -> BigUint {
    two_to(n) - 1_u32
}

/// The exponent by its definition, reduced, with no help from the library.
fn exponent(family: &Family, n: u64, r: Option<u64>) -> BigUint {
    let (r, t, h) = (r.unwrap_or(n / 4), n / 2, n / 5);
    let whole = match family.name {
        "gold" => two_to(r) + 1_u32,
        "kasami" => two_to(2 * r) - two_to(r) + 1_u32,
        "bracken-leander" => two_to(2 * r) + two_to(r) + 1_u32,
        "mersenne" => two_to(r) - 1_u32,
        "welch" => two_to(t) + 3_u32,
        "niho" if t % 2 == 0 => two_to(t) + two_to(t / 2) - 1_u32,
        "niho" => two_to(t) + two_to((3 * t).div_ceil(2)) - 1_u32,
        "dobbertin" => two_to(4 * h) + two_to(3 * h) + two_to(2 * h) + two_to(h) - 1_u32,
        "inverse" => two_to(n) - 2_u32,
        other => panic!("no definition of {other}"),
    };
    whole % modulus(n)
}

fn member(family: &'static Family, n: u64, r: u64) -> Query {
    Query::new(family, n, Some(r)).unwrap()
}

/// Every n up to `max_n` with every r below n.
fn pairs(max_n: u64) -> impl Iterator<Item = (u64, u64)> {
    (2..=max_n).flat_map(|n| (1..n).map(move |r| (n, r)))
}
