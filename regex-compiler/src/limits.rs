//! The bounds that keep a build quick, whatever the pattern.

use std::fmt;

/// The default of `state_limit`: the most DFA states to build.
pub const STATES: usize = 10_000;
/// The default of `stack_limit`: the most bytes of scratch space in one search.
pub const STACK: usize = 64 * 1024;
/// The deepest nesting of groups, repeats, classes and operators. The `regex` crate has the same.
pub const NESTING: u32 = 250;
/// The most letters that writing out its counted repeats may add to a pattern.
pub const LETTERS: usize = 50_000;
/// The most that a pattern's different classes, times its different classes and characters, may come to.
pub const ALPHABET: usize = 5_000_000;
/// The most bytes that writing out subpatterns may add to one pattern. Each definition can double the one before.
pub const EXPANSION: usize = 100_000;
/// The most steps spent on one automaton, for each state that `state_limit` allows.
pub const STEPS_PER_STATE: usize = 400;
/// The most transitions in a partial-derivative automaton.
pub const TRANSITIONS: usize = 500_000;

/// A limit that a pattern went past.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The DFA is larger than this `state_limit` allows.
    States(usize),
    /// A search needs more scratch space than `stack_limit`.
    Stack {
        /// The bytes that it needs.
        needed: usize,
        /// The value of `stack_limit`.
        limit: usize,
    },
    /// See [`NESTING`].
    Nesting,
    /// See [`LETTERS`].
    Letters,
    /// See [`ALPHABET`].
    Alphabet,
    /// See [`TRANSITIONS`].
    Transitions,
    /// The regex of an automaton is past [`LETTERS`] or [`NESTING`].
    Solution,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::States(limit) => write!(
                f,
                "the automaton is too large for the limit of {limit} states; raise `state_limit`, \
                 or shorten the counted repeats that follow a loop"
            ),
            Self::Stack { needed, limit } => write!(
                f,
                "a search needs {needed} bytes of scratch space, past the limit of {limit}; \
                 add `stack_limit = {needed}`, or shorten the counted repeats"
            ),
            Self::Nesting => write!(
                f,
                "the pattern nests deeper than the limit of {NESTING} levels; remove groups that it does not need"
            ),
            Self::Letters => write!(
                f,
                "with its counted repeats written out, the pattern is past the size limit of {LETTERS} letters; \
                 use `+` or `*` and check the length in code (where a pattern is read as bytes, a Unicode class counts \
                 as all its encodings, and `(?-u)` makes it one letter)"
            ),
            Self::Alphabet => write!(
                f,
                "the pattern's different classes, times its different classes and characters, are past the size limit \
                 of {ALPHABET}; use fewer different classes, or split the pattern"
            ),
            Self::Transitions => write!(
                f,
                "the pattern is past the size limit of {TRANSITIONS} transitions; \
                 write a row of optional parts as one counted repeat, or split the pattern"
            ),
            Self::Solution => write!(
                f,
                "the plain regex grows past the size limit of {LETTERS} letters or {NESTING} levels; \
                 match the operands one by one, and combine the answers in code"
            ),
        }
    }
}

impl std::error::Error for Limit {}
