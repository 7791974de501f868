//! The iterators over a haystack. Each keeps one cursor, which stays exhausted once a search has failed.

use core::fmt;
use core::iter::FusedIterator;

use super::{Captures, Haystack, Match, Regex, as_bytes};
use crate::engine::Cursor;
use crate::pattern::{Capturing, Pattern};

/// The matches in a haystack, from [`Regex::find_iter`].
///
/// ```
/// let mut numbers = derex::regex!("[0-9]+").find_iter("1 and 22");
/// assert_eq!(numbers.nth(1).unwrap().as_str(), "22");
/// ```
pub struct Matches<'r, 'h, P: ?Sized = dyn Pattern> {
    pub(super) regex: &'r Regex<P>,
    pub(super) haystack: &'h Haystack,
    pub(super) cursor: Cursor,
}

impl<'h, P: Pattern + ?Sized> Iterator for Matches<'_, 'h, P> {
    type Item = Match<'h>;

    #[inline]
    fn next(&mut self) -> Option<Match<'h>> {
        let (start, end) = self.regex.__pattern.find_next(as_bytes(self.haystack), &mut self.cursor)?;
        Some(Match { haystack: self.haystack, start, end })
    }
}

impl<P: Pattern + ?Sized> FusedIterator for Matches<'_, '_, P> {}

impl<P: Pattern + ?Sized> fmt::Debug for Matches<'_, '_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("regex", &self.regex).field("haystack", &self.haystack).finish_non_exhaustive()
    }
}

/// The matches in a haystack with their groups, from [`Regex::captures_iter`].
///
/// ```
/// let mut pairs = derex::regex!("([a-z])=([0-9])").captures_iter("x=1 y=2");
/// assert_eq!(&pairs.nth(1).unwrap()[1], "y");
/// ```
pub struct CaptureMatches<'r, 'h, P: ?Sized = dyn Pattern>(pub(super) Matches<'r, 'h, P>);

impl<'h, P: Capturing + ?Sized> Iterator for CaptureMatches<'_, 'h, P> {
    type Item = Captures<'h, P::Storage>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Matches { regex, haystack, ref mut cursor } = self.0;
        match regex.__pattern.capture::<true>(as_bytes(haystack), cursor) {
            Some(slots) => Some(Captures { haystack, slots }),
            None => None,
        }
    }
}

impl<P: Capturing + ?Sized> FusedIterator for CaptureMatches<'_, '_, P> {}

impl<P: Pattern + ?Sized> fmt::Debug for CaptureMatches<'_, '_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("CaptureMatches").field(&self.0).finish()
    }
}

/// The text between the matches in a haystack, from [`Regex::split`].
///
/// ```
/// let mut fields = derex::regex!(" *, *").split("a , b,c");
/// assert_eq!(fields.nth(1), Some("b"));
/// ```
pub struct Split<'r, 'h, P: ?Sized = dyn Pattern> {
    pub(super) separators: Matches<'r, 'h, P>,
    /// Where the next piece starts, until the last has been given.
    pub(super) start: Option<usize>,
}

impl<'h, P: ?Sized> Split<'_, 'h, P> {
    #[inline]
    fn rest(&mut self) -> Option<&'h Haystack> {
        Some(&self.separators.haystack[self.start.take()?..])
    }
}

impl<'h, P: Pattern + ?Sized> Iterator for Split<'_, 'h, P> {
    type Item = &'h Haystack;

    #[inline]
    fn next(&mut self) -> Option<&'h Haystack> {
        let start = self.start?;
        let Some(separator) = self.separators.next() else { return self.rest() };
        self.start = Some(separator.end);
        Some(&separator.haystack[start..separator.start])
    }
}

impl<P: Pattern + ?Sized> FusedIterator for Split<'_, '_, P> {}

impl<P: Pattern + ?Sized> fmt::Debug for Split<'_, '_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Split").field("separators", &self.separators).field("start", &self.start).finish()
    }
}

/// A bounded number of pieces of a haystack, from [`Regex::splitn`].
///
/// ```
/// let fields = derex::regex!(" *, *").splitn("a , b,c", 2);
/// assert_eq!(fields.last(), Some("b,c"));
/// ```
pub struct SplitN<'r, 'h, P: ?Sized = dyn Pattern> {
    pub(super) pieces: Split<'r, 'h, P>,
    pub(super) remaining: usize,
}

impl<'h, P: Pattern + ?Sized> Iterator for SplitN<'_, 'h, P> {
    type Item = &'h Haystack;

    #[inline]
    fn next(&mut self) -> Option<&'h Haystack> {
        self.remaining = self.remaining.checked_sub(1)?;
        if self.remaining == 0 { self.pieces.rest() } else { self.pieces.next() }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.remaining))
    }
}

impl<P: Pattern + ?Sized> FusedIterator for SplitN<'_, '_, P> {}

impl<P: Pattern + ?Sized> fmt::Debug for SplitN<'_, '_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SplitN").field("pieces", &self.pieces).field("remaining", &self.remaining).finish()
    }
}
