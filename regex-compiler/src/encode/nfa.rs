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
        let (sets, first_bits) = bitmaps(nfa, alphabet.size());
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
                    labels.extend([first_bits[set as usize], place, edge.marks.index()]);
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

/// The sets of letters as bitmaps, and the first bit of each.
///
/// Those of one letter are windows on one strip with a single bit in its middle, so that a pattern of thousands of
/// different characters takes linear space.
fn bitmaps(nfa: &Nfa, letters: usize) -> (Vec<u8>, Vec<usize>) {
    // An edge that accepts names the first set, even where there is none.
    let (mut first_bits, mut ones, mut end) = (vec![0; nfa.sets.len().max(1)], vec![letters - 1], 2 * letters - 1);
    for (set, first) in nfa.sets.iter().zip(&mut first_bits) {
        if let [letter] = set[..] {
            *first = letters - 1 - letter.index();
        } else {
            ones.extend(set.iter().map(|letter| end + letter.index()));
            (*first, end) = (end, end + letters);
        }
    }
    let mut bytes = vec![0; end.div_ceil(8)];
    ones.into_iter().for_each(|bit| bytes[bit / 8] |= 1 << (bit % 8));
    (bytes, first_bits)
}
