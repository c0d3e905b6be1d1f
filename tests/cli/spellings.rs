//! Subscripts, maps in any letter, sets, and products as papers write them.

use crate::{output, refuses};

fn inverses(arguments: &str) -> String {
    output(&format!("kinv {arguments} --print dec")).replace('\n', " ")
}

#[test]
fn a_letter_may_have_a_subscript() {
    for words in
        ["'x^{d_1}' d_1=5", "'x^{d_{1}}' d₁=5", r"'\alpha_1' alpha_1=5", "k_1k_2+k k_1=1 k_2=2 k=3", "K_12 k_12=5"]
    {
        assert_eq!(inverses(&format!("{words} n=7")), "51", "{words}");
    }
    let sweep = "kinv 2^k_1+α_2 n=7 k_1=1 'α_{2}=3' --print k_1,α₂,dec";
    assert_eq!(output(&format!("{sweep} --format json")), r#"{"k_1":1,"alpha_2":3,"dec":"51"}"#);
    assert!(output(&format!("{sweep} --format latex")).contains(r"k\_1 & alpha\_2 & dec"));
    let formula = |letter| output(&format!("kinv formula 2^{letter}+2 n=2{letter} --format csv"));
    assert_eq!(formula("k_1"), formula("k").replace('k', "k_1"));
    refuses("kinv k_1 n=7 k=5", 2, "k is given, but nothing uses it");
    refuses("kinv 5 n=7 $(seq -f 'k_%g=1' 200)", 2, "limited to 100 letters");
}

#[test]
fn a_map_may_be_in_any_letter_that_has_no_value() {
    assert_eq!(inverses("'f(t)=t^6' n=5"), "26");
    assert_eq!(inverses(r"'z \mapsto z^5' n=7"), "51");
    assert_eq!(inverses("'F: y_1 -> y_1^{2^k+1}' n=7 k=2"), "51");
    assert_eq!(output("kinv 'f(t)=t^2' t=3 n=5 --print exponent"), "9");
    refuses("kinv 't^6' n=5", 2, "t has no value");
    refuses("kinv 'z -> z^5' z=3 n=7", 2, "unexpected");
    refuses("kinv 'z -> y^5' n=7", 2, "y has no value");
}

#[test]
fn a_power_of_a_number_may_follow_a_letter() {
    assert_eq!(output(r"kinv '\sum_{i=0}^{2} (-1)^i 2^{ik}' n=11 k=2 --print exponent"), "13");
    assert_eq!(output("kinv 'k 2^k+1' n=11 k=3 --print exponent"), "25");
    for ambiguous in ["k 2", "k2^k", "3 2^k"] {
        refuses(&format!("kinv '{ambiguous}' n=11 k=3"), 2, "unexpected");
    }
}

#[test]
fn a_set_may_have_brackets_or_dots() {
    assert_eq!(inverses("'[3, 5, 7]' n=5"), "21 25 9");
    assert_eq!(inverses("2^t-1 n=5 't={2,...,4}'"), "21 9 29");
    for set in [r"{1,3,\dots,9}", "1,3,5,…,9", r"\{1, 3, \ldots, 7, 9\}", "[1,3,...,n-1]"] {
        assert_eq!(output(&format!("kinv gold n=11 'r={set}' --print r")), "1\n3\n5\n7\n9", "{set}");
    }
    for set in ["{1,2,4,...,16}", "{1,3,...,8}", "{9,7,...,1}"] {
        refuses(&format!("kinv gold n=11 'r={set}'"), 2, "do not rise by even steps");
    }
    refuses("kinv gold n=11 'r=1,...'", 2, "a number on each side");
}

#[test]
fn all_needs_no_command_and_the_limit_on_nesting_is_as_stated() {
    assert_eq!(inverses("all n=5"), inverses("exp all n=5"));
    let nested = |depth| format!("'{}5{}' n=7", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(inverses(&nested(64)), "51");
    refuses(&format!("kinv {}", nested(65)), 2, "deeper than the limit of 64");
}
