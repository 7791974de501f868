//! The first line of the impl: its parameters, the token type and the lifetime of the source.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{DeriveInput, GenericParam, Lifetime};

use super::options::{Options, SourceLifetime};
use crate::diagnostics::Diagnostics;
use crate::input::{is_punct, is_word};

/// The parts of `impl<parameters> Lex<source> for token where …`.
pub struct Header {
    pub parameters: Vec<TokenStream>,
    pub source: Lifetime,
    pub token: TokenStream,
    pub predicates: TokenStream,
    /// The enum's lifetimes.
    declared: Vec<Lifetime>,
}

impl Header {
    pub fn new(input: &DeriveInput, options: &Options, diagnostics: &mut Diagnostics) -> Self {
        let declared: Vec<_> = input.generics.lifetimes().map(|parameter| parameter.lifetime.clone()).collect();
        let own = match (&options.lifetime, &declared[..]) {
            (SourceLifetime::Separate, _) => None,
            (SourceLifetime::Named(named), _) if declared.contains(named) => Some(named),
            (SourceLifetime::Named(named), _) => {
                diagnostics.error(
                    named.span(),
                    format_args!("the enum has no lifetime `{named}`; name one that it has, or `none`"),
                );
                declared.first()
            }
            (SourceLifetime::Implied, [first, second, ..]) => {
                let message = format!(
                    "say which lifetime is the source's: add `#[lex(lifetime = {first})]`, or `lifetime = none`"
                );
                diagnostics.error(second.span(), message);
                Some(first)
            }
            _ => declared.first(),
        };
        let mut fresh = Lifetime::new("'s", Span::call_site());
        while declared.contains(&fresh) {
            fresh = Lifetime::new(&format!("{fresh}_"), Span::call_site());
        }
        let parameters = own.is_none().then(|| fresh.to_token_stream()).into_iter().collect();
        let source = own.cloned().unwrap_or(fresh);
        let mut header =
            Self { parameters, source, token: TokenStream::new(), predicates: TokenStream::new(), declared };

        for (name, _) in
            options.types.iter().filter(|given| input.generics.type_params().all(|own| own.ident != given.0))
        {
            diagnostics.error(name.span(), format_args!("the enum has no type parameter `{name}`"));
        }
        let given = |name: &syn::Ident| options.types.iter().find(|given| given.0 == *name).map(|given| &given.1);
        let mut is_complete = true;
        for name in input.generics.type_params().map(|parameter| &parameter.ident) {
            is_complete &= given(name).is_some_and(Option::is_some);
            if given(name).is_none() {
                diagnostics.error(
                    name.span(),
                    format_args!("say what `{name}` is in the lexer: add `#[lex(type {name} = …)]`"),
                );
            }
        }

        let code = if matches!(options.lifetime, SourceLifetime::Implied) { Code::Argument } else { Code::Type };
        let mut arguments = Vec::new();
        for parameter in &input.generics.params {
            let (argument, declaration) = match parameter {
                GenericParam::Lifetime(parameter) => {
                    (parameter.lifetime.to_token_stream(), Some(parameter.to_token_stream()))
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => {
                    (quote!(#ident), Some(quote!(const #ident: #ty)))
                }
                GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => match given(ident) {
                    Some(Some(given)) if is_complete => (header.with_lifetimes(given.clone(), code), None),
                    _ => (quote!(#ident), Some(quote!(#ident: #bounds))),
                },
            };
            arguments.push(argument);
            header.parameters.extend(declaration);
        }
        let predicates = input.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let predicates =
            predicates.filter(|predicate| !is_complete || matches!(predicate, syn::WherePredicate::Lifetime(_)));
        let name = &input.ident;
        (header.token, header.predicates) = (quote!(#name<#(#arguments),*>), quote!(#(#predicates),*));
        header
    }

    /// The user's tokens, in which `'s` means the source's lifetime unless the enum has one of that name. In a type, so
    /// do `'_` and a reference with no lifetime.
    pub fn with_lifetimes(&self, tokens: TokenStream, code: Code) -> TokenStream {
        let is_source = |token: &TokenTree, code: Code| {
            is_word(token, "s") && self.declared.iter().all(|own| own.ident != "s")
                || code == Code::Type && is_word(token, "_")
                || code == Code::Argument
        };
        let (mut out, mut tokens, mut code) = (Vec::new(), tokens.into_iter().peekable(), code);
        while let Some(token) = tokens.next() {
            match token {
                TokenTree::Group(group) if group.stream().to_string().contains(['\'', '&']) => {
                    let mut changed = Group::new(group.delimiter(), self.with_lifetimes(group.stream(), code));
                    changed.set_span(group.span());
                    out.push(changed.into());
                }
                _ if is_punct(&token, '\'') && tokens.next_if(|name| is_source(name, code)).is_some() => {
                    out.extend(self.source.to_token_stream())
                }
                _ if code != Code::Expression
                    && is_punct(&token, '&')
                    && !tokens.peek().is_some_and(|next| is_punct(next, '\'')) =>
                {
                    out.push(token);
                    out.extend(self.source.to_token_stream());
                }
                _ => {
                    // In the signature of a function, a missing lifetime has a meaning of its own.
                    if ["for", "fn", "Fn", "FnMut", "FnOnce"].iter().any(|word| is_word(&token, word)) {
                        code = Code::Expression;
                    }
                    out.push(token);
                }
            }
        }
        out.into_iter().collect()
    }
}

/// What the user's tokens are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Code {
    Type,
    /// The type for a parameter, where no `lifetime` is given. As in logos, all its lifetimes are the source's.
    Argument,
    Expression,
}
