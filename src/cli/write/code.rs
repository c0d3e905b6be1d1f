//! A checked chain as one function in Rust, C or Go.

use std::collections::HashMap;
use std::io::{self, Write};

use anyhow::{Result, ensure};

use crate::cli::terminal::quoted;
use crate::property::chain::{CheckedChain, Step, Variable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Rust,
    C,
    Go,
}

pub const LANGUAGES: [(&str, Language); 3] = [("rust", Language::Rust), ("c", Language::C), ("go", Language::Go)];

/// A loop with more turns than this needs a counter of 64 bits.
const MAX_SHORT_LOOP: u64 = i16::MAX as u64;

impl Language {
    /// The keywords, and the names that the function would clash with.
    fn reserved(self) -> &'static str {
        match self {
            Self::Rust => {
                "_ abstract as async await become box break const continue crate do dyn else enum extern false final fn \
                 for gen if impl in let loop macro main match mod move mut override priv pub ref return self Self \
                 static struct super trait true try type typeof unsafe unsized use virtual where while yield Fe"
            }
            Self::C => {
                "alignas alignof asm auto bool break case char const constexpr continue default do double else enum \
                 extern false float for goto if inline int long nullptr register restrict return short signed sizeof \
                 static static_assert struct switch thread_local true typedef typeof union unsigned void volatile \
                 while main fe fe_mul fe_sqr abs cbrt div exp exp2 index log pow sqrt"
            }
            Self::Go => {
                "_ break case chan const continue default defer else fallthrough for func go goto if import interface \
                 map package range return select struct switch type var Mul Square"
            }
        }
    }

    pub fn require_identifier(self, name: &str) -> Result<()> {
        let is_identifier = name.starts_with(|first: char| !first.is_ascii_digit())
            && name.chars().all(|character| character.is_ascii_alphanumeric() || character == '_');
        let shown = quoted(name);
        ensure!(is_identifier, "--name must be an identifier of letters, digits and _, and {shown} is not");
        // C keeps the names that start with an underscore for itself.
        let is_reserved =
            self.reserved().split(' ').any(|word| word == name) || (self == Self::C && name.starts_with('_'));
        ensure!(!is_reserved, "--name {shown} is a keyword, or is taken, in this language; choose another");
        Ok(())
    }

    /// `remarks` are the lines of the comment above it. None may end with a backslash, which would continue it in C.
    pub fn write(self, out: &mut impl Write, chain: &CheckedChain, name: &str, remarks: &[String]) -> io::Result<()> {
        for remark in remarks {
            writeln!(out, "// {remark}")?;
        }
        match self {
            Self::Rust => write_rust(out, chain, name),
            Self::C => write_c(out, chain, name),
            Self::Go => write_go(out, chain, name),
        }
    }
}

fn temporaries(chain: &CheckedChain) -> String {
    (1..=chain.temporaries).map(|index| Variable::Temporary(index).to_string()).collect::<Vec<_>>().join(", ")
}

fn write_rust(out: &mut impl Write, chain: &CheckedChain, name: &str) -> io::Result<()> {
    let expression = |step| match step {
        Step::Multiply(a, b) => format!("{a} * {b}"),
        Step::Square(a, 0) => format!("{a}"),
        Step::Square(a, _) => format!("{a}.square()"),
    };
    // A last step that is no loop is the function's value.
    let (statements, result) = match &chain.statements[..] {
        [statements @ .., (_, last)] if !matches!(last, Step::Square(_, 2..)) => (statements, expression(*last)),
        statements => (statements, Variable::Y.to_string()),
    };
    // A needless `mut` is a warning, so the writes to each variable are counted first.
    let mut writes: HashMap<Variable, u64> = HashMap::new();
    for &(target, step) in statements {
        *writes.entry(target).or_default() += if matches!(step, Step::Square(_, 2..)) { 2 } else { 1 };
    }
    if name.contains(|character: char| character.is_ascii_uppercase()) || name.trim_matches('_').contains("__") {
        writeln!(out, "#[allow(non_snake_case)]")?;
    }
    writeln!(out, "pub fn {name}(x: Fe) -> Fe {{")?;
    for &(target, step) in statements {
        let declaration = writes.remove(&target).map_or("", |writes| if writes > 1 { "let mut " } else { "let " });
        writeln!(out, "    {declaration}{target} = {};", expression(step))?;
        if let Step::Square(_, times @ 2..) = step {
            let suffix = if times > MAX_SHORT_LOOP { "_u64" } else { "" };
            writeln!(out, "    for _ in 1..{times}{suffix} {{\n        {target} = {target}.square();\n    }}")?;
        }
    }
    writeln!(out, "    {result}\n}}")
}

fn write_c(out: &mut impl Write, chain: &CheckedChain, name: &str) -> io::Result<()> {
    writeln!(out, "void {name}(fe y, const fe x) {{")?;
    if chain.temporaries > 0 {
        writeln!(out, "    fe {};", temporaries(chain))?;
    }
    for &(target, step) in &chain.statements {
        match step {
            Step::Multiply(a, b) => writeln!(out, "    fe_mul({target}, {a}, {b});")?,
            Step::Square(a, 0) => {
                writeln!(out, "    for (unsigned i = 0; i < sizeof(fe) / sizeof {a}[0]; i++) {target}[i] = {a}[i];")?
            }
            Step::Square(a, _) => writeln!(out, "    fe_sqr({target}, {a});")?,
        }
        if let Step::Square(_, times @ 2..) = step {
            let counter = if times > MAX_SHORT_LOOP { "long long" } else { "int" };
            writeln!(out, "    for ({counter} i = 1; i < {times}; i++) fe_sqr({target}, {target});")?;
        }
    }
    writeln!(out, "}}")
}

fn write_go(out: &mut impl Write, chain: &CheckedChain, name: &str) -> io::Result<()> {
    let pointer = |variable| format!("{}{variable}", if matches!(variable, Variable::Temporary(_)) { "&" } else { "" });
    writeln!(out, "func (y *Element) {name}(x *Element) *Element {{")?;
    if chain.temporaries > 0 {
        writeln!(out, "\tvar {} Element", temporaries(chain))?;
    }
    for &(target, step) in &chain.statements {
        match step {
            Step::Multiply(a, b) => writeln!(out, "\t{target}.Mul({}, {})", pointer(a), pointer(b))?,
            Step::Square(a, 0) => writeln!(out, "\t*{} = *{}", pointer(target), pointer(a))?,
            Step::Square(a, _) => writeln!(out, "\t{target}.Square({})", pointer(a))?,
        }
        if let Step::Square(_, times @ 2..) = step {
            let one = if times > MAX_SHORT_LOOP { "int64(1)" } else { "1" };
            writeln!(out, "\tfor i := {one}; i < {times}; i++ {{\n\t\t{target}.Square({})\n\t}}", pointer(target))?;
        }
    }
    writeln!(out, "\treturn y\n}}")
}
