//! What the help says of each command, apart from the text of its flags. The tests run every example.

use super::{Section, two_columns};
use crate::form::family::{Family, RoleOfR};

/// A command line, and what it gives.
type Example = (&'static str, &'static str);

/// The help of one command, or of kinv as a whole.
pub struct Topic {
    /// One or two lines, which start with the command's name.
    pub(super) purpose: String,
    pub(super) usage: String,
    examples: Vec<(String, &'static str)>,
    /// The flags that `-h` lists.
    pub usual_options: &'static [&'static str],
    /// The fields that `-h` lists.
    pub usual_fields: &'static [&'static str],
}

const EXAMPLES: &[Example] = &[
    ("kinv kasami --n 21 --r 4", "a family, with its n and r"),
    ("kinv gold 7 3 --print dec,bin", "only the values"),
    ("kinv kasami --n 5..31:2 --r 2", "a table, for a range"),
    ("kinv 241 --n 21", "any exponent"),
    ("echo kasami 21 4 | kinv batch", "one query a line"),
    ("kinv formula 2^k+2 n=2k", "the inverse for every k"),
    ("kinv chain 65537", "a short program for x^65537"),
];

/// The examples that `kinv --help` and the man page add.
pub(super) const FURTHER_EXAMPLES: &[Example] = &[
    ("kinv kasami 21 4 --explain", "the derivation"),
    ("kinv kasami --n 1e18-1 --r 4 --print weight", "a family at any n up to 10^18"),
    ("kinv kasami --n 5..31:2 --r all --format csv", "a table for a program"),
    ("kinv '2^{2i}-2^i+1' n=21 i=4", "as a paper writes it"),
    ("kinv 8^r-4^r+2^r-1 n=41 r=9 --explain", "the r-matrices of any exponent"),
    ("kinv 254 --n 8 --print spectrum", "an S-box"),
    ("kinv exp all --n 7 --only apn", "every APN class of a field"),
    ("kinv 5 --char 2^31-1", "a prime field"),
    ("kinv chain p-2 p=2^255-19 --lang c", "code for x^(p-2)"),
];

const EXP_EXAMPLES: &[Example] = &[
    ("kinv exp 241 --n 21", "a short report"),
    ("kinv 241 --n 21 --print dec,weight", "the word exp may be left out"),
    ("kinv '2^t+3' n=2t+1 t=2..20", "as a paper writes it, for a range"),
    ("kinv 5 --char 2^31-1", "in a prime field"),
    ("kinv 254 --n 8 --print uniformity", "as an S-box"),
    ("kinv exp all --n 7 --only apn", "every APN class of a field"),
];

const BATCH_EXAMPLES: &[Example] = &[
    ("printf 'kasami 21 4\\nwelch 9\\n' | kinv batch", "a family, n and r"),
    ("printf 'n,exponent\\n7,5\\n' | kinv batch", "a table with a header"),
    ("echo 3,7 | kinv batch --family gold --columns r,n", "one without"),
    ("seq 3 9 | kinv batch --n 7 --print dec", "a list of exponents"),
];

const FORMULA_EXAMPLES: &[Example] = &[
    ("kinv formula 2^k+2 n=2k", "for every k"),
    ("kinv formula 7", "for every n"),
    ("kinv formula kasami n=3r+1", "a family, for every r"),
    ("kinv formula '(3^k+1)/2' n=2k+1 p=3", "in characteristic 3"),
    ("kinv formula welch --format latex", "for a paper"),
];

const CHAIN_EXAMPLES: &[Example] = &[
    ("kinv chain 65537", "a short report"),
    ("kinv chain p-2 p=2^255-19 --lang c", "code for an inversion"),
    ("kinv chain 1/5 p=2^31-1 --lang rust", "code for a fifth root"),
    ("kinv chain kasami n=21 r=4", "a family's exponent"),
    ("kinv chain -1 n=163 --print hex,squarings", "only the values"),
];

const USUAL_FIELDS: &[&str] =
    &["dec", "hex", "bin", "weight", "degree", "case", "exponent", "invertible", "uniformity"];

impl Topic {
    /// The topic of the command with this name, which is no alias. Any other name gives that of kinv as a whole.
    pub fn of(command: &str) -> Self {
        if let Some(family) = Family::find(command) {
            return Self::of_family(family);
        }
        let plain = |purpose: &str, usage: &str, examples: &[Example]| Self {
            purpose: purpose.into(),
            usage: usage.into(),
            examples: examples.iter().map(|&(line, what)| (line.into(), what)).collect(),
            usual_options: &[],
            usual_fields: &[],
        };
        match command {
            "exp" => Self {
                usual_options: &["n", "char", "print", "format", "explain", "expect"],
                usual_fields: USUAL_FIELDS,
                ..plain(
                    "kinv exp inverts any exponent L modulo 2^n - 1, or modulo P^n - 1, with proof.",
                    "kinv exp L --n N [OPTIONS]",
                    EXP_EXAMPLES,
                )
            },
            "batch" => Self {
                usual_options: &["columns", "family", "n", "print", "format"],
                usual_fields: USUAL_FIELDS,
                ..plain(
                    "kinv batch answers one query for each row of a file, or of standard input.\n\
                     The rows may be plain text, CSV, JSON, Markdown or LaTeX.",
                    "kinv batch [FILE] [WORD]... [OPTIONS]",
                    BATCH_EXAMPLES,
                )
            },
            "formula" => Self {
                usual_options: &["n", "char", "format"],
                ..plain(
                    "kinv formula gives one formula of the inverse for every k. The exponent must be\n\
                     a polynomial in 2^k, or in P^k, and n must be linear in k.",
                    "kinv formula L [WORD]... [OPTIONS]",
                    FORMULA_EXAMPLES,
                )
            },
            "chain" => Self {
                usual_options: &["lang", "name", "print", "format", "effort"],
                usual_fields: &["chain", "multiplications", "squarings", "dec", "hex", "bin", "limbs", "weight"],
                ..plain(
                    "kinv chain finds a short program of multiplications and squarings for y = x^L.",
                    "kinv chain L [WORD]... [OPTIONS]",
                    CHAIN_EXAMPLES,
                )
            },
            "self-test" => plain(
                "kinv self-test compares every closed form with direct inversion, for small n.",
                "kinv self-test",
                &[],
            ),
            "completions" => plain(
                "kinv completions prints a script for bash, zsh, fish, elvish or powershell.",
                "kinv completions SHELL",
                &[("source <(kinv completions bash)", "Tab then completes commands and fields")],
            ),
            "man" => plain(
                "kinv man prints the man page, as roff.",
                "kinv man",
                &[("kinv man > kinv.1", "save it, and read it with: man ./kinv.1")],
            ),
            _ => Self {
                usual_options: &["print", "format", "explain"],
                usual_fields: USUAL_FIELDS,
                ..plain(
                    "kinv inverts the exponents of power maps x^l modulo 2^n - 1, with proof.",
                    "kinv COMMAND [ARGUMENTS] [OPTIONS]",
                    EXAMPLES,
                )
            },
        }
    }

    fn of_family(family: &Family) -> Self {
        let name = family.name;
        // n = 15 is odd and a multiple of 5, so every family without an r has an invertible member there.
        let (values, small, huge, range) = match family.r {
            RoleOfR::Absent => ("N", "15", "--n 1e18-5", "--n 5..45:10"),
            RoleOfR::FractionOfN(_) => ("N [R]", "12", "--r 1e17+1", "--r 1..9:2"),
            RoleOfR::Free => ("N R", "21 4", "--n 1e18-1 --r 4", "--n 5..31:2 --r all"),
        };
        let examples = [
            (small.into(), "a short report"),
            (format!("{small} --explain"), "the derivation"),
            (format!("{small} --print dec,bin"), "only the values"),
            (format!("{huge} --print weight"), "any n up to 10^18"),
            (range.into(), "a table"),
        ];
        Self {
            purpose: format!("kinv {name} inverts this exponent modulo 2^n - 1, with proof:\n  {}", family.formula),
            usage: format!("kinv {name} {values} [OPTIONS]"),
            examples: examples.map(|(arguments, what)| (format!("kinv {name} {arguments}"), what)).into(),
            usual_options: match family.r {
                RoleOfR::Absent => &["n", "print", "format", "explain", "expect"],
                _ => &["n", "r", "print", "format", "explain", "expect"],
            },
            usual_fields: USUAL_FIELDS,
        }
    }

    pub(super) fn examples(&self) -> Section {
        ("Examples".into(), two_columns(&self.examples))
    }
}
