//! The arguments of an attribute, which may be types and closures with commas of their own.

use proc_macro2::{Delimiter, Group, Ident, TokenTree};
use quote::ToTokens;
use syn::{Attribute, Meta};

use crate::diagnostics::{Diagnostics, Extent};
use crate::input::{contents, flatten, is_punct, is_word};

/// All the tokens of a piece of syntax.
pub fn extent(syntax: &impl ToTokens) -> Extent {
    Extent::of(&syntax.to_token_stream().into_iter().collect::<Vec<_>>())
}

/// The tokens in an attribute's parentheses. `example` shows what they should be.
pub fn of(attribute: &Attribute, example: &str, diagnostics: &mut Diagnostics) -> Option<Vec<TokenTree>> {
    match &attribute.meta {
        Meta::List(list) if !list.tokens.is_empty() => Some(list.tokens.clone().into_iter().collect()),
        _ => {
            diagnostics.error(extent(attribute), format_args!("expected arguments, as in `{example}`"));
            None
        }
    }
}

/// What the first argument of a list is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum First {
    Type,
    Other,
}

/// The runs between commas, not counting those in generic arguments. A comma may follow the last run.
pub fn split(tokens: &[TokenTree], first: First) -> Vec<&[TokenTree]> {
    let (mut runs, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    // In an expression `<` compares, unless it follows `::` or stands in the signature of a closure.
    let (mut in_type, mut bars) = (first == First::Type, 0);
    for (index, token) in tokens.iter().enumerate() {
        let run = &tokens[start..index];
        let after = |marks: &str| marks.chars().any(|mark| run.last().is_some_and(|last| is_punct(last, mark)));
        match token {
            TokenTree::Ident(_) if run.is_empty() => {
                in_type |= ["extras", "error", "type"].iter().any(|word| is_word(token, word));
            }
            _ if is_punct(token, '|') && (bars == 1 || bars == 0 && !run.iter().any(is_operand)) => bars += 1,
            _ if is_punct(token, '>') && after("-") => in_type |= bars == 2 && depth == 0,
            _ if is_punct(token, '<') && (in_type || depth > 0 || bars == 1 || run.is_empty() || after(":=")) => {
                depth += 1
            }
            _ if is_punct(token, '>') => depth = depth.saturating_sub(1),
            _ if is_punct(token, ',') && depth == 0 && bars != 1 => {
                runs.push(run);
                (start, in_type, bars) = (index + 1, false, 0);
            }
            _ => {}
        }
    }
    runs.extend(Some(&tokens[start..]).filter(|last| !last.is_empty()));
    runs
}

fn is_operand(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Literal(_) | TokenTree::Group(_))
}

/// An argument that starts with a name.
pub struct Named {
    pub name: Ident,
    /// What follows the name, with the invisible groups of `macro_rules!` kept.
    pub rest: Vec<TokenTree>,
    pub extent: Extent,
}

impl Named {
    pub fn new(tokens: &[TokenTree]) -> Option<Self> {
        let (first, rest) = tokens.split_first()?;
        let mut first = flatten(std::slice::from_ref(first)).into_iter();
        let TokenTree::Ident(name) = first.next()? else { return None };
        Some(Self { name, rest: first.chain(rest.iter().cloned()).collect(), extent: Extent::of(tokens) })
    }

    /// The value in `name = value`.
    pub fn value(&self) -> Option<&[TokenTree]> {
        match &self.rest[..] {
            [equals, value @ ..] if is_punct(equals, '=') && !value.is_empty() => Some(value),
            _ => None,
        }
    }

    /// The parentheses in `name(…)`, and their contents.
    pub fn list(&self) -> Option<(&Group, Vec<TokenTree>)> {
        match &self.rest[..] {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis => Some((group, contents(group))),
            _ => None,
        }
    }

    /// The value in `name = true` or `name = false`.
    pub fn boolean(&self, diagnostics: &mut Diagnostics) -> Option<bool> {
        match &flatten(self.value().unwrap_or_default())[..] {
            [word] if is_word(word, "true") || is_word(word, "false") => Some(is_word(word, "true")),
            _ => {
                let name = &self.name;
                diagnostics.error(self.extent, format_args!("expected `{name} = true` or `{name} = false`"));
                None
            }
        }
    }

    /// Whether the name is new, which it must be. It is then added to `seen`.
    pub fn is_first(&self, seen: &mut Vec<Ident>, diagnostics: &mut Diagnostics) -> bool {
        let repeated = seen.contains(&self.name);
        if repeated {
            diagnostics.error(self.name.span(), format_args!("`{}` is given twice; remove one", self.name));
        }
        seen.push(self.name.clone());
        !repeated
    }
}
