//! Cuts 64 bytes at a time into pieces, and tells the tokens among them with no branch on their length or kind.
//!
//! A piece is a run of one class, or one other byte; the bytes of the gap belong to none. A table of its first byte
//! and the byte after it says whether it is a whole token. Where it is not, the DFA reads from its start.

use super::keywords::HEAD;
use super::ledger::Ledger;
use super::{Lexeme, runs};
use crate::engine::{Ranges, Trie, window};

/// The bytes that are cut at once.
const BLOCK: usize = 64;

/// The code of no byte, and those of the later bytes of characters and of their first bytes.
const NO_BYTE: u128 = 0;
const CONTINUATIONS: u128 = 0x3F80_0001;
const LEADS: u128 = 0x3FC0_0001;

/// The three parts of a sieve's table.
const ACTIONS: usize = 0;
const EXITS: usize = 256;
const FOLLOWERS: usize = 512;

/// A block, and the bytes after it that a look-up of a keyword may load.
type Window = [u8; BLOCK + HEAD];

/// The pieces that are left of a block, as one bit for the first byte of each and one for the byte after it.
#[derive(Clone, Copy, Debug)]
pub struct Pieces<'s> {
    bytes: &'s Window,
    base: usize,
    starts: u64,
    ends: u64,
    ledger: Ledger,
}

impl Pieces<'_> {
    /// None are left.
    pub const NONE: Self = Self { bytes: &[0; BLOCK + HEAD], base: 0, starts: 0, ends: 0, ledger: Ledger::FRESH };

    /// Drops the pieces before `at`, and all of them if that is inside one.
    #[inline(always)]
    pub fn seek(&mut self, at: usize) {
        if self.ends == 0 {
            return;
        }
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
    /// The next token after `at` and its first bytes if it is a piece, or else where the DFA must start.
    #[inline(always)]
    pub fn next<'s>(&self, source: &'s [u8], at: usize, pieces: &mut Pieces<'s>) -> Result<(Lexeme, u128), usize> {
        // Without vector instructions, cutting costs more than it saves.
        if !Ranges::<WORD>::IS_VECTOR {
            return Err(at);
        }
        if pieces.ends == 0 {
            if !pieces.ledger.allows_cut(at) {
                return Err(at);
            }
            let Some(bytes) = window(source, at) else { return Err(at) };
            let (starts, ends) = self.cut(bytes);
            *pieces = Pieces { bytes, base: at, starts, ends, ..*pieces };
            if pieces.ends == 0 {
                return Err(at);
            }
        }
        let Pieces { bytes, base, starts, ends, .. } = *pieces;
        let (start, end) = (starts.trailing_zeros() as usize, ends.trailing_zeros() as usize);
        let exits = self.entry(EXITS, bytes[start]) & self.entry(FOLLOWERS, bytes[end]);
        let (0, Some(head)) = (exits, bytes[start..].first_chunk()) else {
            pieces.ledger.miss();
            return Err(base + start);
        };
        pieces.ledger.hit();
        (pieces.starts, pieces.ends) = (starts & starts.wrapping_sub(1), ends & (ends - 1));
        let action = self.entry(ACTIONS, bytes[start]).into();
        Ok((Lexeme { action, start: base + start, end: base + end }, u128::from_le_bytes(*head)))
    }

    #[inline(always)]
    fn entry(&self, part: usize, byte: u8) -> u16 {
        u16::from_le_bytes(self.table.as_chunks().0[part + usize::from(byte)])
    }

    /// The starts and the ends of the block's pieces.
    #[inline(always)]
    fn cut(&self, bytes: &Window) -> (u64, u64) {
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
        (solid & !joined, solid << 1 & !joined)
    }

    /// Every byte of the characters that the trie has.
    #[inline(never)]
    fn wide_members(trie: &Trie, bytes: &Window) -> u64 {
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
fn members<const CODE: u128>(bytes: &Window) -> u64 {
    bytes.first_chunk().filter(|_| CODE != NO_BYTE).map_or(0, runs::members::<CODE>)
}
