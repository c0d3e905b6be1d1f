//! The rules that turn parsed words into a [`Statement`]: the parameter, the default of n, and which letters are used.

use super::doubt::Doubts;
use super::spelling::{LetterSet, Spelling};
use super::value::{Subject, Value};
use super::words::Words;
use super::{Assumed, N_IS_MISSING, Purpose, Statement, rule};
use crate::cli::meaning::axes::Axis;
use crate::cli::meaning::scope::{Definition, Scope};
use crate::cli::syntax::{Expression, FieldPart};
use crate::cli::terminal::{Result, Stop, refuse, require};
use crate::form::family::{Family, RoleOfR};

pub(super) fn apply(words: Words, purpose: Purpose) -> Result<Statement> {
    let mut draft = Draft::new(words, purpose)?;
    let parameter = draft.parameter();
    let mut assumed = Assumed { p: !draft.has('p'), n: false, r: draft.family_with_r().is_some() && !draft.has('r') };
    let shown = draft.shown_letters();
    draft.supply_n(parameter, &mut assumed)?;
    draft.supply_r_of_formula(parameter);
    draft.finish(parameter, shown, assumed)
}

/// The words once they are parsed, while the rules are being applied to them.
struct Draft {
    purpose: Purpose,
    subject: Subject,
    bindings: Vec<(char, Value)>,
    /// The letters that are used from outside the query, as by a claimed inverse.
    used_aside: Vec<char>,
    /// The letter q or Q, once it has given p and n.
    field_size: Option<char>,
    spelling: Spelling,
    doubts: Doubts,
}

impl Draft {
    /// Finds the exponent, parses every value, and gives each letter one spelling.
    fn new(mut words: Words, purpose: Purpose) -> Result<Self> {
        words.lower_capitals();
        let exponent = match words.family {
            Some(family) => words.bind_values(family).map(|()| String::new())?,
            None => words.take_exponent()?,
        };
        // A formula has its family where other commands have the exponent.
        let family =
            words.family.or_else(|| Family::find(&exponent.to_lowercase()).filter(|_| purpose == Purpose::Formula));
        let spelling =
            Spelling::new(words.bindings.iter().map(|&(letter, _)| letter), words.texts().chain([&*exponent]));
        let subject = match family {
            Some(family) => Subject::Named(family),
            None => Subject::parse(&spelling.respelled(&exponent))?,
        };
        let mut doubts = Doubts::default();
        doubts.examine_text(&exponent);
        let mut bindings = Vec::with_capacity(words.bindings.len() + 1);
        for (letter, text) in &words.bindings {
            bindings.push((*letter, Value::parse(*letter, &spelling.respelled(text))));
            doubts.examine_text(text);
        }
        let asides = words.asides.iter().filter_map(|text| Expression::parse_exponent(&spelling.respelled(text)).ok());
        let mut used_aside: Vec<char> = asides.flat_map(|aside| aside.letters().collect::<Vec<_>>()).collect();
        if words.may_use_any {
            used_aside.extend(bindings.iter().map(|&(letter, _)| letter));
        }
        let mut draft = Self { purpose, subject, bindings, used_aside, field_size: None, spelling, doubts };
        draft.unify_case();
        Ok(draft)
    }

    /// Writes each letter of each expression in the case in which it has its value.
    fn unify_case(&mut self) {
        self.spelling.observe(&self.mentioned(), self.purpose == Purpose::Formula);
        let rename = |letter| self.spelling.letter(letter);
        match &mut self.subject {
            Subject::Power(exponent) => exponent.rename_letters(&rename),
            Subject::Listed(selection) => selection.rename_letters(&rename),
            Subject::Named(_) | Subject::All => {}
        }
        for (_, value) in &mut self.bindings {
            match value {
                Value::One(expression) => expression.rename_letters(&rename),
                Value::Many(selection) => selection.rename_letters(&rename),
                Value::Unreadable(_) => {}
            }
        }
        for letter in &mut self.used_aside {
            *letter = rename(*letter);
        }
    }

    fn value(&self, letter: char) -> Option<&Value> {
        self.bindings.iter().find(|(bound, _)| *bound == letter).map(|(_, value)| value)
    }

    fn has(&self, letter: char) -> bool {
        self.value(letter).is_some()
    }

    fn define(&mut self, (letter, expression): Definition) {
        self.bindings.push((letter, Value::One(expression)));
    }

    fn family_with_r(&self) -> Option<&'static Family> {
        match self.subject {
            Subject::Named(family) if family.r != RoleOfR::Absent => Some(family),
            _ => None,
        }
    }

    /// The letters that the exponent or any value is written in, each once.
    fn mentioned(&self) -> LetterSet {
        let mut mentioned = LetterSet::new();
        for letter in self.bindings.iter().flat_map(|(_, value)| value.letters()).chain(self.subject.letters()) {
            if !mentioned.contains(&letter) {
                mentioned.push(letter);
            }
        }
        mentioned
    }

    /// The `roots`, the letters that their values are written in, and so on.
    fn reached_from(&self, roots: impl IntoIterator<Item = char>) -> LetterSet {
        let mut reached = LetterSet::new();
        let mut waiting: LetterSet = roots.into_iter().collect();
        while let Some(letter) = waiting.pop() {
            if !reached.contains(&letter) {
                reached.push(letter);
                waiting.extend(self.value(letter).into_iter().flat_map(Value::letters));
            }
        }
        reached
    }

    /// The letters that the answer depends on: through the modulus, the exponent, or a family's r.
    fn used_letters(&self, parameter: Option<char>) -> LetterSet {
        let r = self.family_with_r().into_iter().flat_map(|_| parameter.into_iter().chain(['r']));
        self.reached_from(
            ['n', 'p'].into_iter().chain(r).chain(self.subject.letters()).chain(self.used_aside.iter().copied()),
        )
    }

    /// Whether a letter has numbers of its own, as opposed to a formula: a range, a list, or a number up to 10^18.
    ///
    /// A constant such as `q=2^64` or `s=1/3` can only stand in an expression. But n, and any letter of a family,
    /// counts whatever its constant is, so that a bad one is refused as the number that it should be.
    fn has_own_numbers(&self, letter: char, value: &Value) -> bool {
        match value {
            Value::Many(_) => true,
            Value::One(_) if letter == 'p' => false,
            Value::One(value) if letter == 'n' || matches!(self.subject, Subject::Named(_)) => !value.has_letters(),
            Value::One(value) => Scope::is_plain_count(value),
            Value::Unreadable(_) => false,
        }
    }

    /// r, or else the only letter besides n and p that has numbers of its own. Among several, a family takes the only
    /// one that no other letter is written in: i, and not t, in `n=2t+1 t=3 i=2`.
    fn parameter(&self) -> Option<char> {
        // A family with an r has a use for any letter, and other queries only for those in their expressions.
        let used = self.family_with_r().is_none().then(|| self.used_letters(None));
        let field_size = self.letter_that_gives_the_field();
        let is_eligible = |letter: char| {
            !"np".contains(letter)
                && Some(letter) != field_size
                && used.as_ref().is_none_or(|used| used.contains(&letter))
        };
        if self.has('r') && is_eligible('r') {
            return Some('r');
        }
        let own =
            self.bindings.iter().filter(|(letter, value)| is_eligible(*letter) && self.has_own_numbers(*letter, value));
        let mut candidates: LetterSet = own.map(|&(letter, _)| letter).collect();
        if candidates.len() > 1 && matches!(self.subject, Subject::Named(_)) {
            let mentioned = self.mentioned();
            candidates.retain(|letter| !mentioned.contains(letter));
        }
        // In a formula, an r that is written but not bound is the variable.
        let r_is_variable = self.purpose == Purpose::Formula && self.mentioned().contains(&'r');
        if let [only] = candidates[..] { Some(only).filter(|_| !r_is_variable) } else { None }
    }

    /// q, if it is bound while n and p are not. Bracken-Leander takes its n from r instead, and a formula takes a q only
    /// if that has the variable in it.
    fn letter_that_gives_the_field(&self) -> Option<char> {
        let q = self.spelling.letter('q');
        if !self.has(q) || self.has('n') || self.has('p') || self.n_over_r().is_some() {
            return None;
        }
        let reached = self.reached_from([q]);
        let is_circular = reached.contains(&'n') || reached.contains(&'p');
        let is_constant = reached.iter().all(|&letter| self.has(letter));
        (!is_circular && (self.purpose != Purpose::Formula || !is_constant)).then_some(q)
    }

    /// n/r, for a family in which either implies the other.
    fn n_over_r(&self) -> Option<u64> {
        match self.subject {
            Subject::Named(Family { r: RoleOfR::FractionOfN(divisor), .. }) => Some(*divisor),
            _ => None,
        }
    }

    /// Gives n its default if it is not bound: from q, from a family's r, or as 1 for a p other than 2.
    fn supply_n(&mut self, parameter: Option<char>, assumed: &mut Assumed) -> Result<()> {
        if self.has('n') {
            return Ok(());
        }
        if let Some(q) = self.letter_that_gives_the_field() {
            self.define(('p', Expression::of_field(FieldPart::Prime, q)));
            self.define(('n', Expression::of_field(FieldPart::Degree, q)));
            self.field_size = Some(q);
            assumed.p = false;
            return Ok(());
        }
        let may_be_odd = !matches!(self.subject, Subject::Named(_)) && self.value('p').is_some_and(|p| !p.is_two());
        let n = match (self.purpose, self.n_over_r(), parameter) {
            // Where r is the variable of a formula, n follows it. Any other n that is not bound is the variable.
            (Purpose::Formula, Some(divisor), None) => format!("{divisor}r"),
            (Purpose::Formula, ..) => return Ok(()),
            (_, Some(_), Some(r)) if self.reached_from([r]).contains(&'n') => {
                refuse!("{r} depends on n, and so needs --n")
            }
            (_, Some(divisor), Some(r)) => format!("{divisor}*{r}"),
            _ if may_be_odd => "1".into(),
            (Purpose::Chain, ..) => {
                require!(
                    self.has('p') || !self.mentioned().contains(&'p'),
                    "p has no value; give it one, as in p=2^255-19"
                );
                return Ok(());
            }
            (Purpose::Inverse, ..) => {
                return Err(self.take_unreadable(|_| true).unwrap_or_else(|| Stop::refused(N_IS_MISSING)));
            }
        };
        assumed.n = true;
        self.define(rule(('n', &n)));
        Ok(())
    }

    /// A family's formula is written in r. So an r that is not the variable is defined as an inverse would take it.
    fn supply_r_of_formula(&mut self, parameter: Option<char>) {
        if self.purpose != Purpose::Formula || self.family_with_r().is_none() || self.has('r') {
            return;
        }
        match (parameter, self.n_over_r()) {
            (Some(letter), _) => self.define(('r', Expression::of_letter(letter))),
            (None, Some(divisor)) if !self.mentioned().contains(&'r') => {
                self.define(rule(('r', &format!("n/{divisor}"))))
            }
            _ => {}
        }
    }

    /// The letters that are bound or written. The modulus and the family show n, p and r, so those count only if they
    /// are written.
    fn shown_letters(&self) -> Vec<char> {
        let mentioned = self.mentioned();
        let defaults = ['n', 'p', 'q'].into_iter().filter(|&letter| !self.has(letter) && mentioned.contains(&letter));
        let letters = self.bindings.iter().map(|&(letter, _)| letter).chain(defaults);
        letters.filter(|letter| !"npr".contains(*letter) || mentioned.contains(letter)).collect()
    }

    /// Takes out the first value that could not be parsed, among the letters that `matters` picks, and returns its error.
    fn take_unreadable(&mut self, matters: impl Fn(char) -> bool) -> Option<Stop> {
        let is_it = |(letter, value): &mut (char, Value)| matters(*letter) && matches!(value, Value::Unreadable(_));
        match self.bindings.extract_if(.., is_it).next()? {
            (_, Value::Unreadable(error)) => Some(error),
            _ => None,
        }
    }

    /// Finds what in the exponent or in q could put the default of p or n in doubt.
    fn examine_defaults(&mut self, assumed: Assumed, used: &[char]) {
        if matches!(self.subject, Subject::Named(_)) {
            return;
        }
        let reached = self.reached_from(self.subject.letters());
        let in_exponent =
            self.bindings.iter().filter(|(letter, _)| reached.contains(letter) && !"np".contains(*letter));
        let definitions = in_exponent.flat_map(|(_, value)| value.expressions());
        let q = Some(self.spelling.letter('q')).filter(|q| self.has(*q) && used.contains(q));
        self.doubts.examine_defaults(assumed, self.subject.expressions().chain(definitions), q);
    }

    /// Sorts the letters into the unused ones, the axes of a sweep, and definitions.
    fn finish(mut self, parameter: Option<char>, mut shown: Vec<char>, assumed: Assumed) -> Result<Statement> {
        let used = self.used_letters(parameter);
        if let Some(error) = self.take_unreadable(|letter| used.contains(&letter)) {
            return Err(error);
        }
        self.examine_defaults(assumed, &used);
        let unused: Vec<char> =
            self.bindings.iter().map(|&(letter, _)| letter).filter(|letter| !used.contains(letter)).collect();
        shown.retain(|letter| used.contains(letter));
        let unread = self.take_unreadable(|_| true);

        let mut is_single = matches!(self.subject, Subject::Named(_) | Subject::Power(_));
        let mut definitions = Vec::new();
        let mut axes = Vec::new();
        for (letter, value) in std::mem::take(&mut self.bindings) {
            let is_axis =
                self.purpose == Purpose::Inverse && used.contains(&letter) && self.has_own_numbers(letter, &value);
            match value {
                Value::One(value) if is_axis => axes.push(Axis { letter, selection: value.into() }),
                Value::One(value) => definitions.push((letter, value)),
                Value::Many(mut selection) if used.contains(&letter) => {
                    if letter == 'p' {
                        definitions.extend(selection.take_long_numbers()?.into_iter().map(|prime| ('p', prime)));
                    }
                    is_single = false;
                    axes.push(Axis { letter, selection });
                }
                Value::Many(_) | Value::Unreadable(_) => {}
            }
        }
        match self.purpose {
            Purpose::Chain if !is_single => refuse!("chain is for one exponent, and takes no range or list"),
            Purpose::Formula if !is_single => refuse!("a formula is for every value, and takes no range"),
            _ => {}
        }
        let Self { subject, field_size, spelling, doubts, .. } = self;
        Ok(Statement {
            subject,
            definitions,
            axes,
            field_size,
            parameter,
            shown,
            unused,
            is_single,
            assumed,
            spelling,
            doubts,
            unread,
        })
    }
}
