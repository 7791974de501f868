//! Cuts 64 bytes at a time into pieces, and tells the tokens among them with no branch on their length or kind.
//!
//! A piece is a run of one class, or one other byte; the bytes of the gap belong to none. A table of its first byte
//! and the byte after it says whether it is a whole token. Where it is not, the DFA reads from its start.

use super::runs::{self, window};
use super::{Action, Lexeme};
use crate::engine::{Ranges, Trie};

/// The bytes that are cut at once, and those after them that a look-up of a keyword may load.
const BLOCK: usize = 64;
const MARGIN: usize = 16;

/// The code of no byte, and those of the later bytes of characters and of their first bytes.
const NO_BYTE: u128 = 0;
const CONTINUATIONS: u128 = 0x3F80_0001;
const LEADS: u128 = 0x3FC0_0001;

/// The pieces that are left of a block, as one bit for the first byte of each and one for the byte after it.
#[derive(Clone, Copy, Debug)]
pub struct Pieces {
    base: usize,
    starts: u64,
    ends: u64,
}

impl Pieces {
    /// None are left.
    pub const NONE: Self = Self { base: 0, starts: 0, ends: 0 };

    /// Drops the pieces before `at`, and all of them if that is inside one.
    #[inline(always)]
    pub fn seek(&mut self, at: usize) {
        let later = u64::MAX << at.wrapping_sub(self.base).min(BLOCK - 1);
        self.starts &= later;
        self.ends &= later << 1;
        if self.ends & (self.starts ^ self.starts.wrapping_sub(1)) != 0 {
            self.ends = 0;
        }
    }
}

/// The classes of one lexer, as codes of [`Ranges`], and what its pieces mean.
#[derive(Debug)]
pub struct Sieve<const GAP: u128, const WORD: u128, const OTHER: u128, const WHOLE_LEADS: u128> {
    /// Whether `OTHER` is part of `WORD`, and makes a piece only at the start of a word.
    pub nested: bool,
    /// The characters beyond ASCII that words have, unless `WORD` tells. All that begin in `WHOLE_LEADS` are among them.
    pub wide: Option<&'static Trie>,
    /// Three times 256 two-byte numbers: a first byte's action, its exits, and the exits that a following byte takes.
    pub table: &'static [u8; 1536],
}

impl<const GAP: u128, const WORD: u128, const OTHER: u128, const WHOLE_LEADS: u128>
    Sieve<GAP, WORD, OTHER, WHOLE_LEADS>
{
    /// The next token after `at` if it is a piece, or else where the DFA must start.
    ///
    /// `keyword` gets the piece's first bytes, its length and its action, and may change that.
    #[inline(always)]
    pub fn next(
        &self,
        source: &[u8],
        at: usize,
        pieces: &mut Pieces,
        keyword: impl FnOnce(&[u8; MARGIN], usize, Action) -> Action,
    ) -> Result<Lexeme, usize> {
        // Without vector instructions, cutting costs more than it saves.
        if !Ranges::<WORD>::IS_VECTOR {
            return Err(at);
        }
        if pieces.ends == 0 {
            let Some(bytes) = window(source, at) else { return Err(at) };
            *pieces = self.cut(bytes, at);
            if pieces.ends == 0 {
                return Err(at);
            }
        }
        let Some(bytes) = window::<{ BLOCK + MARGIN }>(source, pieces.base) else { return Err(at) };
        let (start, end) = (pieces.starts.trailing_zeros() as usize, pieces.ends.trailing_zeros() as usize);
        let entry =
            |part: usize, at: usize| u16::from_le_bytes(self.table.as_chunks().0[part * 256 + bytes[at] as usize]);
        let (true, Some(text)) = (entry(1, start) & entry(2, end) == 0, bytes[start..].first_chunk()) else {
            return Err(pieces.base + start);
        };
        pieces.starts &= pieces.starts.wrapping_sub(1);
        pieces.ends &= pieces.ends - 1;
        let action = keyword(text, end.wrapping_sub(start), entry(0, start).into());
        Ok(Lexeme { action, start: pieces.base + start, end: pieces.base + end })
    }

    #[inline(always)]
    fn cut(&self, bytes: &[u8; BLOCK + MARGIN], base: usize) -> Pieces {
        let solid = !members::<GAP>(bytes);
        let (mut word, mut other) = (members::<WORD>(bytes), members::<OTHER>(bytes));
        if let Some(trie) = self.wide
            && !bytes[..BLOCK].is_ascii()
        {
            word |= Self::wide_members(trie, bytes);
        }
        if self.nested {
            // The carry from the start of a word runs through the members that it begins with.
            other &= !other.wrapping_add(other & !(word << 1));
            word &= !other;
        }
        let joined = word & word << 1 | other & other << 1;
        Pieces { base, starts: solid & !joined, ends: solid << 1 & !joined }
    }

    /// Every byte of the characters that the trie has.
    #[inline(never)]
    fn wide_members(trie: &Trie, bytes: &[u8; BLOCK + MARGIN]) -> u64 {
        let mut leads = members::<WHOLE_LEADS>(bytes);
        let mut unsure = members::<LEADS>(bytes) & !leads;
        while unsure != 0 {
            let at = unsure.trailing_zeros();
            leads |= u64::from(trie.has_at(bytes, at as usize)) << at;
            unsure &= unsure - 1;
        }
        let later = members::<CONTINUATIONS>(bytes);
        leads | later & !later.wrapping_add(leads << 1)
    }
}

/// One bit for each byte of the block that is in the set.
#[inline(always)]
fn members<const CODE: u128>(bytes: &[u8; BLOCK + MARGIN]) -> u64 {
    bytes.first_chunk().filter(|_| CODE != NO_BYTE).map_or(0, runs::members::<CODE>)
}
