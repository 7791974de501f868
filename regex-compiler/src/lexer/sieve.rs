//! Plans the cutting of whole blocks into pieces, most of which are tokens that the DFA need never see.
//!
//! A piece is a run of one class, or one other byte. Its first byte tells its action, provided that the DFA would
//! accept every run that begins so with that one action, and would stop at the byte that follows. Any choice of classes
//! is sound under that test; a good one makes the test pass often.

use std::collections::BTreeSet;

use super::Action;
use super::shape::{settled, successors};
use crate::automata::{Alphabet, Dfa, LetterId, StateId};
use crate::encode::{Trie, ranges_code};
use crate::plan::{ByteSet, LetterSet, Spelling, Wide};
use crate::term::{Class, Kind};

/// The bit that every byte has among its followers, so that a first byte with this exit never passes.
const ALWAYS: u16 = 1;
/// The bits for other sets of exits.
const EXIT_SETS: usize = 15;
/// The fewest first bytes of a class that is taken for one of names or words.
const FEWEST_FIRSTS: usize = 20;
/// The most loops further from the start that are tried as classes, such as that of the digits beside a rule for dates.
const MOST_FAR_LOOPS: usize = 16;
/// The most ranges in a vector test.
const MOST_RANGES: usize = 7;

/// What the runtime's type of the same name needs. The sets of bytes are codes of the runtime's `Ranges`.
#[derive(Clone, Debug)]
pub struct Sieve {
    /// The bytes that are skipped between tokens.
    pub gap: u128,
    /// The bytes of the main class of runs.
    pub word: u128,
    /// Those of a second class.
    pub other: u128,
    /// Whether the second class is part of the first. It then cuts only at the start of a word, as digits do.
    pub nested: bool,
    /// The main class's characters beyond ASCII, if it has some but not all, and first bytes of none but members.
    pub wide: Option<(Trie, u128)>,
    /// Three times 256 two-byte numbers: a first byte's action, its bit of exits, and the bits of a byte that follows.
    pub table: Vec<u8>,
}

/// A class of runs.
#[derive(Clone, Default)]
struct Run {
    /// The members that are one byte long.
    bytes: ByteSet,
    /// The longer ones. Each leads from the start to `state`, and keeps it there.
    wide: LetterSet,
    state: Option<StateId>,
}

struct Planner<'a> {
    dfa: &'a Dfa,
    alphabet: &'a Alphabet,
    spelling: &'a Spelling,
    start: StateId,
    /// The bytes that are letters by themselves.
    narrow: Vec<(u8, LetterId)>,
}

impl Sieve {
    /// The sieve of a DFA that does not look behind a token, if it has names or words, or only short tokens.
    ///
    /// Their lengths and order are what a CPU predicts worst. Runs that have spaces in them are too long to gain.
    pub(super) fn new(dfa: &Dfa, alphabet: &Alphabet, spelling: &Spelling, gap: ByteSet) -> Option<Self> {
        let start = dfa.starts[0];
        if dfa.starts != [start; Kind::COUNT] || start == StateId::DEAD || alphabet.strays_vary() {
            return None;
        }
        let strays = (0x80..=0xFF).zip(&alphabet.strays).map(|(byte, letters)| (byte, letters[0]));
        let narrow = (0..0x80).map(|byte| (byte, alphabet.of(byte.into()))).chain(strays).collect();
        let planner = Planner { dfa, alphabet, spelling, start, narrow };

        let mut runs = planner.runs(gap).into_iter();
        let word = runs.next().unwrap_or_default();
        let word_firsts = planner.firsts(&word);
        let is_nested = |run: &Run| (run.bytes & (!word.bytes | word_firsts)).is_empty();
        let other = runs.find(|run| (run.bytes & word.bytes).is_empty() || is_nested(run)).unwrap_or_default();
        let other = Run { wide: LetterSet::default(), ..other };
        let table = planner.table(&word, &other);
        let has_names = word_firsts.len() >= FEWEST_FIRSTS || !word.wide.is_empty();
        if word.bytes.contains(b' ') || !has_names && !planner.has_only_short_tokens(&table[1], gap) {
            return None;
        }

        let extent = spelling.members(word.wide.clone()).wide;
        let wide = (extent == Wide::Some).then(|| alphabet.class_where(|id| word.wide.contains(id)));
        let wide = wide.map(|class| (Trie::of_class(&class), ranges_code(whole_leads(&class)).unwrap_or(0)));
        Some(Self {
            gap: ranges_code(gap)?,
            word: ranges_code(planner.tested(&word))?,
            other: ranges_code(other.bytes)?,
            nested: !(other.bytes & word.bytes).is_empty(),
            wide,
            table: table.as_flattened().iter().flat_map(|number| number.to_le_bytes()).collect(),
        })
    }
}

impl Planner<'_> {
    fn bytes_where(&self, test: impl Fn(LetterId) -> bool) -> ByteSet {
        self.narrow.iter().filter(|byte| test(byte.1)).fold(ByteSet::EMPTY, |set, byte| set | ByteSet::of(byte.0))
    }

    /// The loops of the states, the one with the most first bytes first. Those one step from the start lead.
    fn runs(&self, gap: ByteSet) -> Vec<Run> {
        let (near, mut seen, mut runs) = (successors(self.dfa, self.start), Vec::new(), Vec::new());
        let far = self.dfa.states().filter(|state| self.dfa.row(*state).next.contains(state) && !near.contains(state));
        for state in near.iter().copied().chain(far.take(MOST_FAR_LOOPS)) {
            let loops = |id| self.dfa.next(state, id) == state;
            let wide = self.spelling.wide().letters().into_iter();
            let wide = wide.filter(|&id| loops(id) && self.dfa.next(self.start, id) == state).collect();
            let run = Run { bytes: self.bytes_where(loops) & !gap, wide, state: Some(state) };
            if run.wide.is_empty() && seen.contains(&run.bytes) {
                continue;
            }
            seen.push(run.bytes);
            let firsts = self.firsts(&run).len() + usize::from(!run.wide.is_empty());
            if firsts > 0 && ranges_code(self.tested(&run)).is_some() {
                runs.push((std::cmp::Reverse(firsts), run));
            }
        }
        runs.sort_by_key(|run| run.0);
        runs.into_iter().map(|run| run.1).collect()
    }

    /// The bytes for which the vector test of a class passes.
    fn tested(&self, run: &Run) -> ByteSet {
        let has_all = !run.wide.is_empty() && run.wide == *self.spelling.wide();
        if has_all { run.bytes | !ByteSet::ASCII } else { run.bytes }
    }

    /// The members that tell the action of a run which they begin.
    fn firsts(&self, run: &Run) -> ByteSet {
        let states = self.narrow.iter().filter(|byte| run.bytes.contains(byte.0));
        let mut states: Vec<_> = states.map(|byte| self.dfa.next(self.start, byte.1)).collect();
        states.sort_unstable();
        states.dedup();
        states.retain(|&state| self.outcome(state, run).is_some());
        run.bytes & self.bytes_where(|id| states.contains(&self.dfa.next(self.start, id)))
    }

    /// The action of every run of the class from a state, if there is just one, and the bytes that could extend a run.
    fn outcome(&self, first: StateId, run: &Run) -> Option<(Action, ByteSet)> {
        let action = settled(self.dfa, first).filter(|action| u16::try_from(action.0).is_ok())?;
        let mut inside = vec![false; self.alphabet.size()];
        // A letter with members on both sides counts as an exit too.
        let mut outside = inside.clone();
        for &(byte, id) in &self.narrow {
            *if run.bytes.contains(byte) { &mut inside[id.index()] } else { &mut outside[id.index()] } = true;
        }
        for id in self.spelling.wide().letters() {
            *if run.wide.contains(id) { &mut inside[id.index()] } else { &mut outside[id.index()] } = true;
        }
        let (mut pending, mut seen, mut exits) = (vec![first], BTreeSet::from([first]), vec![false; inside.len()]);
        while let Some(state) = pending.pop() {
            settled(self.dfa, state).filter(|&same| same == action)?;
            for (letter, &next) in self.dfa.row(state).next.iter().enumerate() {
                exits[letter] |= outside[letter] && next != StateId::DEAD;
                pending.extend((inside[letter] && seen.insert(next)).then_some(next));
            }
        }
        let is_wide = self.spelling.wide().letters().iter().any(|id| exits[id.index()]);
        let wide = if is_wide { !ByteSet::ASCII } else { ByteSet::EMPTY };
        Some((action, self.bytes_where(|id| exits[id.index()]) & !run.bytes | wide))
    }

    /// Whether no token repeats a space, as strings and comments do, and most first bytes can be told by the table.
    fn has_only_short_tokens(&self, exits: &[u16; 256], gap: ByteSet) -> bool {
        let space = self.alphabet.of(b' '.into());
        let is_text = |state| self.dfa.next(state, space) == state && settled(self.dfa, state) != Some(Action::SKIP);
        let firsts = (self.bytes_where(|id| self.dfa.next(self.start, id) != StateId::DEAD) & !gap).bytes();
        let told = firsts.iter().filter(|&&byte| exits[usize::from(byte)] != ALWAYS).count();
        !self.dfa.states().any(is_text) && told * 4 > firsts.len() * 3
    }

    /// For each byte, its action and its exits as the first of a piece, and the exits that it takes after one.
    fn table(&self, word: &Run, other: &Run) -> [[u16; 256]; 3] {
        let (mut actions, mut exits, mut followers) = ([0; 256], [ALWAYS; 256], [ALWAYS; 256]);
        let mut sets: Vec<ByteSet> = Vec::new();
        let mut enter = |bytes: ByteSet, (action, set): (Action, ByteSet)| {
            if !sets.contains(&set) {
                sets.push(set);
            }
            // Sets that share the last bit send more pieces to the DFA than they must.
            let bit = 2 << sets.iter().take(EXIT_SETS - 1).take_while(|&&known| known != set).count();
            set.bytes().into_iter().for_each(|byte| followers[usize::from(byte)] |= bit);
            for byte in bytes.bytes().into_iter().map(usize::from) {
                (actions[byte], exits[byte]) = (action.0 as u16, bit);
            }
        };
        if let Some(state) = word.state.filter(|_| !word.wide.is_empty())
            && let Some((action, set)) = self.outcome(state, word)
        {
            // A character that is no member is cut after its first byte.
            enter(self.spelling.leads(&word.wide) & !ByteSet::ASCII, (action, set | ByteSet::CONTINUATIONS));
        }
        let lone = Run::default();
        let classes = [(word, word.bytes & !other.bytes), (other, other.bytes), (&lone, !(word.bytes | other.bytes))];
        for (run, members) in classes {
            for state in successors(self.dfa, self.start) {
                let bytes = members & self.bytes_where(|id| self.dfa.next(self.start, id) == state);
                if let Some(outcome) = (!bytes.is_empty()).then(|| self.outcome(state, run)).flatten() {
                    enter(bytes, outcome);
                }
            }
        }
        [actions, exits, followers]
    }
}

/// The widest ranges of first bytes that begin only members of the class.
fn whole_leads(class: &Class) -> ByteSet {
    let begun_by = |lead: u8| match u32::from(lead) {
        lead @ 0xC2..=0xDF => Some(Class::new([((lead & 0x1F) << 6, (lead & 0x1F) << 6 | 0x3F)])),
        lead @ 0xE1..=0xEF => Some(Class::new([((lead & 0xF) << 12, (lead & 0xF) << 12 | 0xFFF)])),
        _ => None,
    };
    let mut ranges = ByteSet::from_fn(|lead| begun_by(lead).is_some_and(|all| all.is_subset(class))).ranges();
    ranges.sort_by_key(|&(low, high)| std::cmp::Reverse(high - low));
    ranges.iter().take(MOST_RANGES).fold(ByteSet::EMPTY, |set, &(low, high)| set | ByteSet::range(low, high))
}
