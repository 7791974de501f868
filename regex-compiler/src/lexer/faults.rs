//! What can be wrong with a set of rules that are each a valid pattern.

use std::collections::{BTreeMap, BTreeSet};

use super::Rule;
use super::product::Product;
use super::threads::{Threads, kinds_that_occur};
use super::witness::{Paths, Witness};
use crate::automata::{Alphabet, RuleId, StateId};
use crate::limits::Limit;
use crate::term::Kind;

/// A reason to refuse a lexer. Rules are named by their place in the list.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The rule matches in no source.
    NeverMatches(RuleId),
    /// The rule matches the empty string.
    MatchesEmpty(RuleId),
    /// The rule shares the top priority with each of these on some input.
    Ties(RuleId, Vec<Tie>),
    /// Wherever the rule matches, one of these beats it.
    NeverWins(RuleId, Vec<(RuleId, Advantage)>),
    /// A rule is past a limit, or all of them together are.
    Limit(Option<RuleId>, Limit),
}

/// Why one rule beats another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Advantage {
    /// It has a higher priority on the same text.
    Priority,
    /// It has a longer match.
    Length,
}

/// The other side of a tie.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tie {
    /// The other rule.
    pub rule: RuleId,
    /// A shortest input on which they tie.
    pub input: Witness,
}

/// The ties, and the rules that never win.
pub(super) fn conflicts(rules: &[Rule], threads: &Threads, product: &Product, alphabet: &Alphabet) -> Vec<Fault> {
    let (paths, kinds) = (Paths::new(&product.dfa, alphabet), kinds_that_occur(alphabet, |letter| letter.ahead));
    let endings = Endings::new(product, alphabet, !threads.terms.looks().is_empty());
    let mut ties: BTreeMap<(RuleId, RuleId), (StateId, Kind)> = BTreeMap::new();
    let (mut wins, mut beaten_by) = (vec![false; rules.len()], vec![BTreeSet::new(); rules.len()]);
    let mut outrun = vec![Vec::new(); rules.len()];
    for &state in &paths.order {
        for &ahead in
            if product.ignores_ahead(state) && endings.may_end(state, Kind::Edge) { &kinds[..1] } else { &kinds }
        {
            let Some(winner) = product.winner(state, ahead, rules, |_| true) else { continue };
            for rule in product.matching(state, ahead) {
                if rules[rule.index()].priority < rules[winner.index()].priority {
                    beaten_by[rule.index()].insert((winner, Advantage::Priority));
                } else if rule != winner {
                    ties.entry((winner, rule)).or_insert((state, ahead));
                    (wins[rule.index()], wins[winner.index()]) = (true, true);
                } else if endings.may_end(state, ahead) {
                    wins[rule.index()] = true;
                } else {
                    outrun[rule.index()].push((state, ahead));
                }
            }
        }
    }

    let mut faults = group_ties(ties.into_iter().map(|(pair, end)| (pair, paths.witness(end.0, end.1))).collect());
    for index in (0..rules.len()).filter(|&index| !wins[index] && !rules[index].allow_unreachable) {
        let mut rivals = std::mem::take(&mut beaten_by[index]);
        let longer = endings.later_winners(&outrun[index], rules).into_iter().filter(|rival| rival.index() != index);
        rivals.extend(longer.map(|rival| (rival, Advantage::Length)));
        if !rivals.is_empty() {
            faults.push(Fault::NeverWins(RuleId::new(index), rivals.into_iter().collect()));
        }
    }
    faults
}

/// A rule that ties with several others is one mistake, so the rule with the most ties takes them all.
fn group_ties(mut ties: Vec<((RuleId, RuleId), Witness)>) -> Vec<Fault> {
    let mut counts: BTreeMap<RuleId, usize> = BTreeMap::new();
    for &((a, b), _) in &ties {
        *counts.entry(a).or_default() += 1;
        *counts.entry(b).or_default() += 1;
    }
    ties.sort_by_key(|((_, b), input)| (input.text.len(), *b));
    let mut groups: BTreeMap<RuleId, Vec<Tie>> = BTreeMap::new();
    for ((a, b), input) in ties {
        let (owner, rule) = if (counts[&a], a) > (counts[&b], b) { (a, b) } else { (b, a) };
        groups.entry(owner).or_default().push(Tie { rule, input });
    }
    groups.into_iter().map(|(rule, ties)| Fault::Ties(rule, ties)).collect()
}

/// Where a match can be the last. Without assertions that is everywhere, since the source can end there.
struct Endings<'a> {
    product: &'a Product,
    alphabet: &'a Alphabet,
    /// For each state, whether some text from there has no match. None if there are no assertions.
    may_fail: Option<Vec<bool>>,
}

impl<'a> Endings<'a> {
    fn new(product: &'a Product, alphabet: &'a Alphabet, has_assertions: bool) -> Self {
        let may_fail = has_assertions.then(|| {
            let fails = |state, ahead| product.matching(state, ahead).next().is_none();
            let states = (0..product.dfa.rows.len()).map(StateId::new);
            let mut may_fail: Vec<bool> = states.clone().map(|state| fails(state, Kind::Edge)).collect();
            let mut sources = vec![Vec::new(); may_fail.len()];
            for state in states.clone().filter(|&state| !may_fail[state.index()] && !product.ignores_ahead(state)) {
                for id in alphabet.ids().filter(|&id| fails(state, alphabet.letter(id).ahead)) {
                    sources[product.dfa.next(state, id).index()].push(state);
                }
            }
            let mut pending: Vec<_> = states.filter(|state| may_fail[state.index()]).collect();
            while let Some(state) = pending.pop() {
                let sources = sources[state.index()].iter();
                pending.extend(sources.filter(|source| !std::mem::replace(&mut may_fail[source.index()], true)));
            }
            may_fail
        });
        Self { product, alphabet, may_fail }
    }

    fn after(&self, state: StateId, ahead: Kind) -> impl Iterator<Item = StateId> {
        let letters = self.alphabet.ids().filter(move |&id| self.alphabet.letter(id).ahead == ahead);
        letters.map(move |id| self.product.dfa.next(state, id))
    }

    fn may_end(&self, state: StateId, ahead: Kind) -> bool {
        let Some(may_fail) = &self.may_fail else { return true };
        ahead == Kind::Edge || self.after(state, ahead).any(|next| may_fail[next.index()])
    }

    /// The rules of the matches that come next after these.
    fn later_winners(&self, matches: &[(StateId, Kind)], rules: &[Rule]) -> BTreeSet<RuleId> {
        let (mut pending, mut seen, mut winners) = (matches.to_vec(), BTreeSet::new(), BTreeSet::new());
        while let Some((state, ahead)) = pending.pop() {
            for next in self.after(state, ahead).filter(|&next| seen.insert(next)) {
                for ahead in Kind::ALL {
                    match self.product.winner(next, ahead, rules, |_| true) {
                        Some(winner) if self.may_end(next, ahead) => drop(winners.insert(winner)),
                        _ => pending.push((next, ahead)),
                    }
                }
            }
        }
        winners
    }
}
