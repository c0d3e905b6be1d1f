//! The rules about letters, which every command shares, and the doubts that a default raises.

use crate::{doubts, output, refuses, shell};

#[test]
fn as_papers_and_comments_write_it() {
    for (arguments, expected) in [
        (r"'\sum_{j=0}^{l-1} 2^{jk}' n=11 l=3 k=2 --print exponent", "21"),
        ("'e(l,k)=(2^(l*k)-1)/(2^k-1)' n=11 l=3 k=2 --print exponent", "21"),
        (r"'x^\alpha' alpha=5 p=2^31-1 --print dec", "1717986917"),
        (r"alpha '\alpha=5' p=2^31-1 --print dec,alpha,α", "1717986917 5 5"),
        (r"'2^\ell+1' '\ell=3' n=7 --print dec", "113"),
        ("'2^δ+Δ' delta=3 Delta=1 n=7 --print dec", "113"),
        (r"'{2^k+1 \over 3}' n=7 k=3 --print exponent", "3"),
        (r"'x\mapsto x^7' n=5 --print dec", "9"),
        ("2^t-1 n=9 't={2,4}' --print dec", "341 477"),
        ("5 'p=2<sup>31</sup>-1' --print dec", "1717986917"),
        ("2^k+1 n=7 K=3 --print dec,k,K", "113 3 3"),
        ("2^k+K n=7 K=1 k=3 --print dec", "113"),
        ("q-Q n=7 Q=2 --print exponent", "126"),
        ("L=2^d+1 d=3 n=7 --print dec", "113"),
        ("d=3 n=2d+1 --print exponent,n", "3 7"),
        ("2^k+1 n=7 k=3 --expect 2^K*14+1 --print dec", "113"),
        ("chain '(p+1)>>2' p=103 --print exponent", "26"),
        ("chain '(q-1)/2' p=7 --print exponent", "3"),
        ("chain 2^k+1 K=3 --print exponent", "9"),
    ] {
        assert_eq!(output(&format!("kinv {arguments}")).replace(['\n', '\t'], " "), expected, "{arguments}");
    }
    refuses("kinv 2^t+3 n=2t+1 --n 7", 2, "write t=3");
    refuses("kinv chain 35c7", 2, "0x35c7");
    refuses(r"kinv '\sum_{j=0}^{10^17} 2^j' n=7", 2, "2^16 terms");
}

#[test]
fn q_alone_gives_the_field() {
    for (arguments, expected) in [
        ("chain 1/5 q=2^31-1 --print exponent", "1717986917"),
        ("chain q-2 q=15 --print exponent", "13"),
        ("7 q=243 --print n,char,dec", "5 3 173"),
        ("'(q-1)/(p-1)' q=27 --print exponent", "13"),
        ("gold q=128 i=3 --print dec", "113"),
        ("q-2 q=2^1e18 --print n", "1000000000000000000"),
        ("q-2 q=3^m m=2..3 --print n,r,exponent", "2 2 7 3 3 25"),
        ("q-2 q=7,8 --print char,n", "7 1 2 3"),
        ("batch --print dec <<< 'exp 7 q=243'", "173"),
    ] {
        assert_eq!(output(&format!("kinv {arguments}")).replace(['\n', '\t'], " "), expected, "{arguments}");
    }
    refuses("kinv 5 q=15", 2, "no power of a prime");
    refuses("kinv chain 1/7 q=15", 2, "no power of a prime");
}

#[test]
fn a_formula_has_the_same_letters() {
    for (words, same) in [
        ("gold n=2t+1 i=2", "gold n=2t+1 r=2"),
        ("2^k+2^j n=2k+1 J=3", "2^k+8 n=2k+1"),
        ("q-2 'q=3^(2k+1)'", "'3^(2k+1)-2' n=2k+1 p=3"),
        ("bl n=4t", "'2^(2t)+2^t+1' n=4t"),
    ] {
        assert_eq!(output(&format!("kinv formula {words}")), output(&format!("kinv formula {same}")), "{words}");
    }
    let run = shell("kinv formula 2^k+2 n=2k z=4");
    assert_eq!((run.status, run.stderr.as_str()), (0, "kinv: z is given, but nothing uses it\n"));
    assert_eq!(run.stdout.trim_end(), output("kinv formula 2^k+2 n=2k"));
    assert!(output("kinv formula 2^α+2 n=2α --format latex").is_ascii());
}

#[test]
fn a_default_in_doubt_gets_one_line() {
    for (arguments, rows, cause) in [
        ("3^k+4 n=5 k=1", "9", "give p=3"),
        ("s+4 s=9^k n=5 k=1..2", "12 27", "give p=3"),
        ("'(q^k+1)/2' q=3 n=5 k=2", "25", "give p=3"),
        ("s s=3^k+4,7 n=5 k=1", "9", "give p=3"),
        ("q-2 p=7 q=343", "5", "give n=3"),
        ("p^m-2 p=7 m=3", "5", "n is 1"),
        ("7^m-2 p=7 m=2..3", "5 5", "n is 1"),
        ("batch <<< 'exp 5 3^k+4 k=1'", "9", "line 1: the modulus is 2^n - 1"),
    ] {
        doubts(&format!("kinv {arguments} --print dec"), rows, cause);
    }
    doubts("kinv 16,385 n=15 --print exponent", "16 385", "read as a list");
    doubts("kinv chain '1/(q-2)' p=7 q=343 --print exponent", "5", "give n=3");
    for arguments in [
        "2^k+3 n=5 k=1",
        "5 p=7",
        "3,5,7 n=5",
        "'{16,385}' n=15",
        "3^k+4 n=5 k=1 p=2",
        "3^2+4 n=5",
        "p^k+1 n=5 k=1",
        "q-2 p=7 q=7",
        "2^k+3 p=7 k=1",
        "chain 3^k+4 k=1",
    ] {
        output(&format!("kinv {arguments} --print exponent"));
    }
}
