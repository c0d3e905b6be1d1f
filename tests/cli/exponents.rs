//! Sweeps over exponents.

use crate::{doubts, output, refuses};

fn column(script: &str) -> String {
    output(&format!("kinv exp {script}")).replace('\n', " ").replace('\t', ":")
}

#[test]
fn ranges_lists_and_all() {
    assert_eq!(column("all --n 4 --print exponent,coset-size"), "1:4 3:4 5:2 7:4");
    assert_eq!(column("all --n 2..3 --char 3 --print n,exponent --only invertible"), "2:1 2:5 3:1 3:5 3:7 3:17");
    assert_eq!(column("all --char 7 --print exponent"), "1 2 3 4 5");
    assert_eq!(
        column("7,-1,1..5:2,2^n-2 --n 5,4 --print n,exponent"),
        "4:14 4:1 4:3 4:5 4:7 4:14 5:30 5:1 5:3 5:5 5:7 5:30"
    );
    assert_eq!(column("2^k+1 n=2k k=5e17 --print coset-size"), "500000000000000000");
    assert_eq!(
        output("kinv exp -1,3 --n 5"),
        "n  L   weight  case        inverse\n5  -1  4       period      30\n5  3   3       period      21"
    );
    refuses("kinv exp all --n 50", 2, "2^40");
    refuses("kinv exp all --n 1e18", 2, "2^40");
    refuses("kinv exp 1..2^99 --n 9", 2, "2^40");
}

#[test]
fn all_lists_each_coset_once() {
    for (p, n) in [(2_u64, 12), (3, 6), (5, 4)] {
        let modulus = p.pow(n) - 1;
        let coset = |l: u64| (0..n).map(|shift| l * p.pow(shift) % modulus).collect::<std::collections::BTreeSet<_>>();
        let leaders = (1..modulus).filter(|l| coset(*l).first() == Some(l)).map(|l| format!("{l}:{}", coset(l).len()));
        assert_eq!(
            column(&format!("all n={n} p={p} --print exponent,coset-size")),
            leaders.collect::<Vec<_>>().join(" ")
        );
    }
}

#[test]
fn published_walsh_spectra() {
    // From Langevin's tables, and from the Bergen wiki on Boolean functions.
    let langevin = "-128:11,-96:55,-64:232,-32:407,0:562,32:517,64:176,96:77,128:11";
    assert_eq!(column("7 --n 11 --print walsh-component"), langevin);
    assert_eq!(column("3 --n 8 --print walsh"), "-32:2380,-16:20400,0:16320,16:23120,32:3060");
    assert_eq!(column("1 --n 12 --print walsh-component"), "0:4095,4096:1");
}

#[test]
#[ignore = "a long run"]
fn the_apn_classes_of_a_field() {
    assert_eq!(column("all --n 7 --only apn --print exponent"), "3 5 9 11 13 15 23 27 29 43 63");
    for (n, count) in [(17, 35), (19, 39), (21, 27)] {
        let rows = output(&format!("kinv exp all --n {n} --only apn --print exponent-class,class 2>/dev/null"));
        assert!(rows.lines().count() == count && !rows.contains("none\tnone"), "{rows}");
    }
    assert_eq!(column("1..14 --n 7 --only apn --print exponent"), "3 5 6 9 10 11 12 13");
    assert_eq!(column("all --n 7 --only planar --print exponent"), "");
    refuses("kinv exp all --n 5..29 --print uniformity", 2, "n <= 28");
    refuses("kinv exp all --n 20 --print walsh", 2, "Walsh transforms");
}

#[test]
#[ignore = "takes a while"]
fn the_apn_classes_at_n_23() {
    assert_eq!(output("kinv exp all --n 23 --only apn --print exponent | wc -l").trim(), "47");
}

#[test]
fn uniformity_in_odd_characteristic() {
    assert_eq!(column("120 --n 5 --char 3 --print spectrum,uniformity"), "0:60,1:123,2:60:2");
    assert_eq!(column("0,8 --n 2 --char 3 --print spectrum"), "0:8,9:1 0:6,1:2,7:1");
    // x^(3^k + 1), and x^((3^3 + 1)/2).
    assert_eq!(column("all --n 5 --char 3 --only planar --print exponent"), "2 4 10 14");
    assert_eq!(column("3 --char 7 --only apn --print exponent"), "3");
    refuses("kinv exp 5 --n 18 --char 3 --print uniformity", 2, "n <= 28");
}

#[test]
fn walsh_spectra_in_odd_characteristic() {
    assert_eq!(column("19 n=5 p=3 --print walsh-component"), "-27:36,0:162,27:45");
    refuses("kinv exp 4 n=3 p=3 --print walsh", 2, "not 1 modulo p - 1");
    refuses("kinv exp p n=2 p=16381 --print walsh-component", 2, "limit of 2^34");
    refuses("kinv exp 5 n=3 p=3 --print nonlinearity", 2, "not implemented");
}

#[test]
fn boomerang_spectra() {
    // From arXiv:2305.12655.
    assert_eq!(column("83 --n 8 --print boomerang"), "36");
    assert_eq!(column("254 --n 8 --print boomerang-spectrum,boomerang"), "0:128,2:124,4:1,6:2:6");
    // The constant map, and a linear one.
    assert_eq!(column("0,3 n=2 p=3 --print boomerang-spectrum"), "0:8 9:8");
    // The first three are refused by their exponent, and the last while its derivative is counted.
    for nearly_linear in ["4 n=28", "2^14+1 n=28", "q-1 n=17 p=3", "349526 n=20"] {
        refuses(&format!("kinv exp {nearly_linear} --print boomerang"), 2, "2^31 pairs");
    }
}

#[test]
fn filters_by_the_derivative_and_by_the_walsh_spectrum() {
    let kept = |query: &str| column(&format!("{query} --print exponent"));
    assert_eq!(kept("all --n 7 --only 0-apn"), "3 5 7 9 11 13 15 19 21 23 27 29 31 43 47 55 63");
    assert_eq!(kept("all --n 7 --only three-valued"), "3 5 9 11 13 15 23 27 29 43");
    // The inverse at even n takes the value 1 four times, and no other more than twice.
    assert_eq!(kept("7,15,254 --n 8 --only locally-apn"), "15 254");
    assert_eq!(kept("254,3 --n 8 --only 0-apn"), "3");
    // 1 has two values, 4 no inverse, and 7 at p = 5 is not 1 modulo 4.
    assert_eq!(kept("1,4,19 n=5 p=3 --only three-valued"), "19");
    assert_eq!(kept("7,13 n=3 p=5 --only three-valued"), "13");
    let batch = "kinv batch --only three-valued --print n <<< $'gold 7 1\\ngold 8 1\\nwelch 9'";
    assert_eq!(output(batch), "7\n9");
    refuses("kinv exp all n=3 p=3 --only 0-apn", 2, "characteristic 2");
    refuses("kinv gold n=29 r=1..3 --only locally-apn", 2, "n <= 28");
}

#[test]
fn a_constant_or_linear_map_is_filtered_without_measuring() {
    assert_eq!(column("0..3,31 n=5 --only 0-apn --print L"), "3 31");
    // Measuring any of these would outlast the tests.
    for query in ["1 p=100003 --only three-valued", "9 p=3 n=17 --only planar", "4 n=28 --only 0-apn"] {
        assert_eq!(column(&format!("{query} --print exponent")), "");
    }
    assert_eq!(column("4 n=28 --only locally-apn --print exponent"), "4");
    refuses("kinv 1 p=1000003 --print walsh-component", 2, "1 of them, with 1000006000009 products");
}

#[test]
fn a_range_of_fields_is_searched_only_where_it_can_have_any() {
    doubts("kinv 5 p=4..1e12:2 --print char; echo $?", "0", "there are no rows");
    assert_eq!(column("7 p=-1e12..1e12:2,-3..1e12:3,-1e12..11 n=3 --print char"), "2 3 5 7 11");
    doubts("kinv 5 q=6..1e12:6 --print char; echo $?", "0", "there are no rows");
    assert_eq!(column("7 q=12..1e12:20 --print n"), "5 9 13 17 21 25 29 33 37");
    assert_eq!(column("7 q=9..1e6:36,5..9:3 --print q"), "5 8 9 81 729 6561 59049 531441");
}

#[test]
fn a_sparse_exponent_in_odd_characteristic_has_the_carries_of_any_other() {
    // The carries must pass the equations, and `--verify` multiplies the inverse out by other code.
    for p in ["3", "5", "257"] {
        let rows = column(&format!("p^k+2 p={p} n=2k+1 k=15..60:15 --verify --only invertible --print checks"));
        assert!(rows.split(' ').all(|checks| checks == "carry,product"), "{p}: {rows}");
    }
}
