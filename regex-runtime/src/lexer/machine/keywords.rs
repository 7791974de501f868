//! Tells keywords from names with a perfect hash and one comparison, and no branch on the answer.
//!
//! A name is padded to a fixed size with the byte 0xFF, which no keyword has or can be followed by in a token.

use core::hint::select_unpredictable;

use super::Action;

/// The bit that tells a lower-case ASCII letter from its capital, in each byte.
const CASE: u64 = u64::from_le_bytes([0x20; 8]);

/// The lengths that a look-up takes. The last stands for all greater ones.
const LENGTHS: usize = 64;

/// Keywords of up to `WORDS` times eight bytes. With `FOLDS`, some match in either case.
#[derive(Debug)]
pub struct Keywords<const WORDS: usize, const FOLDS: bool> {
    /// The factor of the hash.
    pub factor: u64,
    /// The top so many bits of the hash pick a slot, or a bucket if there are `moves`.
    pub bits: u32,
    /// For each bucket, two bytes that change the next bits of the hash to a slot.
    pub moves: &'static [u8],
    /// For each slot, the words of its text, and with `FOLDS` as many of case bits.
    pub texts: &'static [u8],
    /// For each slot, two bytes of action.
    pub actions: &'static [u8],
}

impl<const WORDS: usize, const FOLDS: bool> Keywords<WORDS, FOLDS> {
    /// For each length, the padding. A name that is too long to be a keyword is all padding.
    const PADDING: &'static [[u64; WORDS]; LENGTHS] = &{
        let (mut padding, mut index) = ([[u64::MAX; WORDS]; LENGTHS], 0);
        while index < (WORDS * 8 + 1) * WORDS {
            let (len, word) = (index / WORDS, index % WORDS);
            padding[len][word] = u64::MAX.unbounded_shl(len.saturating_sub(word * 8) as u32 * 8);
            index += 1;
        }
        padding
    };

    /// The action of the keyword at `start..end`, or else `other`.
    #[inline(always)]
    pub fn action(&self, source: &[u8], start: usize, end: usize, other: Action) -> Action {
        let (rest, len) = (source.get(start..).unwrap_or_default(), (end - start).min(LENGTHS - 1));
        match rest.first_chunk() {
            Some(bytes) => self.look_up(bytes, len, other),
            None => self.look_up(&filled(rest), len, other),
        }
    }

    /// The action of the keyword in the first `len` bytes, or else `other`. The length is below 64.
    #[inline(always)]
    pub fn look_up(&self, bytes: &[u8; 16], len: usize, other: Action) -> Action {
        let (padding, halves) = (&Self::PADDING[len % LENGTHS], bytes.as_chunks().0);
        let word = |index: usize| if index < WORDS { u64::from_le_bytes(halves[index]) | padding[index] } else { 0 };
        let folded = |index: usize| word(index) | if FOLDS && index < WORDS { CASE } else { 0 };
        let hash = (folded(0) ^ folded(1).rotate_left(29)).wrapping_mul(self.factor);
        let mut slot = (hash >> (64 - self.bits)) as usize;
        if !self.moves.is_empty() {
            let by = u16::from_le_bytes(self.moves.as_chunks().0[slot]);
            slot = ((hash >> (64 - 2 * self.bits)) as usize ^ usize::from(by)) % (1 << self.bits);
        }

        let first = slot * WORDS * (1 + usize::from(FOLDS));
        let stored = |index: usize| u64::from_le_bytes(self.texts.as_chunks().0[first + index]);
        let differences = |index: usize| match index < WORDS {
            true => (word(index) | if FOLDS { stored(WORDS + index) } else { 0 }) ^ stored(index),
            false => 0,
        };
        let action = u16::from_le_bytes(self.actions.as_chunks().0[slot]).into();
        select_unpredictable(differences(0) | differences(1) == 0, action, other)
    }
}

#[cold]
fn filled(rest: &[u8]) -> [u8; 16] {
    core::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
}
