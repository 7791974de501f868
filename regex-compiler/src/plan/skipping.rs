//! How a search passes over text in which no match can start.

use super::filter::{self, Filter, Rated};
use super::prefixes::Prefixes;
use super::rarity::chance;
use super::sets::ByteSet;
use crate::term::{ClassId, Contexts, Kind, Node, Repeat, TermId, Terms, Units};

/// What a failed attempt costs, in nanoseconds.
const ATTEMPT_COST: f64 = 20.0;
/// What a needle costs before its attempts.
const NEEDLE_COST: f64 = 10.0;
/// The most places in a pattern that are tried as a needle.
const MOST_NEEDLES: usize = 12;
/// The length taken for a stretch of text that the pattern does not bound.
const TYPICAL_LINE: f64 = 60.0;

/// A part that every match has some way inside it.
#[derive(Clone, Debug)]
pub struct Needle {
    /// Finds the part.
    pub filter: Filter,
    /// The fewest bytes of a match before it.
    pub lead: usize,
    /// What can come before it, last first: the bytes, and the most units.
    pub retreat: Vec<(ByteSet, Option<usize>)>,
}

/// The ways to skip, each sound on its own.
#[derive(Clone, Debug, Default)]
pub struct Skipping {
    /// Whether a match can start only at the start of the haystack.
    pub anchored: bool,
    /// Finds where matches can start.
    pub starts: Option<Filter>,
    /// Whether that filter's first offset is the byte before the start.
    pub starts_early: bool,
    /// The bytes that a match can begin with, unless it can be empty.
    pub first: Option<ByteSet>,
    /// A part that is cheaper to find than the start.
    pub needle: Option<Needle>,
    /// The class of an unbounded run that the pattern begins with. Any match that starts inside such a run can be
    /// stretched back to the run's start, so after a failure there the whole run can be passed.
    pub leading_run: Option<ClassId>,
}

impl Skipping {
    /// For a term with no `&` or `!`. `slow` says that attempts cost much even where the start is known.
    pub(super) fn new(terms: &mut Terms, term: TermId, slow: bool) -> Self {
        let factors = unrolled(terms, term);
        let before = edge_contexts(terms, term, Side::Start);
        let anchored = before.implies(Contexts::START);
        let leading_run =
            factors.iter().find(|&&factor| !matches!(terms.node(factor), Node::Tag(_))).and_then(|&first| {
                let Node::Repeat(Repeat { body, max: None, .. }) = *terms.node(first) else { return None };
                if let Node::Class(class) = *terms.node(body) { Some(class) } else { None }
            });
        let ends_at_end = edge_contexts(terms, term, Side::End).implies(Contexts::END);
        let mut prefixes = Prefixes::new(terms, 4000 + terms.facts(term).size.min(20_000) * 4);
        let first = prefixes.columns(term, 1).first().copied();
        if anchored && !slow {
            return Self { anchored, first, ..Self::default() };
        }

        let behind = bytes_behind(before, first.unwrap_or(ByteSet::ALL));
        let cost = |rated: &Rated| rated.cost(ATTEMPT_COST);
        let choices = [None].into_iter().chain(behind.map(Some)).filter(|_| !anchored);
        let starts = choices
            .filter_map(|behind| Some((filter::cheapest(&mut prefixes, term, behind, ATTEMPT_COST)?, behind.is_some())))
            .min_by(|a, b| cost(&a.0).total_cmp(&cost(&b.0)));
        let flagged = starts.as_ref().map_or(1.0, |starts| starts.0.flagged);
        let attempt = if slow { 5.0 * ATTEMPT_COST } else { ATTEMPT_COST };
        let to_beat = if anchored { 0.5 } else { starts.as_ref().map_or(attempt, |starts| starts.0.cost(attempt)) };

        let needle = match ends_at_end && !anchored {
            true => Some(needle_after(&mut prefixes, &factors, Filter::End)),
            false => None,
        };
        let needle = needle.filter(|needle| !needle.retreat.contains(&(ByteSet::ALL, None))).or_else(|| {
            let attempts = |len: f64| if leading_run.is_some() || anchored { 1.0 } else { (len * flagged).max(1.0) };
            cheapest_needle(&mut prefixes, &factors, to_beat, &|len| NEEDLE_COST + len + attempts(len) * ATTEMPT_COST)
        });
        let (starts, starts_early) = starts.map_or((None, false), |(rated, early)| (Some(rated.filter), early));
        Self { anchored, starts, starts_early, first, needle, leading_run }
    }
}

/// The factors, with the first round of each required repeat written out, so that a needle can be inside it.
fn unrolled(terms: &mut Terms, term: TermId) -> Vec<TermId> {
    let mut factors = Vec::new();
    for factor in terms.factors(term) {
        match *terms.node(factor) {
            Node::Repeat(repeat @ Repeat { min: 1.., body, .. }) if matches!(terms.node(body), Node::Concat(..)) => {
                factors.extend(terms.factors(body));
                let rest = terms.counted(Repeat { min: repeat.min - 1, max: repeat.max.map(|max| max - 1), ..repeat });
                factors.push(rest);
            }
            _ => factors.push(factor),
        }
    }
    factors
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Start,
    End,
}

/// The contexts that every match has at one side.
pub(super) fn edge_contexts(terms: &Terms, term: TermId, side: Side) -> Contexts {
    let mut factors = terms.factors(term);
    if side == Side::End {
        factors.reverse();
    }
    let mut contexts = Contexts::ALWAYS;
    for factor in factors {
        contexts = contexts
            & match terms.node(factor) {
                Node::Look(look) => *look,
                Node::Union(parts) => parts.iter().fold(Contexts::NEVER, |all, &p| all | edge_contexts(terms, p, side)),
                Node::Repeat(Repeat { min: 1.., body, .. }) => edge_contexts(terms, *body, side),
                _ => Contexts::ALWAYS,
            };
        if terms.facts(factor).max_len != Some(0) {
            break;
        }
    }
    contexts
}

/// The bytes that can stand before a match, if the assertions at its start rule any out.
fn bytes_behind(before: Contexts, first: ByteSet) -> Option<ByteSet> {
    if before == Contexts::ALWAYS {
        return None;
    }
    let wide = Kind::Other.bit() | Kind::Word.bit() | Kind::Invalid.bit();
    let kinds = |byte: u8| if byte < 0x80 { Kind::of_ascii(byte).bit() } else { wide };
    let ahead = first
        .bytes()
        .into_iter()
        .fold(if first == ByteSet::ALL { Kind::Edge.bit() } else { 0 }, |all, byte| all | kinds(byte));
    let behind =
        Kind::ALL.into_iter().filter(|&kind| before.after(kind) & ahead != 0).fold(0, |all, kind| all | kind.bit());
    Some(ByteSet::from_fn(|byte| kinds(byte) & behind != 0)).filter(|&set| set != ByteSet::ALL)
}

/// Tries each place where the offset from the start stops being fixed. `follow_up` prices a needle by the length of
/// the text before it.
fn cheapest_needle(
    prefixes: &mut Prefixes<'_>,
    factors: &[TermId],
    mut to_beat: f64,
    follow_up: &dyn Fn(f64) -> f64,
) -> Option<Needle> {
    let (mut best, mut varied, mut tried) = (None, false, 0);
    for (index, &factor) in factors.iter().enumerate() {
        let facts = *prefixes.terms.facts(factor);
        let reach = reach(prefixes, factor);
        if varied && facts.min_len > 0 && tried < MOST_NEEDLES && chance(reach.bytes) < 0.9 {
            (varied, tried) = (false, tried + 1);
            let mut needle = needle_after(prefixes, &factors[..index], Filter::End);
            let lengths = needle.retreat.iter().map(|&(set, most)| {
                (1.0 / (1.0 - chance(set)).max(1.0 / TYPICAL_LINE)).min(most.map_or(f64::MAX, |most| most as f64))
            });
            let follow_up = follow_up(lengths.sum());
            let rest = prefixes.terms.sequence(&factors[index..], TermId::EPSILON);
            // A needle has to be clearly cheaper, as it is the slower way where matches are dense.
            if let Some(rated) = filter::cheapest(prefixes, rest, None, follow_up)
                && rated.cost(follow_up) < to_beat * if best.is_none() { 0.7 } else { 1.0 }
            {
                (to_beat, needle.filter) = (rated.cost(follow_up), rated.filter);
                best = Some(needle);
            }
        }
        varied |= facts.max_len != Some(facts.min_len) || !reach.even;
    }
    best
}

fn needle_after(prefixes: &mut Prefixes<'_>, before: &[TermId], filter: Filter) -> Needle {
    let (mut lead, mut retreat, mut after_fixed) = (0, Vec::<(ByteSet, Option<usize>)>::new(), false);
    for &factor in before.iter().rev() {
        let (facts, bytes) = (*prefixes.terms.facts(factor), reach(prefixes, factor).bytes);
        let fixed = facts.max_len == Some(facts.min_len);
        lead += facts.min_len;
        let full = retreat.len() >= 8;
        match retreat.last_mut() {
            _ if facts.max_len == Some(0) => continue,
            Some(last) if full || fixed && after_fixed => {
                *last = (last.0 | bytes, last.1.zip(facts.max_len).map(|(a, b)| a + b));
            }
            _ => retreat.push((bytes, facts.max_len)),
        }
        after_fixed = fixed;
    }
    Needle { filter, lead, retreat }
}

/// The bytes that a term's matches can hold, and whether all its letters are equally long.
struct Reach {
    bytes: ByteSet,
    even: bool,
}

fn reach(prefixes: &mut Prefixes<'_>, term: TermId) -> Reach {
    let (mut bytes, mut lengths, mut stack) = (ByteSet::EMPTY, 0_u8, vec![term]);
    while let Some(term) = stack.pop() {
        match prefixes.terms.node(term).clone() {
            Node::Class(class) => {
                for shape in &*prefixes.shapes(class) {
                    bytes = shape.iter().fold(bytes, |all, &set| all | set);
                    lengths |= 1 << shape.len();
                }
            }
            Node::Concat(head, tail) => stack.extend([head, tail]),
            Node::Union(parts) | Node::And(parts) => stack.extend_from_slice(&parts),
            Node::Repeat(repeat) => stack.push(repeat.body),
            Node::Look(_) | Node::Tag(_) | Node::Not(_) => {}
        }
    }
    if prefixes.terms.units() == Units::Chars && bytes.1.count_ones() > 100 {
        bytes = bytes | !ByteSet::ASCII;
    }
    Reach { bytes, even: lengths.count_ones() <= 1 }
}
