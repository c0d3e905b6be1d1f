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

use std::collections::{BTreeMap, HashMap};

use super::builder::{Builder, Chain, ValueId, X};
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

/// The chain for the pieces, given the `sums` for their [`literals_of`], and in `words` a chain for each repeat's word.
pub(super) fn assemble(
    pieces: &[Piece],
    sums: &Sums,
    words: &HashMap<&Digits, Chain>,
    counts: &mut CountChains,
) -> Chain {
    let mut horner = Horner { builder: Builder::new(), counts, sum_so_far: None, leading: None };
    let mut segments = vec![X];
    for sum in &sums.segments {
        for &Summand { segment, shift } in sum {
            horner.append(segments[segment], shift);
        }
        segments.push(horner.take_result());
    }

    let dummy_digits = usize::from(matches!(pieces[0], Piece::Repeat(_)));
    let mut summands = sums.whole.iter().skip(dummy_digits).peekable();
    let len = |piece: &Piece| if let Piece::Literal { digits, .. } = piece { digits.len() as u64 } else { 0 };
    // The summands' shifts count literal digits only. This is the number of those below the current piece.
    let mut low_in_literals: u64 = pieces.iter().map(len).sum();
    for piece in pieces {
        low_in_literals -= len(piece);
        match piece {
            Piece::Literal { low, .. } => {
                while let Some(summand) = summands.next_if(|summand| summand.shift >= low_in_literals) {
                    horner.append(segments[summand.segment], summand.shift - low_in_literals + low);
                }
            }
            Piece::Repeat(repeat) => horner.append_repeat(repeat, &words[&repeat.word]),
        }
    }
    let result = horner.take_result();
    horner.builder.finish(result)
}

/// The top digits of an exponent.
#[derive(Clone, Copy)]
struct Prefix {
    /// The value whose exponent is those digits.
    value: ValueId,
    /// The position of the lowest of them in the whole exponent.
    low: u64,
}

/// A repeat at the very top of the exponent. Later repeats of the same word can reuse its sums.
struct LeadingRepeat<'a> {
    word: &'a Digits,
    /// The geometric sums of the word that were made on the way, by their number of copies.
    sums: BTreeMap<u64, ValueId>,
}

/// Builds one sum at a time, from its highest summand down.
struct Horner<'a> {
    builder: Builder,
    counts: &'a mut CountChains,
    /// `None` before the first summand.
    sum_so_far: Option<Prefix>,
    leading: Option<LeadingRepeat<'a>>,
}

impl<'a> Horner<'a> {
    /// Adds a summand whose lowest digit is at position `low`, which is not above that of the summand before.
    fn append(&mut self, summand: ValueId, low: u64) {
        let value = match self.sum_so_far {
            Some(prefix) => self.builder.join(prefix.value, prefix.low - low, summand),
            None => summand,
        };
        self.sum_so_far = Some(Prefix { value, low });
    }

    /// Ends the current sum, and shifts it up over its trailing zeros.
    fn take_result(&mut self) -> ValueId {
        let Prefix { value, low } = self.sum_so_far.take().expect("an exponent has a digit that is not 0");
        self.builder.square(value, low)
    }

    /// The sum of `copies` copies of a value, each `period` digits above the last, and the shorter such sums that lead
    /// to it.
    ///
    /// They are keyed by their number of copies.
    fn geometric_sums(&mut self, value: ValueId, period: u64, copies: u64) -> BTreeMap<u64, ValueId> {
        let mut sums = BTreeMap::new();
        sums.insert(1, value);
        for pair in self.counts.of(copies).windows(2) {
            let added = pair[1] - pair[0];
            sums.insert(pair[1], self.builder.join(sums[&pair[0]], added * period, sums[&added]));
        }
        sums
    }

    /// Splits a repeat greedily into at most `most` sums of the leading repeat, each paired with its number of copies.
    ///
    /// `None` if the two repeats have different words, or if it takes more parts.
    fn in_leading_sums(&self, repeat: &Repeat, most: usize) -> Option<Vec<(u64, ValueId)>> {
        let sums = &self.leading.as_ref().filter(|leading| *leading.word == repeat.word)?.sums;
        let mut parts = Vec::new();
        let mut left = repeat.copies;
        while left > 0 && parts.len() < most {
            let (&copies, &sum) = sums.range(..=left).next_back()?;
            parts.push((copies, sum));
            left -= copies;
        }
        (left == 0).then_some(parts)
    }

    /// Appends a repeat: as the leading one, from the leading one's sums, or by the formula at the top of this file.
    fn append_repeat(&mut self, repeat: &'a Repeat, chain_of_word: &Chain) {
        let &Repeat { ref word, copies, low } = repeat;
        let period = word.len() as u64;
        let one_copy = self.builder.include(chain_of_word);
        let Some(prefix) = self.sum_so_far else {
            let sums = self.geometric_sums(one_copy, period, copies);
            self.sum_so_far = Some(Prefix { value: sums[&copies], low });
            self.leading = Some(LeadingRepeat { word, sums });
            return;
        };

        // Each part costs one multiplication, so the parts are worth it if they are no more than the formula takes.
        let multiplications_by_formula = self.counts.of(copies).len() + self.counts.of(period).len();
        if let Some(parts) = self.in_leading_sums(repeat, multiplications_by_formula) {
            let mut left = copies;
            for (copies, sum) in parts {
                left -= copies;
                self.append(sum, low + left * period);
            }
            return;
        }

        // The formula's h takes in the zeros between the prefix and the repeat. Its 2^q - 1 is a sum of q ones.
        let h = self.builder.square(prefix.value, prefix.low - (low + copies * period));
        let h_times_ones = self.geometric_sums(h, 1, period)[&period];
        let bracket = self.builder.multiply(h_times_ones, one_copy);
        let bracket_times_c = self.geometric_sums(bracket, period, copies)[&copies];
        self.sum_so_far = Some(Prefix { value: self.builder.multiply(bracket_times_c, h), low });
    }
}
