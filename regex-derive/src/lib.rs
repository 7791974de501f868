//! The procedural macros of derex. Use them through the `derex` crate.

mod diagnostics;
mod emit;
mod input;
mod regex;

use proc_macro::TokenStream;
use regex_compiler::syntax::Flavor;

/// `derex::regex!`, with the path of `derex` as its first token.
#[proc_macro]
pub fn regex(input: TokenStream) -> TokenStream {
    regex::expand(input.into(), Flavor::Text).into()
}

/// `derex::bytes::regex!`, with the path of `derex` as its first token.
#[proc_macro]
pub fn bytes_regex(input: TokenStream) -> TokenStream {
    regex::expand(input.into(), Flavor::Bytes).into()
}
