//! Assertions, as sets of pairs: the kind of letter behind a position and the kind ahead of it.

use std::ops::{BitAnd, BitOr, Not};

use regex_syntax::hir::Look;

/// All that an assertion can tell about the letter on one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// The start or end of the haystack.
    Edge,
    /// Any character that has no kind of its own.
    Other,
    /// `\n`.
    LineFeed,
    /// `\r`.
    Return,
    /// `[0-9A-Za-z_]`.
    AsciiWord,
    /// A word character beyond ASCII.
    Word,
    /// Bytes that are not a whole character.
    Invalid,
}

impl Kind {
    /// How many kinds there are.
    pub const COUNT: usize = 7;
    /// Every kind, in the order of its number.
    pub const ALL: [Self; Self::COUNT] =
        [Self::Edge, Self::Other, Self::LineFeed, Self::Return, Self::AsciiWord, Self::Word, Self::Invalid];

    /// The kind of an ASCII character.
    pub fn of_ascii(byte: u8) -> Self {
        match byte {
            b'\n' => Self::LineFeed,
            b'\r' => Self::Return,
            _ if regex_syntax::is_word_byte(byte) => Self::AsciiWord,
            _ => Self::Other,
        }
    }

    /// This kind's bit in a set of kinds.
    #[inline(always)]
    pub const fn bit(self) -> u8 {
        1 << self as u8
    }
}

/// The pairs of kinds between which something holds. The pair's bit is `8 * behind + ahead`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Contexts(pub u64);

impl Contexts {
    /// Holds nowhere.
    pub const NEVER: Self = Self(0);
    /// Holds everywhere.
    pub const ALWAYS: Self = Self(0x007F_7F7F_7F7F_7F7F);
    /// `\A`.
    pub const START: Self = Self(0x7F);
    /// `\z`.
    pub const END: Self = Self(0x0001_0101_0101_0101);

    fn from_fn(holds: impl Fn(Kind, Kind) -> bool) -> Self {
        let mut bits = 0;
        for behind in Kind::ALL {
            for ahead in Kind::ALL {
                bits |= u64::from(holds(behind, ahead)) << (behind as u8 * 8 + ahead as u8);
            }
        }
        Self(bits)
    }

    /// Where the assertion holds.
    pub fn of(look: Look) -> Self {
        use Kind::{AsciiWord, Edge, Invalid, LineFeed, Return, Word};
        let ascii = |kind| kind == AsciiWord;
        let word = |kind| matches!(kind, AsciiWord | Word);
        Self::from_fn(|behind, ahead| match look {
            Look::Start => behind == Edge,
            Look::End => ahead == Edge,
            Look::StartLF => matches!(behind, Edge | LineFeed),
            Look::EndLF => matches!(ahead, Edge | LineFeed),
            Look::StartCRLF => matches!(behind, Edge | LineFeed) || behind == Return && ahead != LineFeed,
            Look::EndCRLF => matches!(ahead, Edge | Return) || ahead == LineFeed && behind != Return,
            Look::WordAscii => ascii(behind) != ascii(ahead),
            Look::WordAsciiNegate => ascii(behind) == ascii(ahead),
            Look::WordStartAscii => !ascii(behind) && ascii(ahead),
            Look::WordEndAscii => ascii(behind) && !ascii(ahead),
            Look::WordStartHalfAscii => !ascii(behind),
            Look::WordEndHalfAscii => !ascii(ahead),
            Look::WordUnicode => word(behind) != word(ahead),
            Look::WordUnicodeNegate => behind != Invalid && ahead != Invalid && word(behind) == word(ahead),
            Look::WordStartUnicode => !word(behind) && word(ahead),
            Look::WordEndUnicode => word(behind) && !word(ahead),
            Look::WordStartHalfUnicode => behind != Invalid && !word(behind),
            Look::WordEndHalfUnicode => ahead != Invalid && !word(ahead),
        })
    }

    /// Whether it holds between these two.
    #[inline(always)]
    pub const fn holds(self, behind: Kind, ahead: Kind) -> bool {
        self.0 >> (behind as u8 * 8 + ahead as u8) & 1 != 0
    }

    /// The set of kinds ahead of which it holds, given the kind behind.
    #[inline(always)]
    pub const fn after(self, behind: Kind) -> u8 {
        (self.0 >> (behind as u8 * 8)) as u8
    }

    /// The same for the text read backwards.
    pub fn mirrored(self) -> Self {
        Self::from_fn(|behind, ahead| self.holds(ahead, behind))
    }

    /// Whether the kind behind makes any difference.
    #[inline(always)]
    pub const fn looks_behind(self) -> bool {
        self.0 != (self.0 & 0x7F) * Self::END.0
    }

    /// Whether it holds only where `other` does.
    pub const fn implies(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }
}

impl BitAnd for Contexts {
    type Output = Self;
    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Contexts {
    type Output = Self;
    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Contexts {
    type Output = Self;
    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0 & Self::ALWAYS.0)
    }
}
