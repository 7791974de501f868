//! What a lexer can read.

use core::fmt::Debug;
use core::ops::Range;

/// `str` or `[u8]`. No other type can implement it.
///
/// ```
/// use derex::{Lex, Lexer, Source};
///
/// fn next_text<'s, T: Lex<'s>>(lexer: &mut Lexer<'s, T>) -> Option<<T::Source as Source>::Slice<'s>> {
///     lexer.next().map(|_| lexer.slice())
/// }
///
/// #[derive(Lex)]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
/// assert_eq!(next_text(&mut Token::lexer("one two")), Some("one"));
/// ```
pub trait Source: Sealed {
    /// A part of the source: `&str` or `&[u8]`.
    type Slice<'s>: Copy + Eq + Debug
    where
        Self: 's;

    #[doc(hidden)]
    fn __bytes(&self) -> &[u8];

    #[doc(hidden)]
    fn __slice(&self, range: Range<usize>) -> Self::Slice<'_>;

    /// Whether a token can end at this offset.
    #[doc(hidden)]
    fn __is_boundary(&self, at: usize) -> bool;
}

pub trait Sealed {}

impl Sealed for str {}

impl Source for str {
    type Slice<'s> = &'s str;

    #[inline(always)]
    fn __bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn __slice(&self, range: Range<usize>) -> &str {
        &self[range]
    }

    #[inline(always)]
    fn __is_boundary(&self, at: usize) -> bool {
        self.is_char_boundary(at)
    }
}

impl Sealed for [u8] {}

impl Source for [u8] {
    type Slice<'s> = &'s [u8];

    #[inline(always)]
    fn __bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn __slice(&self, range: Range<usize>) -> &[u8] {
        &self[range]
    }

    #[inline(always)]
    fn __is_boundary(&self, at: usize) -> bool {
        at <= self.len()
    }
}
