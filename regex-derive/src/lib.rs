//! The procedural macros of derex. Use them through the `derex` crate.

mod diagnostics;
mod emit;
mod input;
mod lex;
mod proof;
mod regex;
#[cfg(test)]
mod tests;

use proc_macro::TokenStream;
use regex_compiler::Relation;
use regex_compiler::syntax::Flavor;

/// `derex::regex!`, with the path of `derex` as its first token.
#[proc_macro]
pub fn regex(input: TokenStream) -> TokenStream {
    regex::expand(input.into(), Flavor::Text).into()
}

/// `derex::is_match!`, with the path of `derex` as its first token.
#[proc_macro]
pub fn is_match(input: TokenStream) -> TokenStream {
    regex::is_match::expand(input.into()).into()
}

/// `derex::assert_equivalent!`.
#[proc_macro]
pub fn assert_equivalent(input: TokenStream) -> TokenStream {
    proof::expand(input.into(), Relation::Equivalent).into()
}

/// `derex::assert_subset!`.
#[proc_macro]
pub fn assert_subset(input: TokenStream) -> TokenStream {
    proof::expand(input.into(), Relation::Subset).into()
}

/// `derex::assert_disjoint!`.
#[proc_macro]
pub fn assert_disjoint(input: TokenStream) -> TokenStream {
    proof::expand(input.into(), Relation::Disjoint).into()
}

/// `derex::bytes::regex!`, with the path of `derex` as its first token.
#[proc_macro]
pub fn bytes_regex(input: TokenStream) -> TokenStream {
    regex::expand(input.into(), Flavor::Bytes).into()
}

/// The derive of `derex::Lex`.
#[proc_macro_derive(Lex, attributes(lex, token, regex))]
pub fn derive_lex(input: TokenStream) -> TokenStream {
    lex::expand(input.into()).into()
}
