//! The code that `kinv chain --lang` prints, compiled with warnings as errors and run in the field of 2^64 - 2^32 + 1.

use num_bigint::BigUint;

use crate::{output, refuses, shell};

const PRIME: u64 = 0xffff_ffff_0000_0001;
const BASE: u64 = 0x1234_5678_9abc_def1;

/// A copy, a lone squaring, no temporary, many, a long loop, and repeats of each kind.
const EXPONENTS: [&str; 10] = [
    "1",
    "2",
    "5",
    "2^5",
    "65537",
    "p-2 p=2^255-19",
    r"'\frac{1}{7}' p=2^64-2^32+1",
    "3^200",
    "2^70000+3",
    "'3^40*2^3000+(2^2000-1)/5'",
];

/// Compiles and runs a program that has all the functions, as `f0`, `f1` and so on, and one call of each.
/// Each call prints its result `times` times.
fn assert_runs(language: &str, program: &str, call: &str, times: usize, build_and_run: &str) {
    let function = |(index, exponent)| output(&format!("kinv chain {exponent} --lang {language} --name f{index}"));
    let functions: Vec<String> = EXPONENTS.iter().enumerate().map(function).collect();
    let calls: String = (0..EXPONENTS.len()).map(|index| call.replace("NAME", &format!("f{index}"))).collect();
    let program =
        program.replace("PRIME", &PRIME.to_string()).replace("CALLS", &calls.replace("BASE", &BASE.to_string()));
    let program = program.replace("FUNCTIONS", &functions.join("\n\n"));
    let printed = output(&format!("cat > source <<'END'\n{program}\nEND\n{build_and_run}"));

    let power = |exponent| {
        let exponent: BigUint = output(&format!("kinv chain {exponent} --print exponent")).parse().unwrap();
        vec![BigUint::from(BASE).modpow(&exponent, &PRIME.into()).to_string(); times]
    };
    assert_eq!(printed.split_whitespace().collect::<Vec<_>>(), EXPONENTS.map(power).concat());
}

#[test]
#[ignore = "runs rustc"]
fn rust_compiles_and_is_right() {
    let program = "
        #[derive(Clone, Copy)]
        pub struct Fe(u128);
        impl std::ops::Mul for Fe {
            type Output = Self;
            fn mul(self, other: Self) -> Self { Self(self.0 * other.0 % PRIME) }
        }
        impl Fe {
            fn square(self) -> Self { self * self }
        }
        FUNCTIONS
        fn main() { CALLS }";
    let call = r#"println!("{}", NAME(Fe(BASE)).0);"#;
    assert_runs("rust", program, call, 1, "rustc -D warnings source -o run && ./run");
}

#[test]
#[ignore = "needs gcc"]
fn c_compiles_and_is_right_also_in_place() {
    let program = r#"
        #include <stdio.h>
        __extension__ typedef unsigned __int128 wide;
        typedef unsigned long long fe[1];
        static void fe_mul(fe out, const fe a, const fe b) { out[0] = (wide)a[0] * b[0] % PRIMEULL; }
        static void fe_sqr(fe out, const fe a) { fe_mul(out, a, a); }
        FUNCTIONS
        int main(void) { CALLS }"#;
    let call = r#"{ fe x = {BASEULL}, y; NAME(y, x); NAME(x, x); printf("%llu %llu\n", y[0], x[0]); }"#;
    assert_runs("c", program, call, 2, "gcc -std=c99 -O2 -Wall -Wextra -pedantic -Werror -x c source -o run && ./run");
}

#[test]
#[ignore = "needs go"]
fn go_compiles_and_is_right_also_in_place() {
    let program = r#"
        package main
        import ("fmt"; "math/bits")
        type Element struct{ value uint64 }
        func (z *Element) Mul(a, b *Element) *Element {
            high, low := bits.Mul64(a.value, b.value)
            z.value = bits.Rem64(high, low, PRIME)
            return z
        }
        func (z *Element) Square(a *Element) *Element { return z.Mul(a, a) }
        FUNCTIONS
        func main() { CALLS }"#;
    let call = "{ x, y := Element{BASE}, Element{}; y.NAME(&x); fmt.Println(y.value, x.NAME(&x).value) };";
    let build_and_run = "export GOCACHE=$PWD/cache GOPATH=$PWD/go; mv source main.go; go vet main.go && go run main.go";
    assert_runs("go", program, call, 2, build_and_run);
}

#[test]
fn a_loop_keeps_a_count_past_32_bits_and_two_squarings_need_none() {
    for (language, long_loop) in [
        ("c", "for (long long i = 1; i < 4294967301; i++)"),
        ("rust", "for _ in 1..4294967301_u64 {"),
        ("go", "for i := int64(1); i < 4294967301; i++ {"),
    ] {
        assert!(output(&format!("kinv chain '2^(2^32+5)+1' --lang {language}")).contains(long_loop), "{language}");
        assert!(!output(&format!("kinv chain 5 --lang {language}")).contains("for "), "{language}");
    }
    assert!(output("kinv chain 2^32768 --lang c").contains("long long i"));
}

#[test]
fn a_shown_template_prints_what_its_language_does_even_as_windows_saves_it() {
    for language in ["rust", "c", "go"] {
        let code = |how: &str| format!("kinv chain 3^40 {how} --name f | sed /Made/d");
        let save =
            format!(r"(printf '\xef\xbb\xbf'; kinv chain --show-template {language} | sed 's/$/\r/') > own.html");
        assert_eq!(
            output(&format!("{save}; {}", code("--template own.html"))),
            output(&code(&format!("--lang {language}")))
        );
    }
}

fn assert_steps_give(exponents: &[&str]) {
    // On exponents, a multiplication is a sum and a squaring is a shift.
    let template = "x=1{% for s in steps %}; {{ s.out }}=$(({{ s.a }}{% if s.op == 'multiply' %} + {{ s.b }}\
        {% elif s.op == 'square' %} << {{ s.times }}{% endif %})){% endfor %}; echo $((y - {{ exponent }}))\n";
    let each = format!(
        "for l in {}; do kinv chain $l --template t > two; sed s/y/x/g two > one; . two; . one; done",
        exponents.join(" ")
    );
    assert_eq!(output(&format!("cat > t <<'END'\n{template}END\n{each}")), vec!["0"; 2 * exponents.len()].join("\n"));
}

#[test]
fn the_steps_give_the_exponent_with_x_and_y_as_one_variable_and_as_two() {
    assert_steps_give(&["1", "2", "8", "135", "607", "3^9"]);
}

#[test]
#[ignore = "a long run"]
fn the_steps_of_longer_chains_give_the_exponent() {
    assert_steps_give(&["6271", "3^20", "7^21"]);
}

#[test]
fn a_bad_template_is_refused_with_its_place_and_prints_nothing() {
    let loops = "{% for i in range(9999) %}{% for j in range(9999) %}";
    for (template, cause) in [
        ("text\n{{ nmae }}", "t.j2, line 2: a variable, a member or an item is unknown, in '{{ nmae }}'"),
        ("{# {{ foo }} #}\n\n{{ foo }}", "t.j2, line 3: a variable"),
        ("\n{{ steps[0].opp }}", "t.j2, line 2: a variable, a member"),
        ("{% for step in steps %}{{ loop.cycle() }}{% endfor %}", "t.j2"),
        ("text\n{{ nmae|upper }}", "t.j2, line 2: "),
        ("text\n\n{% for %}", "t.j2, line 3: syntax error"),
        ("{% include 't.j2' %}", "t.j2, line 1: syntax error"),
        ("{% macro f() %}{{ f() }}{% endmacro %}{{ f() }}", "recursion"),
        (&format!("{loops}{{{{ 'a' * 999 }}}}{{% endfor %}}{{% endfor %}}"), "64 MiB"),
    ] {
        refuses(&format!("cat > t.j2 <<'END'\n{template}\nEND\nkinv chain 5 --template t.j2"), 2, cause);
    }
    refuses("kinv chain 5 --template none.j2", 2, "cannot read the template none.j2");
    refuses("kinv chain 5 --template /dev/zero", 2, "1 MiB");
    refuses("echo > t; kinv chain 5 --template t --name 'a b'", 2, "identifier");
    refuses("echo > t; kinv chain 5 --template t --lang c", 2, "cannot be used");
}

#[test]
#[ignore = "takes seconds"]
fn a_template_that_never_ends_is_stopped() {
    for template in [
        "{% for i in range(99999) %}{% for j in range(99999) %}{% endfor %}{% endfor %}",
        "{% set ns = namespace(s='ab') %}{% for i in range(99) %}{% set ns.s = ns.s ~ ns.s %}{% endfor %}",
        "{% set ns = namespace() %}{% set ns.own = ns %}{{ ns }}",
    ] {
        refuses(&format!("cat > t <<'END'\n{template}\nEND\nkinv chain 5 --template t"), 2, "past the limit");
    }
}

#[test]
fn a_template_gets_the_whole_exponent_however_it_asks() {
    let script = |template, exponent| format!("cat > t <<'END'\n{template}\nEND\nkinv chain {exponent} --template t");
    for (template, text) in [
        ("{{ exponent[:3] }}", "655"),
        ("{% set exponent = exponent|int %}{{ exponent }}", "65537"),
        ("{{ exponent_hex }} {{ exponent_hex[2:]|int(base=16) }}", "0x10001 65537"),
        ("{% if true %}{% set a, b = 1, 2 %}{% endif %}{{ b }}", "2"),
        ("{% if false %}{{ unknown }}{% endif %}{{ [unknown]|length }}{{ [1, 2]|join(unknown) }}", "112"),
    ] {
        assert_eq!(output(&script(template, "65537")), text);
    }
    assert_eq!(output(&script("{{ exponent|int }}", "2^127-1")), i128::MAX.to_string());
    assert_eq!(
        output(&script("{{ exponent is none and exponent_hex is none }}", "2^100000000+1")).to_lowercase(),
        "true"
    );
    let from_hex = "{{ exponent_hex[2:]|int(base=16) }}";
    assert_eq!(output(&script(from_hex, "2^127-1")), i128::MAX.to_string());
    refuses(&script(from_hex, "2^128"), 2, "below 2^127");
    refuses(&script("{{ exponent_hex|int }}", "65537"), 2, "int(base=16)");
    refuses(&script("{{ exponent_hex|int(base=16) }}", "2^255-21"), 2, "below 2^127");
    refuses(&script("{{ exponent|float|int }}", "2^128"), 2, "below 2^127");
    for exponent in ["2^127", "2^255-21", "2^100000000+1"] {
        refuses(&script("{{ exponent|int }}", exponent), 2, "below 2^127");
    }
}

#[test]
fn a_template_may_set_its_own_variables_and_ask_for_missing_ones() {
    let template = "{% if steps %}{% set a = 1 %}{% else %}{% set a = 2 %}{% endif %}\
        {{ a }} {{ b|default(2) }} {{ 0 if c is defined else 3 }} {{ range(4)|length }}";
    assert_eq!(output(&format!("cat > t <<'END'\n{template}\nEND\nkinv chain 5 --template t")), "1 2 3 4");
}

#[test]
fn no_argument_can_end_a_comment() {
    let run = shell(r"mkdir 'a*'; echo '{{ remarks[-1] }}' > 'a*/*b\'; kinv chain 5 --template 'a*/*b\'");
    assert_eq!(run.stdout, "Made by: kinv chain 5 --template 'a*''/''*b\\'\n");
}

#[test]
#[ignore = "fetches and builds the crate ff"]
fn the_template_of_the_manual_agrees_with_the_pow_of_ff() {
    let template =
        include_str!("../../docs/chains.md").split("```jinja\n").nth(1).unwrap().split("```").next().unwrap();
    let manifest = "[package]\nname = 'user'\nedition = '2021'\n[workspace]\n\
        [dependencies]\nff = { version = '0.13', default-features = false, features = ['derive'] }";
    let mut program = format!(
        "use ff::{{Field, PrimeField}};
        #[derive(PrimeField)]
        #[PrimeFieldModulus = \"{PRIME}\"]
        #[PrimeFieldGenerator = \"7\"]
        #[PrimeFieldReprEndianness = \"little\"]
        struct Fp([u64; 2]);
        fn main() {{
            let x = Fp::from({BASE});"
    );
    for exponent in ["1", "2^5", "135", "1/7 p=2^64-2^32+1", "3^200"] {
        let limbs =
            output(&format!("kinv chain {exponent} --print exponent")).parse::<BigUint>().unwrap().to_u64_digits();
        let function = output(&format!("cat > t <<'END'\n{template}END\nkinv chain {exponent} --template t"));
        program += &format!("{{ {function} print!(\"{{}} \", chain(x) == x.pow({limbs:?})); }}");
    }
    let files =
        format!("mkdir src; cat > Cargo.toml <<'END'\n{manifest}\nEND\ncat > src/main.rs <<'END'\n{program}}}\nEND");
    assert_eq!(output(&format!("{files}\ncargo run --quiet --target-dir target 2> log || cat log")), "true ".repeat(5));
}
