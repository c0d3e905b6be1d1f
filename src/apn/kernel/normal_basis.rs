//! The change of basis from the powers of X to a normal basis b, b², b⁴, ...
//!
//! In a normal basis, squaring an element rotates its n coordinates. The change is linear, so it is one look-up for
//! each byte. Reducing a product modulo the field's polynomial is linear too, so the same look-ups do that as well.

use crate::measure::field::{BinaryField, linear_byte_table};

/// The tables for changing to one normal basis.
pub(super) struct NormalBasis {
    /// For each byte of a product that has not been reduced, what each of its values adds to the coordinates.
    /// The n coordinates are repeated to fill a word, so that a short rotation is one shift. The number of tables is
    /// rounded up to an even one, from 4.
    pub(super) tables: Vec<[u64; 256]>,
}

/// The bytes in a product of two elements that has not been reduced.
pub(super) fn product_bytes(n: u32) -> u32 {
    (2 * n - 1).div_ceil(8)
}

/// A row of the Gaussian elimination: one element, in both bases.
#[derive(Clone, Copy)]
struct EliminationRow {
    polynomial: u64,
    normal: u64,
}

/// The coordinates of 1, X, ..., X^(n-1), by Gaussian elimination. `None` if the conjugates of b are no basis.
fn coordinates_of_powers(field: &BinaryField, b: u64) -> Option<Vec<u64>> {
    let n = field.n as usize;
    let conjugates = field.conjugates(b).enumerate();
    let mut rows: Vec<EliminationRow> =
        conjugates.map(|(index, polynomial)| EliminationRow { polynomial, normal: 1 << index }).collect();
    for column in 0..n {
        let pivot = (column..n).find(|&row| rows[row].polynomial >> column & 1 == 1)?;
        rows.swap(column, pivot);
        let pivot = rows[column];
        for (index, row) in rows.iter_mut().enumerate() {
            if index != column && row.polynomial >> column & 1 == 1 {
                row.polynomial ^= pivot.polynomial;
                row.normal ^= pivot.normal;
            }
        }
    }
    Some(rows.into_iter().map(|row| row.normal).collect())
}

impl NormalBasis {
    pub(super) fn new(field: &BinaryField) -> Self {
        let n = field.n;
        let mut candidates = (0..).map(|index| field.scattered_element(index));
        let low_powers =
            candidates.find_map(|b| coordinates_of_powers(field, b)).expect("every field has a normal basis");
        let periodic_coordinates_of_power = |power: u32| {
            let element = field.generator_power(power.into());
            let coordinates = (0..n).fold(0, |sum, bit| sum ^ ((element >> bit & 1) * low_powers[bit as usize]));
            (0..u64::BITS).step_by(n as usize).fold(0, |word, shift| word | coordinates << shift)
        };
        let table = |byte: u32| {
            linear_byte_table(std::array::from_fn(|bit| periodic_coordinates_of_power(8 * byte + bit as u32)))
        };
        Self { tables: (0..product_bytes(n).next_multiple_of(2).max(4)).map(table).collect() }
    }

    /// The normal coordinates of a product that need not be reduced, repeated to fill a word.
    #[inline]
    pub(super) fn periodic_coordinates(&self, product: u128) -> u64 {
        self.tables.iter().zip(product.to_le_bytes()).fold(0, |sum, (table, byte)| sum ^ table[usize::from(byte)])
    }
}
