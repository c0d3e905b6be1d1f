//! A wrong first guess is refused with a message that leads to the right command.

use crate::{output, refuses, shell};

/// The message of a command that must be refused as bad usage, in one line and with none of clap's tips.
#[track_caller]
fn message(arguments: &str) -> String {
    let run = shell(&format!("kinv {arguments}"));
    let is_plain = !["tip:", "Usage:", "'-- "].iter().any(|noise| run.stderr.contains(noise));
    // Two indented lines may point at a place in an expression.
    let is_one_line = run.stderr.lines().filter(|line| !line.starts_with("  ")).count() == 1;
    assert!(run.status == 2 && run.stdout.is_empty() && is_plain && is_one_line, "{arguments}: {run:?}");
    run.stderr.lines().next().unwrap().into()
}

#[test]
fn a_word_in_the_wrong_place_gets_its_spelling() {
    for (arguments, ending) in [
        ("kasami 21 4 weight", "write --print weight"),
        ("kasami 21 weight", "write --print weight"),
        ("241 n=21 hex", "write --print hex"),
        ("chain 65537 hex", "write --print hex"),
        ("kasami 21 4 --print dec bin", "write --print bin"),
        ("kasami 21 4 explain", "write --explain"),
        ("kasami 21 4 -print dec", "write --print FIELD,..."),
        ("kasami help", "write --help"),
        ("formula welch latex", "write --format latex"),
        ("kasami 21 4 --bin", "write --print bin"),
        ("kasami 21 4 --binary", "write --print binary"),
        ("kasami 21 4 --json", "write --format json"),
        ("kasami 21 4 --tex", "write --format latex"),
        ("kasami 21 4 --apn", "write --only apn"),
        ("kasami 21 4 --e", "write --print e"),
        ("kasami 21 --k 4", "write k=VALUE"),
        ("kasami 21 4 --format binary", "write --print binary"),
        ("kasami 21 4 --print csv", "write --format csv"),
        ("chain 5 --rust", "write --lang rust"),
    ] {
        assert!(message(arguments).ends_with(ending), "{}", message(arguments));
    }
}

#[test]
fn a_near_miss_gets_the_name_and_a_far_one_the_usual_names() {
    for (arguments, advice) in [
        ("kassami 21 4", "'kasami'?"),
        ("bracken 12", "'bracken-leander'?"),
        ("help kasmi", "'kasami'?"),
        ("addchain 255", "'chain'?"),
        ("x^7 'GF(2^8)'", "write n=8"),
        ("kasmi -h", "'kasami'?"),
        ("-n 5 gold", "kinv gold -n 5"),
        ("241 --n 21 --print dec inverse", "write --print inverse"),
        ("check 241 21", "kinv 241 --n 21 --expect VALUE"),
        ("gold 7 3 --format csv --lang c", "as in kinv chain 1/5"),
        ("exp all n=7 --lang c", "as in kinv chain 1/5"),
        ("5 n=7 --lang --format csv", "as in kinv chain 1/5"),
        ("list", "kinv -h"),
        ("version", "kinv --version"),
        ("apn 7", "kinv exp all --n 7 --only apn"),
        ("kasami 21 4 --prnt dec", "write --print"),
        ("241 --mod 2^21-1", "write --modulus"),
        ("kasami 21 4 --check 609131", "write --expect"),
        ("kasami 21 4 --print hamming-weight", "'weight'?"),
        ("kasami 21 4 --print hexadecimal", "'hex'?"),
        ("kasami 21 4 --print all", "the usual fields are dec, hex"),
        ("kasami 21 4 --print", "--print needs a value; the usual fields"),
        ("chain 5 --print degree", "the usual fields are chain,"),
        ("kasami 21 4 --format markdown", "it takes text, csv, json, latex"),
        ("kasami 21 4 -p dec", "the usual ones are --n, --r, --print"),
        ("kasami 21 4 --part 1/2", "an option of kinv exp"),
        ("chain 5 --explain", "an option of kinv exp and the families"),
        ("batch --expect 5", "a column named expect"),
        ("batch kasami 21 4", "echo kasami 21 4 | kinv batch"),
        ("--exponent 241 --n 21", "kinv 241 --n 21"),
        ("kasami --n 5 --n 7", "cannot be used multiple times"),
        ("kasami --n 5:31 --r 2", "5..31"),
        ("kasami n=21,r=4", "n=21 r=4"),
        ("kasami 21", "as in 21 4"),
        ("chain", "kinv chain 65537"),
    ] {
        assert!(message(arguments).contains(advice), "{}", message(arguments));
    }
}

#[test]
fn a_suggested_command_gives_what_was_meant() {
    for (arguments, suggested, answer) in [
        ("inverse 241 21", "kinv 241 --n 21", "609131"),
        ("inverse 241 --n 21", "kinv 241 --n 21", "609131"),
        ("inverse 5 p=23", "kinv 5 p=23", "inverse       9"),
        ("inverse kasami 21 4", "kinv kasami 21 4", "609131"),
        ("exp kasami n=21 r=4", "kinv kasami n=21 r=4", "609131"),
        ("invert '2^(2*4)-15' 21", "kinv '2^(2*4)-15' --n 21", "609131"),
        ("invert 5 mod 127", "kinv 5 --modulus 127", "inverse       51"),
        ("21 4 kasami", "kinv kasami 21 4", "609131"),
        ("hex kasami 21 4", "kinv kasami 21 4 --print hex", "0x094b6b"),
        ("explain gold 7 3", "kinv gold 7 3 --explain", "Proof"),
        ("--family kasami --n 21 --r 4", "kinv kasami --n 21 --r 4", "609131"),
        ("5 p=2^31-1 --lang c", "kinv chain 1/5 p=2^31-1 --lang c", "L is 1717986917"),
        ("2^r+1 --lang=go n=7 r=3", "kinv chain '1/(2^r+1)' n=7 r=3 --lang=go", "L is 113"),
        ("gold 7 3 --lang c --name f", "kinv chain $(kinv gold 7 3 --print dec) --lang c --name f", "L is 113"),
    ] {
        assert!(message(arguments).ends_with(suggested), "{}", message(arguments));
        assert!(output(suggested).contains(answer), "{suggested}");
    }
}

#[test]
fn words_that_are_right_keep_their_own_refusal() {
    refuses("kinv inverse 100 p=2 --print walsh", 2, "n <= 28");
    refuses("kinv chain 5 --template 'GF(2).j2'", 2, "cannot read");
}

#[test]
fn an_inverse_modulo_the_size_of_the_field_is_recognised() {
    refuses("kinv 5 p=23 --expect 14", 1, "the inverse modulo 23, but exponents count modulo 23 - 1; the inverse is 9");
    refuses("kinv gold 7 3 --expect 57", 1, "the inverse modulo 2^7, but");
    refuses("kinv 27 p=23 --expect 6", 1, "the inverse modulo 23, but");
    refuses("kinv 5 p=23 --expect 13", 1, "it does not invert the exponent modulo 23 - 1");
}

#[test]
fn a_missing_theorem_is_kinvs_lack() {
    refuses("kinv gold 1001 7 --print uniformity", 2, "kinv knows no theorem");
}
