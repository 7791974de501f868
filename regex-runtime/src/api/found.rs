//! One match.

use core::fmt;
use core::ops::Range;

use super::{Haystack, TEXT_FIELD, quoted};

/// Where a regex or one of its groups matched. Offsets count bytes.
///
/// ```
/// let found: derex::Match = derex::regex!("[0-9]+").find("né 1984").unwrap();
/// assert_eq!((found.range(), found.as_str()), (4..8, "1984"));
/// ```
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Match<'h> {
    pub(super) haystack: &'h Haystack,
    pub(super) start: usize,
    pub(super) end: usize,
}

impl<'h> Match<'h> {
    /// The offset of the first byte.
    ///
    /// ```
    /// assert_eq!(derex::regex!("b+").find("abbc").unwrap().start(), 1);
    /// ```
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The offset just past the last byte.
    ///
    /// ```
    /// assert_eq!(derex::regex!("b+").find("abbc").unwrap().end(), 3);
    /// ```
    #[inline]
    pub fn end(&self) -> usize {
        self.end
    }

    /// Whether the match has no text.
    ///
    /// ```
    /// assert!(derex::regex!("b*").find("abbc").unwrap().is_empty());
    /// ```
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// The length in bytes.
    ///
    /// ```
    /// assert_eq!(derex::regex!("é").find("café").unwrap().len(), 2);
    /// ```
    #[inline]
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// The offsets, for slicing the haystack.
    ///
    /// ```
    /// assert_eq!(derex::regex!("b+").find("abbc").unwrap().range(), 1..3);
    /// ```
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    #[inline]
    pub(crate) fn text(&self) -> &'h Haystack {
        &self.haystack[self.start..self.end]
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("start", &self.start)
            .field("end", &self.end)
            .field(TEXT_FIELD, &quoted(self.text()))
            .finish()
    }
}

impl<'h> From<Match<'h>> for &'h Haystack {
    #[inline]
    fn from(found: Match<'h>) -> Self {
        found.text()
    }
}

impl From<Match<'_>> for Range<usize> {
    #[inline]
    fn from(found: Match<'_>) -> Self {
        found.range()
    }
}
