//! Turns alternatives that begin alike into a trie, without changing which of them wins.

use super::{Node, Reading, TermId, Terms};

/// Deeper branching is left as it is, so that no later walk over the term goes deep.
const MAX_DEPTH: usize = 64;

impl Terms {
    /// The alternatives with common first classes taken out: `cx|cy` is `c(x|y)`.
    ///
    /// An alternative may join an earlier one only past alternatives whose first class is disjoint from its own,
    /// since no text matches both and their order cannot matter.
    pub(super) fn trie(&mut self, parts: &[TermId], reading: Reading, depth: usize) -> TermId {
        let mut parts = self.alternatives(parts);
        if depth == MAX_DEPTH || parts.len() < 2 {
            return self.either(&parts, reading);
        }
        let mut shared = Vec::new();
        while let head = self.split(parts[0]).0
            && matches!(self.node(head), Node::Class(_) | Node::Look(_))
            && head != TermId::EPSILON
            && parts.iter().all(|&part| self.split(part).0 == head)
        {
            shared.push(head);
            parts.iter_mut().for_each(|part| *part = self.split(*part).1);
        }
        let mut branches: Vec<(TermId, Vec<TermId>)> = Vec::new();
        for part in parts {
            let (head, tail) = self.split(part);
            match self.branch_to_join(&branches, head) {
                Some(index) => branches[index].1.push(tail),
                None => branches.push((head, vec![tail])),
            }
        }
        let mut joined = Vec::with_capacity(branches.len());
        for (head, tails) in branches {
            let tail = if let [only] = tails[..] { only } else { self.trie(&tails, reading, depth + 1) };
            joined.push(self.concat(head, tail));
        }
        let rest = self.either(&joined, reading);
        self.sequence(&shared, rest)
    }

    fn branch_to_join(&self, branches: &[(TermId, Vec<TermId>)], head: TermId) -> Option<usize> {
        let Node::Class(class) = *self.node(head) else { return None };
        let mut index = branches.len();
        while index > 0 {
            index -= 1;
            match *self.node(branches[index].0) {
                Node::Class(other) if other.0 == class.0 => return Some(index),
                Node::Class(other) if self.members(class).is_disjoint(self.members(other)) => {}
                _ => break,
            }
        }
        None
    }

    pub(super) fn either(&mut self, parts: &[TermId], reading: Reading) -> TermId {
        if reading == Reading::Priority { self.choice(parts) } else { self.union(parts) }
    }
}
