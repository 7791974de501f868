//! A pattern with its options, as `regex!` and `is_match!` take it: tokens → expression → tree → plan.

use proc_macro2::{Span, TokenTree};
use regex_compiler::limits::Limit;
use regex_compiler::plan;
use regex_compiler::syntax::{self, Flavor, Parsed, Settings, Tree};

use super::options::Options;
use crate::diagnostics::Diagnostics;
use crate::input::expression::{self, Written};
use crate::input::is_punct;

/// A pattern and options that are well formed.
pub struct Request {
    pub written: Written,
    pub parsed: Parsed,
    options: Options,
    settings: Settings,
}

impl Request {
    /// `None` if there is an error by the end. If there are no tokens, it points at `before`.
    pub fn read(tokens: &[TokenTree], before: Span, flavor: Flavor, diagnostics: &mut Diagnostics) -> Option<Self> {
        let (pattern, options) = match tokens.iter().position(|token| is_punct(token, ',')) {
            Some(comma) => (&tokens[..comma], &tokens[comma + 1..]),
            None => (tokens, &[][..]),
        };
        let written = expression::parse(pattern, before, diagnostics);
        let options = Options::parse(options, diagnostics);
        let settings = Settings { longest: options.longest, ..Settings::new(flavor) };
        let parsed = syntax::parse(&written.expression, &options.subpatterns, &settings);
        let parsed = parsed.map_err(|errors| diagnostics.pattern_errors(errors)).ok()?;
        diagnostics.is_clean().then_some(Self { written, parsed, options, settings })
    }

    /// Runs a planner, and reports a limit or a pattern that never matches.
    pub fn plan<P>(
        &self,
        planner: fn(&Tree, &plan::Options) -> Result<P, Limit>,
        never_matches: fn(&P) -> bool,
        diagnostics: &mut Diagnostics,
    ) -> Option<P> {
        let Self { written, parsed, options, settings } = self;
        let Options { backend, state_limit, stack_limit, .. } = *options;
        let (flavor, groups, longest) = (settings.flavor, parsed.groups.captures_len(), parsed.longest);
        match planner(&parsed.tree, &plan::Options { flavor, groups, backend, state_limit, stack_limit, longest }) {
            Ok(plan) if never_matches(&plan) && !options.allow_empty_language => {
                let error =
                    syntax::blame(&written.expression, &parsed.tree, &options.subpatterns, settings, state_limit);
                let message = format!("{error}\nhelp: if it is meant to match nothing, add `allow_empty_language`");
                diagnostics.pattern_error(&error, message);
            }
            Ok(plan) => return Some(plan),
            Err(limit) => diagnostics.error(written.extent, limit),
        }
        None
    }
}
