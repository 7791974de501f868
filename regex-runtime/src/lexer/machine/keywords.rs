//! Tells keywords from names with a perfect hash and one comparison, and no branch on the answer.
//!
//! A name is padded to a fixed size with the byte 0xFF, which no keyword has or can be followed by in a token.

use core::hint::select_unpredictable;

use super::{Action, Lexeme};
use crate::engine::window;

/// The first bytes of a name, which are all that a look-up needs.
pub(super) const HEAD: usize = 16;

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

    /// The match, with the action of the keyword that it spells if there is one.
    #[inline(always)]
    pub fn find(&self, source: &[u8], name: Lexeme) -> Lexeme {
        let head = match window(source, name.start) {
            Some(bytes) => u128::from_le_bytes(*bytes),
            None => short_head(source, name.start),
        };
        Lexeme { action: self.action(head, (name.end - name.start).min(LENGTHS - 1), name.action), ..name }
    }

    /// Like `find`, for a match of under 64 bytes whose first ones are at hand.
    #[inline(always)]
    pub fn look_up(&self, head: u128, name: Lexeme) -> Lexeme {
        Lexeme { action: self.action(head, name.end.wrapping_sub(name.start), name.action), ..name }
    }

    #[inline(always)]
    fn action(&self, head: u128, len: usize, other: Action) -> Action {
        let (padding, case) = (&Self::PADDING[len % LENGTHS], if FOLDS { CASE } else { 0 });
        let (low, high) = (head as u64 | padding[0], (head >> 64) as u64 | padding[WORDS - 1]);
        let key = (low | case) ^ if WORDS > 1 { (high | case).rotate_left(29) } else { 0 };
        let hash = key.wrapping_mul(self.factor);
        let mut slot = (hash >> (64 - self.bits)) as usize;
        if !self.moves.is_empty() {
            let by = u16::from_le_bytes(self.moves.as_chunks().0[slot]);
            slot = ((hash >> (64 - 2 * self.bits)) as usize ^ usize::from(by)) % (1 << self.bits);
        }
        let differences = self.differences(slot, 0, low) | if WORDS > 1 { self.differences(slot, 1, high) } else { 0 };
        let action = u16::from_le_bytes(self.actions.as_chunks().0[slot]).into();
        select_unpredictable(differences == 0, action, other)
    }

    /// The bits in which one word of a name is not that of the slot's keyword.
    #[inline(always)]
    fn differences(&self, slot: usize, index: usize, word: u64) -> u64 {
        let (stored, place) = (self.texts.as_chunks().0, slot * WORDS * (1 + usize::from(FOLDS)) + index);
        (word | if FOLDS { u64::from_le_bytes(stored[place + WORDS]) } else { 0 }) ^ u64::from_le_bytes(stored[place])
    }
}

/// The bytes from an offset that is less than a head from the end of the source.
#[inline(never)]
fn short_head(source: &[u8], at: usize) -> u128 {
    match source.last_chunk() {
        Some(last) => u128::from_le_bytes(*last).unbounded_shr(8 * (at + HEAD - source.len()) as u32),
        None => source[at..].iter().rfold(0, |head, &byte| head << 8 | u128::from(byte)),
    }
}
