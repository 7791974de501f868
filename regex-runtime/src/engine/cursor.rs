//! What one search hands to the next.

/// A place in one haystack, with what earlier searches learned about the text ahead.
#[derive(Clone, Debug)]
pub struct Cursor {
    pub at: usize,
}

impl Cursor {
    /// Starts at any offset: past the end nothing matches, and inside a character of a `str` the next one is first.
    #[inline]
    pub const fn new(at: usize) -> Self {
        Self { at }
    }
}
