//! The code that `kinv chain --lang` prints, compiled with warnings as errors and run in the field of 2^64 - 2^32 + 1.

use num_bigint::BigUint;

use crate::output;

const PRIME: u64 = 0xffff_ffff_0000_0001;
const BASE: u64 = 0x1234_5678_9abc_def1;

/// A copy, a lone squaring, no temporary, many, a long loop, and repeats of each kind.
const EXPONENTS: [&str; 9] = [
    "1",
    "2",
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
