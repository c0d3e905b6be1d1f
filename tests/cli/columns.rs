//! `--columns`, the words after a batch's file, and the line that says how a file was read.

use crate::{Run, refuses, shell};

fn script(file: &str, arguments: &str) -> String {
    format!("kinv batch {arguments} --print dec <<'END'\n{file}\nEND\n")
}

fn batch(file: &str, arguments: &str) -> Run {
    shell(&script(file, arguments))
}

/// Asserts that the batch succeeds with these inverses, and with one message for each of the `lines`, which it contains.
#[track_caller]
fn answers(file: &str, arguments: &str, inverses: &str, lines: &[&str]) {
    let run = batch(file, arguments);
    let messages: Vec<&str> = run.stderr.lines().collect();
    let says_them = messages.len() == lines.len() && messages.iter().zip(lines).all(|(said, line)| said.contains(line));
    assert!(
        run.status == 0 && run.stdout.split_whitespace().eq(inverses.split_whitespace()) && says_them,
        "{file}: {run:?}"
    );
}

#[test]
fn unused_text_gets_the_reading_whatever_it_says() {
    let whole = "kinv: rows are read as n, exponent, modulo 2^n - 1; line 1 and the columns 'k', 'd' are not used \
                 (see --columns, --modulus)";
    answers("My table\nn,l,k,d\n11,3,2,21\n11,3,2,21", "", "1365 1365", &[whole]);
    for (file, arguments, inverses, reading) in [
        ("# columns: r n\n3 7", "--family gold", "5", "read as n, r, modulo 2^n - 1; line 1 is not used"),
        ("\\caption{Exponents in characteristic three}\nn & exponent \\\\\n5 & 7 \\\\", "", "9", "line 1 is not used"),
        ("n & L \\\\\n5 & 7 \\\\\n\\caption{Over $GF(3^5)$}", "", "9", "line 3 is not used"),
        ("gold 7 3\ngold 7 3\n# the end", "", "113 113", "read as family, n, r, modulo 2^n - 1; line 3 is"),
        ("welch 9 mod 2^n-1", "", "269", "the note in line 1 is"),
        ("gold 7 3\ngold 7 3 # one\ngold 7 3 two", "", "113 113 113", "the note in line 2 is"),
        ("exp & 5 & 7\\footnote{ternary} \\\\", "", "9", "the note in line 1 is"),
        ("| id | L |\n|-|-|\n| 1 | 5 |", "--n 7", "51", "read as -, exponent, modulo 2^7 - 1; the column 'id' is"),
        ("n L weight\n7 5 4", "", "51", "the column 'weight' is not used"),
        ("n L remark\n7 5 a long one", "", "51", "the column 'remark' and the note in line 2"),
        ("p,degree,exponent\n7,3,5", "", "5", "modulo p^1 - 1; the column 'degree'"),
        (r#"{"by":"me","rows":[{"n":7,"L":5}]}"#, "", "51", "line 1 is not used"),
        ("family,n,i,d\ngold,7,3,9", "", "113", "read as family, n, i, modulo 2^n - 1; the column 'd'"),
        ("family,n,k,A_3\ngold,7,3,0", "", "113", "the column 'A_3'"),
        ("1 3 2\n2 13 3", "--n 7", "1 85 64 64 88 85", "each value is read as an exponent, modulo 2^7 - 1; line 1 has"),
        ("p,n,exponent\n,5,7\n3,5,7", "", "9 173", "line 3 gives the characteristic, and line 2 takes it"),
        ("{\"p\":3,\"n\":5,\"exponent\":7}\n{\"n\":5,\"exponent\":13}", "", "173 12", "line 1 gives the char"),
        ("exp 5 7 p=3\ngold 7 3\nexp 5 7", "", "173 113 9", "line 3 takes it"),
        ("n,exponent\n5,7\n,5", "--n 7", "9 51", "line 2 gives n"),
        ("# nothing else", "", "", "line 1 is not used"),
    ] {
        answers(file, arguments, inverses, &[reading]);
    }
    answers("q,exponent\n128,5", "--n 9", "409", &["the column 'q'", "line 2: the modulus is p^n - 1"]);
    answers("family,n,q\nbl,12,4096", "", "-", &["line 2: q is taken as the family's r"]);
    let tables = "id,n,L\n1,7,5\n".repeat(7);
    answers(&tables, "", &"51 ".repeat(7), &["the column 'id'"; 5]);
}

#[test]
fn a_clean_file_gets_no_message() {
    for (file, arguments, inverses) in [
        ("# i n\n3 7", "--family gold", "113"),
        ("% r n\n3 7\n3 7", "--family gold", "113 113"),
        ("# family n r\ngold 7 3\n#\n", "", "113"),
        ("n,Exponent d\n5,7", "", "9"),
        ("Dimension,Exponents\n7,5\n5,7", "", "51 9"),
        ("primes;n;exponent\n3;5;7", "", "173"),
        ("name,n,r\ngold,7,3\nwelch,9,", "", "113 269"),
        ("family,n,r\nwelch,9,NA\nwelch,9,n/a\nbl,12,NaN", "", "269 269 2917"),
        ("family,n,r,a\ngold,9,n/a,9", "", "341"),
        ("kasami 11 a a=4\ngold 7 k_1=3", "", "688 113"),
        ("n,k_1,exponent\n7,2,2^k_1+1", "", "51"),
        ("\\captionsetup{font=small}\n\\begin{tabular}{rr}\nn & L \\\\ \\hline\n7 & 5 \\\\\n\\end{tabular}", "", "51"),
        ("[3, 5,\n 9, 11]\n[\n3, 5\n]\n5", "--n 7", "85 51 113 104 85 51 51"),
        ("p=23\np=47", "- L=5", "9 37"),
        ("p\n23\n47", "- L=5", "9 37"),
        ("n,l,k\n7,2,2\n7,2,3", "- 'L=(2^(l*k)-1)/(2^k-1)'", "51 113"),
        ("exp 7 5\nexp n=7 d=3\nbl 12\nexp 7", "- L=9", "51 85 2917 113"),
        ("gold 7\ngold 7 2", "- r=3", "113 51"),
        ("n,q,exponent\n3,4,q+1", "--modulus q^n-1", "38"),
        ("5\ngold 3", "--modulus 127", "51 113"),
    ] {
        answers(file, arguments, inverses, &[]);
    }
}

#[test]
fn a_new_spelling_counts_only_for_a_row_that_is_refused_without_it() {
    answers("exponent,dimension\n3,21", "--n 5", "21", &["the column 'dimension'"]);
    answers("Exponents,dimension\n3,21", "--n 5", "21", &["the column 'dimension'"]);
    answers("family,n,r,exponents\ngold,7,3,\"9,18\"", "", "113", &["the column 'exponents'"]);
    answers("# k n\n7 5", "--family exp", "51", &["line 1 is not used"]);
}

#[test]
fn stated_columns_take_the_place_of_any_header() {
    const ONE: &[&str] = &["1 line above the first row is passed over"];
    answers("n,l,k,d\n11,3,2,21", "--columns n,-,-,exponent", "195", ONE);
    answers("1 3 2\n2 13 3", "--n 7 --columns -,exponent", "85 88", &[]);
    answers("$F$ & Bound \\\\\n$x^{3}$ & 6 \\\\\n$x^{2^2 + 1}$ & 6 \\\\", "--n 5 --columns exponent", "21 25", ONE);
    answers("| a | b |\n|-|-|\n| 3 | 7 |\n| a | b |\n| 2 | 7 | a note |", "--family gold --columns r,n", "113 51", ONE);
    answers("A title\n# r n\nn\n5", "--n 7 --columns L", "51", &["3 lines above"]);
    answers("5,7,GF(3^5)\n5,13 # a note\n# more\n5,7", "--columns dimension,exponents", "9 12 9", &[]);
    answers("{\"a\":3,\"b\":7}", "--family gold --columns r,n", "113", &[]);
    answers("3,5,7\n,5,7", "--columns p,n,L", "173 9", &["line 1 gives the characteristic"]);
    answers("7,3,a\n7,5,\"\n7,9,\"", "--columns n,L", "85 51", &["a quoted cell"]);
    answers("", "--columns n,L", "", &[]);

    let run = batch("7.5,5\n7,5\nn,L", "--columns n,L");
    assert!(run.status == 2 && run.stdout == "51\n" && run.stderr.contains("line 1") && run.stderr.contains("line 3"));
    for (file, arguments, cause) in [
        ("n,L\nsome text", "--columns n,L", "no line reads as a row"),
        ("2^3 + 1", "--n 7 --columns exponent", "one value or several"),
        ("7 5", "--columns n,exponnet", "'exponnet' is no column"),
        ("7 5", "--columns n,n", "names n twice"),
        ("7 5", "--columns -", "must name a column"),
        ("7 5", "- 5", "binds nothing"),
        ("7 5", "L=5", "the first value is the file"),
        ("7 5", "- k=1..2", "one value"),
        ("7 5", "--modulus 6^n-1", "no power of a prime"),
        ("exp 8 5", "--modulus 127", "line 1: n is '8'"),
    ] {
        refuses(&script(file, arguments), 2, cause);
    }
}

#[test]
fn a_refusal_shows_an_option_that_settles_it() {
    for (file, arguments, option, inverse) in [
        ("$F$ & Bound \\\\\n$x^{3}$ & 6 \\\\", "--n 5", "--columns exponent", "21"),
        ("type,m,k\nkasami,21,4", "", "--columns family,n,r", "609131"),
        ("No.,size,power\n1,7,5", "", "--columns -,n,exponent", "51"),
        ("n,power\n7,5", "", "--columns n,exponent", "51"),
        ("7 5", "", "--columns n,exponent", "51"),
        ("gold 7 3 5", "", "--columns family,n,r", "113"),
        ("family,n,r,N\ngold,7,3,128", "", "--columns family,n,r", "113"),
        ("family,n,r,d\nexp,7,3,9", "", "--columns family,n,r,exponent", "113"),
        ("family,n,step\nbl,12,1", "", "--columns family,n,r", ""),
        ("family,n,step\nbl,12,5", "", "--columns family,n", "2917"),
        ("| base | n | L |\n| 3 | 5 | 7 |", "", "--columns p,n,exponent", "173"),
        ("n,L,size\n5,7,243", "", "--char 3", "173"),
        ("For p = 3\nn,L\n5,7", "", "--char 2", "9"),
    ] {
        let run = batch(file, arguments);
        let is_shown = run.stderr.split(['\n', ';']).any(|advice| advice.ends_with(option));
        assert!(run.status == 2 && is_shown, "{file}: {run:?}");
        let settled = batch(file, &format!("{arguments} {option}"));
        assert_eq!((settled.status, settled.stdout.trim_matches(['\n', '-'])), (0, inverse), "{file}");
    }
}

#[test]
fn no_cell_is_lost_at_the_edge_of_a_note() {
    answers("exp 7 floor(n/2)+2 char=3", "", "1749", &[]);
    answers("exp 7 floor(n/2)+2 char=3 from the table", "", "1749", &["the note in line 1"]);
    answers("family n i\ngold 7 2", "", "51", &[]);
    refuses(&script("7 2^3 + 1 2", "--columns n,exponent,-"), 2, "one value or several");
    answers("7 5 -1", "--columns n,exponent,-", "51", &[]);
}

#[test]
fn a_header_may_be_a_comment_or_the_letters_of_the_words() {
    answers("# n exponent\n7 5", "", "51", &[]);
    answers("m,k\n7,2", "- L=2^k+1 n=m", "51", &[]);
    answers("m,i\n7,2", "--family gold --modulus 2^m-1", "51", &[]);
    answers("My table\n# a comment\nn,l\n7,5", "", "51", &["lines 1 to 2"]);
    refuses(&script("m,rank,power\n11,3,21", ""), 2, "with - for each that is not used; one guess is");
}
