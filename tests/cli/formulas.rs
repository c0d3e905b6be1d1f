//! `kinv formula`. What it prints is read back, and compared with direct inversion.

use num_bigint::BigInt;
use num_integer::Integer;
use serde_json::Value;

use crate::{output, refuses};

/// The exponent, n, the characteristic and the letter.
type Tie = (String, String, u32, char);

fn rows((exponent, n, p, _): &Tie) -> Vec<Value> {
    let text = output(&format!("kinv formula '{exponent}' 'n={n}' p={p} --format json"));
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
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
    let mut state = 0x6b69_6e76_u64;
    let mut below = |bound: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ((state >> 33) % bound) as i64
    };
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
        let text = output(&format!("kinv batch {} --char {p} --print n,exponent", file.display()));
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
        ("'2^(99k)' n=2k", "too large"),
        ("'(2^k+3)^1e18' n=2k", "too large"),
        ("2^k+1 n=2k+1e18", "too large"),
        ("'2^(k/13)' n=k", "12 classes"),
    ] {
        refuses(&format!("kinv formula {arguments}"), 2, cause);
    }
}
