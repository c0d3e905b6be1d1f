//! The queries of a command line: a single one, or a sweep of many.
//!
//! Each letter is either an [`Axis`], which has numbers of its own, or a definition such as `n=2t+1`, which goes into
//! the [`Template`]. The rows of a sweep are all points of the axes, each with every exponent. They are made one at a
//! time, so a sweep of any length takes little memory. A single query is a sweep with one row.

use anyhow::{Context, Result, ensure};
use clap::ArgMatches;
use num_bigint::{BigInt, BigUint};
use num_traits::{Pow, ToPrimitive};

use super::axes::{Axis, Point, in_sweep_order, points};
use super::expression::Expression;
use super::passed_over::{PassedOver, Reason};
use super::range::{Members, Selection, count_members, is_selection, members};
use super::scope::{Definition, MAX_COUNT, Scope};
use super::template::{Kind, Template, parse_value};
use super::words::{Words, given};
use crate::form::family::{Family, RoleOfR};
use crate::number::{MAX_BIGINT_BITS, product_peak, require_memory};

/// The one or many queries of a command line.
pub struct QuerySet {
    /// What all the queries share.
    pub template: Template,
    /// The letters that have numbers of their own, the outermost loop first.
    pub(super) axes: Vec<Axis>,
    pub exponents: Exponents,
    /// Whether the command line has no range, no list and no `all`.
    pub is_single: bool,
}

/// The exponents that a sweep runs through at each point.
pub enum Exponents {
    /// Just the template's own exponent or family.
    One,
    /// `all`: the least member of every cyclotomic coset but {0}.
    All,
    /// A range or a list.
    Listed(Selection),
}

/// A row of a sweep: the values of the axes, and the exponent unless that is [`Exponents::One`].
pub type SweepPoint = (Point, Option<BigInt>);

/// A function from p and n to the exponents that `all` stands for, which are *leaders*: the least members of their
/// cyclotomic cosets. The caller supplies it, since it may be a search.
pub type Leaders<'a> = &'a dyn Fn(u64, u64) -> Result<Box<dyn Iterator<Item = u64>>>;

impl QuerySet {
    /// Reads the arguments of `command`, which is the name of a family, or else a command that takes an exponent.
    pub fn new(command: &str, arguments: &ArgMatches) -> Result<Self> {
        let mut words = Words::new(arguments)?;
        let (kind, exponents) = read_exponents(command, &mut words)?;
        let Letters { definitions, axes, has_selection } = Letters::read(&words, &kind)?;
        let is_single = matches!(exponents, Exponents::One) && !has_selection;
        let axes = in_sweep_order(axes, &definitions);
        let parameter = parameter_letter(&kind, &axes, &definitions);
        let swept: Vec<char> = axes.iter().map(|axis| axis.letter).collect();
        let mut template = Template::new(kind, definitions, parameter, &swept)?;
        template.takes_fractions = is_single || matches!(arguments.try_get_one("fractions"), Ok(Some(true)));
        let queries = Self { template, axes, exponents, is_single };
        // A letter may be there only for `--expect`, which is read later.
        if given(arguments, "expect").is_none() {
            for &(letter, _) in &words.letters {
                queries.require_use(letter, &words)?;
            }
        }
        Ok(queries)
    }

    /// The letters besides n that have numbers of their own, in the order of the sweep.
    pub fn own_letters(&self) -> Vec<char> {
        self.axes.iter().map(|axis| axis.letter).filter(|&letter| letter != 'n').collect()
    }

    /// Refuses a letter that nothing uses, since that is probably a slip.
    fn require_use(&self, letter: char, words: &Words) -> Result<()> {
        let Template { kind, definitions, parameter, .. } = &self.template;
        let mut used: Vec<char> = vec!['n', 'p'];
        used.extend(definitions.iter().flat_map(|(_, value)| value.letters()));
        used.extend(self.axes.iter().flat_map(|axis| axis.selection.letters()));
        match (kind, &self.exponents) {
            (Kind::Power(exponent), _) => used.extend(exponent.letters()),
            (Kind::Named(family), _) if family.r == RoleOfR::Absent => {}
            (Kind::Named(_), _) => used.extend(*parameter),
            (_, Exponents::Listed(selection)) => used.extend(selection.letters()),
            (Kind::Listed, _) => {}
        }
        let capital = letter.to_ascii_uppercase();
        ensure!(
            used.contains(&letter) || (used.contains(&capital) && !words.has(capital)),
            "{letter} is given, but nothing uses it"
        );
        Ok(())
    }

    /// The values of the first axis that `outer` lacks, given the values that `outer` has for the axes before it.
    pub(super) fn next_axis_values(&self, outer: &Point) -> Result<Members<i64>> {
        let Axis { letter, selection } = &self.axes[outer.len()];
        let scope = self.template.scope(outer);
        let least = self.template.least(*letter);
        // An end in letters may fall below the least value: `1..n-2` is empty at n = 2, and no error.
        let least_of = |end: &Expression| if end.has_letters() { -MAX_COUNT } else { least };
        let mut values = selection.evaluate(scope, |end| scope.count(end, least_of(end)))?;
        // The n at which a family has no member are counted without being visited, since there could be 10^18 of them.
        if let Kind::Named(family) = self.template.kind
            && *letter == 'n'
            && !self.is_single
            && (family.r == RoleOfR::Absent || self.template.parameter.is_none())
        {
            pass_over_missing_members(family, &mut values);
        }
        Ok(values)
    }

    /// Every point of the axes, in order. An error is either [`PassedOver`], or ends the sweep.
    pub fn points(&self) -> impl Iterator<Item = Result<Point>> {
        points(&self.axes, |outer| self.next_axis_values(outer))
    }

    /// Evaluates a range or list of exponents at one point.
    pub(super) fn listed_exponents(&self, selection: &Selection, point: &Point) -> Result<Members<BigInt>> {
        let scope = self.template.scope(point);
        let modulus = self.template.modulus(scope)?;
        let written_out = |item: &Expression| {
            // A fraction of plain numbers is listed for its own sake, so it is not passed over.
            let value = if item.has_letters() {
                self.template.resolve(scope.ratio(item)?, item, &modulus)?
            } else {
                modulus.evaluate(item, scope)?
            };
            let value = value.to_bigint(MAX_BIGINT_BITS)?;
            let value = value.context("an exponent of a range or list is limited to 2^25 bits")?;
            // A sweep holds several copies, and names a refused row by its exponent in decimal.
            require_memory(product_peak(value.bits()))?;
            Ok(value)
        };
        selection.evaluate(scope, written_out)
    }

    /// The characteristic p and the degree n of the field at one point.
    pub(super) fn p_and_n(&self, point: &Point) -> Result<(BigUint, u64)> {
        let scope = self.template.scope(point);
        let p = self.template.prime(scope)?.map_or(2_u32.into(), |prime| prime.value().clone());
        Ok((p, self.template.n(scope)?))
    }

    /// The exponents at one point, for a sweep over a range, a list or `all`.
    fn exponents_at(&self, point: &Point, leaders: Leaders) -> Result<Box<dyn Iterator<Item = Result<BigInt>>>> {
        if let Exponents::Listed(selection) = &self.exponents {
            let Members { progressions, passed_over } = self.listed_exponents(selection, point)?;
            return Ok(Box::new(passed_over.into_iter().map(Err).chain(members(progressions).map(Ok))));
        }
        let (p, n) = self.p_and_n(point)?;
        let fits = n <= 64 && Pow::pow(&p, n).bits() < 64;
        let p = p.to_u64().filter(|_| fits).context("the field is too large for all")?;
        Ok(Box::new(leaders(p, n)?.map(|leader| Ok(leader.into()))))
    }

    /// Every row, in order of the points and then of the exponents. An error is either [`PassedOver`], or ends the
    /// sweep.
    pub fn sweep_points<'a>(&'a self, leaders: Leaders<'a>) -> Box<dyn Iterator<Item = Result<SweepPoint>> + 'a> {
        let rows_at = move |point: Result<Point>| -> Box<dyn Iterator<Item = Result<SweepPoint>>> {
            match point.and_then(|point| Ok((self.exponents_at(&point, leaders)?, point))) {
                Ok((exponents, point)) => Box::new(exponents.map(move |exponent| Ok((point.clone(), Some(exponent?))))),
                Err(error) => Box::new([Err(error)].into_iter()),
            }
        };
        match self.exponents {
            Exponents::One => Box::new(self.points().map(|point| Ok((point?, None)))),
            _ => Box::new(self.points().flat_map(rows_at)),
        }
    }
}

/// How the exponent is given, and which exponents a sweep runs through. This uses up the values that have no name.
fn read_exponents(command: &str, words: &mut Words) -> Result<(Kind, Exponents)> {
    if let Some(family) = Family::find(command) {
        words.bind_values(family)?;
        return Ok((Kind::Named(family), Exponents::One));
    }
    let text = words.take_exponent()?;
    Ok(if text.eq_ignore_ascii_case("all") {
        (Kind::Listed, Exponents::All)
    } else if is_selection(&text) {
        (Kind::Listed, Exponents::Listed(Selection::parse(&text, Expression::parse_exponent)?))
    } else {
        (Kind::Power(Expression::parse_exponent(&text)?), Exponents::One)
    })
}

/// The letters of a command line, parsed and sorted into definitions and axes.
#[derive(Default)]
struct Letters {
    definitions: Vec<Definition>,
    /// In the order in which they were given.
    axes: Vec<Axis>,
    /// Whether some letter has a range or a list.
    has_selection: bool,
}

impl Letters {
    fn read(words: &Words, kind: &Kind) -> Result<Self> {
        let mut letters = Self::default();
        for &(letter, ref text) in &words.letters {
            let is_all = letter != 'n' && text.eq_ignore_ascii_case("all");
            ensure!(!is_all || words.has('n'), "{letter}=all is 1..n-1, and needs --n");
            let text = if is_all { "1..n-1" } else { text };
            if is_selection(text) {
                ensure!(letter != 'p', "a range or list of characteristics is not implemented; use a batch");
                letters.has_selection = true;
            } else {
                let value = parse_value(letter, text)?;
                if !is_axis(letter, &value, kind) {
                    letters.definitions.push((letter, value));
                    continue;
                }
            }
            letters.axes.push(Axis { letter, selection: Selection::parse(text, |text| parse_value(letter, text))? });
        }
        Ok(letters)
    }
}

/// Whether a letter with a single value is an axis, and not a definition. Any letter but p is an axis if its value is
/// a constant from 0 to 10^18.
///
/// A constant such as `q=2^64` or `s=1/3` does not fit an axis, and can only stand in an expression. But a constant n,
/// or a constant letter of a family, is an axis whatever its value, so that a bad one is refused there.
fn is_axis(letter: char, value: &Expression, kind: &Kind) -> bool {
    let must_be_count = !value.has_letters() && (letter == 'n' || matches!(kind, Kind::Named(_)));
    letter != 'p' && (must_be_count || Scope::is_plain_count(value))
}

/// Drops the values of n at which a family has no member, and counts them as passed over.
fn pass_over_missing_members(family: &'static Family, values: &mut Members<i64>) {
    let listed = count_members(&values.progressions);
    let has_member = |n: i64| family.admits(n.unsigned_abs());
    values.progressions = values.progressions.iter().filter_map(|range| range.restricted(has_member)).collect();
    let rows = listed.saturating_sub(count_members(&values.progressions));
    if rows > 0 {
        values.passed_over.push(PassedOver { reason: Reason::NoMember(family), rows }.into());
    }
}

/// The letter whose value is the output field `r`: r itself, or the only letter besides n with numbers of its own.
/// Among several, a family takes the only one that no definition or range uses: i, and not t, in `n=2t+1 t=3 i=2`.
fn parameter_letter(kind: &Kind, axes: &[Axis], definitions: &[Definition]) -> Option<char> {
    let mut own: Vec<char> = axes.iter().map(|axis| axis.letter).filter(|&letter| letter != 'n').collect();
    if own.contains(&'r') {
        return Some('r');
    }
    if own.len() > 1 && matches!(kind, Kind::Named(_)) {
        let in_ranges = axes.iter().flat_map(|axis| axis.selection.letters());
        let used: Vec<char> = definitions.iter().flat_map(|(_, value)| value.letters()).chain(in_ranges).collect();
        own.retain(|letter| !used.contains(letter));
    }
    if let [only] = own[..] { Some(only) } else { None }
}
