//! Which lexers get each fast path. The derive's tests compare their tokens with those of the plain DFA.

use regex_compiler::lexer::{self, Action, Options, Pattern, Plan};
use regex_compiler::syntax::{Expression, Flavor, Literal, LiteralId, Subpatterns};

/// The plan for these rules, after one that skips spaces.
fn plan(patterns: &[&str]) -> Plan {
    let rule = |(index, text): (usize, &&str)| {
        let action = if index == 0 { Action::SKIP } else { Action(Action::FIRST.0 + index as u32) };
        let pattern = Pattern::regex(Expression::Literal(Literal::new(LiteralId(0), text)), false);
        pattern.rule(action, &Subpatterns::default(), Flavor::Text).unwrap()
    };
    let rules: Vec<_> = [" +"].iter().chain(patterns).enumerate().map(rule).collect();
    lexer::plan(&rules, &Options { flavor: Flavor::Text, style: None, state_limit: 1000 }).unwrap()
}

#[test]
fn the_sieve_is_for_names_or_for_short_tokens() {
    assert!(plan(&["[a-z]+", r#""[^"]*""#]).sieve.is_some());
    assert!(plan(&["[0-9]+", "[-+]"]).sieve.is_some());
    assert!(plan(&["[0-9]+", r#""[^"]*""#]).sieve.is_none());
    assert!(plan(&["red", "green", ","]).sieve.is_none());
    assert!(plan(&[r"\b[a-z]+"]).sieve.is_none());
}

#[test]
fn a_counted_prefix_does_not_hide_a_class() {
    let other = |patterns| plan(patterns).sieve.unwrap().other;
    assert_eq!(other(&["[a-z]+", "[0-9]+", "[0-9]{4}-[0-9]{2}"]), other(&["[a-z]+", "[0-9]+"]));
}

#[test]
fn three_keywords_leave_the_dfa() {
    assert!(plan(&["[a-z]+", "if", "in"]).keywords.is_none());
    assert!(plan(&["[a-z]+", "if", "in", "for"]).keywords.is_some());
}

#[test]
fn only_a_cycle_after_a_match_needs_a_memory() {
    assert!(plan(&["a", "a+b"]).overshoots);
    assert!(!plan(&["[0-9]+", r"[0-9]+\.[0-9]+"]).overshoots);
}
