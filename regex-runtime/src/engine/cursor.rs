//! What one search hands to the next.

use super::batch::Pace;
use super::filter::Places;
use super::nfa::Doomed;

/// A place in one haystack, with what earlier searches learned about the text ahead.
#[derive(Clone, Debug)]
pub struct Cursor {
    /// Where the next search begins; past the end once there are no more matches.
    pub(super) at: usize,
    /// Where the first search began. Work is allowed in proportion to the distance from here.
    pub(super) origin: usize,
    /// Whether a match ended at `at`, so that an empty one there does not count.
    pub(super) follows_match: bool,
    /// Places where a match may start, or for a pattern that is one run, where the next matches do.
    pub(super) starts: Places,
    /// Places where a part inside a match may be, or for a pattern that is one run, where the next matches end.
    pub(super) needles: Places,
    /// The last needle from which the search went back to look for a start.
    pub(super) retreated: usize,
    /// Whether and where places come in batches.
    pub(super) pace: Pace,
    /// The work of attempts that led to no match. On a 32-bit target it can be more than a `usize` holds.
    pub(super) wasted: u64,
    /// Its value after the last fine.
    pub(super) fined: u64,
    /// The text that was read far beyond the end of a match.
    pub(super) overshot: u64,
    pub(super) doomed: Option<Doomed>,
}

impl Cursor {
    /// The value of `at` when no match is left.
    pub(super) const DONE: usize = usize::MAX;

    /// Starts at any offset: past the end nothing matches, and inside a character of a `str` the next one is first.
    #[inline(always)]
    pub const fn new(at: usize) -> Self {
        Self {
            at,
            origin: at,
            follows_match: false,
            starts: Places::NONE,
            needles: Places::NONE,
            retreated: Self::DONE,
            pace: Pace::new(at),
            wasted: 0,
            fined: 0,
            overshot: 0,
            doomed: None,
        }
    }
}
