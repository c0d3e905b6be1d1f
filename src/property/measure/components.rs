//! The classes of components Tr(b x^l) that have the same Walsh values.
//!
//! Replacing b by b c^l or by b^p permutes the Walsh values. So b = g^k matters only through the cyclotomic coset of k
//! modulo gcd(l, p^n - 1).

use num_integer::Integer;

/// One class: b = g^k stands for `size` values of b.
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
    /// k counts modulo this.
    modulus: u64,
    /// How many b have the same k.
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
