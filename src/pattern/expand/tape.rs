//! A string of bits that grows at its end, a word at a time.

use crate::number::{Limit, zeroed};

/// Bit p is bit p mod 64 of word p div 64. The rest of the last word is zero.
#[derive(Default)]
pub(crate) struct Tape {
    /// Longer than the bits need, so that a write never has to ask whether a word exists.
    words: Vec<u64>,
    pub(super) len: u64,
}

fn low_bits(word: u64, count: u64) -> u64 {
    if count >= 64 { word } else { word & ((1 << count) - 1) }
}

impl Tape {
    /// Empties the tape and makes room for `capacity` bits.
    pub(super) fn reset(&mut self, capacity: u64) -> Result<(), Limit> {
        let words = capacity.div_ceil(64) + 2;
        if (self.words.len() as u64) < words {
            self.words = zeroed(words)?;
        }
        self.words[0] = 0;
        self.len = 0;
        Ok(())
    }

    pub(super) fn words(&self) -> &[u64] {
        &self.words[..self.len.div_ceil(64) as usize]
    }

    /// Appends the low `count` bits of `word`, at most 64.
    #[inline]
    pub(super) fn push(&mut self, word: u64, count: u64) {
        let placed = u128::from(low_bits(word, count)) << (self.len % 64);
        let index = (self.len / 64) as usize;
        self.words[index] |= placed as u64;
        self.words[index + 1] = (placed >> 64) as u64;
        self.len += count;
    }

    /// The 64 bits from `position` on. Those past the end of the tape are arbitrary.
    #[inline]
    fn word_at(&self, position: u64) -> u64 {
        let index = (position / 64) as usize;
        (((u128::from(self.words[index + 1]) << 64) + u128::from(self.words[index])) >> (position % 64)) as u64
    }

    /// Appends `count` bits, each equal to the one `distance` places before it.
    pub(super) fn repeat(&mut self, mut distance: u64, mut count: u64) {
        if distance <= 32 && count > distance {
            let mut word = low_bits(self.word_at(self.len - distance), distance);
            let mut filled = distance;
            while filled <= 32 {
                word |= word << filled;
                filled *= 2;
            }
            if filled == 64 {
                return self.push_repeated_word(word, count);
            }
            let taken = count.min(filled);
            self.push(word, taken);
            (distance, count) = (filled, count - taken);
        }
        // Each copy doubles the periodic stretch behind the end, and so the distance allowed.
        while count > 0 {
            let taken = count.min(distance);
            self.copy(self.len - distance, taken);
            (distance, count) = (2 * distance, count - taken);
        }
    }

    fn push_repeated_word(&mut self, word: u64, count: u64) {
        let head = count.min(64 - self.len % 64);
        self.push(word, head);
        let (word, whole) = (word.rotate_right(head as u32), (count - head) / 64);
        let index = (self.len / 64) as usize;
        self.words[index..index + whole as usize].fill(word);
        self.finish_words(whole);
        self.push(word, (count - head) % 64);
    }

    /// Appends the `count` bits from `from` on, all of which are on the tape already.
    fn copy(&mut self, from: u64, count: u64) {
        let head = count.min(64 - self.len % 64);
        self.push(self.word_at(from), head);
        let (from, whole) = (from + head, (count - head) / 64);
        if whole > 0 {
            let (written, free) = self.words.split_at_mut((self.len / 64) as usize);
            let (source, target) = (&written[(from / 64) as usize..], &mut free[..whole as usize]);
            match from % 64 {
                0 => target.copy_from_slice(&source[..target.len()]),
                offset => {
                    // Hidden from the optimiser, which would trade the vector loop for a double-width shift.
                    let complement = std::hint::black_box(64 - offset);
                    for ((word, low), high) in target.iter_mut().zip(source).zip(&source[1..]) {
                        *word = (low >> offset) + (high << complement);
                    }
                }
            }
            self.finish_words(whole);
        }
        self.push(self.word_at(from + 64 * whole), (count - head) % 64);
    }

    /// Takes in `count` words that were written in place.
    fn finish_words(&mut self, count: u64) {
        if count > 0 {
            self.len += 64 * count;
            self.words[(self.len / 64) as usize] = 0;
        }
    }
}
