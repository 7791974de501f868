//! Recognises a pattern that is one repeated class, which a vector kernel matches with no automaton.

use super::sets::{LetterSet, Members, Spelling};
use crate::automata::Alphabet;
use crate::term::{Contexts, Kind, Node, Repeat, TermId, Terms};

/// Assertions on both sides that fail between two members, so that only a whole run can match.
#[derive(Clone, Copy, Debug)]
pub struct Borders {
    /// The one before the run.
    pub before: Contexts,
    /// The one after it.
    pub after: Contexts,
    /// Whether both hold around every whole run.
    pub implied: bool,
}

/// A greedy run of at least one member, bare or between [`Borders`].
#[derive(Clone, Debug)]
pub struct Runs {
    /// The class.
    pub members: Members,
    /// The fewest members.
    pub min: u32,
    /// The most, if there is a bound.
    pub max: Option<u32>,
    /// The assertions, if any.
    pub borders: Option<Borders>,
}

impl Runs {
    pub(super) fn new(terms: &Terms, alphabet: &Alphabet, spelling: &Spelling, term: TermId) -> Option<Self> {
        if terms.facts(term).max_len.is_some_and(|len| len > 1 << 16) {
            return None;
        }
        let factors = terms.factors(term);
        let nodes: Vec<_> =
            factors.iter().map(|&f| terms.node(f)).filter(|node| !matches!(node, Node::Tag(_))).collect();
        let (run, looks) = match nodes[..] {
            [run] => (run, None),
            [&Node::Look(before), run, &Node::Look(after)] => (run, Some((before, after))),
            _ => return None,
        };
        let (class, min, max) = match *run {
            Node::Repeat(Repeat { body, min: min @ 1.., max, greedy: true }) => (terms.node(body), min, max),
            _ => (run, 1, Some(1)),
        };
        let Node::Class(class) = *class else { return None };
        // A filter finds one rare character faster.
        if terms.members(class).single().is_some_and(|unit| unit >= 0x80) {
            return None;
        }
        let letters: LetterSet = alphabet.letters_in(terms.members(class)).into_iter().collect();
        let borders = match looks {
            Some((before, after)) => Some(borders(alphabet, spelling, &letters, before, after)?),
            None => None,
        };
        Some(Self { members: spelling.members(letters), min, max, borders })
    }
}

fn borders(
    alphabet: &Alphabet,
    spelling: &Spelling,
    members: &LetterSet,
    before: Contexts,
    after: Contexts,
) -> Option<Borders> {
    let sides = |letters: &LetterSet, edge: u8| {
        let letters = letters.letters().into_iter().map(|id| alphabet.letter(id));
        letters.fold((edge, edge), |(behind, ahead), letter| (behind | letter.behind.bit(), ahead | letter.ahead.bit()))
    };
    let between = |behind: u8, ahead: u8| {
        let kinds = Kind::ALL.into_iter().filter(|kind| behind & kind.bit() != 0);
        Contexts(kinds.map(|kind| u64::from(ahead) << (kind as u8 * 8)).sum())
    };
    let (inside, outside) = (sides(members, 0), sides(&spelling.all().without(members), Kind::Edge.bit()));
    let implied = between(outside.0, inside.1).implies(before) && between(inside.0, outside.1).implies(after);
    between(inside.0, inside.1).implies(!(before | after)).then_some(Borders { before, after, implied })
}
