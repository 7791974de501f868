//! The table-driven back end, and the scan that keeps every lexer linear.

use super::{Action, END, ERROR, Lexeme};
use crate::engine::{Alphabet, Numbers};

/// A DFA as rows: the offset of the next state's row for each letter, then the state's actions. Row 0 is dead.
#[derive(Debug)]
pub struct Table {
    /// The letters.
    pub alphabet: &'static Alphabet,
    /// The rows.
    pub entries: Numbers,
    /// How many letters there are.
    pub letters: usize,
    /// The entries in a row. It has one action, or one for each kind of letter ahead.
    pub stride: usize,
    /// The first row, by the kind of letter behind the start.
    pub starts: [u32; 7],
}

/// The states from which no later match is reached at one offset, as `64 * N` bits.
///
/// They are where earlier scans were, that went on in vain. A scan carries them along and stops when it is in one, so
/// no state fails twice at one offset.
#[derive(Clone, Copy, Debug)]
pub struct Doomed<const N: usize> {
    /// No failed scan read past this offset, so a scan that starts here or later need not look.
    pub until: usize,
    at: usize,
    states: [u64; N],
}

impl<const N: usize> Doomed<N> {
    /// No scan has failed.
    pub const NONE: Self = Self { until: 0, at: 0, states: [0; N] };

    /// Scans with the table. It works on a copy, so that the lexer's address stays private and its fields in registers.
    #[inline(always)]
    pub fn scan(&mut self, table: &Table, source: &[u8], start: usize) -> Lexeme {
        let mut copy = *self;
        let lexeme = copy.scan_in_place(table, source, start);
        *self = copy;
        lexeme
    }

    #[cold]
    #[inline(never)]
    fn scan_in_place(&mut self, table: &Table, source: &[u8], start: usize) -> Lexeme {
        while self.at < start.min(self.until) {
            let (letter, next) = table.alphabet.read(source, self.at);
            (self.states, self.at) = (table.step_all(&self.states, letter), next);
        }
        if start >= self.until {
            (self.states, self.at) = ([0; N], start);
        }
        let (mut state, mut at, mut doomed) = (table.start(source, start), start, self.states);
        let mut found = None;
        loop {
            let (index, action) = (state / table.stride, table.action(state, source, at));
            if action != ERROR {
                found = Some(action);
                (self.states, self.at) = (doomed, at);
                self.states[index / 64] |= 1 << (index % 64);
            }
            // An error takes all that its scan reads, so it must not stop early, and need not.
            if at >= source.len() || found.is_some() && doomed[index / 64] >> (index % 64) & 1 != 0 {
                break;
            }
            let (letter, next) = table.alphabet.read(source, at);
            state = table.entries.get(state + letter);
            if state == 0 {
                break;
            }
            (doomed, at) = (table.step_all(&doomed, letter), next);
        }
        self.until = self.until.max(at);
        match found {
            Some(action) => Lexeme { action, start, end: self.at },
            None => Lexeme { action: if start < source.len() { ERROR } else { END }, start, end: at },
        }
    }
}

impl Table {
    #[inline(always)]
    fn start(&self, source: &[u8], at: usize) -> usize {
        let [a, b, c, d, e, f, g] = self.starts;
        let looks_behind = (a ^ b) | (a ^ c) | (a ^ d) | (a ^ e) | (a ^ f) | (a ^ g) != 0;
        (if looks_behind { self.starts[self.alphabet.behind(source, at) as usize] } else { a }) as usize
    }

    #[inline(always)]
    fn action(&self, state: usize, source: &[u8], at: usize) -> Action {
        let ahead = if self.stride > self.letters + 1 { self.alphabet.ahead(source, at) as usize } else { 0 };
        self.entries.get(state + self.letters + ahead) as Action
    }

    fn step_all<const N: usize>(&self, states: &[u64; N], letter: usize) -> [u64; N] {
        let mut next = [0; N];
        for (index, &(mut word)) in states.iter().enumerate() {
            while word != 0 {
                let state = index * 64 + word.trailing_zeros() as usize;
                let target = self.entries.get(state * self.stride + letter) / self.stride;
                next[target / 64] |= u64::from(target != 0) << (target % 64);
                word &= word - 1;
            }
        }
        next
    }

    /// The longest match at `start`, and the offset up to which the scan read.
    ///
    /// When a state leads to itself, `pass` gets its row and the offset, and may pass more of that loop.
    #[inline(always)]
    pub fn scan(&self, source: &[u8], start: usize, pass: impl Fn(usize, usize) -> usize) -> (Lexeme, usize) {
        if start >= source.len() {
            return (Lexeme { action: END, start, end: start }, start);
        }
        let (mut state, mut at) = (self.start(source, start), start);
        let mut found = Lexeme { action: ERROR, start, end: start };
        while at < source.len() {
            let (letter, after) = self.alphabet.read(source, at);
            let next = self.entries.get(state + letter);
            if next == 0 {
                break;
            }
            at = if next == state { pass(state, after) } else { after };
            state = next;
            let action = self.action(state, source, at);
            if action != ERROR {
                found = Lexeme { action, start, end: at };
            }
        }
        (if found.action == ERROR { Lexeme { end: at, ..found } } else { found }, at)
    }
}
