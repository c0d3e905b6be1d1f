//! The rules that give words their meaning: the parameter, the defaults, which letters are used, and their order.

use std::collections::BTreeMap;

use super::doubt::Doubts;
use super::draft::{Bound, Draft, slots_in};
use super::letters::{Assumed, Axis, Binding, Letter, Letters, Roles};
use super::scope::{MAX_COUNT, N_IS_MISSING, Scope};
use super::subject::Subject;
use super::words::Words;
use crate::cli::syntax::{Expression, FieldPart, Item, Name, Selection, Slot};
use crate::cli::terminal::{Result, refuse, require};
use crate::form::family::RoleOfR;

/// What the words are read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// An inverse, which needs a modulus. Only here can a range or a list have a meaning.
    Inverse,
    /// The same, for a row of a batch. It may have cells that nothing uses.
    Row,
    /// A chain, which needs a modulus only for some exponents.
    Chain,
    /// A formula, in which one letter has no value. That may be n, or a family's r.
    Formula,
}

/// What the words of a query mean.
pub struct Meaning {
    pub subject: Subject,
    pub letters: Letters,
    pub doubts: Doubts,
}

pub fn interpret(mut words: Words, purpose: Purpose) -> Result<Meaning> {
    words.lower_capitals();
    if matches!(purpose, Purpose::Chain | Purpose::Formula) {
        words.take_family_as_exponent();
    }
    let exponent = words.name_values(purpose)?;
    let mut draft = Draft::new(&words, &exponent, purpose == Purpose::Formula)?;

    let field_size = draft.letter_that_gives_the_field(purpose);
    let parameter = draft.parameter(field_size, purpose);
    let roles = Roles { degree: draft.degree, characteristic: draft.characteristic, parameter, field_size };
    // A default is shown only if it is written, so this comes before any is supplied.
    let mut shown = draft.shown_letters();
    let restated = draft.tie_to_stated_modulus();
    let assumed = draft.supply_defaults(roles, purpose)?;

    let used = draft.used_letters(parameter);
    draft.require_readable(|slot| used.contains(&slot))?;
    shown.retain(|slot| used.contains(slot));
    // The doubts are about what the words leave out, so they must not see the defaults of p and q.
    let doubts = Doubts::new(words.texts_after(&exponent), &draft, roles, assumed, &used);
    draft.supply_p_and_q();
    let has_stated_modulus = draft.has_stated_modulus();

    let has_range = used.iter().any(|&slot| matches!(draft.value(slot), Bound::Many(_)));
    match purpose {
        Purpose::Inverse | Purpose::Row => draft.make_axes(&used),
        _ if !has_range && !draft.subject.is_many() => {}
        Purpose::Chain => refuse!("chain is for one exponent, and takes no range or list"),
        Purpose::Formula => refuse!("a formula is for every value, and takes no range"),
    }
    // Only a row may have an unused value that cannot be parsed.
    draft.require_readable(|_| purpose != Purpose::Row)?;
    let (all, axes) = draft.take_letters(&used)?;
    let letters =
        Letters { all, axes, roles, assumed, shown, has_range, has_stated_modulus, restated, spelling: draft.spelling };
    // A letter that nothing uses is probably a slip.
    if let (Purpose::Inverse | Purpose::Chain, Some(unused)) = (purpose, letters.unused().next()) {
        refuse!("{}", nothing_uses(unused));
    }
    Ok(Meaning { subject: draft.subject, letters, doubts })
}

pub(super) fn nothing_uses(letter: Name) -> String {
    format!("{letter} is given, but nothing uses it")
}

impl Draft {
    /// n/r, for a family in which either implies the other.
    fn n_over_r(&self) -> Option<u64> {
        if let RoleOfR::FractionOfN(divisor) = self.subject.family()?.r { Some(divisor) } else { None }
    }

    /// q, if it is bound while n and p are not. Bracken-Leander takes its n from r instead, and a formula takes a q only
    /// if that has the variable in it.
    fn letter_that_gives_the_field(&self, purpose: Purpose) -> Option<Slot> {
        if !self.has(self.q) || self.has(self.degree) || self.has(self.characteristic) || self.n_over_r().is_some() {
            return None;
        }
        let reached = self.reached_from([self.q]);
        let is_circular = reached.contains(&self.n) || reached.contains(&self.p);
        let is_constant = reached.iter().all(|&slot| self.has(slot));
        (!is_circular && (purpose != Purpose::Formula || !is_constant)).then_some(self.q)
    }

    /// The letters that the answer depends on: through the modulus, the exponent, or a family's r.
    fn used_letters(&self, parameter: Option<Slot>) -> Vec<Slot> {
        let of_family = parameter.into_iter().chain([self.r]).filter(|_| self.subject.is_family_with_r());
        let of_exponent = slots_in(self.subject.expressions());
        self.reached_from(
            [self.degree, self.characteristic, self.n, self.p]
                .into_iter()
                .chain(of_family)
                .chain(of_exponent)
                .chain(self.used_aside.clone()),
        )
    }

    /// Whether a letter has numbers of its own, as opposed to a formula: a range, a list, or a number up to 10^18.
    ///
    /// A constant such as `q=2^64` or `s=1/3` can only stand in an expression. But n, and any letter of a family,
    /// counts whatever its constant is, so that a bad one is refused as the number that it should be. A single p never
    /// counts, since it may be longer than that.
    fn has_own_numbers(&self, slot: Slot) -> bool {
        match self.value(slot) {
            Bound::Many(_) => true,
            Bound::One(_) if slot == self.p => false,
            Bound::One(value) if value.is_of_field() => false,
            Bound::One(value) if slot == self.n || self.subject.family().is_some() => !value.has_letters(),
            Bound::One(value) => Scope::constant_count(value).is_some(),
            Bound::Nothing | Bound::Unreadable(_) => false,
        }
    }

    /// r, or else the only letter besides n and p that has numbers of its own. Among several, a family takes the only
    /// one that no other letter is written in: i, and not t, in `n=2t+1 t=3 i=2`.
    fn parameter(&self, field_size: Option<Slot>, purpose: Purpose) -> Option<Slot> {
        // A family with an r has a use for any letter, and other queries only for those in their expressions.
        let mut candidates =
            if self.subject.is_family_with_r() { self.slots().collect() } else { self.used_letters(None) };
        candidates.retain(|&slot| slot != self.n && slot != self.p && Some(slot) != field_size);
        if self.has(self.r) && candidates.contains(&self.r) {
            return Some(self.r);
        }
        candidates.retain(|&slot| self.has_own_numbers(slot));
        // The m of `gold m=7 --modulus 2^m-1` is the degree of the field, and no r.
        if self.has_stated_modulus() && self.subject.family().is_some() {
            let in_modulus = self.reached_from([self.degree]);
            candidates.retain(|slot| !in_modulus.contains(slot));
        }
        if candidates.len() > 1 && self.subject.family().is_some() {
            candidates.retain(|&slot| !self.is_mentioned(slot));
        }
        // In a formula, an r that is written but not bound is the variable.
        let r_is_variable = purpose == Purpose::Formula && self.is_mentioned(self.r);
        if let [only] = candidates[..] { Some(only).filter(|_| !r_is_variable) } else { None }
    }

    /// The letters that are bound, and the defaults that are written. The modulus and the family show n, p and r, so
    /// those count only if they are written.
    fn shown_letters(&self) -> Vec<Slot> {
        let is_shown = |&slot: &Slot| {
            if self.is_given(slot) {
                ![self.n, self.p, self.r].contains(&slot) || self.is_mentioned(slot)
            } else {
                [self.n, self.p, self.q].contains(&slot) && self.is_mentioned(slot)
            }
        };
        self.slots().filter(is_shown).collect()
    }

    /// Beside a stated modulus that is not written in n, the letter n stands for its degree; and so does p for its
    /// characteristic. Returns those of the two that the words bind as well, each with what it must be equal to.
    fn tie_to_stated_modulus(&mut self) -> Vec<(Slot, Slot)> {
        let mut restated = Vec::new();
        for (letter, role) in [(self.n, self.degree), (self.p, self.characteristic)] {
            if letter == role || self.reached_from([self.degree]).contains(&letter) {
                continue;
            }
            if self.has(letter) {
                restated.push((letter, role));
            } else {
                self.define(letter, Expression::of_letter(self.mention(role)));
            }
        }
        restated
    }

    /// Gives n, and the r of a formula, their values where the words do not. Returns what has been assumed.
    fn supply_defaults(&mut self, roles: Roles, purpose: Purpose) -> Result<Assumed> {
        if let Some(q) = roles.field_size {
            self.define(self.p, Expression::of_letter(self.mention(q)).part_of_field(FieldPart::Prime));
            self.define(self.n, Expression::of_letter(self.mention(q)).part_of_field(FieldPart::Degree));
        }
        let default_n = if self.has(self.degree) { None } else { self.default_n(roles.parameter, purpose)? };
        let assumed = Assumed {
            p: !self.has(self.characteristic),
            n: default_n.is_some(),
            r: self.subject.is_family_with_r() && !self.has(self.r),
        };
        if let Some(n) = default_n {
            self.define_as(self.n, &n);
        }
        // A family's formula is written in r. So an r that is not the variable is defined as an inverse would take it.
        if purpose == Purpose::Formula && assumed.r {
            match (roles.parameter, self.n_over_r()) {
                (Some(letter), _) => self.define(self.r, Expression::of_letter(self.mention(letter))),
                (None, Some(divisor)) if !self.is_mentioned(self.r) => self.define_as(self.r, &format!("n/{divisor}")),
                _ => {}
            }
        }
        Ok(assumed)
    }

    /// The text of an n that is not bound: a multiple of a family's r, or 1 for a p other than 2. `None` if n can do
    /// without a value.
    fn default_n(&mut self, parameter: Option<Slot>, purpose: Purpose) -> Result<Option<String>> {
        let is_two = matches!(self.value(self.p), Bound::One(p) if Scope::constant_count(p) == Some(2));
        let may_be_odd = self.subject.family().is_none() && self.has(self.p) && !is_two;
        Ok(match (purpose, self.n_over_r(), parameter) {
            // Where r is the variable of a formula, n follows it. Any other n that is not bound is the variable.
            (Purpose::Formula, Some(divisor), None) => Some(format!("{divisor}r")),
            (Purpose::Formula, ..) => None,
            (_, Some(divisor), Some(r)) => {
                let name = self.names[r.0];
                require!(!self.reached_from([r]).contains(&self.n), "{name} depends on n, and so needs --n");
                Some(format!("{divisor}*{name}"))
            }
            _ if may_be_odd => Some("1".into()),
            (Purpose::Chain, ..) => {
                require!(
                    self.has(self.p) || !self.is_mentioned(self.p),
                    "p has no value; give it one, as in p=2^255-19"
                );
                None
            }
            (Purpose::Inverse | Purpose::Row, ..) => {
                // A word that cannot be parsed may have been meant to give n.
                self.require_readable(|_| true)?;
                refuse!("{N_IS_MISSING}")
            }
        })
    }

    /// p is 2 and q is p^n, unless they are bound. This comes last, since the other rules ask whether they are.
    fn supply_p_and_q(&mut self) {
        // A letter in which the modulus is stated has no default.
        let in_modulus = if self.has_stated_modulus() { self.reached_from([self.degree]) } else { Vec::new() };
        for (slot, default) in [(self.p, "2"), (self.q, "p^n")] {
            if !self.has(slot) && !in_modulus.contains(&slot) {
                self.define_as(slot, default);
            }
        }
    }

    /// Turns each number of a letter's own into a list of one, since a single query is a sweep of one row.
    fn make_axes(&mut self, used: &[Slot]) {
        for &slot in used {
            if let (true, Bound::One(only)) = (self.has_own_numbers(slot), self.value(slot)) {
                self.values[slot.0] = Bound::Many(vec![Item::Single(only.clone())].into());
            }
        }
    }

    /// Takes out the finished letters, by slot, and the axes from the outermost in. That is n, and then the other
    /// letters as they were given. But if one letter is written in terms of another, the other comes first.
    fn take_letters(&mut self, used: &[Slot]) -> Result<(Vec<Letter>, Vec<Axis>)> {
        let is_axis = |slot: &Slot| used.contains(slot) && matches!(self.value(*slot), Bound::Many(_));
        let order =
            self.reached_from([self.degree].into_iter().chain(self.slots().filter(is_axis)).chain(self.slots()));
        let without_value = |slot: Slot| Letter {
            name: self.names[slot.0],
            binding: Binding::Free,
            is_given: self.is_given(slot),
            is_used: used.contains(&slot),
            axes_needed: 0,
        };
        let mut letters: Vec<Letter> = self.slots().map(without_value).collect();
        let mut axes = Vec::new();
        for slot in order {
            let (binding, axes_needed) = match std::mem::replace(&mut self.values[slot.0], Bound::Nothing) {
                Bound::One(formula) => {
                    let needed = slots_in([&formula].into_iter()).map(|other| letters[other.0].axes_needed).max();
                    (Binding::Formula(formula), needed.unwrap_or(0))
                }
                Bound::Many(selection) if used.contains(&slot) => {
                    let (counts, long_primes) =
                        if slot == self.p { split_off_long_primes(selection)? } else { (selection, Vec::new()) };
                    axes.push(Axis { slot, counts, long_primes });
                    (Binding::Axis(axes.len() - 1), axes.len())
                }
                Bound::Many(_) | Bound::Nothing | Bound::Unreadable(_) => continue,
            };
            letters[slot.0] = Letter { binding, axes_needed, ..letters[slot.0] };
        }
        Ok((letters, axes))
    }
}

/// Splits off the constants above 10^18, which are too long for a sweep to count through. They come back in ascending
/// order, each value once.
fn split_off_long_primes(selection: Selection) -> Result<(Selection, Vec<Expression>)> {
    let mut counts = Vec::new();
    let mut long = BTreeMap::new();
    for item in selection.into_items() {
        let value = match &item {
            Item::Single(single) if !single.has_letters() => Scope::default().short_whole(single)?,
            _ => None,
        };
        match (item, value) {
            (Item::Single(single), Some(value)) if value > MAX_COUNT.into() => drop(long.insert(value, single)),
            (item, _) => counts.push(item),
        }
    }
    Ok((counts.into(), long.into_values().collect()))
}
