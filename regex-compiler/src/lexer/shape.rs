//! Questions about the graph of a lexer's DFA.

use super::Action;
use crate::automata::{Alphabet, Dfa, StateId};
use crate::plan::{ByteSet, LetterSet, Spelling};
use crate::term::Kind;

/// The action that a state accepts whatever is ahead, if it has one.
pub fn settled(dfa: &Dfa, state: StateId) -> Option<Action> {
    let accepts = dfa.row(state).accepts;
    accepts[0].filter(|&first| accepts == [Some(first); Kind::COUNT]).map(Action::from)
}

/// The live states that a state leads to, each once.
pub(super) fn successors(dfa: &Dfa, state: StateId) -> Vec<StateId> {
    let (next, mut found, mut last, mut letter) = (dfa.row(state).next.as_slice(), Vec::new(), 0, 0);
    while letter < next.len() {
        if next[letter].0 != last && next[letter].0 != StateId::DEAD.0 {
            last = next[letter].0;
            found.push(next[letter]);
        }
        letter += 1;
    }
    found.sort_unstable();
    found.dedup();
    found
}

/// The letters that lead to a skip which only more of its own first letters can extend. However a run of them is split
/// into matches, all of it is dropped.
pub(super) fn gap(dfa: &Dfa, alphabet: &Alphabet) -> LetterSet {
    let start = dfa.starts[0];
    let is_gap = |&state: &StateId| {
        let is_closed =
            |id| dfa.next(state, id) == StateId::DEAD || [state; 2] == [start, state].map(|from| dfa.next(from, id));
        settled(dfa, state) == Some(Action::SKIP) && dfa.starts == [start; Kind::COUNT] && alphabet.ids().all(is_closed)
    };
    let states: Vec<_> = successors(dfa, start).into_iter().filter(is_gap).collect();
    alphabet.ids().filter(|&id| states.contains(&dfa.next(start, id))).collect()
}

/// The DFA for a scan that starts at no byte of the gap, so that its first step has fewer ways to tell apart.
pub(super) fn without_gap(mut dfa: Dfa, alphabet: &Alphabet, spelling: &Spelling, gap: ByteSet) -> Dfa {
    let start = dfa.starts[0];
    if !gap.is_empty() && !dfa.rows.iter().any(|row| row.next.contains(&start)) {
        for id in alphabet.ids().filter(|&id| (spelling.leads(&[id].into_iter().collect()) & !gap).is_empty()) {
            dfa.rows[start.index()].next[id.index()] = StateId::DEAD;
        }
    }
    dfa
}

/// How many transitions there are between distinct pairs of live states.
pub(super) fn branches(dfa: &Dfa) -> usize {
    dfa.states().map(|state| successors(dfa, state).len()).sum()
}

/// Whether a cycle that need not accept follows a state that can.
pub(super) fn overshoots(dfa: &Dfa) -> bool {
    let successors: Vec<_> = (0..dfa.rows.len()).map(|index| successors(dfa, StateId::new(index))).collect();
    let mut pending: Vec<_> = dfa.states().filter(|&state| dfa.row(state).accepts != [None; Kind::COUNT]).collect();
    let mut open = vec![false; dfa.rows.len()];
    while let Some(state) = pending.pop() {
        for &next in &successors[state.index()] {
            if !open[next.index()] && settled(dfa, next).is_none() {
                open[next.index()] = true;
                pending.push(next);
            }
        }
    }
    // Taking away the open states that no other leads to leaves the cycles, and what follows them.
    let mut sources = vec![0; dfa.rows.len()];
    for state in dfa.states().filter(|state| open[state.index()]) {
        successors[state.index()].iter().for_each(|next| sources[next.index()] += 1);
    }
    pending.extend(dfa.states().filter(|state| open[state.index()] && sources[state.index()] == 0));
    while let Some(state) = pending.pop() {
        open[state.index()] = false;
        for &next in &successors[state.index()] {
            sources[next.index()] -= 1;
            pending.extend((open[next.index()] && sources[next.index()] == 0).then_some(next));
        }
    }
    open.contains(&true)
}
