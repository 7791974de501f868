//! One literal: a string, a byte string, or `concat!` of literals.

use proc_macro2::{Group, TokenTree};
use regex_compiler::limits::{self, Limit};
use regex_compiler::syntax::Literal;
use syn::Lit;

use super::{contents, flatten, is_punct, is_word, split};
use crate::diagnostics::{Diagnostics, Extent};

const NOT_A_STRING: &str = r#"expected a pattern: a string literal such as `r"[a-z]+"`"#;
const NOT_VISIBLE: &str = "a macro cannot see the value of a constant, a variable or another macro\n\
    help: write the pattern as a literal; to name a part of it, add `subpattern name = \"…\"` and use `(?&name)`\n\
    help: for a pattern that is known only at run time, use the `regex` crate";

/// Reads tokens that must be exactly one literal.
pub fn parse(tokens: &[TokenTree], diagnostics: &mut Diagnostics) -> Option<Literal> {
    let tokens = flatten(tokens);
    let extent = Extent::of(&tokens);
    if let Some(arguments) = concat_arguments(&tokens) {
        let mut text = String::new();
        let complete = concat(arguments, 1, &mut text, diagnostics);
        return complete.then(|| Literal::new(diagnostics.literal(extent), &text));
    }
    let message = match &tokens[..] {
        [TokenTree::Literal(token)] => match Lit::new(token.clone()) {
            Lit::Str(text) if text.suffix().is_empty() => {
                return Some(Literal::new(diagnostics.literal(extent), &text.value()));
            }
            Lit::ByteStr(bytes) if bytes.suffix().is_empty() => {
                return Some(Literal::from_bytes(diagnostics.literal(extent), &bytes.value()));
            }
            _ => NOT_A_STRING,
        },
        _ if names_a_value(&tokens) => NOT_VISIBLE,
        _ => NOT_A_STRING,
    };
    diagnostics.error(extent, message);
    None
}

fn names_a_value(tokens: &[TokenTree]) -> bool {
    matches!(tokens.iter().find(|token| !matches!(token, TokenTree::Punct(_))), Some(TokenTree::Ident(_)))
}

/// The arguments of a call of `concat!`, with or without `std::` or `core::`.
fn concat_arguments(tokens: &[TokenTree]) -> Option<&Group> {
    let [path @ .., name, bang, TokenTree::Group(arguments)] = tokens else { return None };
    let standard = path.iter().all(|token| is_punct(token, ':') || is_word(token, "std") || is_word(token, "core"));
    (standard && is_word(name, "concat") && is_punct(bang, '!')).then_some(arguments)
}

/// Appends the value of each argument, and says whether all of them had one.
fn concat(arguments: &Group, depth: u32, text: &mut String, diagnostics: &mut Diagnostics) -> bool {
    if depth > limits::NESTING {
        diagnostics.error(arguments.span_open(), Limit::Nesting);
        return false;
    }
    let mut complete = true;
    for argument in split(&contents(arguments), ',').map(flatten) {
        if let Some(inner) = concat_arguments(&argument) {
            complete &= concat(inner, depth + 1, text, diagnostics);
        } else if let Some(value) = value(&argument) {
            text.push_str(&value);
        } else {
            let unknown =
                if names_a_value(&argument) { NOT_VISIBLE } else { "expected a string, a character or a number" };
            diagnostics.error(Extent::of(&argument), unknown);
            complete = false;
        }
    }
    complete
}

/// What `concat!` makes of a literal.
fn value(argument: &[TokenTree]) -> Option<String> {
    let (sign, token) = match argument {
        [word] if is_word(word, "true") || is_word(word, "false") => return Some(word.to_string()),
        [TokenTree::Literal(token)] => ("", token),
        [minus, TokenTree::Literal(token)] if is_punct(minus, '-') => ("-", token),
        _ => return None,
    };
    match Lit::new(token.clone()) {
        Lit::Str(text) if sign.is_empty() => Some(text.value()),
        Lit::Char(c) if sign.is_empty() => Some(c.value().into()),
        Lit::Int(number) => Some(format!("{sign}{}", number.base10_digits())),
        Lit::Float(number) => Some(format!("{sign}{}", number.base10_digits())),
        _ => None,
    }
}
