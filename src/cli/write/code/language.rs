//! The languages that `--lang` knows. Each is a template beside this file, and the names that its function cannot have.

use crate::cli::terminal::{Result, quoted, require};

pub struct Language {
    /// The name that `--lang` takes.
    pub name: &'static str,
    pub template: &'static str,
    /// Keywords, and the likeliest names that the function would clash with, with spaces between them. A `*` stands for any ending.
    reserved: &'static str,
}

pub static LANGUAGES: [Language; 3] = [
    Language {
        name: "rust",
        template: include_str!("rust.jinja"),
        reserved: "_ abstract as async await become box break const continue crate do dyn else enum extern false final fn \
                 for gen if impl in let loop macro main match mod move mut override priv pub ref return self Self \
                 static struct super trait true try type typeof unsafe unsized use virtual where while yield Fe",
    },
    Language {
        name: "c",
        template: include_str!("c.jinja"),
        reserved: "_* alignas alignof asm auto bool break case char const constexpr continue default do double else enum \
                 extern false float for goto if inline int long nullptr register restrict return short signed sizeof \
                 static static_assert struct switch thread_local true typedef typeof union unsigned void volatile \
                 while main fe fe_mul fe_sqr abs cbrt div exp exp2 index log pow sqrt",
    },
    Language {
        name: "go",
        template: include_str!("go.jinja"),
        reserved: "_ break case chan const continue default defer else fallthrough for func go goto if import interface \
                 map package range return select struct switch type var Mul Square",
    },
];

/// Refuses a `--name` that is no identifier.
pub fn require_identifier(name: &str) -> Result<()> {
    let is_identifier = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.chars().all(|character| character.is_ascii_alphanumeric() || character == '_');
    require!(is_identifier, "--name must be an identifier of letters, digits and _, and {} is not", quoted(name));
    Ok(())
}

impl Language {
    pub fn named(name: &str) -> Option<&'static Self> {
        LANGUAGES.iter().find(|language| language.name == name)
    }

    /// Refuses an identifier that cannot name the function in this language.
    pub fn require_free(&self, name: &str) -> Result<()> {
        let is_it = |word: &str| word.strip_suffix('*').map_or(word == name, |start| name.starts_with(start));
        let is_reserved = self.reserved.split(' ').any(is_it);
        require!(!is_reserved, "--name {} is a keyword, or is taken, in this language; choose another", quoted(name));
        Ok(())
    }
}
