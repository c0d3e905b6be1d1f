//! Every rule of meaning that only a batch has. They turn the named cells of a row into the words that a user would
//! type, and from there on a row means what a command line does.
//!
//! | Rule | Where |
//! |---|---|
//! | flags and words supply what a row lacks | [`words_of_row`] |
//! | in a family's row, columns such as d and e describe the member | [`DESCRIBING_COLUMNS`] |
//! | a row need not have a column for its family | [`family_of`] |
//! | the exponent may stand in the place of r | [`take_r_as_exponent`] |
//! | looser spellings count for a row that is refused without them | [`RowValues::loosened`] |
//! | a letter may have two cells, if they agree or it is unused | [`RowValues::require_sound_cells`] |
//! | an unused cell must not contradict the query | [`require_no_stray_value`] |

use super::defaults::Defaults;
use super::family::{find_family, is_family};
use super::number::{unambiguous, unambiguous_or_fraction};
use super::values::{LetterCell, RowValues, require_same};
use crate::cli::meaning::{EXPONENT_LETTERS, MAX_LETTERS, Modulus, Role, Scope, Words, name_of};
use crate::cli::sweep::WrittenQuery;
use crate::cli::syntax::{Expression, Name, may_hold_letter_e};
use crate::cli::terminal::{Context, Result, quoted, refuse, require};
use crate::form::family::{Member, RoleOfR};
use crate::query::{AnyQuery, Error, Query};

/// In a table of a family's members, columns with these names say something about the member, unless an expression
/// has the letter in it: they are kinv's fields d and e, the exponent, or the differential uniformity. In any table the
/// same goes for a letter with a subscript, such as the A_3 of a weight distribution.
const DESCRIBING_COLUMNS: &str = "dDeElLδΔ";

/// The words of one row, and how the reader came by them.
pub(super) struct RowWords<'a> {
    pub(super) words: Words,
    /// The letter cells that are not among the words.
    pub(super) left_out: Vec<LetterCell<'a>>,
    /// Whether the exponent of an `exp` row is taken from a cell named r, d or l, which may mean something else.
    /// Only a capital L is certain.
    pub(super) has_guessed_exponent: bool,
    /// The letter r or R, if its cell holds the exponent.
    pub(super) r_as_exponent: Option<Name>,
    /// Whichever letter holds the exponent, if one does.
    pub(super) exponent_letter: Option<Name>,
    /// The text that names the family.
    pub(super) family_name: &'a str,
}

impl RowValues<'_> {
    /// The text of a cell for the parser. It is refused if a spreadsheet may have changed its meaning, and `name` is
    /// what the error then calls it.
    pub(super) fn checked(&self, name: &str, text: &str, may_be_fraction: bool) -> Result<String> {
        // Beside a value for e, `2e+1` is no rounded number. But beside kinv's own column e, `2E+06` still is.
        let has_sign_and_one_digit = text.split_once(['e', 'E']).is_some_and(|(_, power)| power.len() == 2);
        let is_letter_e = |cell: &LetterCell| cell.letter.is_like('e') && (!cell.is_column || has_sign_and_one_digit);
        if may_hold_letter_e(text) && self.letters.iter().any(is_letter_e) {
            return Ok(text.into());
        }
        Ok(if may_be_fraction { unambiguous_or_fraction(name, text)? } else { unambiguous(name, text)? }.into())
    }

    fn checked_letter(&self, cell: &LetterCell) -> Result<String> {
        self.checked(&name_of(cell.letter), cell.text, Role::of(cell.letter).is_none())
    }

    /// Binds a cell's letter, unless an earlier cell has. A bad or a second cell matters only if the letter is used,
    /// which [`Self::require_sound_cells`] checks once that is known.
    fn bind(&self, cell: &LetterCell, words: &mut Words) -> Result<()> {
        if words.has(cell.letter) {
            return Ok(());
        }
        words.bind(cell.letter, self.checked_letter(cell).as_deref().unwrap_or(cell.text))
    }

    /// Refuses the cells of the letters that `is_used` picks, if a spreadsheet may have changed one, or if two differ.
    pub(super) fn require_sound_cells(&self, is_used: impl Fn(Name) -> bool) -> Result<()> {
        let mut firsts: Vec<&LetterCell> = Vec::new();
        for cell in self.letters.iter().filter(|cell| is_used(cell.letter)) {
            if let Some(first) = firsts.iter().find(|first| first.letter == cell.letter) {
                require_same(&name_of(cell.letter), first.text, cell.text)?;
            } else {
                self.checked_letter(cell)?;
                firsts.push(cell);
            }
        }
        Ok(())
    }
}

pub(super) fn words_of_row<'a>(values: &RowValues<'a>, defaults: &'a Defaults) -> Result<RowWords<'a>> {
    let family_name = family_of(values, defaults)?;
    let family = find_family(family_name)?;
    let mut words = Words::default();
    words.family = family;
    let exponent = values.exponent.map(|cell| values.checked("the exponent", cell, true)).transpose()?;
    // A family decides its own exponent, so one in its row is only checked.
    (if family.is_some() { &mut words.asides } else { &mut words.values }).extend(exponent);
    words.asides.extend(values.expect.map(String::from));
    words.modulus.clone_from(&defaults.words.modulus);

    let may_describe = |cell: &LetterCell| match cell.letter {
        Name { subscript: Some(_), .. } => cell.is_column || !values.is_loose,
        Name { letter, .. } => cell.is_column && family.is_some() && DESCRIBING_COLUMNS.contains(letter),
    };
    // A word of the command line stands for a further column. The exponent L may be written in a column l.
    let lacks = |letter: Name| {
        !values.letters.iter().any(|cell| cell.letter == letter || (letter != 'L' && cell.letter.is_like(letter)))
    };
    let supplied = defaults.words.bindings().filter(|&(letter, _)| lacks(letter));
    let mut left_out = Vec::new();
    for cell in supplied.map(|(letter, text)| LetterCell { letter, text, is_column: true }) {
        if may_describe(&cell) { left_out.push(cell) } else { words.bind(cell.letter, cell.text)? }
    }
    for cell in &values.letters {
        if may_describe(cell) { left_out.push(*cell) } else { values.bind(cell, &mut words)? }
    }
    // Binding one of those may bring in another.
    let mut untried: Vec<Name> = left_out.iter().map(|cell| cell.letter).take(MAX_LETTERS).collect();
    while let Some(at) = untried.iter().position(|&letter| words.is_mentioned(letter)) {
        let letter = untried.remove(at);
        left_out.extract_if(.., |cell| cell.letter == letter).try_for_each(|cell| values.bind(&cell, &mut words))?;
    }

    let lacks_exponent = family.is_none() && words.values.is_empty();
    let is_own_exponent = |cell: &LetterCell| {
        ['l', 'd', 'r'].into_iter().any(|name| cell.letter.is_like(name)) && is_spare(cell.letter, &words)
    };
    if lacks_exponent && defaults.has_exponent() && values.letters.iter().any(is_own_exponent) {
        for letter in EXPONENT_LETTERS.map(Name::from).into_iter().filter(|&letter| lacks(letter)) {
            words.unbind(letter);
        }
    }
    let has_guessed_exponent = lacks_exponent && !is_spare('L'.into(), &words);
    let r_as_exponent = if lacks_exponent { take_r_as_exponent(values, &mut words)? } else { None };
    let exponent_letter = r_as_exponent.or_else(|| lacks_exponent.then(|| words.exponent_letter()).flatten());
    // An r beside an exponent is still the output field r. Writing it aside keeps it from counting as unused.
    if family.is_none() && (words.has('r'.into()) || words.has('R'.into())) {
        words.asides.push("r".into());
    }
    Ok(RowWords { words, left_out, family_name, has_guessed_exponent, r_as_exponent, exponent_letter })
}

/// Whether the letter is bound, and no expression is written in it.
fn is_spare(letter: Name, words: &Words) -> bool {
    words.has(letter) && !words.is_mentioned(letter)
}

/// In the columns `family n r`, the exponent of an `exp` row has the place of r. This makes such a cell the exponent,
/// and returns its letter. Otherwise some word must name the exponent, as on the command line.
fn take_r_as_exponent(values: &RowValues, words: &mut Words) -> Result<Option<Name>> {
    let named_exponent = words.exponent_letter();
    let r = ['r', 'R'].map(Name::from).into_iter().find(|&r| is_spare(r, words));
    match (r, named_exponent.filter(|&letter| is_spare(letter, words))) {
        (Some(_), Some(letter)) if letter == 'd' => refuse!("either r or d could be the exponent"),
        (Some(r), None) => {
            let mut cells = values.letters.iter().filter(|cell| cell.letter == r).map(|cell| cell.text);
            let first = cells.next().unwrap_or_default();
            cells.try_for_each(|cell| require_same("the exponent", first, cell))?;
            words.unbind(r);
            words.values.push(values.checked("the exponent", first, true)?);
            Ok(Some(r))
        }
        _ if named_exponent.is_some() => Ok(None),
        _ => refuse!("the exponent is missing: write exp n L, or add a column named exponent"),
    }
}

/// The name of the row's family. The first of these decides: its cell for the family, `--family`, a cell
/// for the exponent or l, a family's name in any other cell, a cell for d outside kinv's own tables of a family, or a
/// word for the exponent.
fn family_of<'a>(values: &RowValues<'a>, defaults: &'a Defaults) -> Result<&'a str> {
    let implied = values.exponent.or(values.letter('l')).map(|_| "exp");
    // Under a header with no column named family, the family may be under any name. In kinv's own tables it is not.
    let cells = values.unused.iter().map(|cell| cell.text).chain(values.letters.iter().map(|cell| cell.text));
    let elsewhere = || cells.filter(|_| !values.is_kinvs_own).find(|text| is_family(text));
    let name = values.family.or(defaults.family.as_deref()).or(implied).or_else(elsewhere);
    let name =
        name.or(values.letter('d').filter(|_| values.letter('r').is_none() || !values.is_kinvs_own).map(|_| "exp"));
    let name = name.or(defaults.has_exponent().then_some("exp"));
    name.context("the row shows no family and no exponent: add a column named family, or use --family")
}

/// The exponent that a family's row states beside the family. `spare` holds the cells of its unused letters.
pub(super) fn stated_exponent<'a>(values: &RowValues<'a>, spare: &[LetterCell<'a>]) -> Option<&'a str> {
    values.exponent.or(spare.iter().find(|cell| cell.letter.is_like('l')).map(|cell| cell.text))
}

/// Refuses an unused cell that contradicts the query: an r for a family that has none, or another exponent.
pub(super) fn require_no_stray_value(
    values: &RowValues,
    spare: &[LetterCell],
    scope: Scope,
    written: &mut WrittenQuery,
) -> Result<()> {
    let AnyQuery::Binary(query @ Query { member: Some(Member { family, .. }), .. }) = &written.query else {
        let is_another = |cell: &&LetterCell| !cell.is_column && Some(cell.text) != values.exponent;
        return match spare.iter().find(|cell| cell.letter == 'L').filter(is_another) {
            Some(second) => refuse!("the exponent is given twice, the second time as {}", quoted(second.text)),
            None => Ok(()),
        };
    };
    let has_spare_r = spare.iter().any(|cell| Role::of(cell.letter) == Some(Role::Parameter));
    require!(family.r != RoleOfR::Absent || !has_spare_r, Error::UnexpectedR(family));

    let Some(cell) = stated_exponent(values, spare) else { return Ok(()) };
    let stated = scope.parse(&values.checked("the exponent", cell, true)?, Expression::parse_exponent)?;
    let mut remarks = Vec::new();
    let value = Modulus::of(&written.query).evaluate(&stated, scope, &mut remarks)?;
    require!(
        Query::sum(value.parts(), query.n())?.exponent().reduced() == query.exponent().reduced(),
        "{} is not the exponent of this {} row; leave it empty, or use exp",
        quoted(cell),
        family.name
    );
    written.notation_mut().remarks.append(&mut remarks);
    Ok(())
}
