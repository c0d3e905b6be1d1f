//! Seeded inputs shared by the unit tests.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::binary::Query;
use crate::form::family::{BRACKEN_LEANDER, DOBBERTIN, GOLD, INVERSE, KASAMI, MERSENNE, NIHO, WELCH};
use crate::form::{BoxedForm, Candidate, small};
use crate::number::{CommonFactor, gcd_and_inverse};

impl Query {
    /// What the solvers propose, as runs and not yet proved. `None` if there is no closed form.
    pub(crate) fn closed_form(&self) -> Result<Option<BoxedForm>, CommonFactor> {
        Ok(match super::method::propose(self, None).unwrap().1? {
            Candidate::Form(form, _) => Some(form),
            Candidate::Reciprocal(_) => Some(small::as_runs(self.exponent())),
            Candidate::Value(_) => None,
        })
    }
}

/// The same random cases in every run: all of them if `KINV_ALL_CASES` is set, and otherwise the first tenth.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let wants_all = std::env::var_os("KINV_ALL_CASES").is_some();
    ProptestConfig {
        cases: if wants_all { cases } else { cases.div_ceil(10) },
        rng_seed: RngSeed::Fixed(0x6b69_6e76),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A number in 1..=max, of any magnitude, leaning toward both ends and toward word boundaries.
pub(crate) fn up_to(max: u64) -> impl Strategy<Value = u64> {
    let any_magnitude = (any::<u64>(), 0..=max.ilog2()).prop_map(move |(bits, shift)| (bits % max) >> shift);
    let near_word = (0..=max / 64, 0..3_u64).prop_map(|(words, offset)| (64 * words + offset).saturating_sub(1));
    let near_top = (0..12_u64).prop_map(move |offset| max.saturating_sub(offset));
    prop_oneof![1 => 1..12_u64, 4 => any_magnitude, 1 => near_word, 1 => near_top, 2 => 1..=max]
        .prop_map(move |x| x.clamp(1, max))
}

/// (n, r) with n about `max_n` at most, built from d, e, s and t so that each is often extreme.
pub(crate) fn n_and_r(max_n: u64) -> impl Strategy<Value = (u64, u64)> {
    let d = prop_oneof![Just(1), 2..5_u64, up_to(max_n / 3)];
    let d_and_e = d.prop_flat_map(move |d| (Just(d), up_to(max_n / d / 2), any::<bool>()));
    let d_e_and_m = d_and_e.prop_flat_map(move |(d, e, nested)| {
        let e = if nested && e > 5 { e - (e - 3) % 6 } else { e };
        (Just(d), Just(e), (up_to((max_n / d / e - 1).max(1)), up_to(e)).prop_map(move |(s, t)| s * e + t))
    });
    (d_e_and_m, any::<bool>()).prop_map(|((d, e, m), mirrored)| {
        let (common, reduced_r) = gcd_and_inverse(e, m);
        let (n, r) = (d * m, d * common * reduced_r);
        (n, if mirrored && r < n { n - r } else { r })
    })
}

/// A query of any family, or with a small exponent; most are Kasami.
pub(crate) fn queries(max_n: u64) -> impl Strategy<Value = Query> {
    (n_and_r(max_n), 0..20, -3000..3000_i32).prop_map(|((n, r), kind, l)| {
        let odd_n = ((n - 1) | 1).max(3);
        match kind {
            0 | 1 => Query::new(&GOLD, n, Some(r)),
            2 => Query::new(&BRACKEN_LEANDER, (n / 4 * 4).max(4), None),
            9 | 10 => Query::new(&BRACKEN_LEANDER, n, Some(r)),
            3 => Query::new(&MERSENNE, n, Some(r)),
            4 => Query::new(&WELCH, odd_n, None),
            5 => Query::new(&NIHO, odd_n, None),
            6 => Query::new(&DOBBERTIN, (n / 5 * 5).max(5), None),
            7 => Query::new(&INVERSE, n, None),
            8 => Query::sum(&[(l.into(), r)], n),
            _ => Query::new(&KASAMI, n, Some(r)),
        }
        .unwrap()
    })
}
