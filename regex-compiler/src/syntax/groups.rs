//! Numbers the groups of an expression, and checks what a leftmost-longest pattern may not have.

use std::collections::HashSet;

use regex_syntax::ast::{self, Ast, Flag, GroupKind, RepetitionKind, RepetitionRange};

use super::literal::Expanded;
use super::{Error, ErrorKind, Tree};

/// One pair of capturing parentheses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// Its name, if it has one.
    pub name: Option<String>,
    /// Whether it stands inside an alternative, or a repeat whose minimum is zero.
    pub optional: bool,
    /// Whether it stands inside a repeat whose maximum is zero, so that the tree does not have it.
    pub unreachable: bool,
}

/// The groups of a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Groups {
    /// Every group by its index. Group 0 is the whole match.
    pub all: Vec<Group>,
    /// How many groups take part in every match, group 0 included, if that is always the same.
    pub static_captures_len: Option<usize>,
}

impl Groups {
    /// How many groups the `regex` crate reports. It does not count unreachable groups at the end.
    pub fn captures_len(&self) -> usize {
        self.all.iter().rposition(|group| !group.unreachable).map_or(1, |last| last + 1)
    }

    /// The names that the `regex` crate reports. It forgets those of unreachable groups.
    pub fn capture_names(&self) -> impl Iterator<Item = Option<&str>> {
        self.all[..self.captures_len()].iter().map(|group| group.name.as_deref().filter(|_| !group.unreachable))
    }
}

/// What parentheses mean in a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Parentheses {
    /// They capture.
    Capture,
    /// They only group.
    Group,
    /// They only group, and the pattern matches leftmost-longest.
    Longest,
}

/// What the enclosing syntax says about a part of a pattern.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope {
    pub optional: bool,
    pub unreachable: bool,
}

/// The groups seen so far, left to right through an expression.
pub(super) struct Numbering {
    parentheses: Parentheses,
    all: Vec<Group>,
    names: HashSet<String>,
    /// The `U` flag at the current place.
    swap_greed: bool,
}

impl Numbering {
    pub fn new(parentheses: Parentheses) -> Self {
        let whole = Group { name: None, optional: false, unreachable: false };
        Self { parentheses, all: vec![whole], names: HashSet::new(), swap_greed: false }
    }

    /// Gives each group of a literal its index in the expression, or makes it non-capturing.
    pub fn literal(&mut self, ast: &mut Ast, source: &Expanded, scope: Scope, errors: &mut Vec<Error>) {
        self.swap_greed = false;
        self.visit(ast, scope, &mut |kind, span| errors.push(Error::new(kind, source.place(span))));
    }

    pub fn finish(self, tree: &Tree) -> Groups {
        Groups { all: self.all, static_captures_len: static_len(tree).map(|len| len + 1) }
    }

    fn visit(&mut self, ast: &mut Ast, scope: Scope, fault: &mut dyn FnMut(ErrorKind, &ast::Span)) {
        match ast {
            Ast::Flags(set) => self.apply(&set.flags),
            Ast::Concat(concat) => concat.asts.iter_mut().for_each(|part| self.visit(part, scope, fault)),
            Ast::Alternation(alternation) => {
                let scope = Scope { optional: true, ..scope };
                alternation.asts.iter_mut().for_each(|part| self.visit(part, scope, fault));
            }
            Ast::Repetition(repeat) => {
                let (optional, unreachable) = match repeat.op.kind {
                    RepetitionKind::Range(RepetitionRange::Exactly(0) | RepetitionRange::Bounded(0, 0)) => (true, true),
                    RepetitionKind::ZeroOrOne
                    | RepetitionKind::ZeroOrMore
                    | RepetitionKind::Range(RepetitionRange::AtLeast(0) | RepetitionRange::Bounded(0, _)) => {
                        (true, false)
                    }
                    RepetitionKind::OneOrMore | RepetitionKind::Range(_) => (false, false),
                };
                let inner =
                    Scope { optional: scope.optional || optional, unreachable: scope.unreachable || unreachable };
                self.visit(&mut repeat.ast, inner, fault);
                if self.parentheses == Parentheses::Longest && repeat.greedy == self.swap_greed {
                    fault(ErrorKind::LazyRepeatInLongest, &repeat.op.span);
                }
            }
            Ast::Group(group) => {
                let outside = self.swap_greed;
                self.open(group, scope, fault);
                self.visit(&mut group.ast, scope, fault);
                self.swap_greed = outside;
            }
            _ => {}
        }
    }

    fn apply(&mut self, flags: &ast::Flags) {
        self.swap_greed = flags.flag_state(Flag::SwapGreed).unwrap_or(self.swap_greed);
    }

    fn open(&mut self, group: &mut ast::Group, scope: Scope, fault: &mut dyn FnMut(ErrorKind, &ast::Span)) {
        let (index, name) = match &mut group.kind {
            GroupKind::NonCapturing(flags) => return self.apply(flags),
            GroupKind::CaptureIndex(index) => (index, None),
            GroupKind::CaptureName { name, .. } => (&mut name.index, Some((&name.name, &name.span))),
        };
        match (self.parentheses, name) {
            (Parentheses::Longest, Some((_, span))) => fault(ErrorKind::NamedGroupInLongest, span),
            (Parentheses::Capture, Some((name, span))) if !self.names.insert(name.clone()) => {
                fault(ErrorKind::DuplicateGroup(name.clone()), span);
            }
            _ => {}
        }
        if self.parentheses == Parentheses::Capture {
            *index = self.all.len() as u32;
            let name = name.map(|(name, _)| name.clone());
            self.all.push(Group { name, optional: scope.optional, unreachable: scope.unreachable });
        } else {
            group.kind = GroupKind::NonCapturing(ast::Flags { span: group.span, items: Vec::new() });
        }
    }
}

/// How many groups besides group 0 take part in every match, by the rules that `regex-syntax` has for one literal.
fn static_len(tree: &Tree) -> Option<usize> {
    match tree {
        Tree::Regex(hir) => hir.properties().static_explicit_captures_len(),
        Tree::Concat(parts) | Tree::And(parts) => parts.iter().map(static_len).sum(),
        Tree::Or(parts) => parts.iter().map(static_len).reduce(|a, b| a.filter(|_| a == b)).unwrap_or(Some(0)),
        Tree::Not(inner) | Tree::Star(inner) => static_len(inner).filter(|&len| len == 0),
    }
}
