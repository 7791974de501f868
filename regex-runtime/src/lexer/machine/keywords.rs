//! Tells keywords from names with a perfect hash and one comparison, and no branch on the answer.

use core::hint::select_unpredictable;

use super::Action;
use crate::engine::window;

/// The bit that tells a lower-case ASCII letter from its capital, in each byte.
const CASE: u64 = u64::from_le_bytes([0x20; 8]);

/// For each length up to 16, the bits of that many bytes in two words.
const MASKS: &[[u64; 2]; 17] = &{
    let (mut masks, mut len) = ([[0; 2]; 17], 0);
    while len <= 16 {
        let bits = !u128::MAX.unbounded_shl(len as u32 * 8);
        masks[len] = [bits as u64, (bits >> 64) as u64];
        len += 1;
    }
    masks
};

/// Keywords of up to `WORDS` times eight bytes. With `FOLDS`, some match in either case.
#[derive(Debug)]
pub struct Keywords<const WORDS: usize, const FOLDS: bool> {
    /// The factor of the hash.
    pub factor: u64,
    /// The top so many bits of the hash pick a bucket, and as many below them a slot.
    pub bits: u32,
    /// For each bucket, two bytes that move its keywords to their slots.
    pub moves: &'static [u8],
    /// For each slot: the words of its text, as many of case bits with `FOLDS`, and four bytes each of length and action.
    pub slots: &'static [u8],
}

impl<const WORDS: usize, const FOLDS: bool> Keywords<WORDS, FOLDS> {
    const STRIDE: usize = WORDS * (1 + FOLDS as usize) + 1;

    /// The action of the keyword at `start..end`, or else `other`.
    #[inline(always)]
    pub fn action(&self, source: &[u8], start: usize, end: usize, other: Action) -> Action {
        match window(source, start) {
            Some(bytes) => self.look_up(bytes, end - start, other),
            None => self.look_up(&padded(&source[start..]), end - start, other),
        }
    }

    /// The action of the keyword in the first `len` bytes, or else `other`.
    #[inline(always)]
    pub(super) fn look_up(&self, bytes: &[u8; 16], len: usize, other: Action) -> Action {
        let (masks, halves) = (MASKS[len.min(16)], bytes.as_chunks().0);
        let word = |index: usize| if index < WORDS { u64::from_le_bytes(halves[index]) & masks[index] } else { 0 };
        let case = if FOLDS { CASE } else { 0 };
        let key = (word(0) | case) ^ (word(1) | case).rotate_left(29);
        let hash = (key.wrapping_mul(self.factor) >> (64 - 2 * self.bits)) as usize;
        let slot = (hash ^ u16::from_le_bytes(self.moves.as_chunks().0[hash >> self.bits]) as usize) % (1 << self.bits);

        let stored = |index: usize| u64::from_le_bytes(self.slots.as_chunks().0[slot * Self::STRIDE + index]);
        let differences = |index: usize| match index < WORDS {
            true => (word(index) | if FOLDS { stored(WORDS + index) } else { 0 }) ^ stored(index),
            false => 0,
        };
        let last = stored(Self::STRIDE - 1);
        let differences = differences(0) | differences(1) | (last as u32 as u64 ^ len as u64);
        select_unpredictable(differences == 0, (last >> 32) as Action, other)
    }
}

#[cold]
fn padded(rest: &[u8]) -> [u8; 16] {
    core::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
}
