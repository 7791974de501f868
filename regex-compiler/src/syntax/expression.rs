//! A pattern expression as it was written, before any literal is parsed.

use std::ops::Range;
use std::sync::Arc;

use super::Place;

/// The caller's number for a literal, by which an error says which one is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LiteralId(pub usize);

/// The text of one regex.
#[derive(Clone, Debug)]
pub struct Literal {
    id: LiteralId,
    text: Arc<str>,
    unicode: bool,
}

impl Literal {
    /// A string literal.
    pub fn new(id: LiteralId, text: &str) -> Self {
        Self { id, text: text.into(), unicode: true }
    }

    /// A byte-string literal. Unicode starts off, and each byte beyond ASCII stands for itself.
    pub fn from_bytes(id: LiteralId, bytes: &[u8]) -> Self {
        let mut text = String::with_capacity(bytes.len());
        for &byte in bytes {
            if byte.is_ascii() {
                text.push(byte.into());
            } else {
                text.push_str(&format!("\\x{byte:02X}"));
            }
        }
        Self { id, text: text.into(), unicode: false }
    }

    /// Which literal this is.
    pub fn id(&self) -> LiteralId {
        self.id
    }

    /// The regex.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether the `u` flag starts on.
    pub fn is_unicode(&self) -> bool {
        self.unicode
    }

    /// A range of bytes in the text.
    pub fn place(&self, range: Range<usize>) -> Place {
        Place { literal: self.id, pattern: self.text.clone(), range }
    }

    /// All of the text.
    pub fn whole(&self) -> Place {
        self.place(0..self.text.len())
    }
}

/// Literals under the operators.
///
/// Every walk over it recurses, so whoever builds one from input keeps it within [`crate::limits::NESTING`].
#[derive(Clone, Debug)]
pub enum Expression {
    /// One regex.
    Literal(Literal),
    /// `a + b`.
    Concat(Vec<Expression>),
    /// `a | b`, the first preferred.
    Or(Vec<Expression>),
    /// `a & b`.
    And(Vec<Expression>),
    /// `!a`.
    Not(Box<Expression>),
    /// `star(a)`.
    Star(Box<Expression>),
}

impl Expression {
    /// The expressions right under this one.
    pub fn operands(&self) -> &[Expression] {
        match self {
            Self::Literal(_) => &[],
            Self::Concat(parts) | Self::Or(parts) | Self::And(parts) => parts,
            Self::Not(inner) | Self::Star(inner) => std::slice::from_ref(inner),
        }
    }

    /// Whether it has `&` or `!`.
    pub fn is_extended(&self) -> bool {
        matches!(self, Self::And(_) | Self::Not(_)) || self.operands().iter().any(Self::is_extended)
    }

    /// Its literals, left to right.
    pub fn literals(&self) -> Vec<&Literal> {
        match self {
            Self::Literal(literal) => vec![literal],
            _ => self.operands().iter().flat_map(Self::literals).collect(),
        }
    }
}
