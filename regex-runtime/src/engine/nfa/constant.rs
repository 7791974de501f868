//! The automaton as a `const fn`: it follows the set of all live states, and says only whether there is a match.

use super::super::numbers::has_bit;
use super::{ACCEPT, Nfa};

impl Nfa {
    /// Whether the haystack has a match. `WORDS` must hold one bit for each state.
    pub const fn is_match<const WORDS: usize>(&self, haystack: &[u8]) -> bool {
        let (mut live, mut at) = ([0_u64; WORDS], 0);
        loop {
            live[0] |= 1;
            let (context, more) = (self.alphabet.context(haystack, at), at < haystack.len());
            let (letter, after) = if more { self.alphabet.read(haystack, at) } else { (0, at) };
            let (mut next, mut word) = ([0_u64; WORDS], 0);
            while word < WORDS {
                while live[word] != 0 {
                    let mut edges = self.first_edges.range(word * 64 + live[word].trailing_zeros() as usize);
                    live[word] &= live[word] - 1;
                    while edges.start < edges.end {
                        let (label, target) =
                            (self.edges.get(edges.start * 2) * 3, self.edges.get(edges.start * 2 + 1));
                        edges.start += 1;
                        if self.contexts[self.labels.get(label + 1)] & context == 0 {
                            continue;
                        } else if target == ACCEPT {
                            return true;
                        } else if has_bit(self.sets, self.labels.get(label) + letter) {
                            next[(target - 1) / 64] |= 1 << ((target - 1) % 64);
                        }
                    }
                }
                word += 1;
            }
            if !more {
                return false;
            }
            (live, at) = (next, after);
        }
    }
}
