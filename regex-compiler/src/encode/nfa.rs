//! The partial-derivative automaton as tables.

use super::Numbers;
use crate::automata::{Alphabet, Nfa};
use crate::intern::Interner;

/// An automaton with no empty transitions.
#[derive(Clone, Debug)]
pub struct NfaTables {
    /// Each state's first edge.
    pub first_edges: Numbers,
    /// Labels and targets.
    pub edges: Numbers,
    /// Sets, contexts and marks.
    pub labels: Numbers,
    /// Bitmaps of letters.
    pub sets: Vec<u8>,
    /// Sets of contexts.
    pub contexts: Vec<u64>,
    /// Lists of slots.
    pub marks: Numbers,
    /// Each target's first source.
    pub first_sources: Numbers,
    /// The sources.
    pub sources: Numbers,
}

impl NfaTables {
    /// Of this automaton.
    pub fn new(nfa: &Nfa, alphabet: &Alphabet) -> Self {
        let (mut known, mut labels, mut contexts) = (Interner::default(), Vec::new(), Vec::new());
        let (mut first_edges, mut edges) = (vec![0], Vec::new());
        let mut sources: Vec<Vec<usize>> = vec![Vec::new(); nfa.size() + 1];
        for (state, list) in nfa.edges.iter().enumerate() {
            for edge in list {
                let (set, target) =
                    if let Some((set, target)) = edge.read { (set.0, target.index() + 1) } else { (0, 0) };
                let (label, new) =
                    known.intern(&[set, edge.marks.0, edge.contexts.0 as u32, (edge.contexts.0 >> 32) as u32]);
                if new {
                    let place = contexts.iter().position(|&known| known == edge.contexts.0).unwrap_or_else(|| {
                        contexts.push(edge.contexts.0);
                        contexts.len() - 1
                    });
                    labels.extend([set as usize * alphabet.size(), place, edge.marks.index()]);
                }
                edges.push(label);
                edges.push(target);
                let sources = &mut sources.as_mut_slice()[target];
                if !matches!(sources.as_slice(), [.., last] if *last == state) {
                    sources.push(state);
                }
            }
            first_edges.push(edges.len() / 2);
        }
        let mut sets = vec![0; (nfa.sets.len() * alphabet.size()).div_ceil(8)];
        for (index, set) in nfa.sets.iter().enumerate() {
            for letter in set {
                let bit = index * alphabet.size() + letter.index();
                sets[bit / 8] |= 1 << (bit % 8);
            }
        }
        let mut first_sources = vec![0];
        for list in &sources {
            first_sources.push(first_sources[first_sources.len() - 1] + list.len());
        }
        let marks = nfa.marks().flat_map(|(slot, before)| [slot as usize, before.index()]);
        Self {
            first_edges: Numbers::new(&first_edges),
            edges: Numbers::new(&edges),
            labels: Numbers::new(&labels),
            sets,
            contexts,
            marks: Numbers::new(&[0, 0].into_iter().chain(marks).collect::<Vec<_>>()),
            first_sources: Numbers::new(&first_sources),
            sources: Numbers::new(&sources.concat()),
        }
    }
}
