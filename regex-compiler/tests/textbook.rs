//! Every fact in `textbook.toml`, and its laws for random regexes too.

use std::collections::BTreeSet;

use derex_stress::{Dialect, Random};
use regex_compiler::{Automaton, Language, Relation, Side, State};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Facts {
    laws: Vec<[String; 2]>,
    equivalent: Vec<[String; 2]>,
    different: Vec<[String; 3]>,
    complements: Vec<[String; 2]>,
    partial_derivatives: Vec<Partial>,
    automata: Vec<Minimal>,
    properties: Vec<Properties>,
    equations: Vec<Equations>,
}

#[derive(Deserialize)]
struct Partial {
    of: String,
    by: char,
    are: BTreeSet<String>,
}

#[derive(Deserialize)]
struct Minimal {
    of: String,
    states: usize,
    accepting: usize,
}

#[derive(Deserialize)]
struct Properties {
    of: String,
    empty: bool,
    nullable: bool,
    at_most_epsilon: bool,
    infinite: bool,
}

#[derive(Deserialize)]
struct Equations {
    edges: Vec<String>,
    accepting: Vec<usize>,
    regex: String,
}

fn facts() -> Facts {
    toml::from_str(include_str!("textbook.toml")).unwrap()
}

fn language(regex: &str) -> Language {
    Language::new(regex).unwrap()
}

#[track_caller]
fn assert_same(left: &Language, right: &Language) {
    assert_eq!(left.counterexample(Relation::Equivalent, right), Ok(None), "{left} and {right}");
}

#[test]
fn the_laws_hold_of_letters() {
    for [left, right] in facts().laws.iter().chain(&facts().equivalent) {
        assert_same(&language(left), &language(right));
    }
}

#[test]
fn the_laws_hold_of_random_regexes() {
    let mut random = Random::new(5);
    for law in facts().laws {
        for _ in 0..8 {
            let values = [(); 3].map(|()| format!("(?:{})", random.regex(Dialect::Greedy, 1)));
            let value = |c: char| "XYZ".find(c).map_or_else(|| c.to_string(), |index| values[index].clone());
            let [left, right] = law.each_ref().map(|side| language(&side.chars().map(value).collect::<String>()));
            assert_same(&left, &right);
        }
    }
}

#[test]
fn different_patterns_have_a_shortest_counterexample() {
    for [left, right, word] in facts().different {
        let found = language(&left).counterexample(Relation::Equivalent, &language(&right)).unwrap().unwrap();
        let on_the_left = regex::Regex::new(&format!("^(?:{left})$")).unwrap().is_match(&word);
        assert_eq!((found.text, found.side), (word, if on_the_left { Side::Left } else { Side::Right }));
    }
}

#[test]
fn complements_split_the_binary_strings() {
    for [left, right] in facts().complements.iter().map(|pair| pair.each_ref().map(|regex| language(regex))) {
        assert_eq!(left.counterexample(Relation::Disjoint, &right), Ok(None));
        assert_same(&left.union(&right), &language("[01]*"));
        assert_same(&left.complement().intersection(&language("[01]*")), &right);
    }
}

#[test]
fn partial_derivatives_print_as_in_the_book() {
    for Partial { of, by, are } in facts().partial_derivatives {
        let found = language(&of).partial_derivatives(by).unwrap();
        assert_eq!(found.iter().map(ToString::to_string).collect::<BTreeSet<_>>(), are, "{of} by {by}");
    }
}

#[test]
fn minimal_automata_have_their_sizes() {
    for Minimal { of, states, accepting } in facts().automata {
        let dfa = language(&of).dfa().unwrap();
        let found = (dfa.states().len(), dfa.states().filter(|&state| dfa.is_accepting(state)).count());
        assert_eq!(found, (states, accepting), "{of}");
    }
}

#[test]
fn properties_are_decided() {
    for Properties { of, empty, nullable, at_most_epsilon, infinite } in facts().properties {
        let of = language(&of);
        let found = [of.is_empty(), Ok(of.is_nullable()), of.is_at_most_epsilon(), of.is_infinite()];
        assert_eq!(found, [empty, nullable, at_most_epsilon, infinite].map(Ok), "{of}");
    }
}

#[test]
fn equations_are_solved_no_longer_than_in_the_book() {
    for Equations { edges, accepting, regex } in facts().equations {
        let transitions = edges.iter().map(|edge| {
            let [from, letter, to] = edge.split(' ').collect::<Vec<_>>()[..] else { panic!("{edge}") };
            let letter: char = letter.parse().unwrap();
            (State(from.parse().unwrap()), letter..=letter, State(to.parse().unwrap()))
        });
        let solution = Automaton::new(transitions, accepting.into_iter().map(State)).unwrap().solve().unwrap();
        assert_same(&language(&solution.to_string()), &language(&regex));
        assert!(
            solution.alphabetic_length() <= language(&regex).alphabetic_length(),
            "{solution} is longer than {regex}"
        );
    }
}
