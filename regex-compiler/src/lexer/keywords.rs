//! Takes keywords out of the DFA, to be told from names by a perfect hash once the whole name has been read.
//!
//! A literal can go if it wins on its own text, and one other rule, the host, would match that text in its place.
//! No token's extent changes then. That spares a branch for each letter that a name shares with a keyword.

use std::collections::{BTreeMap, BTreeSet};

use super::product::Product;
use super::threads::Threads;
use super::{Action, Rule};
use crate::automata::{Alphabet, Dfa, LetterId, Role, Row, RuleId, StateId};
use crate::term::{Class, ClassId, Kind, Units};

/// Fewer keywords than this are as quick in the DFA.
const FEWEST: usize = 3;
/// The most keywords, and the highest action: the table's numbers have 16 bits.
const MOST: usize = 1 << 14;
/// The most bytes in one.
const LONGEST: usize = 16;
/// The bit that tells a lower-case ASCII letter from its capital.
const CASE: u8 = 0x20;

/// The table that the runtime's type of the same name reads.
#[derive(Clone, Debug)]
pub struct Keywords {
    /// The action of the matches that may be keywords.
    pub host: Action,
    /// The eight-byte words in the longest keyword.
    pub words: usize,
    /// Whether some keyword matches in either case.
    pub folds: bool,
    /// The factor of the hash.
    pub factor: u64,
    /// There are two to this power of buckets, and as many slots.
    pub bits: u32,
    /// For each bucket, two bytes that move its keywords to free slots.
    pub moves: Vec<u8>,
    /// For each slot, eight bytes for each word of the text, as many for its case bits if any keyword folds, and
    /// four each for its length and its action.
    pub slots: Vec<u8>,
}

/// A literal that can leave the DFA.
struct Keyword {
    rule: RuleId,
    /// In lower case where it folds.
    text: Vec<u8>,
    /// [`CASE`] for each byte that folds.
    cases: Vec<u8>,
    /// The letters beyond ASCII that fold to one of its own, as the Kelvin sign does to `k`.
    strangers: Vec<LetterId>,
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
    let folds = keywords.iter().any(|keyword| keyword.cases.contains(&CASE));
    let mut keys = BTreeSet::new();
    keywords.retain(|keyword| keys.len() < MOST && keys.insert(key(&keyword.text, folds)));
    if keywords.len() < FEWEST {
        return None;
    }
    let table = Keywords::new(host, &keywords, folds, rules)?;

    let gone: BTreeSet<_> = keywords.iter().map(|keyword| keyword.rule).collect();
    let mut dfa = product.labelled(rules, |rule| !gone.contains(&rule));
    let strangers: BTreeSet<_> = keywords.iter().flat_map(|keyword| &keyword.strangers).collect();
    if !strangers.is_empty() {
        // The hash knows no such spelling, so a token with one of these letters is left to the whole DFA.
        let cut = StateId::new(dfa.rows.len());
        for row in &mut dfa.rows[1..] {
            strangers.iter().for_each(|letter| row.next[letter.index()] = cut);
        }
        dfa.rows.push(Row { role: Role::Cut, ..dfa.row(StateId::DEAD).clone() });
    }
    Some((table, dfa.minimized(alphabet).0))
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
        let mut keyword = Keyword { rule, text: Vec::new(), cases: Vec::new(), strangers: Vec::new() };
        let mut states = self.product.dfa.starts.to_vec();
        for &class in classes {
            let letters = self.spell(self.threads.terms.members(class), &mut keyword)?;
            states.sort_unstable();
            states.dedup();
            states = states
                .iter()
                .flat_map(|&state| letters.iter().map(move |&id| self.product.dfa.next(state, id)))
                .collect();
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
        (keyword.text.len() <= LONGEST && is_plain(&self.rules[rule.index()].action)).then_some((host, keyword))
    }

    /// Adds a class that is one unit, or one ASCII letter in either case. Gives the letters that the hash knows.
    fn spell(&self, class: &Class, keyword: &mut Keyword) -> Option<Vec<LetterId>> {
        if let Some(unit) = class.single() {
            match self.alphabet.units {
                Units::Bytes => keyword.text.push(unit as u8),
                Units::Chars => keyword.text.extend(char::from_u32(unit)?.encode_utf8(&mut [0; 4]).bytes()),
            }
            keyword.cases.resize(keyword.text.len(), 0);
            return Some(self.alphabet.letters_in(class));
        }
        let &[(upper @ 0x41..=0x5A, a), (lower, b), ref rest @ ..] = class.ranges() else { return None };
        let is_fold = matches!(rest, [] | [(0x17F, 0x17F)] | [(0x212A, 0x212A)]);
        (upper == a && lower == b && lower == upper | u32::from(CASE) && is_fold).then(|| {
            keyword.text.push(lower as u8);
            keyword.cases.push(CASE);
            keyword.strangers.extend(rest.iter().map(|range| self.alphabet.of(range.0)));
            vec![self.alphabet.of(upper), self.alphabet.of(lower)]
        })
    }
}

/// The bytes as two words, padded with zeros.
fn words(bytes: &[u8]) -> [u64; 2] {
    let all = bytes.iter().rev().fold(0, |all, &byte| all << 8 | u128::from(byte));
    [all as u64, (all >> 64) as u64]
}

/// What the hash multiplies.
fn key(text: &[u8], folds: bool) -> u64 {
    let case = if folds { u64::from_le_bytes([CASE; 8]) } else { 0 };
    let [low, high] = words(text);
    (low | case) ^ (high | case).rotate_left(29)
}

impl Keywords {
    /// Hash and displace: the top bits of the hash pick a bucket, and the next a slot, which the bucket then moves.
    fn new(host: Action, keywords: &[Keyword], folds: bool, rules: &[Rule]) -> Option<Self> {
        let keys: Vec<u64> = keywords.iter().map(|keyword| key(&keyword.text, folds)).collect();
        let least = (keys.len() * 5 / 4).next_power_of_two().ilog2();
        let factors = std::iter::successors(Some(0x9E37_79B9_7F4A_7C15_u64), |last| {
            Some(last.wrapping_mul(0xD134_2543_DE82_EF95).rotate_left(23) | 1)
        });
        let mut attempts = factors.zip(0..64).map(|(factor, attempt)| (factor, least + attempt / 32));
        let (factor, bits, (moves, owners)) =
            attempts.find_map(|(factor, bits)| Some((factor, bits, place(&keys, factor, bits)?)))?;

        let count = keywords.iter().map(|keyword| keyword.text.len().div_ceil(8)).max()?;
        let mut slots = Vec::new();
        for owner in owners {
            let (text, cases, action) = match owner.map(|index| &keywords[index]) {
                Some(keyword) => (&keyword.text[..], &keyword.cases[..], rules[keyword.rule.index()].action),
                None => (&[][..], &[][..], host),
            };
            let (text_words, case_words) = (words(text), words(cases));
            let parts = text_words[..count].iter().chain(&case_words[..if folds { count } else { 0 }]);
            slots.extend(parts.flat_map(|word| word.to_le_bytes()));
            slots.extend([text.len() as u32, action.0].map(u32::to_le_bytes).as_flattened());
        }
        let moves = moves.into_iter().flat_map(u16::to_le_bytes).collect();
        Some(Self { host, words: count, folds, factor, bits, moves, slots })
    }
}

/// Each bucket's move and each slot's key, if the factor allows any.
fn place(keys: &[u64], factor: u64, bits: u32) -> Option<(Vec<u16>, Vec<Option<usize>>)> {
    let size = 1 << bits;
    let mut buckets = vec![Vec::new(); size];
    for (index, key) in keys.iter().enumerate() {
        let hash = (key.wrapping_mul(factor) >> (64 - 2 * bits)) as usize;
        if buckets[hash / size].iter().any(|&(slot, _)| slot == hash % size) {
            return None;
        }
        buckets[hash / size].push((hash % size, index));
    }
    let mut order: Vec<usize> = (0..size).collect();
    order.sort_by_key(|&bucket| std::cmp::Reverse(buckets[bucket].len()));
    let (mut moves, mut owners) = (vec![0; size], vec![None; size]);
    for bucket in order {
        let by = (0..size).find(|by| buckets[bucket].iter().all(|(slot, _)| owners[slot ^ by].is_none()))?;
        buckets[bucket].iter().for_each(|&(slot, index)| owners[slot ^ by] = Some(index));
        moves[bucket] = by as u16;
    }
    Some((moves, owners))
}
