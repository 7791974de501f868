//! `regex!`: tokens → expression → tree → plan → tokens.

mod constant;
mod fields;
pub mod is_match;
mod options;
mod request;
mod shell;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use regex_compiler::plan;
use regex_compiler::syntax::{Flavor, Groups};

use self::constant::Constant;
use self::request::Request;
use self::shell::Shell;
use crate::diagnostics::Diagnostics;
use crate::emit;
use crate::input::split;

/// A pattern that is ready to be written out.
struct Compiled {
    text: String,
    groups: Groups,
    /// The items of the pattern's module, among them `Machine`.
    matcher: TokenStream,
}

/// Expands either form. The first token of the input is the path of the `derex` crate.
pub fn expand(input: TokenStream, flavor: Flavor) -> TokenStream {
    let tokens: Vec<_> = input.into_iter().collect();
    let Some((derex, tokens)) = tokens.split_first() else {
        return quote!(::core::compile_error! { "call this macro through `derex::regex!`" });
    };
    let shell = Shell { derex, flavor };
    if !constant::begins(tokens) {
        return shell.expression(compile(tokens, Span::call_site(), flavor));
    }
    let item = |tokens| match Constant::parse(tokens) {
        Ok(constant) => shell.constant(&constant, constant.value().and_then(|(at, value)| compile(value, at, flavor))),
        Err(error) => error.into_compile_error(),
    };
    split(tokens, ';').map(item).collect()
}

/// Compiles a pattern and its options. If there are no tokens, the error points at `before`.
fn compile(tokens: &[TokenTree], before: Span, flavor: Flavor) -> Result<Compiled, Diagnostics> {
    let mut diagnostics = Diagnostics::default();
    let compiled = Request::read(tokens, before, flavor, &mut diagnostics).and_then(|request| {
        let plan = request.plan(plan::plan, |plan| plan.never_matches, &mut diagnostics)?;
        Some(Compiled { text: request.written.text, groups: request.parsed.groups, matcher: emit::matcher(&plan) })
    });
    compiled.ok_or(diagnostics)
}
