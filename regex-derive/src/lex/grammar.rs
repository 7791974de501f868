//! The enum's variants and their rules.

use proc_macro2::{Ident, Span};
use regex_compiler::lexer::Action;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Fields, Variant};

use super::arguments::{self, extent};
use super::rule::{Callback, Rule, Syntax};
use crate::diagnostics::Diagnostics;

/// What a rule's matches are for.
#[derive(Clone)]
pub enum Target {
    Skip,
    /// A variant with no field.
    Unit(Ident),
    /// A variant with one field, and where its type is written.
    Field(Ident, Span),
}

/// A rule in its place.
pub struct Entry {
    pub rule: Rule,
    pub target: Target,
    pub action: Action,
}

/// The rules of a lexer, and what is done with their matches.
pub struct Grammar {
    /// The enum.
    pub name: Ident,
    /// In the order of the source.
    pub entries: Vec<Entry>,
    /// The actions from [`Action::FIRST`] on. Those that only name a variant come first and in the variants' order, so
    /// that the optimiser can turn their numbers into tokens with no branch.
    pub actions: Vec<(Target, Option<Callback>)>,
}

impl Grammar {
    pub fn new(input: &DeriveInput, skips: Vec<Rule>, diagnostics: &mut Diagnostics) -> Self {
        let entry = |rule, target| Entry { rule, target, action: Action::SKIP };
        let mut entries: Vec<_> = skips.into_iter().map(|rule| entry(rule, Target::Skip)).collect();
        misplaced(&input.attrs, &["token", "regex"], "a variant; to drop matches, use `#[lex(skip …)]`", diagnostics);
        if let Data::Enum(data) = &input.data {
            for variant in &data.variants {
                let (rules, target) = read_variant(variant, diagnostics);
                entries.extend(rules.into_iter().map(|rule| entry(rule, target.clone())));
            }
        } else {
            diagnostics
                .error(input.ident.span(), "`Lex` can be derived only for an enum, with a variant for each token");
        }

        let mut actions: Vec<(Target, Option<Callback>)> = Vec::new();
        let is_plain = |entry: &Entry| entry.rule.callback.is_none() && matches!(entry.target, Target::Unit(_));
        let (plain, others): (Vec<_>, Vec<_>) = entries.iter_mut().partition(|entry| is_plain(entry));
        for entry in plain.into_iter().chain(others) {
            match (&entry.target, &entry.rule.callback, actions.last()) {
                (Target::Skip, None, _) => continue,
                (Target::Unit(a) | Target::Field(a, _), None, Some((Target::Unit(b) | Target::Field(b, _), None)))
                    if a == b => {}
                (target, callback, _) => actions.push((target.clone(), callback.clone())),
            }
            entry.action = Action::new(Action::FIRST.index() + actions.len() - 1);
        }
        Self { name: input.ident.clone(), entries, actions }
    }
}

fn read_variant(variant: &Variant, diagnostics: &mut Diagnostics) -> (Vec<Rule>, Target) {
    let (mut rules, name) = (Vec::new(), &variant.ident);
    for attribute in &variant.attrs {
        let (syntax, example) = match attribute.path() {
            path if path.is_ident("token") => (Syntax::Token, r#"#[token("+")]"#),
            path if path.is_ident("regex") => (Syntax::Regex, r#"#[regex("[a-z]+")]"#),
            _ => continue,
        };
        let tokens = arguments::of(attribute, example, diagnostics);
        rules.extend(tokens.map(|tokens| Rule::parse(&tokens, syntax, attribute.path().span(), diagnostics)));
    }
    misplaced(&variant.attrs, &["lex"], "the enum; a variant takes `#[token(…)]` and `#[regex(…)]`", diagnostics);
    for field in &variant.fields {
        misplaced(&field.attrs, &["token", "regex"], "the variant, before its name", diagnostics);
        misplaced(&field.attrs, &["lex"], "the enum", diagnostics);
    }

    let fields = &variant.fields;
    let mut refuse = |why: &str| diagnostics.error(extent(&quote::quote!(#name #fields)), why);
    match fields {
        Fields::Unit => {}
        Fields::Unnamed(list) => match list.unnamed.first() {
            None => refuse(&format!("this variant has empty parentheses: write `{name}`, or give it one field")),
            Some(field) if list.unnamed.len() == 1 => return (rules, Target::Field(name.clone(), field.ty.span())),
            Some(_) if rules.is_empty() => {}
            Some(_) => refuse("a variant with a rule has at most one field: put the values in a tuple or a struct"),
        },
        Fields::Named(_) if rules.is_empty() => {}
        Fields::Named(_) => {
            refuse(&format!("a variant with a rule has no named fields: write `{name}` or `{name}(Type)`"))
        }
    }
    (rules, Target::Unit(name.clone()))
}

fn misplaced(attributes: &[Attribute], names: &[&str], place: &str, diagnostics: &mut Diagnostics) {
    for attribute in attributes {
        if let Some(name) = names.iter().find(|name| attribute.path().is_ident(name)) {
            diagnostics.error(extent(attribute), format_args!("`#[{name}(…)]` belongs on {place}"));
        }
    }
}
