//! What a command line asks about: one query, or a sweep of them.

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

pub struct QuerySet {
    pub template: Template,
    /// The outermost first.
    pub(super) axes: Vec<Axis>,
    pub exponents: Exponents,
    pub is_single: bool,
}

/// What a sweep runs through at each n.
pub enum Exponents {
    One,
    /// The least member of every cyclotomic coset but {0}.
    All,
    Listed(Selection),
}

/// A row of a sweep.
pub type SweepPoint = (Point, Option<BigInt>);

/// The exponents that `all` stands for, given p and n.
pub type Leaders<'a> = &'a dyn Fn(u64, u64) -> Result<Box<dyn Iterator<Item = u64>>>;

impl QuerySet {
    pub fn new(command: &str, arguments: &ArgMatches) -> Result<Self> {
        let mut words = Words::new(arguments)?;
        let (kind, exponents) = match Family::find(command) {
            Some(family) => words.bind_values(family).map(|()| (Kind::Named(family), Exponents::One))?,
            None => match &words.take_exponent()?[..] {
                all if all.eq_ignore_ascii_case("all") => (Kind::Listed, Exponents::All),
                list if is_selection(list) => {
                    (Kind::Listed, Exponents::Listed(Selection::parse(list, Expression::parse_exponent)?))
                }
                one => (Kind::Power(Expression::parse_exponent(one)?), Exponents::One),
            },
        };
        let (mut definitions, mut axes) = (Vec::new(), Vec::new());
        let mut is_single = matches!(exponents, Exponents::One);
        for (letter, text) in words.letters.iter().map(|(letter, text)| (*letter, text.as_str())) {
            let is_all = letter != 'n' && text.eq_ignore_ascii_case("all");
            ensure!(!is_all || words.has('n'), "{letter}=all is 1..n-1, and needs --n");
            let text = if is_all { "1..n-1" } else { text };
            if is_selection(text) {
                ensure!(letter != 'p', "a range or list of characteristics is not implemented; use a batch");
                is_single = false;
            } else {
                let value = parse_value(letter, text)?;
                // A constant such as q=2^64 or s=1/3 only stands in an expression. A bad n or r is refused as an axis.
                let must_be_count = !value.has_letters() && (letter == 'n' || matches!(kind, Kind::Named(_)));
                if letter == 'p' || !(must_be_count || Scope::is_plain_count(&value)) {
                    definitions.push((letter, value));
                    continue;
                }
            }
            axes.push(Axis { letter, selection: Selection::parse(text, |text| parse_value(letter, text))? });
        }
        let axes = in_sweep_order(axes, &definitions);
        let parameter = parameter(&kind, &axes, &definitions);
        let swept: Vec<char> = axes.iter().map(|axis| axis.letter).collect();
        let mut template = Template::new(kind, definitions, parameter, &swept)?;
        template.takes_fractions = is_single || matches!(arguments.try_get_one("fractions"), Ok(Some(true)));
        let request = Self { template, axes, exponents, is_single };
        if given(arguments, "expect").is_none() {
            words.letters.iter().try_for_each(|&(letter, _)| request.require_use(letter, &words))?;
        }
        Ok(request)
    }

    /// The letters besides n that have numbers of their own, in the order of the sweep.
    pub fn own_letters(&self) -> Vec<char> {
        self.axes.iter().map(|axis| axis.letter).filter(|&letter| letter != 'n').collect()
    }

    /// A letter that nothing uses is a slip.
    fn require_use(&self, letter: char, words: &Words) -> Result<()> {
        let Template { kind, definitions, parameter, .. } = &self.template;
        let mut used: Vec<char> = vec!['n', 'p'];
        used.extend(definitions.iter().flat_map(|(_, value)| value.letters()));
        used.extend(self.axes.iter().flat_map(|axis| axis.selection.letters()));
        match (kind, &self.exponents) {
            (Kind::Power(exponent), _) => used.extend(exponent.letters()),
            (Kind::Named(family), _) => used.extend(parameter.filter(|_| family.r != RoleOfR::Absent)),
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

    /// The values of the next axis, at those of the axes before it.
    pub(super) fn axis(&self, outer: &Point) -> Result<Members<i64>> {
        let Axis { letter, selection } = &self.axes[outer.len()];
        let (scope, least) = (self.template.scope(outer), self.template.least(*letter));
        // `1..n-2` is empty at n = 2, and no error.
        let least_of = |end: &Expression| if end.has_letters() { -MAX_COUNT } else { least };
        let mut values = selection.evaluate(scope, |end| scope.count(end, least_of(end)))?;
        // The n that a family lacks are counted and not visited, since all of 10^18 could be such.
        if let Kind::Named(family) = self.template.kind
            && *letter == 'n'
            && !self.is_single
            && (family.r == RoleOfR::Absent || self.template.parameter.is_none())
        {
            let listed = count_members(&values.progressions);
            let admits = |n: i64| family.admits(n.unsigned_abs());
            values.progressions = values.progressions.iter().filter_map(|range| range.restricted(admits)).collect();
            let rows = listed.saturating_sub(count_members(&values.progressions));
            values.passed_over.extend((rows > 0).then(|| PassedOver { reason: Reason::NoMember(family), rows }.into()));
        }
        Ok(values)
    }

    /// An error is [`PassedOver`], or else ends the sweep.
    pub fn points(&self) -> impl Iterator<Item = Result<Point>> {
        points(&self.axes, |outer| self.axis(outer))
    }

    pub(super) fn listed(&self, selection: &Selection, point: &Point) -> Result<Members<BigInt>> {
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

    /// p and n.
    pub(super) fn field(&self, point: &Point) -> Result<(BigUint, u64)> {
        let scope = self.template.scope(point);
        Ok((self.template.prime(scope)?.map_or(2_u32.into(), |prime| prime.value().clone()), self.template.n(scope)?))
    }

    fn exponents_at(&self, point: &Point, leaders: Leaders) -> Result<Box<dyn Iterator<Item = Result<BigInt>>>> {
        if let Exponents::Listed(selection) = &self.exponents {
            let Members { progressions, passed_over } = self.listed(selection, point)?;
            return Ok(Box::new(passed_over.into_iter().map(Err).chain(members(progressions).map(Ok))));
        }
        let (p, n) = self.field(point)?;
        let fits = n <= 64 && Pow::pow(&p, n).bits() < 64;
        let p = p.to_u64().filter(|_| fits).context("the field is too large for all")?;
        Ok(Box::new(leaders(p, n)?.map(|leader| Ok(leader.into()))))
    }

    /// In order of the points, then of the exponents. An error is [`PassedOver`], or else ends the sweep.
    pub fn sweep_points<'a>(&'a self, leaders: Leaders<'a>) -> Box<dyn Iterator<Item = Result<SweepPoint>> + 'a> {
        let at_point = move |point: Result<Point>| -> Box<dyn Iterator<Item = Result<SweepPoint>>> {
            match point.and_then(|point| Ok((self.exponents_at(&point, leaders)?, point))) {
                Ok((exponents, point)) => Box::new(exponents.map(move |exponent| Ok((point.clone(), Some(exponent?))))),
                Err(error) => Box::new([Err(error)].into_iter()),
            }
        };
        match self.exponents {
            Exponents::One => Box::new(self.points().map(|point| Ok((point?, None)))),
            _ => Box::new(self.points().flat_map(at_point)),
        }
    }
}

/// The letter that is the field r: r itself, or the only letter besides n with numbers of its own. Among several, a
/// family takes the one that no other letter is written in.
fn parameter(kind: &Kind, axes: &[Axis], definitions: &[Definition]) -> Option<char> {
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
