//! A lexer's DFA as the table that the runtime's type of the same name reads.

use super::Action;
use crate::automata::{Alphabet, Dfa};
use crate::encode::Numbers;
use crate::term::Kind;

/// A DFA with actions.
#[derive(Clone, Debug)]
pub struct Table {
    /// For each state, the next row's offset for each letter, and then its actions.
    pub entries: Numbers,
    /// How many letters there are.
    pub letters: usize,
    /// The entries in a row. It has one action, or one for each kind ahead if any state tells them apart.
    pub stride: usize,
    /// The first row, by the kind behind.
    pub starts: [usize; Kind::COUNT],
}

impl Table {
    /// Of a DFA over this alphabet.
    pub fn new(dfa: &Dfa, alphabet: &Alphabet) -> Self {
        let looks_ahead = dfa.rows.iter().any(|row| row.accepts != [row.accepts[0]; Kind::COUNT]);
        let letters = alphabet.size();
        let stride = letters + if looks_ahead { Kind::COUNT } else { 1 };
        let mut entries = vec![0; dfa.rows.len() * stride];
        for (row, entries) in dfa.rows.iter().zip(entries.chunks_mut(stride)) {
            let (next, mut letter) = (row.next.as_slice(), 0);
            while letter < letters {
                entries[letter] = next[letter].index() * stride;
                letter += 1;
            }
            for (entry, accepted) in entries[letters..].iter_mut().zip(row.accepts) {
                *entry = accepted.map_or(Action::ERROR, Action::from).index();
            }
        }
        Self {
            entries: Numbers::new(&entries),
            letters,
            stride,
            starts: dfa.starts.map(|start| start.index() * stride),
        }
    }
}
