//! The arguments of one `token`, `regex` or `skip`.

use proc_macro2::{Span, TokenTree};
use regex_compiler::lexer::Pattern;
use syn::Lit;

use super::arguments::{self, First, Named};
use crate::diagnostics::{Diagnostics, Extent};
use crate::input::option::Setting;
use crate::input::{expression, flatten, is_punct, is_word, literal};

const NAMES: [&str; 5] = ["callback", "priority", "ignore", "allow_greedy", "allow_unreachable"];
const KNOWN: &str = "help: after its pattern a rule takes a callback, and then `callback = …`, `priority = …`, \
    `ignore(case)`, `allow_greedy` and `allow_unreachable`";

/// How the pattern is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    Token,
    Regex,
}

/// A closure, or an expression to call.
#[derive(Clone)]
pub struct Callback {
    pub tokens: Vec<TokenTree>,
    pub is_closure: bool,
}

impl Callback {
    pub fn parse(tokens: &[TokenTree], diagnostics: &mut Diagnostics) -> Option<Self> {
        let flat = flatten(tokens);
        let is_closure = match &flat[flat.first().is_some_and(|first| is_word(first, "move")).into()..] {
            [bar, rest @ ..] if is_punct(bar, '|') => {
                let end = rest.iter().position(|token| is_punct(token, '|')).filter(|end| end + 1 < rest.len());
                end.filter(|&end| arguments::split(&rest[..end], First::Type).len() == 1).map(|_| true)
            }
            [] | [TokenTree::Literal(_), ..] => None,
            // A call may make the callback, as in `radix(16)`.
            [.., TokenTree::Group(_)] => Some(false),
            _ => syn::parse2::<syn::ExprPath>(flat.iter().cloned().collect()).ok().map(|_| false),
        };
        if is_closure.is_none() {
            let message = "expected a callback: the path of a function, or a closure such as `|lex| lex.slice().len()`";
            diagnostics.error(Extent::of(tokens), message);
        }
        Some(Self { tokens: tokens.to_vec(), is_closure: is_closure? })
    }
}

/// A rule as it was written.
pub struct Rule {
    /// None if it could not be read, or what it competes with could not.
    pub pattern: Option<Pattern>,
    /// The pattern's tokens.
    pub tokens: Vec<TokenTree>,
    pub priority: Option<usize>,
    pub callback: Option<Callback>,
    pub allow_unreachable: bool,
    ignore_case: bool,
}

impl Rule {
    /// If there is no pattern, the error points at `before`.
    pub fn parse(tokens: &[TokenTree], syntax: Syntax, before: Span, diagnostics: &mut Diagnostics) -> Self {
        let comma = tokens.iter().position(|token| is_punct(token, ',')).unwrap_or(tokens.len());
        let (pattern, errors) = (&tokens[..comma], diagnostics.count());
        let mut rule = Self {
            pattern: None,
            tokens: pattern.to_vec(),
            priority: None,
            callback: None,
            allow_unreachable: false,
            ignore_case: false,
        };
        let mut seen = Vec::new();
        let rest = tokens.get(comma + 1..).unwrap_or_default();
        for (position, argument) in arguments::split(rest, First::Other).into_iter().enumerate() {
            // A function may have the name of an argument that cannot stand alone.
            let is_option = |named: &Named| {
                named.value().is_some()
                    || position > 0 && named.rest.is_empty()
                    || NAMES.iter().any(|name| named.name == name)
                        && (named
                            .rest
                            .first()
                            .map_or(named.name.to_string().starts_with("allow_"), |next| !is_punct(next, ':')))
            };
            match Named::new(argument).filter(is_option) {
                Some(named) if named.is_first(&mut seen, diagnostics) => rule.set(&named, argument, diagnostics),
                Some(_) => {}
                None if position == 0 && !argument.is_empty() => rule.callback = Callback::parse(argument, diagnostics),
                None => {
                    let extent = if argument.is_empty() { tokens[comma].span().into() } else { Extent::of(argument) };
                    diagnostics.error(extent, format_args!("expected a named argument here\n{KNOWN}"));
                }
            }
        }
        let pattern = match syntax {
            Syntax::Token => token(pattern, rule.ignore_case, before, diagnostics),
            Syntax::Regex => {
                Some(Pattern::regex(expression::parse(pattern, before, diagnostics).expression, rule.ignore_case))
            }
        };
        if diagnostics.count() == errors {
            rule.pattern = pattern;
        } else if seen.iter().any(|name| name == "priority") {
            rule.priority.get_or_insert(0);
        }
        rule
    }

    fn set(&mut self, named: &Named, tokens: &[TokenTree], diagnostics: &mut Diagnostics) {
        let mut flag = || named.rest.is_empty() || named.boolean(diagnostics).unwrap_or(true);
        match named.name.to_string().as_str() {
            "allow_greedy" => _ = flag(),
            "allow_unreachable" => self.allow_unreachable = flag(),
            "priority" => self.priority = Setting::new(tokens).and_then(|setting| setting.number(diagnostics)),
            "callback" => match named.value() {
                Some(_) if self.callback.is_some() => {
                    diagnostics.error(named.name.span(), "this rule already has a callback; remove one");
                }
                Some(value) => self.callback = Callback::parse(value, diagnostics),
                None => diagnostics.error(named.extent, "expected `callback = …`, with a function or a closure"),
            },
            "ignore" => match named.list().map(|list| flatten(&list.1)).as_deref() {
                Some([case] | [case, TokenTree::Punct(_)]) if is_word(case, "case") => self.ignore_case = true,
                _ => diagnostics.error(
                    named.extent,
                    "expected `ignore(case)`\nhelp: to ignore the case of ASCII letters only, write `(?i-u)` in a regex",
                ),
            },
            name => diagnostics.error(named.name.span(), format_args!("unknown argument `{name}`\n{KNOWN}")),
        }
    }
}

fn token(tokens: &[TokenTree], ignore_case: bool, before: Span, diagnostics: &mut Diagnostics) -> Option<Pattern> {
    let flat = flatten(tokens);
    match &flat[..] {
        [TokenTree::Literal(literal)] => match Lit::new(literal.clone()) {
            Lit::ByteStr(bytes) if bytes.suffix().is_empty() => {
                return Some(Pattern::byte_token(diagnostics.literal(Extent::of(&flat)), &bytes.value(), ignore_case));
            }
            Lit::Str(_) => {}
            _ => return not_a_token(Extent::of(&flat), diagnostics),
        },
        [] => return not_a_token(before.into(), diagnostics),
        [TokenTree::Literal(_) | TokenTree::Group(_), ..] | [.., TokenTree::Literal(_)] => {
            return not_a_token(Extent::of(&flat), diagnostics);
        }
        _ => {}
    }
    literal::parse(tokens, diagnostics).map(|literal| Pattern::token(literal.id(), literal.text(), ignore_case))
}

fn not_a_token(extent: Extent, diagnostics: &mut Diagnostics) -> Option<Pattern> {
    let message = "expected the text of the token as one string literal, as in `#[token(\"+\")]`\n\
        help: a comma goes before each further argument; to combine patterns, use `#[regex(…)]`";
    diagnostics.error(extent, message);
    None
}
