//! A chain from the pieces of an exponent, by Horner's rule: from the top down, shift what is there and add the next.
//!
//! A repeat costs no squarings beyond its own length. With C = 1 + 2^q + ... + 2^(q(k-1)), appending k copies of a word
//! v of q digits to the exponent h gives
//!
//! ```text
//! h · 2^(qk) + v · C  =  (h · (2^q - 1) + v) · C + h,
//! ```
//!
//! and multiplying an exponent by C takes about log k multiplications, as in Itoh and Tsujii's inversion.

use std::collections::BTreeMap;

use super::builder::{Builder, Chain, Value, X};
use super::counts::CountChains;
use super::pieces::{Digits, Piece, Repeat};
use super::search::{Literals, Summand, Sums};

/// The literal digits of all pieces, for one search.
///
/// If a repeat comes first, a dummy digit 1 holds its place, so that the search prices what follows as being appended.
pub(super) fn literals_of(pieces: &[Piece]) -> Literals {
    let top: Option<&[bool]> = matches!(pieces[0], Piece::Repeat(_)).then_some(&[true]);
    let literals = pieces.iter().filter_map(|piece| match piece {
        Piece::Literal { digits, .. } => Some(&digits[..]),
        Piece::Repeat(_) => None,
    });
    Literals::new(top.into_iter().chain(literals))
}

/// `sums` are for [`literals_of`] the pieces. `words` has a chain for the word of each repeat.
pub(super) fn assemble(pieces: &[Piece], sums: &Sums, words: &BTreeMap<&Digits, Chain>) -> Chain {
    let mut horner = Horner { builder: Builder::new(), counts: CountChains::default(), so_far: None, leading: None };
    let mut blocks = vec![X];
    for sum in &sums.blocks {
        for &Summand { block, shift } in sum {
            horner.append(blocks[block], shift);
        }
        blocks.push(horner.take_result());
    }

    let dummy_digits = usize::from(matches!(pieces[0], Piece::Repeat(_)));
    let mut summands = sums.whole.iter().skip(dummy_digits).peekable();
    let len = |piece: &Piece| if let Piece::Literal { digits, .. } = piece { digits.len() as u64 } else { 0 };
    // The position, among all literal digits, of the last one of the piece in hand.
    let mut low_in_literals: u64 = pieces.iter().map(len).sum();
    for piece in pieces {
        low_in_literals -= len(piece);
        match piece {
            Piece::Literal { low, .. } => {
                while let Some(summand) = summands.next_if(|summand| summand.shift >= low_in_literals) {
                    horner.append(blocks[summand.block], summand.shift - low_in_literals + low);
                }
            }
            Piece::Repeat(repeat) => horner.append_repeat(repeat, &words[&repeat.word]),
        }
    }
    let result = horner.take_result();
    horner.builder.finish(result)
}

struct Horner<'a> {
    builder: Builder,
    counts: CountChains,
    /// The digits so far, and the position of the last.
    so_far: Option<(Value, u64)>,
    /// If a repeat starts the exponent: its word, and the numbers of copies that were made on the way.
    leading: Option<(&'a Digits, BTreeMap<u64, Value>)>,
}

impl<'a> Horner<'a> {
    fn append(&mut self, value: Value, low: u64) {
        let sum = self.so_far.map_or(value, |(high, above)| self.builder.join(high, above - low, value));
        self.so_far = Some((sum, low));
    }

    fn take_result(&mut self) -> Value {
        let (value, low) = self.so_far.take().expect("an exponent has a digit that is not 0");
        self.builder.square(value, low)
    }

    /// The sums of copies of a value, each `period` digits above the last, on the way to so many.
    fn geometric_sums(&mut self, value: Value, period: u64, copies: u64) -> BTreeMap<u64, Value> {
        let mut sums = BTreeMap::from([(1, value)]);
        for pair in self.counts.of(copies).windows(2) {
            let added = pair[1] - pair[0];
            sums.insert(pair[1], self.builder.join(sums[&pair[0]], added * period, sums[&added]));
        }
        sums
    }

    /// The copies as at most `most` of the leading repeat's sums, each with its number of copies.
    fn in_leading_sums(&self, repeat: &Repeat, most: usize) -> Option<Vec<(u64, Value)>> {
        let (_, sums) = self.leading.as_ref().filter(|(word, _)| **word == repeat.word)?;
        let (mut parts, mut left) = (Vec::new(), repeat.copies);
        while left > 0 && parts.len() < most {
            let (&copies, &sum) = sums.range(..=left).next_back()?;
            parts.push((copies, sum));
            left -= copies;
        }
        (left == 0).then_some(parts)
    }

    fn append_repeat(&mut self, repeat @ &Repeat { ref word, copies, low }: &'a Repeat, chain_of_word: &Chain) {
        let period = word.len() as u64;
        let one_copy = self.builder.include(chain_of_word);
        let Some((high, above)) = self.so_far else {
            let sums = self.geometric_sums(one_copy, period, copies);
            self.so_far = Some((sums[&copies], low));
            self.leading = Some((word, sums));
            return;
        };
        let multiplications = self.counts.of(copies).len() + self.counts.of(period).len();
        if let Some(parts) = self.in_leading_sums(repeat, multiplications) {
            let mut left = copies;
            for (copies, sum) in parts {
                left -= copies;
                self.append(sum, low + left * period);
            }
            return;
        }
        let high = self.builder.square(high, above - (low + copies * period));
        let times_ones = self.geometric_sums(high, 1, period)[&period];
        let base = self.builder.multiply(times_ones, one_copy);
        let sum = self.geometric_sums(base, period, copies)[&copies];
        self.so_far = Some((self.builder.multiply(sum, high), low));
    }
}
