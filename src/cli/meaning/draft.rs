//! The words once they are parsed, with a slot for every letter, while `rules` is still deciding the defaults.

use super::role::{Role, name_of};
use super::spelling::Spelling;
use super::subject::Subject;
use super::words::{MAX_LETTERS, Words};
use crate::cli::syntax::{Expression, Mention, Name, Selection, Slot, is_selection};
use crate::cli::terminal::{Result, Stop, require};

/// What a letter is bound to.
pub(super) enum Bound {
    Nothing,
    One(Expression),
    /// A range or a list.
    Many(Selection),
    /// Text that cannot be parsed. In a batch, that is an error only if the letter is used.
    Unreadable(Stop),
}

/// Whether a value is `all`, which stands for `1..n-1`.
fn is_all(letter: Name, text: &str) -> bool {
    letter != Role::Degree.letter() && text.eq_ignore_ascii_case("all")
}

impl Bound {
    fn parse(letter: Name, text: &str) -> Self {
        let parse = |text: &str| Expression::parse(name_of(letter), text);
        let text = if is_all(letter, text) { "1..n-1" } else { text };
        let value =
            if is_selection(text) { Selection::parse(text, parse).map(Self::Many) } else { parse(text).map(Self::One) };
        value.unwrap_or_else(Self::Unreadable)
    }

    pub(super) fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let one = if let Self::One(expression) = self { Some(expression) } else { None };
        let many = if let Self::Many(selection) = self { Some(selection) } else { None };
        one.into_iter().chain(many.into_iter().flat_map(Selection::expressions))
    }
}

/// The letters that the expressions are written in, with repeats.
pub(super) fn slots_in<'a>(expressions: impl Iterator<Item = &'a Expression>) -> impl Iterator<Item = Slot> {
    expressions.flat_map(Expression::mentions).filter_map(|mention| mention.slot)
}

pub(super) struct Draft {
    pub subject: Subject,
    /// The name of the letter in each slot.
    pub names: Vec<Name>,
    /// The value of the letter in each slot.
    pub values: Vec<Bound>,
    /// The number of letters that the words bind. They have the first slots.
    pub given_count: usize,
    /// The letters that are used from outside the query, as by a claimed inverse.
    pub used_aside: Vec<Slot>,
    pub spelling: Spelling,
    // These letters have slots whether or not they are written.
    pub n: Slot,
    pub p: Slot,
    pub q: Slot,
    pub r: Slot,
    /// The n of the modulus. It is the letter n, unless the modulus is stated: then it has a slot that no word can name.
    pub degree: Slot,
    /// The same for its p.
    pub characteristic: Slot,
}

/// The slot of the letter with this name, which is added to `names` if it is new.
fn slot_among(names: &mut Vec<Name>, name: Name) -> Slot {
    Slot(names.iter().position(|&known| known == name).unwrap_or_else(|| {
        names.push(name);
        names.len() - 1
    }))
}

impl Draft {
    /// Parses the exponent and every value, and resolves their letters. A formula has a letter with no value.
    pub fn new(words: &Words, exponent: &str, is_formula: bool) -> Result<Self> {
        let mut names: Vec<Name> = words.bindings.iter().map(|&(letter, _)| letter).collect();
        let given_count = names.len();
        let mut spelling = Spelling::new(names.iter().copied(), words.texts().chain([exponent]));
        let mut subject = match words.family {
            Some(family) => Subject::Named(family),
            None => Subject::parse(&spelling.respelled(exponent), |letter| spelling.is_free(letter))?,
        };
        let mut values: Vec<Bound> =
            words.bindings.iter().map(|(letter, text)| Bound::parse(*letter, &spelling.respelled(text))).collect();

        let parse_modulus = |text| Expression::parse("the modulus P^N - 1", &spelling.respelled(text));
        let mut modulus = words.modulus.as_deref().map(parse_modulus).transpose()?;
        let expressions = values.iter().flat_map(Bound::expressions).chain(subject.expressions()).chain(&modulus);
        let mut written: Vec<Name> = expressions.flat_map(Expression::mentions).map(|mention| mention.name).collect();
        written.sort_unstable();
        written.dedup();
        require!(written.len() <= MAX_LETTERS, "a query is limited to {MAX_LETTERS} letters");
        spelling.observe(&written, is_formula);

        let [n, p] = [Role::Degree, Role::Characteristic].map(|role| slot_among(&mut names, role.letter()));
        let q = slot_among(&mut names, spelling.letter('q'.into()));
        let r = slot_among(&mut names, Role::Parameter.letter());
        let [degree, characteristic] = [n, p].map(|letter| {
            if modulus.is_none() {
                return letter;
            }
            names.push(names[letter.0]);
            Slot(names.len() - 1)
        });
        let mut find = |written| {
            let name = spelling.letter(written);
            Mention { name, slot: Some(slot_among(&mut names, name)) }
        };
        subject.resolve(&mut find);
        modulus.iter_mut().for_each(|modulus| modulus.resolve(&mut find));
        for (value, (letter, text)) in values.iter_mut().zip(&words.bindings) {
            match value {
                Bound::Many(selection) if is_all(*letter, text) => {
                    selection.resolve(&mut |name| Mention { name, slot: Some(degree) })
                }
                Bound::One(expression) => expression.resolve(&mut find),
                Bound::Many(selection) => selection.resolve(&mut find),
                Bound::Nothing | Bound::Unreadable(_) => {}
            }
        }
        let given = &names[..given_count];
        let mut used_aside: Vec<Slot> = (0..given_count).filter(|_| words.may_use_any).map(Slot).collect();
        for aside in words.asides.iter().filter_map(|text| Expression::parse_exponent(&spelling.respelled(text)).ok()) {
            used_aside.extend(
                aside.mentions().filter_map(|mention| {
                    given.iter().position(|&name| name == spelling.letter(mention.name)).map(Slot)
                }),
            );
        }
        values.resize_with(names.len(), || Bound::Nothing);
        if let Some(modulus) = modulus {
            [values[characteristic.0], values[degree.0]] = modulus.split_modulus().map(Bound::One);
        }
        Ok(Self { subject, names, values, given_count, used_aside, spelling, n, p, q, r, degree, characteristic })
    }

    pub fn has_stated_modulus(&self) -> bool {
        self.degree != self.n
    }

    pub fn slots(&self) -> impl Iterator<Item = Slot> + use<> {
        (0..self.names.len()).map(Slot)
    }

    pub fn value(&self, slot: Slot) -> &Bound {
        &self.values[slot.0]
    }

    pub fn has(&self, slot: Slot) -> bool {
        !matches!(self.value(slot), Bound::Nothing)
    }

    pub fn is_given(&self, slot: Slot) -> bool {
        slot.0 < self.given_count
    }

    pub fn mention(&self, slot: Slot) -> Mention {
        Mention { name: self.names[slot.0], slot: Some(slot) }
    }

    pub fn define(&mut self, slot: Slot, expression: Expression) {
        self.values[slot.0] = Bound::One(expression);
    }

    /// Gives a letter its default. The text may use only letters that have a slot, and its n and p are those of the modulus.
    pub fn define_as(&mut self, slot: Slot, text: &str) {
        let mut default = Expression::parse(name_of(self.names[slot.0]), text).expect("a default is an expression");
        default.resolve(&mut |name| Mention {
            name,
            slot: [self.degree, self.characteristic]
                .into_iter()
                .chain(self.slots())
                .find(|slot| self.names[slot.0] == name),
        });
        self.define(slot, default);
    }

    /// Whether the exponent or any value is written in this letter.
    pub fn is_mentioned(&self, slot: Slot) -> bool {
        let expressions = self.values.iter().flat_map(Bound::expressions).chain(self.subject.expressions());
        slots_in(expressions).any(|mentioned| mentioned == slot)
    }

    /// The `roots`, the letters that their values are written in, and so on. Each comes after those that it uses, unless
    /// they are defined in a circle, which evaluation refuses.
    pub fn reached_from(&self, roots: impl IntoIterator<Item = Slot>) -> Vec<Slot> {
        let mut is_entered = vec![false; self.names.len()];
        let mut reached = Vec::new();
        for root in roots {
            self.visit(root, &mut is_entered, &mut reached);
        }
        reached
    }

    fn visit(&self, slot: Slot, is_entered: &mut [bool], reached: &mut Vec<Slot>) {
        if std::mem::replace(&mut is_entered[slot.0], true) {
            return;
        }
        let mut used: Vec<Slot> = slots_in(self.value(slot).expressions()).collect();
        // Ranges are visited in the order of the words, whatever their order in this value.
        used.sort_by_key(|&other| matches!(self.value(other), Bound::Many(_)).then_some(other));
        for other in used {
            self.visit(other, is_entered, reached);
        }
        reached.push(slot);
    }

    /// Fails with the error of the first value that could not be parsed, among the letters that `matters` picks.
    pub fn require_readable(&mut self, matters: impl Fn(Slot) -> bool) -> Result<()> {
        let is_at_fault = |&slot: &Slot| matters(slot) && matches!(self.value(slot), Bound::Unreadable(_));
        let at_fault = self.slots().find(is_at_fault);
        match at_fault.map(|slot| std::mem::replace(&mut self.values[slot.0], Bound::Nothing)) {
            Some(Bound::Unreadable(stop)) => Err(stop),
            _ => Ok(()),
        }
    }
}
