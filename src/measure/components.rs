//! Sorts the components of a power map into classes with the same Walsh values, so that each class takes one transform.
//!
//! A *component* is the function Tr(b x^l), for some b ≠ 0. Replacing b by b c^l or by b^p only permutes its Walsh
//! values. So with g a generator, b = g^k matters only through the cyclotomic coset of k modulo gcd(l, p^n - 1).

use num_integer::Integer;

/// One class of components. It has `size` values of b, and b = g^k stands for them all.
#[derive(Clone, Copy)]
pub(super) struct Component {
    pub(super) k: u64,
    pub(super) size: u64,
}

/// Which b a Walsh spectrum is taken over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Over {
    /// Every b ≠ 0.
    AllComponents,
    /// b = 1 alone.
    FirstComponent,
}

/// The classes of the b that a spectrum is taken over.
pub(super) struct Components {
    p: u64,
    n: u32,
    /// The modulus of k: gcd(l, p^n - 1), or 1 if only b = 1 is wanted.
    modulus: u64,
    /// How many of the wanted b have each residue k.
    per_k: u64,
}

impl Components {
    pub(super) fn new(p: u64, n: u32, l: u64, over: Over) -> Self {
        let order = p.pow(n) - 1;
        match over {
            Over::AllComponents => Self { p, n, modulus: l.gcd(&order), per_k: order / l.gcd(&order) },
            Over::FirstComponent => Self { p, n, modulus: 1, per_k: 1 },
        }
    }

    /// The number of classes, without listing them.
    pub(super) fn count(&self) -> u64 {
        // Burnside's lemma: the mean number of k that multiplication by a power of p fixes.
        let fixed: u64 = (0..self.n).map(|power| self.modulus.gcd(&(self.p.pow(power) - 1))).sum();
        fixed / u64::from(self.n)
    }

    /// Each class, by the least k of its coset.
    pub(super) fn iter(&self) -> impl Iterator<Item = Component> {
        let times_p = |k: &u64| Some(self.p * k % self.modulus);
        (0..self.modulus).filter_map(move |k| {
            // k is the least if the walk through its coset returns to k before it goes below.
            let others = std::iter::successors(times_p(&k), times_p);
            let (steps, first_not_above) = (1..).zip(others).find(|&(_, other)| other <= k)?;
            (first_not_above == k).then_some(Component { k, size: steps * self.per_k })
        })
    }
}
