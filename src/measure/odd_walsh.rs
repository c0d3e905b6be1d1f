//! The Walsh spectrum in odd characteristic: the sums over x of ω^Tr(b x^l + a x), where ω is a p-th root of unity.
//!
//! Where l ≡ 1 (mod p - 1), replacing x by cx for c in GF(p) replaces ω by ω^c and leaves each sum as it is, so the
//! sums are whole numbers. They are computed exactly, modulo a prime that has a p-th root of unity and is over twice
//! their size.

use std::collections::BTreeMap;

use super::Progress;
use super::components::{Components, Over};
use super::recurrence::primitive_recurrence;
use crate::number::{add_mod, pow_mod, prime_factors};
use crate::query::{Error, Result};
use crate::system::{Limit, zeroed};

/// The most multiplications in all transforms together: about a minute's work. One transform takes n · p^(n+1).
const MAX_PRODUCTS: u64 = 1 << 34;

/// The map x^l on GF(p^n), for a reduced l, once its spectrum is known to be whole and within the limit.
pub(crate) struct OddWalsh {
    p: u64,
    n: u32,
    l: u64,
    components: Components,
}

/// Whether l ≡ 1 (mod p - 1), which makes every Walsh value a whole number.
pub(crate) fn has_whole_values(p: u64, l: u64) -> bool {
    l % (p - 1) == 1 % (p - 1)
}

fn products_in_a_transform(p: u64, n: u32) -> u64 {
    u64::from(n) * p.pow(n + 1)
}

impl OddWalsh {
    /// Refuses an exponent whose values need not be whole, or whose transforms are too many. This allocates nothing.
    ///
    /// p^n must be within the limit on measurement.
    pub(crate) fn new(p: u64, n: u32, l: u64, over: Over) -> Result<Self> {
        if !has_whole_values(p, l) {
            return Err(Error::Invalid(
                "the Walsh values need not be whole numbers, since the exponent is not 1 modulo p - 1",
            ));
        }
        let components = Components::new(p, n, l, over);
        if components.count().saturating_mul(products_in_a_transform(p, n)) > MAX_PRODUCTS {
            return Err(Limit::OddWalsh.into());
        }
        Ok(Self { p, n, l, components })
    }

    /// The number of transforms, and the products in each.
    pub(crate) fn work(p: u64, n: u32, l: u64, over: Over) -> (u64, u64) {
        (Components::new(p, n, l, over).count(), products_in_a_transform(p, n))
    }

    /// Each Walsh value, ascending, with its count. It takes 8 p^n bytes.
    pub(crate) fn spectrum(&self, progress: Progress) -> Result<Vec<(i64, u64)>, Limit> {
        let size = self.p.pow(self.n);
        let roots = RootsOfUnity::new(self.p, size);
        let traces = traces(self.p, self.n as usize)?;
        let mut values: Vec<u32> = zeroed(size)?;
        let mut spectrum = BTreeMap::new();
        let passes = (self.components.count() * u64::from(self.n)) as f64;
        for (done, component) in (0..).zip(self.components.iter()) {
            self.write_component(component.k, &traces, &roots, &mut values);
            for coordinate in 0..self.n {
                progress(f64::from(done * self.n + coordinate) / passes);
                roots.transform_along(self.p.pow(coordinate) as usize, &mut values);
            }
            for &value in &values {
                *spectrum.entry(roots.signed(value)).or_default() += component.size;
            }
        }
        Ok(spectrum.into_iter().collect())
    }

    /// Fills `values` with ω^Tr(g^k x^l) for each x, at the index that has the coordinates of x as its digits in base
    /// p.
    ///
    /// The coordinates of x = g^i are the n traces from Tr(g^i) on. So from one x to the next, one digit leaves and one
    /// enters.
    fn write_component(&self, k: u64, traces: &[u32], roots: &RootsOfUnity, values: &mut [u32]) {
        let n = self.n as usize;
        let size = values.len() as u64;
        let mut coordinates = traces[..n].iter().fold(0, |high, &digit| high * self.p + u64::from(digit));
        let mut logarithm = k;
        values[0] = 1;
        for (&leaving, &entering) in traces.iter().zip(&traces[n..]) {
            values[coordinates as usize] = roots.powers[traces[logarithm as usize] as usize];
            coordinates = coordinates * self.p + u64::from(entering) - u64::from(leaving) * size;
            logarithm = add_mod(logarithm, self.l, size - 1);
        }
    }
}

/// Tr(g^i) for each i below p^n - 1 + n, where g is a generator.
///
/// These are the power sums of the roots of g's polynomial, so Newton's identities give each from the n before it.
fn traces(p: u64, n: usize) -> Result<Vec<u32>, Limit> {
    let order = p.pow(n as u32) - 1;
    let rule = primitive_recurrence(p, n, order);
    // The rule's non-zero terms: how far back each reaches, and its factor.
    let taps: Vec<(usize, u64)> =
        (1..=n).map(|back| (back, rule[n - back])).filter(|&(_, factor)| factor != 0).collect();
    let mut traces: Vec<u32> = zeroed(order + n as u64)?;
    traces[0] = (n as u64 % p) as u32;
    for i in 1..traces.len() {
        let term = |&(back, factor): &(usize, u64)| match back.cmp(&i) {
            std::cmp::Ordering::Less => factor * u64::from(traces[i - back]),
            // Newton's last term has i in place of Tr(1).
            std::cmp::Ordering::Equal => factor * i as u64,
            std::cmp::Ordering::Greater => 0,
        };
        traces[i] = (taps.iter().map(term).sum::<u64>() % p) as u32;
    }
    Ok(traces)
}

/// The p-th roots of unity modulo a prime.
struct RootsOfUnity {
    prime: u64,
    /// ω^j for each j below p.
    powers: Vec<u32>,
}

impl RootsOfUnity {
    /// The roots modulo the least prime that is 1 modulo p and tells the numbers from -size to size apart.
    fn new(p: u64, size: u64) -> Self {
        let mut candidates = (2 * size + 1..).step_by(2 * p as usize);
        let prime = candidates.find(|&candidate| prime_factors(candidate) == [candidate]).expect("Dirichlet's theorem");
        let mut roots = (2..).map(|base| pow_mod(base, (prime - 1) / p, prime));
        let root = roots.find(|&root| root != 1).expect("not every residue is a p-th power");
        Self { prime, powers: (0..p).map(|j| pow_mod(root, j, prime) as u32).collect() }
    }

    /// The whole number nearest to 0 that has this residue.
    fn signed(&self, residue: u32) -> i64 {
        i64::from(residue) - if u64::from(residue) > self.prime / 2 { self.prime as i64 } else { 0 }
    }

    /// The Fourier transform of each line of p values that are `stride` apart.
    fn transform_along(&self, stride: usize, values: &mut [u32]) {
        let p = self.powers.len();
        let mut line = vec![0; p];
        for block in values.chunks_exact_mut(stride * p) {
            for first in 0..stride {
                for (j, value) in line.iter_mut().enumerate() {
                    *value = u64::from(block[first + j * stride]);
                }
                for frequency in 0..p {
                    block[first + frequency * stride] = self.coefficient(&line, frequency);
                }
            }
        }
    }

    /// The sum over j of line_j · ω^(j · frequency).
    #[inline]
    fn coefficient(&self, line: &[u64], frequency: usize) -> u32 {
        let mut sum = 0_u128;
        let mut root_exponent = 0;
        for &value in line {
            sum += u128::from(value * u64::from(self.powers[root_exponent as usize]));
            root_exponent = add_mod(root_exponent, frequency as u64, line.len() as u64);
        }
        (sum % u128::from(self.prime)) as u32
    }
}
