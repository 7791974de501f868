//! The search machinery that generated code calls. None of it is public API.

mod alphabet;
mod backtrack;
mod batch;
mod circuit;
mod class;
mod constant;
mod cursor;
mod filter;
mod grams;
mod linear;
mod nfa;
mod numbers;
mod outcome;
mod probes;
mod program;
mod ranges;
mod runs;
mod search;
mod sieve;
mod stops;
mod table;
mod unicode;
mod vector;

pub use alphabet::{Alphabet, variant};
pub use backtrack::{Choices, mark};
pub use batch::{Batch, Dense};
pub use circuit::{Circuit, Exact, Input, Masks, Pairs};
pub use class::{Class, Longer, find_back, find_forward};
pub use cursor::Cursor;
pub use filter::{Places, Streak};
pub use grams::Grams;
pub use linear::Linear;
pub use nfa::{Nfa, scratch};
pub use numbers::Numbers;
pub use outcome::{Attempt, Outcome};
pub use probes::{Buckets, Masked, Probes};
pub use program::Program;
pub use ranges::{Ranges, byte_at, entry_at, fits, has, window};
pub use runs::{Borders, OneRun, Runs, WideMembers};
pub use search::{Needle, Search, with_whole};
pub use sieve::Sieve;
pub use stops::{Classes, Stops};
pub use table::Table;
pub use unicode::Trie;
pub use vector::{ByteSet, DETECTS, Width, use_width};

/// The start and end of a match, as byte offsets.
pub type Bounds = (usize, usize);

/// One end of a group as a byte offset, or [`UNSET`]. Group `g` has the slots `2 * g` and `2 * g + 1`.
pub type Slot = usize;

/// The value of both slots of a group that took no part in the match.
pub const UNSET: Slot = usize::MAX;

/// The searches that the compiler generates for one pattern.
pub trait Matcher {
    /// Finds the next match and moves the cursor past it, by the `regex` crate's rule for empty matches.
    ///
    /// Unless the filters are weak, only a search for `MANY` matches takes places in batches, so a program that never
    /// iterates has no code for that.
    fn find<const MANY: bool>(haystack: &[u8], cursor: &mut Cursor) -> Option<Bounds>;

    /// Whether it is worth calling `capture`.
    fn may_capture(haystack: &[u8], cursor: &mut Cursor) -> bool;

    /// Like `find`, but only after `may_capture`. Writes every group to `slots`, which must all be [`UNSET`] on entry.
    fn capture<const MANY: bool>(haystack: &[u8], cursor: &mut Cursor, slots: &mut [Slot]) -> bool;

    /// Whether a match starts at or after `at`.
    fn is_match(haystack: &[u8], at: usize) -> bool;

    /// The first offset at which a match that starts at or after `at` is known to end.
    fn shortest(haystack: &[u8], at: usize) -> Option<usize>;

    /// Whether the whole haystack is in the pattern's language.
    fn is_full_match(haystack: &[u8]) -> bool;
}
