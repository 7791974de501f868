//! `#[derive(Lex)]`: an enum → its rules → a plan → a machine, and the impl that turns matches into tokens.

mod arguments;
mod generics;
mod grammar;
mod machine;
mod options;
mod report;
mod rule;
mod shell;

use proc_macro2::TokenStream;
use regex_compiler::lexer::{self, Plan};
use syn::DeriveInput;

use self::generics::Header;
use self::grammar::Grammar;
use self::options::Options;
use self::shell::Shell;
use crate::diagnostics::Diagnostics;

/// Expands the derive. After an error there is still an impl, so that the uses of the lexer give no more.
pub fn expand(input: TokenStream) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let mut diagnostics = Diagnostics::default();
    let mut options = Options::parse(&input.attrs, &mut diagnostics);
    let header = Header::new(&input, &options, &mut diagnostics);
    let grammar = Grammar::new(&input, std::mem::take(&mut options.skips), &mut diagnostics);
    let plan = plan(&grammar, &options, &mut diagnostics);

    let shell = Shell::new(&header, &options);
    match plan {
        Some(plan) if diagnostics.is_clean() => shell.lexer(&grammar, &machine::scanner(&plan)),
        _ => diagnostics.into_macros().chain([shell.stub()]).collect(),
    }
}

/// Plans the rules that could be read, and reports their faults.
fn plan(grammar: &Grammar, options: &Options, diagnostics: &mut Diagnostics) -> Option<Plan> {
    let (mut rules, mut written) = (Vec::new(), Vec::new());
    let mut may_break_ties = false;
    for entry in &grammar.entries {
        let parsed = entry.rule.pattern.as_ref().and_then(|pattern| {
            let rule = pattern.rule(entry.action, &options.subpatterns, options.flavor);
            rule.map_err(|errors| diagnostics.pattern_errors(errors)).ok()
        });
        match parsed {
            Some(rule) => {
                let priority = entry.rule.priority.unwrap_or(rule.priority);
                rules.push(lexer::Rule { priority, allow_unreachable: entry.rule.allow_unreachable, ..rule });
                written.push(entry);
            }
            None => may_break_ties |= entry.rule.priority.is_some(),
        }
    }
    let Options { flavor, style, state_limit, .. } = *options;
    let faults = match lexer::plan(&rules, &lexer::Options { flavor, style, state_limit }) {
        Ok(plan) => return Some(plan),
        Err(faults) => faults,
    };
    let report = report::Report { name: &grammar.name, written: &written, rules: &rules, options };
    // A rule with a priority of its own may be there to settle a tie, so one that could not be read hides ties.
    for fault in faults.iter().filter(|fault| !(may_break_ties && matches!(fault, lexer::Fault::Ties(..)))) {
        report.fault(fault, diagnostics);
    }
    None
}
