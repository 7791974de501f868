//! A pattern expression. From the loosest to the tightest, its operators are `|`, `&`, `+` and `!`, as in Rust.

use proc_macro2::{Delimiter, Group, Span, TokenTree};
use regex_compiler::limits::{self, Limit};
use regex_compiler::syntax::{Expression, Literal};

use super::{contents, is_punct, is_word, literal};
use crate::diagnostics::{Diagnostics, Extent};

type Join = fn(Vec<Expression>) -> Expression;

/// The binary operators, the loosest first.
const OPERATORS: [(char, Join); 3] = [('|', Expression::Or), ('&', Expression::And), ('+', Expression::Concat)];

/// An expression as the user wrote it.
pub struct Written {
    /// A part that could not be read is an empty literal here, so that the other parts can still be checked.
    pub expression: Expression,
    /// The value of a lone literal, or else the text of the expression.
    pub text: String,
    /// Its tokens.
    pub extent: Extent,
}

/// Reads tokens that must be exactly one expression. If there are none, the error points at `before`.
///
/// The result means what was written only if `diagnostics` has no new error.
pub fn parse(tokens: &[TokenTree], before: Span, diagnostics: &mut Diagnostics) -> Written {
    let mut reader = Reader { diagnostics, text: String::new(), too_deep: false };
    let expression = reader.binary(tokens, 0, before, 0);
    let text = match &expression {
        Expression::Literal(literal) => literal.text().to_owned(),
        _ => reader.text,
    };
    Written { expression, text, extent: Extent::of(tokens) }
}

struct Reader<'a> {
    diagnostics: &'a mut Diagnostics,
    text: String,
    too_deep: bool,
}

impl Reader<'_> {
    /// An expression with no operator looser than `OPERATORS[level]`. An error for no tokens points at `near`.
    fn binary(&mut self, tokens: &[TokenTree], level: usize, near: Span, depth: u32) -> Expression {
        let Some(&(mark, join)) = OPERATORS.get(level) else { return self.unary(tokens, near, depth) };
        let (mut operands, mut rest, mut near) = (Vec::new(), tokens, near);
        // An operator with nothing before it is left to the operand, as the `&` of `&NAME` is.
        while let Some(last) = rest.windows(2).position(|pair| is_punct(&pair[1], mark) && !is_operator(&pair[0])) {
            let (operand, operator) = (&rest[..=last], &rest[last + 1]);
            operands.push(self.binary(operand, level + 1, near, depth));
            self.text.extend([' ', mark, ' ']);
            (near, rest) = (operator.span(), &rest[last + 2..]);
            if let [second, after @ ..] = rest
                && is_punct(second, mark)
            {
                let doubled = Extent::of(&[operator.clone(), second.clone()]);
                self.diagnostics.error(doubled, format_args!("patterns are combined with a single `{mark}`"));
                rest = after;
            }
        }
        let last = self.binary(rest, level + 1, near, depth);
        if operands.is_empty() {
            return last;
        }
        operands.push(last);
        join(operands)
    }

    fn unary(&mut self, tokens: &[TokenTree], near: Span, depth: u32) -> Expression {
        if depth > limits::NESTING {
            if !std::mem::replace(&mut self.too_deep, true) {
                self.diagnostics.error(near, Limit::Nesting);
            }
            return self.unreadable();
        }
        let (expression, rest) = match tokens {
            [] => {
                self.diagnostics.error(near, r#"expected a pattern here, such as `r"[a-z]+"`"#);
                return self.unreadable();
            }
            [not, operand @ ..] if is_punct(not, '!') => {
                self.text.push('!');
                return Expression::Not(Box::new(self.unary(operand, not.span(), depth + 1)));
            }
            [star, TokenTree::Group(group), rest @ ..]
                if is_word(star, "star") && group.delimiter() == Delimiter::Parenthesis =>
            {
                self.text.push_str("star");
                (Expression::Star(Box::new(self.group(group, depth))), rest)
            }
            [TokenTree::Group(group), rest @ ..]
                if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None) =>
            {
                (self.group(group, depth), rest)
            }
            _ => {
                // A call of `concat!` ends with its arguments, and a string with its one token.
                let ends = |token: &TokenTree| matches!(token, TokenTree::Group(_) | TokenTree::Literal(_));
                let (operand, rest) = tokens.split_at(tokens.iter().position(ends).map_or(tokens.len(), |at| at + 1));
                let Some(literal) = self.literal(operand) else { return self.unreadable() };
                (Expression::Literal(literal), rest)
            }
        };
        if let Some(extra) = rest.first() {
            let message = match extra {
                TokenTree::Punct(punct) if punct.as_char() == '*' => "a repeat of an expression is written `star(…)`",
                TokenTree::Punct(punct) if punct.as_char() == ',' => {
                    "parentheses hold one pattern; join with `+` or `|`"
                }
                _ => "expected `+`, `&` or `|` between patterns, or `,` before an option",
            };
            self.diagnostics.error(extra.span(), message);
        }
        expression
    }

    fn group(&mut self, group: &Group, depth: u32) -> Expression {
        let tokens = contents(group);
        // An argument of `macro_rules!` binds as one operand, which the text has to show.
        let shown = group.delimiter() == Delimiter::Parenthesis || tokens.iter().any(is_operator);
        self.text.extend(shown.then_some('('));
        let expression = self.binary(&tokens, 0, group.span_open(), depth + 1);
        self.text.extend(shown.then_some(')'));
        expression
    }

    fn literal(&mut self, tokens: &[TokenTree]) -> Option<Literal> {
        let literal = literal::parse(tokens, self.diagnostics)?;
        self.text += &match tokens {
            [token] => token.to_string(),
            _ => format!("{:?}", literal.text()),
        };
        Some(literal)
    }

    fn unreadable(&mut self) -> Expression {
        Expression::Literal(Literal::new(self.diagnostics.literal(Span::call_site().into()), ""))
    }
}

fn is_operator(token: &TokenTree) -> bool {
    OPERATORS.iter().any(|&(mark, _)| is_punct(token, mark))
}
