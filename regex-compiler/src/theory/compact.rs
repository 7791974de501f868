//! Constructors that keep a regex short for a reader: `xx*` is `x+`, `ab|ac` is `a[bc]`, and `|x` is `x?`.

use crate::limits::{self, Limit};
use crate::term::{Contexts, Node, Repeat, TermId, Terms};

/// The most factors of a repeat's body that are recognised in front of it.
const WINDOW: usize = 8;
/// The most steps spent on one regex.
const STEPS: usize = 300_000;

/// How large a term is as text.
#[derive(Clone, Copy)]
struct Extent {
    letters: usize,
    /// At least the depth that a parser counts.
    nesting: u32,
}

/// Builds terms that have no `&`, `!` or assertion.
pub(super) struct Compact<'a> {
    terms: &'a mut Terms,
    /// By id, for every term up to the last one asked about.
    extents: Vec<Extent>,
    steps: usize,
    work_before: usize,
}

impl<'a> Compact<'a> {
    pub fn new(terms: &'a mut Terms) -> Self {
        Self { work_before: terms.work(), terms, extents: Vec::new(), steps: 0 }
    }

    /// The letters in the term's text, where a counted repeat has its body once.
    pub fn letters(&mut self, term: TermId) -> usize {
        self.extent(term).letters
    }

    /// Fails if the term is too long or too deep to be parsed again, or has taken too long to build.
    pub fn check(&mut self, term: TermId) -> Result<(), Limit> {
        self.steps += 1;
        let Extent { letters, nesting } = self.extent(term);
        let steps = self.steps + self.terms.work() - self.work_before;
        if letters > limits::LETTERS || nesting > limits::NESTING || steps > STEPS {
            Err(Limit::Solution)
        } else {
            Ok(())
        }
    }

    fn extent(&mut self, term: TermId) -> Extent {
        while self.extents.len() <= term.index() {
            let node = self.terms.node(TermId::new(self.extents.len()));
            let parts: Vec<_> = node.parts().iter().map(|part| self.extents[part.index()]).collect();
            let letters = parts.iter().fold(0_usize, |sum, part| sum.saturating_add(part.letters));
            let deepest = parts.iter().map(|part| part.nesting).max().unwrap_or(0);
            self.extents.push(match *node {
                // Room for brackets in brackets, and for a counter on a run.
                Node::Class(_) => Extent { letters: 1, nesting: 6 },
                Node::Concat(_, tail) if matches!(self.terms.node(tail), Node::Concat(..)) => {
                    Extent { letters, nesting: parts[1].nesting.max(parts[0].nesting + 1) }
                }
                Node::Concat(..) => Extent { letters, nesting: deepest + 1 },
                _ => Extent { letters, nesting: deepest + 2 },
            });
        }
        self.extents[term.index()]
    }

    /// Any number of rounds.
    pub fn star(&mut self, body: TermId) -> TermId {
        self.terms.repeat(body, 0, None)
    }

    /// `first` then `second`.
    pub fn then(&mut self, first: TermId, second: TermId) -> TermId {
        let factors = self.terms.factors(first);
        self.sequence(&factors, second)
    }

    fn sequence(&mut self, factors: &[TermId], tail: TermId) -> TermId {
        factors.iter().rev().fold(tail, |tail, &factor| self.prepend(factor, tail))
    }

    /// The factor before the tail, with copies of a repeat's body on either side of it counted in.
    fn prepend(&mut self, factor: TermId, tail: TermId) -> TermId {
        self.steps += 1;
        let whole = self.terms.concat(factor, tail);
        let (mut before, mut rest) = (Vec::new(), whole);
        while rest != TermId::EPSILON && before.len() <= WINDOW {
            let (head, after) = self.terms.split(rest);
            if let Node::Repeat(repeat) = *self.terms.node(head)
                && (before.is_empty() || self.strip(whole, repeat.body) == Some(rest))
            {
                let (mut total, mut after) = (add(repeat, u32::from(!before.is_empty())), after);
                while let Some((more, beyond)) = self.leading_rounds(after, repeat.body) {
                    let max = total.max.zip(more.max).map(|(a, b)| a + b);
                    (total, after) = (Repeat { min: total.min + more.min, max, ..total }, beyond);
                }
                if total != repeat {
                    let head = self.terms.repeat(total.body, total.min, total.max);
                    return self.terms.concat(head, after);
                }
            }
            before.push(head);
            rest = after;
        }
        whole
    }

    /// The rounds of `body` that the term starts with, and what follows them.
    fn leading_rounds(&self, term: TermId, body: TermId) -> Option<(Repeat, TermId)> {
        let (head, tail) = self.terms.split(term);
        match *self.terms.node(head) {
            Node::Repeat(repeat) if repeat.body == body => Some((repeat, tail)),
            _ => Some((once(body), self.strip(term, body)?)),
        }
    }

    /// What follows `prefix` in the term, if the term starts with its factors.
    fn strip(&self, mut term: TermId, mut prefix: TermId) -> Option<TermId> {
        while prefix != TermId::EPSILON {
            let ((found, rest), (wanted, more)) = (self.terms.split(term), self.terms.split(prefix));
            if found != wanted {
                return None;
            }
            (term, prefix) = (rest, more);
        }
        Some(term)
    }

    /// `a` or `b`, with what alternatives share at either end taken out.
    pub fn either(&mut self, a: TermId, b: TermId) -> TermId {
        let mut kept = self.alternatives(a);
        for new in self.alternatives(b) {
            match (0..kept.len()).find_map(|index| Some((index, self.merge(kept[index], new)?))) {
                Some((index, merged)) => kept[index] = merged,
                None => kept.push(new),
            }
        }
        let optional = kept.contains(&TermId::EPSILON);
        kept.retain(|&part| part != TermId::EPSILON);
        let union = self.terms.union(&kept);
        match self.rounds(union) {
            _ if !optional || self.terms.facts(union).nullable == Contexts::ALWAYS => union,
            Repeat { body, min: 1, max, .. } => self.terms.repeat(body, 0, max),
            _ => self.terms.repeat(union, 0, Some(1)),
        }
    }

    fn alternatives(&self, term: TermId) -> Vec<TermId> {
        match *self.terms.node(term) {
            Node::Repeat(Repeat { body, min: 0, max: Some(1), .. }) => {
                self.terms.alternatives(&[TermId::EPSILON, body])
            }
            _ => self.terms.alternatives(&[term]),
        }
    }

    /// Two alternatives as one, if they are counts of the same body that meet, or begin or end alike.
    fn merge(&mut self, a: TermId, b: TermId) -> Option<TermId> {
        if a == b {
            return Some(a);
        }
        let (x, y) = (self.rounds(a), self.rounds(b));
        let reaches = |low: Repeat, high: Repeat| low.max.is_none_or(|max| max + 1 >= high.min);
        if x.body == y.body && reaches(x, y) && reaches(y, x) {
            return Some(self.terms.repeat(x.body, x.min.min(y.min), x.max.zip(y.max).map(|(a, b)| a.max(b))));
        }
        let (a, b) = (self.terms.factors(a), self.terms.factors(b));
        self.steps += 1 + (a.len() + b.len()) / 4;
        let front = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
        let back = a[front..].iter().rev().zip(b[front..].iter().rev()).take_while(|(a, b)| a == b).count();
        if front + back == 0 {
            return None;
        }
        let [x, y] = [&a, &b].map(|all| self.terms.sequence(&all[front..all.len() - back], TermId::EPSILON));
        let (middle, end) = (self.either(x, y), self.terms.sequence(&a[a.len() - back..], TermId::EPSILON));
        let rest = self.then(middle, end);
        Some(self.sequence(&a[..front], rest))
    }

    /// Any term as a repeat.
    fn rounds(&self, term: TermId) -> Repeat {
        match *self.terms.node(term) {
            Node::Repeat(repeat) => repeat,
            _ => once(term),
        }
    }
}

fn once(body: TermId) -> Repeat {
    Repeat { body, min: 1, max: Some(1), greedy: true }
}

fn add(repeat: Repeat, rounds: u32) -> Repeat {
    Repeat { min: repeat.min + rounds, max: repeat.max.map(|max| max + rounds), ..repeat }
}
