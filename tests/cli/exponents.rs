//! Sweeps over exponents.

use crate::{output, refuses};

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
        "n  L   weight  degree  case       inverse\n5  -1  4       4       period     30\n5  3   3       3       period     21"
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
