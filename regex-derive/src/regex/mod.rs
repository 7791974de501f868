//! `regex!`: tokens → expression → tree → plan → tokens.

mod constant;
mod fields;
mod options;
mod shell;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use regex_compiler::plan;
use regex_compiler::syntax::{self, Flavor, Groups, Settings};

use self::constant::Constant;
use self::options::Options;
use self::shell::Shell;
use crate::diagnostics::Diagnostics;
use crate::emit;
use crate::input::{expression, is_punct, split};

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
    let (pattern, options) = match tokens.iter().position(|token| is_punct(token, ',')) {
        Some(comma) => (&tokens[..comma], &tokens[comma + 1..]),
        None => (tokens, &[][..]),
    };
    let written = expression::parse(pattern, before, &mut diagnostics);
    let options = Options::parse(options, &mut diagnostics);

    let settings = Settings { longest: options.longest, ..Settings::new(flavor) };
    let parsed = syntax::parse(&written.expression, &options.subpatterns, &settings);
    let (Ok(parsed), true) = (parsed.map_err(|errors| diagnostics.pattern_errors(errors)), diagnostics.is_clean())
    else {
        return Err(diagnostics);
    };

    let Options { backend, state_limit, stack_limit, .. } = options;
    let (groups, longest) = (parsed.groups.captures_len(), parsed.longest);
    match plan::plan(&parsed.tree, &plan::Options { flavor, groups, backend, state_limit, stack_limit, longest }) {
        Ok(plan) if plan.never_matches && !options.allow_empty_language => {
            let error = syntax::blame(&written.expression, &parsed.tree, &options.subpatterns, &settings, state_limit);
            let message = format!("{error}\nhelp: if it is meant to match nothing, add `allow_empty_language`");
            diagnostics.pattern_error(&error, message);
        }
        Ok(plan) => return Ok(Compiled { text: written.text, groups: parsed.groups, matcher: emit::matcher(&plan) }),
        Err(limit) => diagnostics.error(written.extent, limit),
    }
    Err(diagnostics)
}
