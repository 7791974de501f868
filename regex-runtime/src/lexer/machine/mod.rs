//! What the generated code of a lexer calls. None of it is public API.

mod keywords;
mod ledger;
mod runs;
mod sieve;
mod table;

pub use keywords::Keywords;
pub use runs::{run, short_run};
pub use sieve::{Pieces, Sieve};
pub use table::{Doomed, Table};

pub use super::callback::{Returned, Skipped, Verdict, call, verdict};
pub use super::iter::{advance, round_error};

/// What to do with a match. Past the constants below, each lexer numbers its own.
pub type Action = u32;

/// No rule matches, and the lexeme is as much as could have begun a token.
pub const ERROR: Action = 0;
/// The match is dropped.
pub const SKIP: Action = 1;
/// The source has ended.
pub const END: Action = 2;

/// A scan that reads more bytes than this past its match is remembered, so that no later scan repeats it.
pub const OVERSHOOT: usize = 32;

/// What one scan found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// What to do with it.
    pub action: Action,
    /// Its first byte.
    pub start: usize,
    /// The offset after it.
    pub end: usize,
}

/// The machine that the compiler generates for a set of rules.
pub trait Scanner {
    /// What earlier scans learned about the text ahead.
    type Memory<'s>: Copy + Send + Sync + Unpin + core::panic::UnwindSafe + core::panic::RefUnwindSafe;

    /// Before the first scan.
    fn fresh<'s>() -> Self::Memory<'s>;

    /// The longest match at `at`, or a later one if those before it are skipped.
    ///
    /// `at` is where the last scan ended, unless `moved` was called since, as it must be after an error.
    fn scan<'s>(source: &'s [u8], at: usize, memory: &mut Self::Memory<'s>) -> Lexeme;

    /// The next scan starts at `_at`, not where the last one ended.
    #[inline(always)]
    fn moved(_memory: &mut Self::Memory<'_>, _at: usize) {}
}

/// Stands in for a machine that did not compile.
impl Scanner for () {
    type Memory<'s> = ();

    fn fresh<'s>() -> Self::Memory<'s> {}

    fn scan<'s>(_: &'s [u8], at: usize, (): &mut Self::Memory<'s>) -> Lexeme {
        Lexeme { action: END, start: at, end: at }
    }
}
