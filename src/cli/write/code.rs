//! Writes an addition chain as one function in Rust, C or Go. The user supplies the field's type and arithmetic.
//!
//! Each statement of a chain is a multiplication, or a number of squarings. No squarings at all is a copy, and two or
//! more become one squaring followed by a loop.

use std::collections::HashMap;
use std::io::{self, Write};

use anyhow::{Result, ensure};

use crate::cli::terminal::quoted;
use crate::property::chain::{CheckedChain, Step, Variable};

/// A language in which a chain can be written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Rust,
    C,
    Go,
}

/// Each language, with the name that `--lang` takes.
pub const LANGUAGES: [(&str, Language); 3] = [("rust", Language::Rust), ("c", Language::C), ("go", Language::Go)];

/// The most turns of a loop whose counter has the default type. C promises only 16 bits for an `int`, so a longer
/// loop gets a counter of 64 bits.
const MAX_SHORT_LOOP: u64 = i16::MAX as u64;

impl Language {
    /// The names that the function cannot have, with spaces between them: keywords, and names that it would clash with.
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

    /// Refuses a `--name` that cannot name the function in this language.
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

    /// Writes the chain as a function called `name`, below a comment with one line for each of the `remarks`.
    /// No remark may end with a backslash, which in C would continue the comment on the next line.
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

/// The names of the chain's temporary variables, with commas between them.
fn temporaries(chain: &CheckedChain) -> String {
    (1..=chain.temporaries).map(|index| Variable::Temporary(index).to_string()).collect::<Vec<_>>().join(", ")
}

/// Writes Rust for a type `Fe` that is `Copy`, and has `*` and `square()`.
fn write_rust(out: &mut impl Write, chain: &CheckedChain, name: &str) -> io::Result<()> {
    // Of several squarings this gives the first, and a loop does the others.
    let expression = |step| match step {
        Step::Multiply(a, b) => format!("{a} * {b}"),
        Step::Square(a, 0) => format!("{a}"),
        Step::Square(a, _) => format!("{a}.square()"),
    };
    // Unless the last step needs a loop, it becomes the function's final expression.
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
        // Removing the count leaves only the first write to declare the variable.
        let declaration = match writes.remove(&target) {
            Some(2..) => "let mut ",
            Some(_) => "let ",
            None => "",
        };
        writeln!(out, "    {declaration}{target} = {};", expression(step))?;
        if let Step::Square(_, times @ 2..) = step {
            let suffix = if times > MAX_SHORT_LOOP { "_u64" } else { "" };
            writeln!(out, "    for _ in 1..{times}{suffix} {{\n        {target} = {target}.square();\n    }}")?;
        }
    }
    writeln!(out, "    {result}\n}}")
}

/// Writes C for an array type `fe`, with functions `fe_mul` and `fe_sqr` that take the result first.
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

/// Writes a Go method of a type `Element`, whose methods `Mul` and `Square` set their receiver.
fn write_go(out: &mut impl Write, chain: &CheckedChain, name: &str) -> io::Result<()> {
    // x and y are pointers already.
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
