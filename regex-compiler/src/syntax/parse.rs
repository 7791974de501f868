//! From an expression to a tree.

use regex_syntax::hir::Hir;

use super::groups::{Numbering, Parentheses, Scope};
use super::{Error, Expression, Flavor, Groups, Literal, Subpatterns, Tree};
use crate::limits::EXPANSION;

/// How to read an expression.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// What the pattern searches.
    pub flavor: Flavor,
    /// Whether every literal starts with the `i` flag on.
    pub ignore_case: bool,
    /// Whether to match leftmost-longest even without `&` or `!`.
    pub longest: bool,
    /// Whether groups capture. They never do in a pattern that matches leftmost-longest.
    pub captures: bool,
}

impl Settings {
    /// The reading of `regex!` without options.
    pub fn new(flavor: Flavor) -> Self {
        Self { flavor, ignore_case: false, longest: false, captures: true }
    }
}

/// A valid pattern.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// What it matches.
    pub tree: Tree,
    /// Its groups.
    pub groups: Groups,
    /// Whether it matches leftmost-longest, by its settings or because it has `&` or `!`.
    pub longest: bool,
}

/// Parses every literal, and gives the errors of all of them together.
///
/// The list of errors is empty if the only fault is the use of a subpattern whose own errors were reported.
pub fn parse(expression: &Expression, subpatterns: &Subpatterns, settings: &Settings) -> Result<Parsed, Vec<Error>> {
    let longest = settings.longest || expression.is_extended();
    let numbering = Numbering::new(match (longest, settings.captures) {
        (true, _) => Parentheses::Longest,
        (false, true) => Parentheses::Capture,
        (false, false) => Parentheses::Group,
    });
    let mut parser = Parser { subpatterns, settings, numbering, budget: EXPANSION, errors: Vec::new() };
    match parser.tree(expression, Scope::default()) {
        Some(tree) if parser.errors.is_empty() => Ok(Parsed { groups: parser.numbering.finish(&tree), tree, longest }),
        _ => Err(parser.errors),
    }
}

struct Parser<'a> {
    subpatterns: &'a Subpatterns,
    settings: &'a Settings,
    numbering: Numbering,
    /// The bytes that subpatterns may still add.
    budget: usize,
    errors: Vec<Error>,
}

impl Parser<'_> {
    fn tree(&mut self, expression: &Expression, scope: Scope) -> Option<Tree> {
        let optional = Scope { optional: true, ..scope };
        Some(match expression {
            Expression::Literal(literal) => Tree::Regex(self.literal(literal, scope)?),
            Expression::Concat(parts) => Tree::Concat(self.trees(parts, scope)?),
            Expression::Or(parts) => Tree::Or(self.trees(parts, optional)?),
            Expression::And(parts) => Tree::And(self.trees(parts, scope)?),
            Expression::Not(inner) => Tree::Not(Box::new(self.tree(inner, scope)?)),
            Expression::Star(inner) => Tree::Star(Box::new(self.tree(inner, optional)?)),
        })
    }

    /// Reads every part, even after one has failed.
    fn trees(&mut self, parts: &[Expression], scope: Scope) -> Option<Vec<Tree>> {
        let trees: Vec<_> = parts.iter().filter_map(|part| self.tree(part, scope)).collect();
        (trees.len() == parts.len()).then_some(trees)
    }

    fn literal(&mut self, literal: &Literal, scope: Scope) -> Option<Hir> {
        let source = self.subpatterns.expand(literal, &mut self.budget).map_err(|all| self.errors.extend(all)).ok()?;
        let mut ast = source.parse().map_err(|error| self.errors.push(error)).ok()?.ast;
        self.numbering.literal(&mut ast, &source, scope, &mut self.errors);
        source.translate(&ast, self.settings).map_err(|error| self.errors.push(error)).ok()
    }
}
