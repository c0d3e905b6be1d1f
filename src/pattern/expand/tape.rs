//! A string of bits that grows at its end, either by new bits or by repeating its own.
//!
//! Repeating works on whole words, which is what makes an expansion fast.

use crate::system::{Limit, zeroed};

/// A growing string of bits. Bit p is bit p mod 64 of word p div 64, and the rest of the last word is zero.
#[derive(Default)]
pub(crate) struct Tape {
    /// The storage. It is longer than the bits need, so that a write never has to ask whether a word exists.
    words: Vec<u64>,
    /// The number of bits written.
    pub(super) len: u64,
}

/// The word with all but its lowest `count` bits cleared.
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

    /// Drops all but the last `count` bits, and makes room for `capacity` bits in all. The tape's length and `count`
    /// must be whole words.
    pub(super) fn keep_last(&mut self, count: u64, capacity: u64) -> Result<(), Limit> {
        let kept = ((self.len - count) / 64) as usize..(self.len / 64) as usize;
        let words = capacity.div_ceil(64) + 2;
        if (self.words.len() as u64) < words {
            let old = std::mem::replace(&mut self.words, zeroed(words)?);
            self.words[..old.len()].copy_from_slice(&old);
        }
        self.words.copy_within(kept.clone(), 0);
        self.words[kept.len()] = 0;
        self.len = count;
        Ok(())
    }

    /// The words that hold the bits written so far.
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
        // A short period is first doubled within one word, until it fills more than half of that word.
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
            distance = filled;
            count -= taken;
        }
        // Each copy doubles the periodic stretch behind the end, and so the distance allowed.
        while count > 0 {
            let taken = count.min(distance);
            self.copy(self.len - distance, taken);
            distance *= 2;
            count -= taken;
        }
    }

    /// Appends the first `count` bits of the endless repetition of `word`.
    fn push_repeated_word(&mut self, word: u64, count: u64) {
        let head = count.min(64 - self.len % 64);
        self.push(word, head);
        let word = word.rotate_right(head as u32);
        let whole = (count - head) / 64;
        let index = (self.len / 64) as usize;
        self.words[index..index + whole as usize].fill(word);
        self.finish_words(whole);
        self.push(word, (count - head) % 64);
    }

    /// Appends the `count` bits from position `from` on, all of which are on the tape already. It fills up the last
    /// word, then writes whole words, then the rest.
    fn copy(&mut self, from: u64, count: u64) {
        let head = count.min(64 - self.len % 64);
        self.push(self.word_at(from), head);
        let from = from + head;
        let whole = (count - head) / 64;
        if whole > 0 {
            let (written, free) = self.words.split_at_mut((self.len / 64) as usize);
            let source = &written[(from / 64) as usize..];
            let target = &mut free[..whole as usize];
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

    /// Extends the length over `count` whole words that were written in place, and clears the word after them.
    fn finish_words(&mut self, count: u64) {
        if count > 0 {
            self.len += 64 * count;
            self.words[(self.len / 64) as usize] = 0;
        }
    }
}
