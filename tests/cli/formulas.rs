//! `kinv formula`. What it prints is read back, and compared with direct inversion.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, Zero};
use serde_json::Value;

use crate::{output, refuses};

/// The exponent, n, the characteristic and the letter.
type Tie = (String, String, u32, char);

fn rows((exponent, n, p, _): &Tie) -> Vec<Value> {
    let text = output(&format!("kinv formula '{exponent}' 'n={n}' p={p} --format json"));
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Draws numbers below a bound, the same ones on every run.
fn seeded(mut state: u64) -> impl FnMut(u64) -> i64 {
    move |bound| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ((state >> 33) % bound) as i64
    }
}

/// Those of the manual and the literature, and seeded random ones.
fn ties() -> Vec<Tie> {
    let known = [
        ("2^k+3", "2*k+1", 2),
        ("2^(2*k)+2^k-1", "4*k+1", 2),
        ("2^(4*k)+2^(3*k)+2^(2*k)+2^k-1", "5*k", 2),
        ("2^k+2", "2*k", 2),
        ("2^(2*k)+2^k+2", "3*k", 2),
        ("2^k+5", "2*k+1", 2),
        ("(3^k+1)/2", "2*k+1", 3),
        ("(2^(3*k)-1)/(2^k-1)+1", "3*k", 2),
        ("7", "k", 2),
        ("2^k+1", "2*k", 2),
        ("(2^k+1)/3", "2*k", 2),
        ("(2^k+1)/3", "3*k-1", 2),
        ("2^(k-1)+3", "2*k-3", 2),
        ("2^k+2^(k/2)-1", "2*k+1", 2),
        ("2^((3*k+1)/2)+2^k-1", "2*k+1", 2),
        ("-5", "k", 7),
        ("(5^k+1)/2", "3*k", 5),
        ("0", "k", 2),
    ];
    let mut below = seeded(0x6b69_6e76);
    let random = (0..60).map(|_| {
        let p = [2, 2, 3, 5][below(4) as usize];
        let terms: Vec<_> = (0..=below(3)).map(|_| format!("({})*{p}^({}*k)", below(7) - 3, below(4))).collect();
        (terms.join("+") + "+1", format!("{}*k+({})", 1 + below(4), below(4) - 1), p, 'k')
    });
    known.into_iter().map(|(exponent, n, p)| (exponent.into(), n.into(), p, 'k')).chain(random).collect()
}

/// Each row that has a finding, with its first values of the letter and one far on.
fn cases(tie: &Tie) -> Vec<(Value, u64)> {
    let values = |row: &Value| {
        [0, 1, 2, 5].map(|step| (row.clone(), row["from"].as_u64().unwrap() + step * row["modulus"].as_u64().unwrap()))
    };
    rows(tie).iter().filter(|row| row.get("where").is_none()).flat_map(values).collect()
}

#[test]
#[ignore = "a long run"]
fn every_row_agrees_with_direct_inversion_and_reads_back() {
    let mut checked = 0;
    for tie @ (exponent, n, p, _) in &ties() {
        let cases = cases(tie);
        // A modulus one digit longer leaves each value as it is.
        let value = |text: &Value, k| format!("({n})+1;{k};{}\n", text.as_str().unwrap_or("0"));
        let lines = cases.iter().map(|(row, k)| {
            format!("{n};{k};{exponent}\n{}{}", value(&row["inverse"], k), value(&row["common-factor"], k))
                + &format!("({n})+40;{k};{}\n", row["degree"].as_str().unwrap_or("0"))
        });
        let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("formula-rows");
        std::fs::write(&file, format!("n;k;exponent\n{}", lines.collect::<String>())).unwrap();
        // A degree of 1 gets the warning for an exponent that collapses.
        let text = output(&format!("kinv batch {} --char {p} --print n,exponent 2>/dev/null", file.display()));
        let numbers: Vec<(u32, BigInt)> = text
            .lines()
            .map(|line| line.split_once('\t').unwrap())
            .map(|(n, x)| (n.parse().unwrap(), x.parse().unwrap()))
            .collect();
        for ((row, k), numbers) in cases.iter().zip(numbers.chunks(4)) {
            let [(n, l), (_, inverse), (_, factor), (_, degree)] = numbers else { panic!("four values") };
            let modulus = BigInt::from(*p).pow(*n) - 1;
            match l.modinv(&modulus) {
                Some(direct) => {
                    let digit_sum: u64 = direct.to_radix_le(*p).1.iter().map(|&digit| u64::from(digit)).sum();
                    assert_eq!((inverse, degree, factor), (&direct, &digit_sum.into(), &1.into()), "{tie:?} {k}");
                }
                None => assert!(
                    row["inverse"].is_null() && *factor > 1.into() && l.gcd(&modulus).is_multiple_of(factor),
                    "{tie:?} {k}"
                ),
            }
            checked += 1;
        }
    }
    assert!(checked > 1500, "{checked}");
}

#[test]
#[ignore = "needs gp"]
fn gp_reads_every_formula() {
    for tie @ (exponent, n, p, _) in &ties() {
        let check = |(row, k): &(Value, u64)| {
            let claim = match ["inverse", "degree", "common-factor"].map(|key| row[key].as_str()) {
                [Some(inverse), Some(degree), _] => {
                    format!("{inverse} == lift(1/Mod(l, M)) && {degree} == sumdigits({inverse}, {p})")
                }
                [.., factor] => format!("gcd(l, M) % ({0}) == 0 && {0} > 1", factor.unwrap()),
            };
            let (identity, w) = row["identity"].as_str().unwrap().split_once(" for ").unwrap();
            let identity = identity.replace(" = ", " == ").replace(" and ", " && ");
            format!("k = {k}; l = {exponent}; M = {p}^({n}) - 1; {w}; print({claim} && {identity})\n")
        };
        let (cases, file) = (cases(tie), std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("formula.gp"));
        std::fs::write(&file, cases.iter().map(check).collect::<String>()).unwrap();
        assert_eq!(output(&format!("gp -q < {}", file.display())), vec!["1"; cases.len()].join("\n"), "{tie:?}");
    }
}

#[test]
fn the_identities_and_classes_of_the_known_exponents() {
    for (arguments, a, r, modulus, without_inverse) in [
        ("welch", "(-2*w+6)", 17, 8, &[][..]),
        ("niho", "(4*w^3+2*w^2+2*w)", 3, 4, &[]),
        ("dobbertin", "(w^4+w^3+w^2+w-2)", 6, 2, &[0]),
        ("2^k+2 n=2k", "(-w+2)", 3, 2, &[0]),
        ("4^k+2^k+2 n=3k", "(-w^2-w+3)", 4, 1, &[]),
        ("2^k+5 n=2k+1", "(-2*w+10)", 49, 21, &[1, 4, 7, 10, 13, 16, 19]),
        ("'(3^k+1)/2' n=2k+1 p=3", "(-6*w+6)", 2, 2, &[1]),
    ] {
        let text = output(&format!("kinv formula {arguments} --format json"));
        let rows: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        let identity = rows[0]["identity"].as_str().unwrap();
        assert!(identity.starts_with(a) && identity.contains(&format!(" = {r} for")), "{identity}");
        assert!(
            rows.iter().map(|row| row["residue"].as_u64().unwrap()).eq(0..modulus) && rows[0]["modulus"] == modulus,
            "{text}"
        );
        assert!(
            rows.iter().filter(|row| row["inverse"].is_null()).map(|row| &row["residue"]).eq(without_inverse),
            "{text}"
        );
    }
}

#[test]
fn too_many_classes_leave_kappa_to_its_congruences() {
    let [row] = &rows(&("2^k+22".into(), "2k+1".into(), 2, 'k'))[..] else { panic!("one row") };
    assert_eq!(row["inverse"], "(kappa*(2^(2*k+1)-1)-2^(k+1)+44)/967");
    assert!(
        row["where"].as_str().unwrap().starts_with("1 <= kappa <= 967 solves both kappa*(2^(2*k+1)-1) = 2^(k+1)-44")
    );
    assert!(output("kinv formula '2^(63k)+12345*2^(31k)+99' n=64k+1").contains("too many to list"));
    assert!(output("kinv formula 2^k+22 n=2k+1").contains("(κ*(2^(2*k+1)-1)"));
}

#[test]
fn anything_else_is_refused_with_the_reason() {
    for (arguments, cause) in [
        ("3^k+1 n=2k", "power of the characteristic"),
        ("'k*2^k' n=2k", "only in powers of 2"),
        ("2^k+k n=2k", "only in powers of 2"),
        ("'2^(k*k)' n=2k", "only in powers of 2"),
        ("2^2^k n=2k", "linear in k"),
        ("2^k+1 n=2^k", "linear in k"),
        ("2^k+1 n=9", "m from 1 to 64"),
        ("2^k+1", "one free letter"),
        ("gold", "one free letter"),
        ("7 n=9", "kinv exp"),
        ("'(4^k+1)/(2^k+1)' n=3k", "remainder"),
        ("'(2^k+1)/7' n=3k", "not a whole number"),
        ("'(4^(t/2)+1)/3' n=3t", "any large t that can be divided as written"),
        ("'4^(t/2)+4^((t+1)/2)' n=3t", "remainder"),
        ("'2^(99k)' n=2k", "too large"),
        ("'(2^k+3)^1e18' n=2k", "too large"),
        ("2^k+1 n=2k+1e18", "too large"),
        ("'2^(k/13)' n=k", "12 classes"),
    ] {
        refuses(&format!("kinv formula {arguments}"), 2, cause);
    }
}

#[test]
fn classes_with_different_common_factors_keep_their_own_rows() {
    for (exponent, expected) in [
        ("(2^(2k)-1)/3", &["4: (2^k-1)/3", "3: 2^k-1"][..]),
        ("(2^(3k)-1)/7", &["6: (2^k-1)/7", "4: 2^k-1", "2: 2^k-1"]),
    ] {
        let summary = |row: &Value| format!("{}: {}", row["from"], row["common-factor"].as_str().unwrap());
        let found: Vec<_> = rows(&(exponent.into(), "k".into(), 2, 'k')).iter().map(summary).collect();
        assert_eq!(found, expected);
    }
}

#[test]
fn the_text_says_which_classes_have_no_row_and_why() {
    for (arguments, last_line) in [
        // It is 5 at k = 1, which is below the first k of the only row.
        ("'(3^(2k)+1)^2/20' n=4k p=3", "For k mod 2 = 0 the exponent is not a whole number."),
        ("'(2^k-1)/7' n=2k+1", "For k mod 3 = 1, 2 the exponent is not a whole number."),
        // For odd k this is (2^k+2)/4, which is whole at k = 1 alone.
        ("'(2^k+2*(k-2*(k//2)))/4' n=2k+1", "For k mod 2 = 1 with k >= 2 the exponent is not a whole number."),
        ("'4^(t/2)+3' n=2t+1", "For t mod 2 = 1 there is no row: a division leaves a remainder."),
        ("'2^k+3' n=k/2", "For k mod 2 = 1 there is no row: a division leaves a remainder."),
        ("'(2^k+1000)/3' n=2k+1", "A row holds only where the exponent is a whole number."),
    ] {
        let text = output(&format!("kinv formula {arguments}"));
        assert_eq!(text.lines().last(), Some(last_line), "{text}");
    }
}

/// An exact fraction, not in lowest terms.
struct Rational {
    numerator: BigInt,
    denominator: BigInt,
}

impl Rational {
    /// The value of an expression in k, and in w = p^k. It shares no code with kinv's own reader.
    fn of(text: &str, p: u32, k: u64) -> Self {
        let whole = |numerator| Self { numerator, denominator: BigInt::one() };
        for operators in ["+-", "*/", "^"] {
            if let Some(at) = last_outside_brackets(text, operators) {
                return Self::of(&text[..at], p, k).apply(&text[at..=at], Self::of(&text[at + 1..], p, k));
            }
        }
        match text.trim() {
            // What stands before a leading minus sign.
            "" => whole(BigInt::zero()),
            "k" => whole(k.into()),
            "w" => whole(BigInt::from(p).pow(k)),
            group if group.starts_with('(') => Self::of(&group[1..group.len() - 1], p, k),
            number => whole(number.parse().unwrap()),
        }
    }

    fn apply(self, operator: &str, other: Self) -> Self {
        let (left, right) = (&self.numerator * &other.denominator, &other.numerator * &self.denominator);
        let denominator = &self.denominator * &other.denominator;
        match operator {
            "+" => Self { numerator: left + right, denominator },
            "-" => Self { numerator: left - right, denominator },
            "*" => Self { numerator: self.numerator * other.numerator, denominator },
            "/" => Self { numerator: left, denominator: right },
            _ => {
                let count = u32::try_from(other.whole().unwrap()).unwrap();
                Self { numerator: self.numerator.pow(count), denominator: self.denominator.pow(count) }
            }
        }
    }

    fn whole(&self) -> Option<BigInt> {
        self.numerator.is_multiple_of(&self.denominator).then(|| &self.numerator / &self.denominator)
    }
}

fn last_outside_brackets(text: &str, operators: &str) -> Option<usize> {
    let mut depth = 0;
    text.rfind(|character| {
        depth += i32::from(character == ')') - i32::from(character == '(');
        depth == 0 && operators.contains(character)
    })
}

/// Exponents with a divisor, most of which share a polynomial factor with the modulus. Each is whole in some class.
fn ties_with_divisors() -> Vec<Tie> {
    let mut below = seeded(0x6469_7669);
    let tie = |_| {
        let p = [2_u32, 2, 3, 5][below(4) as usize];
        let m = 1 + below(4);
        let shared = [format!("{p}^k-1"), format!("{p}^k+1"), format!("{p}^({m}*k)-1"), "1".into()];
        let cofactor = format!("{}*{p}^({}*k)+({})", 1 + below(3), below(3), below(7) - 3);
        let numerator = format!("({})*({cofactor})", shared[below(4) as usize]);
        let at_large_k = Rational::of(&numerator, p, 12 + below(12) as u64).numerator;
        let divisors: Vec<u32> = (1..=40).filter(|&divisor| at_large_k.is_multiple_of(&divisor.into())).collect();
        let divisor = divisors[below(divisors.len() as u64) as usize];
        (format!("{numerator}/{divisor}"), format!("{m}*k+({})", [0, 0, 0, 1, -1][below(5) as usize]), p, 'k')
    };
    (0..150).map(tie).collect()
}

fn assert_row_holds(tie @ (exponent, n, p, _): &Tie, row: &Value, k: u64) {
    let whole = |text: &str| Rational::of(text, *p, k).whole().unwrap_or_else(|| panic!("{tie:?}: {text} at {k}"));
    let cell = |key: &str| whole(row[key].as_str().unwrap());
    let (exponent, modulus) = (whole(exponent), whole(&format!("{p}^({n})-1")));
    if row["inverse"].is_null() {
        let factor = cell("common-factor");
        assert!(factor > BigInt::one() && exponent.gcd(&modulus).is_multiple_of(&factor), "{tie:?} at {k}");
    } else {
        let inverse = cell("inverse");
        assert!(inverse.is_positive() && inverse < modulus, "{tie:?} at {k}");
        assert!((exponent * &inverse).mod_floor(&modulus).is_one(), "{tie:?} at {k}");
        let digit_sum: u64 = inverse.to_radix_le(*p).1.into_iter().map(u64::from).sum();
        assert_eq!(cell("degree"), digit_sum.into(), "{tie:?} at {k}");
    }
    let (equations, _) = row["identity"].as_str().unwrap().split_once(" for ").unwrap();
    for (left, right) in equations.split(" and ").map(|equation| equation.split_once(" = ").unwrap()) {
        assert!(whole(&format!("({left})-({right})")).is_zero(), "{tie:?} at {k}");
    }
}

#[test]
#[ignore = "a long run"]
fn rows_with_divisors_and_common_factors_agree_with_exact_rationals() {
    let mut with_several_factors = 0;
    for tie @ (exponent, _, p, _) in &ties_with_divisors() {
        let rows = rows(tie);
        if rows[0].get("where").is_some() {
            continue;
        }
        let modulus = rows[0]["modulus"].as_u64().unwrap();
        for k in 0..60 + modulus {
            match rows.iter().find(|row| row["residue"] == k % modulus) {
                Some(row) if k >= row["from"].as_u64().unwrap() => assert_row_holds(tie, row, k),
                Some(_) => {}
                None => assert!(Rational::of(exponent, *p, k).whole().is_none(), "{tie:?} at {k}"),
            }
        }
        let factors = rows.iter().map(|row| row["common-factor"].as_str().unwrap()).filter(|text| text.contains('k'));
        with_several_factors += usize::from(factors.collect::<BTreeSet<_>>().len() > 1);
    }
    assert!(with_several_factors >= 5, "{with_several_factors}");
}
