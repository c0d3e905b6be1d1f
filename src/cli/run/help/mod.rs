//! The text that closes each `--help`, below what clap writes about the flags.

use std::fmt::Write;

use clap::Command;

use crate::cli::answer::{FIELDS, Needs};
use crate::form::family::{Family, RoleOfR};

pub const ABOUT: &str = "Invert the exponents of power maps x^l modulo 2^n - 1, with proof";

const EXAMPLES: &str = "\
kinv kasami --n 21 --r 4                       a short report
kinv kasami 21 4 --explain                     the derivation
kinv gold 7 3 --print dec,bin                  bare values
kinv kasami --n 1e18-1 --r 4 --print weight    any n up to 10^18
kinv kasami --n 5..31:2 --r all --format csv   a sweep
kinv exp '2^{2i}-2^i+1' n=21 i=4               as a paper writes it
kinv exp 8^r-4^r+2^r-1 n=41 r=9 --explain      the r-matrices of any exponent
kinv exp 254 --n 8 --print spectrum            an S-box
kinv exp all --n 7 --only apn                  every APN class of a field
kinv exp 5 --char 2^31-1                       a prime field
kinv formula 2^k+2 n=2k                        the inverse for every k
kinv chain p-2 p=2^255-19 --lang c             code for x^(p-2)
";

const NUMBERS: &str = "\
21, 0x15, 0b10101, 1_000_003, 1e18, 2^61-1, (3^k+1)/2 or LaTeX, all exact.
The signs are + - * / // ^ ** << >> mod, and a product needs none: 3(2^k-1).
An exponent such as 5/3 or 3^-1 is taken modulo the modulus.
n, p and q = p^n are known, and a word such as t=5 or n=2t+1 binds a letter.
--modulus q^n-1 states any other modulus, if it is a prime power less 1.
Letters take ranges and lists, and are fields: 5..31, 5..31:2, 5,7,9, r=all.
";

const STATUSES: &str = "\
0  answered
1  the answer is no: not invertible, or --expect differs
2  bad usage, bad input, or past a limit
3  a check failed, or the output could not be written
";

/// The sections that close the help and the man page, as titles and preformatted text.
pub fn reference() -> [(&'static str, String); 4] {
    let mut fields = String::new();
    for field in FIELDS {
        let _ = writeln!(fields, "{:18} {}", field.name, field.help);
    }
    [("Examples", EXAMPLES.into()), ("Numbers", NUMBERS.into()), ("Fields", fields), ("Exit status", STATUSES.into())]
}

/// Closes a command's help with the whole [`reference()`].
pub fn with_reference(command: Command) -> Command {
    command.after_help(reference().map(section).join("\n"))
}

/// A title, and its text indented below it.
fn section((title, text): (&str, String)) -> String {
    format!("{title}:\n  {}\n", text.trim_end().replace('\n', "\n  "))
}

/// The words with commas between them, on lines that fit a terminal once they are indented.
pub fn listed<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    const WIDTH: usize = 76;
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() + 2 <= WIDTH => *line += &format!(", {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines.join(",\n")
}

/// Commands for the family, each with what it gives.
fn family_examples(family: &Family) -> String {
    // n = 15 is odd and a multiple of 5, so every family without an r has an invertible member there.
    let (small, huge, range) = match family.r {
        RoleOfR::Absent => ("--n 15", "--n 1e18-5", "--n 5..45:10"),
        RoleOfR::FractionOfN(_) => ("--r 3", "--r 1e17+1", "--r 1..9:2"),
        RoleOfR::Free => ("--n 21 --r 4", "--n 1e18-1 --r 4", "--n 5..31:2 --r all"),
    };
    let examples = [
        (small.into(), "a short report"),
        (format!("{small} --explain"), "the derivation"),
        (format!("{small} --print dec,bin"), "bare values"),
        (format!("{huge} --print weight"), "any n up to 10^18"),
        (format!("{range} --format csv"), "a sweep"),
    ];
    let width = examples.iter().map(|(arguments, _)| arguments.len()).max().unwrap_or(0);
    examples.map(|(arguments, what)| format!("kinv {} {arguments:width$}   {what}", family.name)).join("\n")
}

/// Gives a family's command a help that is about that family.
pub fn about_family(command: Command, family: &Family) -> Command {
    let has_r = family.r != RoleOfR::Absent;
    let fields = FIELDS.iter().filter(|field| has_r || !field.needs(Needs::R | Needs::MATRIX | Needs::PARAMETER));
    let sections = [
        ("Examples", family_examples(family)),
        ("Cases of the closed form, which --explain cites", listed(family.cases.iter().copied())),
        ("Fields", listed(fields.map(|field| field.name))),
    ];
    let pointer = "kinv --help explains the fields, the notation and the exit statuses.";
    let about = format!("kinv {} inverts this exponent modulo 2^n - 1, with proof:\n  {}", family.name, family.formula);
    command
        .help_template(format!("{about}\n\n{{usage-heading}} {{usage}}\n\n{{all-args}}{{after-help}}"))
        .after_help(format!("{}\n{pointer}", sections.map(section).join("\n")))
}
