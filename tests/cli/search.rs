//! The search for APN and planar maps: its parts, its collisions and its limits.

use crate::{KINV, output, refuses, shell};

fn assert_only_known_classes(n: u32, classes: usize) {
    let rows = output(&format!("kinv exp all --n {n} --only apn --print exponent-class"));
    assert!(rows.lines().count() == classes && !rows.contains("none"), "{rows}");
}

#[test]
fn at_n_30_the_classes_are_the_known_families() {
    assert_only_known_classes(30, 8);
}

#[test]
#[ignore = "a long run"]
fn above_n_30_the_classes_are_the_known_families() {
    assert_only_known_classes(36, 11);
    assert_eq!(output("kinv exp 1..14 --n 37 --only apn --print exponent | paste -s -d ' '"), "3 5 6 9 10 12 13");
    assert_eq!(output("kinv batch --only apn --print n <<< $'exp 33 7\\nexp 33 5\\nmersenne 31 16'"), "33\n31");
}

fn assert_parts_are_the_whole(searches: &[&str]) {
    for search in searches {
        let rows = |part: &str| format!("kinv exp all {search} --print n,exponent {part} 2>/dev/null");
        let whole = output(&format!("{} | sort", rows("")));
        assert_eq!(output(&format!("for i in 1 2 3 4 5; do {}; done | sort", rows("--part $i/5"))), whole, "{search}");
        assert_ne!(output(&format!("{} | sort", rows("--part 1/5"))), whole, "{search}");
    }
}

#[test]
fn the_parts_together_are_the_whole() {
    assert_parts_are_the_whole(&["n=2..12 --only apn", "n=1..5 p=3 --only planar", "n=3 p=5 --only apn", "n=6"]);
}

#[test]
#[ignore = "a long run"]
fn the_parts_of_longer_searches_are_the_whole() {
    assert_parts_are_the_whole(&["n=13..19 --only apn", "n=30 --only apn"]);
}

#[test]
fn the_account_follows_the_rows_with_verify_or_part() {
    let lines = output(
        "kinv exp all n=12,15,18 --only apn --verify --print n 2>&1 | uniq | sed 's/, [0-9]* collisions checked$//'",
    );
    let expected = [(12, 288), (15, 11250), (18, 12636)]
        .map(|(n, all)| format!("{n}\nkinv: n = {n}: {all} of {all} candidates decided"));
    assert_eq!(lines, expected.join("\n"));
    let part = shell("kinv exp all n=15 --only apn --part 2/3").stderr;
    assert!(part.starts_with("kinv: n = 15, part 2/3: ") && part.contains(" of 11250 candidates decided, "), "{part}");
}

#[test]
fn an_apn_map_has_no_collision() {
    assert_eq!(output("kinv exp 3 n=48 --print collision; kinv kasami 1e18-1 4 --print collision"), "-\n-");
    assert!(output("kinv exp 7 n=8 --print collision --format json").starts_with(r#"{"collision":["0x11d","0x"#));
}

#[test]
#[ignore = "needs gp"]
fn gp_confirms_the_collisions() {
    // Those that collide anywhere, only in a subfield, only at 0, and everywhere.
    let queries = ["7 n=48", "7,11,1e9+7 n=29..33", "q-2 n=4,30,46", "2^6-1 n=33", "23,89 n=11", "1,0,q-1 n=3,40"];
    let rows =
        queries.map(|query| output(&format!("kinv exp {query} --print n,exponent,collision 2>/dev/null"))).join("\n");
    let checks: Vec<String> = rows.lines().map(|row| format!("print(holds({}))", row.replace('\t', ","))).collect();
    let script = "holds(n, l, f, x, y) = my(P = Mod(1, 2) * Pol(binary(f), t), X = ffgen(P), \
        D = v -> my(e = X^0 * subst(Pol(binary(v), t), t, X)); (e + 1)^l + e^l); \
        polisirreducible(P) && poldegree(P) == n && bitxor(x, y) > 1 && D(x) == D(y);";
    let verdicts = output(&format!("gp -q <<< '{script}\n{}'", checks.join("\n")));
    assert_eq!(verdicts, vec!["1"; checks.len()].join("\n"));
}

#[test]
fn the_limits_of_the_search() {
    for (arguments, cause) in [
        ("all --n 49 --only apn", "n <= 48"),
        ("7 --n 49 --only apn --print n", "n <= 48"),
        ("7 --n 49 --print collision", "n <= 48"),
        ("7 n=3 p=3 --print collision", "odd characteristic"),
        ("all --n 7 --part 0/3", "at least 1"),
        ("all --n 7 --part 4/3", "from 1 to K"),
        ("all --n 7 --part 3", "I/K"),
        ("3..9 --n 7 --part 1/3", "over all"),
    ] {
        refuses(&format!("kinv exp {arguments}"), 2, cause);
    }
    let run = shell(
        "exec 3< <(kinv exp all --n 47 --only apn 2>&1 & echo $!); read pid <&3; read line <&3; kill $pid; echo $line",
    );
    assert!(run.stdout.contains("will take about") && run.stdout.contains("years"), "{run:?}");
}

/// The manual's recipe for GNU parallel as a shell function, for this n and number of parts. Its folder is `parts`.
fn parallel_recipe(n: u32, parts: u32) -> String {
    let page = include_str!("../../docs/apn.md");
    let recipe = page.split("```sh\n").nth(1).unwrap().split("```").next().unwrap().replace("35-in-64", "parts");
    let recipe = recipe.replace("64", &parts.to_string()).replace("--n 35", &format!("--n {n}"));
    format!("export PARALLEL_HOME=$PWD; search() {{ {recipe} }}")
}

#[test]
#[ignore = "needs GNU parallel"]
fn the_recipe_for_gnu_parallel_resumes_a_part_that_was_killed() {
    // The first time, part 1 is killed in the middle of a longer search.
    let killer = format!(
        "#!/bin/bash\necho $* >> calls\n\
         [[ $* == *' 1/6' && ! -e killed ]] && touch killed && exec timeout -s KILL 0.2 {KINV} exp all --n 35 --only apn\n\
         exec {KINV} $*"
    );
    let script = format!(
        "mkdir bin; cat > bin/kinv <<'END'\n{killer}\nEND\nchmod +x bin/kinv; export PATH=$PWD/bin:$PATH\n\
         {}\nsearch; echo \"status $?\"; search; wc -l < calls",
        parallel_recipe(21, 6)
    );
    let whole = output("kinv exp all --n 21 --only apn --print exponent");
    assert_eq!(shell(&script).stdout, format!("status 1\n{whole}\n7\n"));
}

#[test]
#[ignore = "needs GNU parallel"]
fn the_recipe_for_gnu_parallel_fails_with_the_job_log_of_another_search() {
    let run = shell(&format!(
        "{}\nsearch > /dev/null || exit 9\n{}\nsearch",
        parallel_recipe(17, 4),
        parallel_recipe(19, 16)
    ));
    assert!(run.status == 1 && run.stdout.is_empty(), "{run:?}");
}
