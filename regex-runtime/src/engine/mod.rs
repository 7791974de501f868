//! The search machinery that generated code calls. None of it is public API.

mod cursor;

pub use cursor::Cursor;

/// The start and end of a match, as byte offsets.
pub type Bounds = (usize, usize);

/// One end of a group as a byte offset, or [`UNSET`]. Group `g` has the slots `2 * g` and `2 * g + 1`.
pub type Slot = usize;

/// The value of both slots of a group that took no part in the match.
pub const UNSET: Slot = usize::MAX;

/// The searches that the compiler generates for one pattern.
pub trait Matcher {
    /// Finds the next match and moves the cursor past it, by the `regex` crate's rule for empty matches.
    fn find(haystack: &[u8], cursor: &mut Cursor) -> Option<Bounds>;

    /// Like `find`, but writes every group to `slots`, which must all be [`UNSET`] on entry.
    fn capture(haystack: &[u8], cursor: &mut Cursor, slots: &mut [Slot]) -> bool;

    /// The first offset at which a match that starts at or after `at` is known to end.
    fn shortest(haystack: &[u8], at: usize) -> Option<usize>;

    /// Whether the whole haystack is in the pattern's language.
    fn is_full_match(haystack: &[u8]) -> bool;
}
