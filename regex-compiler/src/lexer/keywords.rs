//! Takes keywords out of the DFA, to be told from names by a perfect hash once the whole name has been read.
//!
//! A literal can go if it wins on its own text, and one other rule, the host, would match that text in its place.
//! No token's extent changes then. That spares a branch for each letter that a name shares with a keyword.

use std::collections::{BTreeMap, BTreeSet};

use super::hash::{CASE, Keywords, LONGEST, PADDING, Word};
use super::product::Product;
use super::threads::Threads;
use super::{Action, Rule};
use crate::automata::{Alphabet, Dfa, LetterId, Role, Row, RuleId, StateId};
use crate::term::{Class, ClassId, Kind, Units};

/// Fewer keywords than this are as quick in the DFA.
const FEWEST: usize = 3;
/// The most keywords, and the highest action: the table's numbers have 16 bits.
const MOST: usize = 1 << 14;

/// A literal that can leave the DFA.
struct Keyword {
    rule: RuleId,
    word: Word,
    steps: Vec<Step>,
}

/// One letter of a keyword.
struct Step {
    /// The spellings that the hash knows.
    letters: Vec<LetterId>,
    /// The letter beyond ASCII that folds to it, as the Kelvin sign does to `k`.
    stranger: Option<LetterId>,
}

impl Step {
    fn after(&self, dfa: &Dfa, states: &[StateId]) -> Vec<StateId> {
        let next = states.iter().flat_map(|&state| self.letters.iter().map(move |&id| dfa.next(state, id)));
        let mut next: Vec<_> = next.collect();
        next.sort_unstable();
        next.dedup();
        next
    }
}

/// The keywords and the minimal DFA without them, if there are enough.
pub(super) fn extract(
    rules: &[Rule],
    threads: &Threads,
    product: &Product,
    alphabet: &Alphabet,
) -> Option<(Keywords, Dfa)> {
    let mut is_chain = vec![false; rules.len()];
    threads.chains.iter().for_each(|(rule, _)| is_chain[rule.index()] = true);
    let finder = Finder { rules, threads, product, alphabet, is_chain };
    let mut by_host: BTreeMap<Action, Vec<Keyword>> = BTreeMap::new();
    for (host, keyword) in threads.chains.iter().filter_map(|(rule, classes)| finder.keyword(*rule, classes)) {
        by_host.entry(host).or_default().push(keyword);
    }
    let (host, mut keywords) = by_host.into_iter().max_by_key(|(_, keywords)| keywords.len())?;
    let folds = keywords.iter().any(|keyword| keyword.word.folds());
    let mut keys = BTreeSet::new();
    keywords.retain(|keyword| keys.len() < MOST && keys.insert(keyword.word.identity(folds)));
    if keywords.len() < FEWEST {
        return None;
    }
    let table = Keywords::new(host, &keywords.iter().map(|keyword| &keyword.word).collect::<Vec<_>>(), folds)?;

    let gone: BTreeSet<_> = keywords.iter().map(|keyword| keyword.rule).collect();
    let mut dfa = product.labelled(rules, |rule| !gone.contains(&rule)).minimized(alphabet).0;
    cut_at_strangers(&mut dfa, &keywords);
    Some((table, dfa))
}

/// The hash knows no spelling with a stranger, so the whole DFA takes over where one could be part of a keyword.
fn cut_at_strangers(dfa: &mut Dfa, keywords: &[Keyword]) {
    let mut places = BTreeSet::new();
    for keyword in keywords.iter().filter(|keyword| keyword.steps.iter().any(|step| step.stranger.is_some())) {
        let mut states = dfa.starts.to_vec();
        for step in &keyword.steps {
            places.extend(states.iter().filter_map(|&state| Some((state, step.stranger?))));
            states = step.after(dfa, &states);
        }
    }
    if !places.is_empty() {
        let cut = StateId::new(dfa.rows.len());
        places.into_iter().for_each(|(state, letter)| dfa.rows[state.index()].next[letter.index()] = cut);
        dfa.rows.push(Row { role: Role::Cut, ..dfa.row(StateId::DEAD).clone() });
    }
}

struct Finder<'a> {
    rules: &'a [Rule],
    threads: &'a Threads,
    product: &'a Product,
    alphabet: &'a Alphabet,
    is_chain: Vec<bool>,
}

impl Finder<'_> {
    /// The host and the keyword, if the rule is one.
    fn keyword(&self, rule: RuleId, classes: &[ClassId]) -> Option<(Action, Keyword)> {
        let word = Word { text: Vec::new(), cases: Vec::new(), action: self.rules[rule.index()].action };
        let mut keyword = Keyword { rule, word, steps: Vec::new() };
        let mut states = self.product.dfa.starts.to_vec();
        for &class in classes {
            let step = self.spell(self.threads.terms.members(class), &mut keyword.word)?;
            states = step.after(&self.product.dfa, &states);
            keyword.steps.push(step);
        }
        let is_plain = |action: &Action| *action != Action::SKIP && action.index() < MOST;
        let host_in = |state: StateId| {
            let mut others = self.product.matching(state, Kind::Edge).filter(|&other| other != rule);
            let alone = self.product.ignores_ahead(state)
                && self.product.winner(state, Kind::Edge, self.rules, |_| true) == Some(rule)
                && !others.any(|other| self.is_chain[other.index()]);
            let host = self.product.winner(state, Kind::Edge, self.rules, |other| other != rule).filter(|_| alone)?;
            Some(self.rules[host.index()].action).filter(is_plain)
        };
        let host = host_in(states[0]).filter(|&host| states.iter().all(|&state| host_in(state) == Some(host)))?;
        let Word { text, action, .. } = &keyword.word;
        let is_hashed = text.len() <= LONGEST && is_plain(action) && !text.contains(&PADDING);
        (is_hashed && !self.may_be_padded(&states)).then_some((host, keyword))
    }

    /// Whether a token can go on from these states with a byte that looks like padding.
    fn may_be_padded(&self, states: &[StateId]) -> bool {
        let letters = self.alphabet.strays.last().filter(|_| self.alphabet.units == Units::Bytes);
        let goes_on = |&id: &LetterId| states.iter().any(|&state| self.product.dfa.next(state, id) != StateId::DEAD);
        letters.is_some_and(|letters| letters.iter().any(goes_on))
    }

    /// Adds a class that is one unit, or one ASCII letter in either case.
    fn spell(&self, class: &Class, keyword: &mut Word) -> Option<Step> {
        if let Some(unit) = class.single() {
            match self.alphabet.units {
                Units::Bytes => keyword.text.push(unit as u8),
                Units::Chars => keyword.text.extend(char::from_u32(unit)?.encode_utf8(&mut [0; 4]).bytes()),
            }
            keyword.cases.resize(keyword.text.len(), 0);
            return Some(Step { letters: self.alphabet.letters_in(class), stranger: None });
        }
        let &[(upper @ 0x41..=0x5A, a), (lower, b), ref rest @ ..] = class.ranges() else { return None };
        let is_fold = matches!(rest, [] | [(0x17F, 0x17F)] | [(0x212A, 0x212A)]);
        (upper == a && lower == b && lower == upper | u32::from(CASE) && is_fold).then(|| {
            keyword.text.push(lower as u8);
            keyword.cases.push(CASE);
            let stranger = rest.first().map(|range| self.alphabet.of(range.0));
            Step { letters: vec![self.alphabet.of(upper), self.alphabet.of(lower)], stranger }
        })
    }
}
