//! The code around a lexer's machine: the impl of `Lex`, which turns actions into tokens.
//!
//! The user's callbacks stand in it, so it brings no name into scope, and takes none from there.

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use regex_compiler::lexer::Action;
use regex_compiler::syntax::Flavor;

use super::generics::{Code, Header};
use super::grammar::{Grammar, Target};
use super::options::Options;
use super::rule::Callback;

/// Writes the expansion of one derive.
pub struct Shell<'a> {
    header: &'a Header,
    options: &'a Options,
    /// The paths of the `derex` crate and of its hidden module.
    derex: TokenStream,
    private: TokenStream,
    /// The parameter that holds the lexer.
    lexer: Ident,
}

impl<'a> Shell<'a> {
    pub fn new(header: &'a Header, options: &'a Options) -> Self {
        let derex = options.path.as_ref().map_or_else(|| quote!(::derex), |path| quote!(#path));
        Self {
            header,
            options,
            private: quote!(#derex::__private),
            derex,
            lexer: Ident::new("__lexer", Span::mixed_site()),
        }
    }

    /// An impl that lexes nothing.
    pub fn stub(&self) -> TokenStream {
        let private = &self.private;
        self.implementation(&quote!(()), &quote!(#private::None))
    }

    /// The machine, whose items are `scanner`, and the impl.
    pub fn lexer(&self, grammar: &Grammar, scanner: &TokenStream) -> TokenStream {
        let Self { private, .. } = self;
        let items = quote!(use #private::{engine, lexer, prelude::*}; #scanner);
        let is_relative = |path: &syn::Path| {
            path.leading_colon.is_none()
                && path.segments.first().is_none_or(|first| first.ident != "crate" && first.ident != "$crate")
        };
        // A module keeps out all of the user's names, but a relative path means nothing inside it.
        let (machine, name) = if self.options.path.as_ref().is_some_and(is_relative) {
            let items = quote!(use __DerexMachine as Machine; use #private::primitives::*; #items);
            (quote!(pub struct __DerexMachine; const _: () = { #items };), quote!(__DerexMachine))
        } else {
            (quote!(mod __derex { pub struct Machine; #items }), quote!(__derex::Machine))
        };
        let implementation = self.implementation(&name, &self.body(grammar));
        quote!(const _: () = { #machine #implementation };)
    }

    fn implementation(&self, scanner: &TokenStream, body: &TokenStream) -> TokenStream {
        let Self { derex, private, lexer, options, header } = self;
        let Header { parameters, source, token, predicates, .. } = header;
        let [extras, error] = [&options.extras, &options.error]
            .map(|given| given.clone().map_or_else(|| quote!(()), |given| header.with_lifetimes(given, Code::Type)));
        let text = match options.flavor {
            Flavor::Text => quote!(#private::primitives::str),
            Flavor::Bytes => quote!([#private::primitives::u8]),
        };
        quote! {
            #[automatically_derived]
            impl<#(#parameters),*> #derex::Lex<#source> for #token where #predicates {
                type Extras = #extras;
                type Source = #text;
                type Error = #error;
                type __Scanner = #scanner;

                #[inline]
                fn lex(#lexer: &mut #derex::Lexer<#source, Self>)
                    -> #private::Option<#private::prelude::Result<Self, <Self as #derex::Lex<#source>>::Error>> {
                    #body
                }
            }
        }
    }

    fn body(&self, grammar: &Grammar) -> TokenStream {
        let Self { private, lexer, .. } = self;
        let (verdict, value) = (quote!(#private::lexer::Verdict), Ident::new("__value", Span::mixed_site()));
        let number = |index: usize| Literal::usize_unsuffixed(Action::FIRST.index() + index);
        let plain: Vec<_> = (grammar.actions.iter())
            .map_while(|action| if let (Target::Unit(name), None) = action { Some(name) } else { None })
            .collect();
        let plain_arm = plain.len().checked_sub(1).map(|last| {
            let (low, high, numbers) = (number(0), number(last), (0..=last).map(number));
            quote!(#value @ #low..=#high => #verdict::Token(match #value { #(#numbers => Self::#plain,)* _ => continue }),)
        });
        let other_arms = grammar.actions.iter().enumerate().skip(plain.len()).map(|(index, (target, callback))| {
            let (number, verdict) = (number(index), self.verdict(target, callback.as_ref()));
            quote!(#number => #verdict,)
        });
        let error = match &self.options.error_callback {
            Some(callback) => {
                let call = self.call(callback);
                quote_spanned!(at(callback)=> #private::Into::into(#call))
            }
            None => quote!(#private::Default::default()),
        };
        quote! {
            loop {
                let #value = match #private::lexer::advance(#lexer) {
                    #plain_arm
                    #(#other_arms)*
                    #private::lexer::SKIP => #verdict::Skip,
                    #private::lexer::END => return #private::None,
                    _ => {
                        #private::lexer::round_error(#lexer);
                        #verdict::Refused
                    }
                };
                return #private::Some(match #value {
                    #verdict::Token(#value) => #private::prelude::Ok(#value),
                    #verdict::Error(#value) => #private::prelude::Err(#value),
                    #verdict::Refused => #private::prelude::Err(#error),
                    #verdict::Skip => continue,
                });
            }
        }
    }

    /// What becomes of a match of an action that does more than name a variant.
    fn verdict(&self, target: &Target, callback: Option<&Callback>) -> TokenStream {
        let Self { private, lexer, header: Header { source, .. }, .. } = self;
        let Some(callback) = callback else {
            return match target {
                Target::Skip => quote!(#private::lexer::Verdict::Skip),
                Target::Unit(name) => quote!(#private::lexer::Verdict::Token(Self::#name)),
                Target::Field(name, field) => {
                    let lexer = Ident::new(&lexer.to_string(), lexer.span().located_at(*field));
                    let text = quote_spanned!(Span::call_site().located_at(*field)=> #lexer.slice());
                    quote!(#private::lexer::Verdict::Token(Self::#name(#text)))
                }
            };
        };
        let (call, span) = (self.call(callback), at(callback));
        let private = self.private_at(span);
        match target {
            Target::Skip => quote_spanned!(span=> #private::lexer::Skipped::<#source, Self>::verdict(#call)),
            Target::Unit(name) => {
                quote_spanned!(span=> #private::lexer::verdict::<#source, (), Self, _, _>(|()| Self::#name, #call))
            }
            Target::Field(name, _) => {
                quote_spanned!(span=> #private::lexer::verdict::<#source, _, Self, _, _>(Self::#name, #call))
            }
        }
    }

    fn call(&self, callback: &Callback) -> TokenStream {
        let (lexer, span) = (&self.lexer, at(callback));
        let function = self.header.with_lifetimes(callback.tokens.iter().cloned().collect(), Code::Expression);
        let private = self.private_at(span);
        if callback.is_closure {
            quote_spanned!(span=> #private::lexer::call(#lexer, #function))
        } else {
            quote_spanned!(span=> (#function)(#lexer))
        }
    }

    /// The path of the hidden module, for code whose errors should point at this place.
    fn private_at(&self, place: Span) -> TokenStream {
        let moved = |mut token: TokenTree| {
            token.set_span(token.span().located_at(place));
            token
        };
        self.private.clone().into_iter().map(moved).collect()
    }
}

/// For tokens of the macro's own, whose errors should point at the callback.
fn at(callback: &Callback) -> Span {
    callback.tokens.first().map_or_else(Span::call_site, |first| Span::call_site().located_at(first.span()))
}
