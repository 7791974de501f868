//! The public theory against the denotational oracle and the `regex` crate.

use derex_stress::{Dialect, Pattern, Random, expression, oracle};
use regex_compiler::{Automaton, ErrorKind, Language, Relation, Side, State};

fn language(pattern: &Pattern) -> Language {
    Language::of_expression(&expression(pattern)).unwrap()
}

fn is_member(pattern: &Pattern, text: &str) -> bool {
    oracle::spans(pattern, text)[0].contains(&text.len())
}

fn whole(regex: &impl ToString) -> regex::Regex {
    regex::RegexBuilder::new(&format!("^(?:{})$", regex.to_string())).size_limit(1 << 28).build().unwrap()
}

/// Members, near misses and noise.
fn texts(random: &mut Random, pattern: &Pattern) -> Vec<String> {
    let samples: Vec<_> = (0..6).map(|_| random.sample(pattern)).collect();
    let noise: Vec<_> = (0..4).map(|len| random.haystack(&samples, len)).collect();
    samples.into_iter().chain(noise).chain([String::new()]).filter(|text| text.len() <= 24).collect()
}

fn small_patterns(most: usize) -> Vec<Pattern> {
    let atoms = ["", "a", "b"].map(|text| Pattern::Text(text.into()));
    (1..=most).flat_map(|size| Pattern::all_of_size(size, &atoms, true)).collect()
}

#[test]
fn derivatives_and_their_automaton_accept_the_denoted_strings() {
    let mut random = Random::new(1);
    for _ in 0..100 {
        let pattern = random.expression(2);
        let (language, dfa) = (language(&pattern), language(&pattern).dfa().unwrap());
        for text in texts(&mut random, &pattern) {
            let (start, end) = text.split_at(text.char_indices().nth(random.below(3)).map_or(0, |found| found.0));
            let member = is_member(&pattern, &text);
            assert_eq!(language.derivative_by_word(start).contains(end), member, "{pattern} on {start:?}, {end:?}");
            let step =
                |state, c: char| dfa.transitions(state).find(|way| way.0.contains(&c.to_string())).map(|way| way.1);
            let rest = start.chars().try_fold(State::START, step).and_then(|state| dfa.language(state));
            assert_eq!(rest.is_some_and(|rest| rest.contains(end)), member, "the DFA of {pattern} on {text:?}");
        }
    }
}

#[test]
fn a_solution_is_a_regex_for_the_same_strings() {
    let (mut random, mut members) = (Random::new(2), 0);
    for _ in 0..60 {
        let pattern = random.expression(2);
        let language = language(&pattern);
        for automaton in [language.dfa().ok(), language.nfa().ok()].into_iter().flatten() {
            let solution = automaton.solve().unwrap().to_string();
            assert_eq!(Language::new(&solution).unwrap().is_equivalent(&language), Ok(true), "{pattern} as {solution}");
            let peer = whole(&solution);
            for text in texts(&mut random, &pattern) {
                assert_eq!(peer.is_match(&text), is_member(&pattern, &text), "{pattern} as {solution} on {text:?}");
                members += usize::from(peer.is_match(&text));
            }
        }
    }
    assert!(members > 100, "only {members} texts were members");
}

#[test]
fn regexes_and_their_derivatives_print_as_what_they_are() {
    let mut random = Random::new(3);
    for _ in 0..150 {
        let pattern = random.regex(Dialect::Text, 2);
        let first: String = random.sample(&pattern).chars().take(1).collect();
        for language in [language(&pattern), language(&pattern).derivative_by_word(&first)] {
            let reread = Language::new(&language.to_string()).unwrap();
            assert_eq!(reread.is_equivalent(&language), Ok(true), "{pattern} by {first:?} as {language}");
        }
    }
}

#[test]
fn partial_derivatives_sum_to_the_derivative_and_are_few() {
    let (mut random, mut bounded) = (Random::new(4), 0);
    for _ in 0..150 {
        let pattern = random.regex(Dialect::Text, 2);
        let (language, first) = (language(&pattern), random.sample(&pattern).chars().next().unwrap_or('a'));
        let parts = language.partial_derivatives(first).unwrap();
        let sum = parts.iter().fold(Language::new("[a&&b]").unwrap(), |sum, part| sum.union(part));
        assert_eq!(sum.is_equivalent(&language.derivative(first)), Ok(true), "{pattern} by {first:?}");
        if !format!("{pattern:?}").contains("Look") {
            assert!(language.support().unwrap().len() <= language.alphabetic_length(), "{pattern}");
            assert!(language.nfa().unwrap().states().len() <= language.alphabetic_length() + 1, "{pattern}");
            bounded += 1;
        }
    }
    assert!(bounded > 100, "only {bounded} patterns had no assertion");
}

#[test]
fn counterexamples_are_shortest() {
    // `c` stands for every other character.
    let (universe, patterns, mut random) = (oracle::strings("abc", 4), small_patterns(4), Random::new(5));
    for _ in 0..200 {
        let pair = [(); 2].map(|()| &patterns[random.below(patterns.len())]);
        let [left, right] = pair.map(|pattern| oracle::language(pattern, &universe));
        let cases = [
            (Relation::Equivalent, &left ^ &right),
            (Relation::Subset, &left - &right),
            (Relation::Disjoint, &left & &right),
        ];
        for (relation, witnesses) in cases {
            let found = language(pair[0]).counterexample(relation, &language(pair[1])).unwrap();
            let len = found.as_ref().map(|found| found.text.len()).filter(|&len| len <= 4);
            assert_eq!(len, witnesses.iter().map(String::len).min(), "{relation:?} of {} and {}", pair[0], pair[1]);
            if let Some(found) = found {
                let sides = [found.side != Side::Right, found.side != Side::Left];
                assert_eq!(pair.map(|pattern| is_member(pattern, &found.text)), sides, "{found}");
            }
        }
    }
}

#[test]
fn counterexamples_are_readable_where_there_is_a_choice() {
    let member = |regex| Language::new(regex).unwrap().shortest_member().unwrap().unwrap();
    assert_eq!(member("[^a-z]"), "0");
    assert_eq!(member(r"a\x00|--"), "--");
    assert_eq!(member(r"(a\x00|b-)c"), "b-c");
    assert_eq!(member(r"[^\x00-\x7F]"), "¡");
    assert_eq!(member(r"\x00|ab"), "\0");
}

#[test]
fn proofs_do_not_build_an_exponential_dfa() {
    let (large, wider) = (Language::new("[ab]*a[ab]{40}").unwrap(), Language::new("[ab]{41,}").unwrap());
    assert_eq!(large.dfa().unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(large.shortest_member(), Ok(Some("a".repeat(41))));
    assert_eq!(large.is_subset(&wider), Ok(true));
    assert_eq!(large.is_equivalent(&large.union(&Language::new("b").unwrap())), Ok(false));
    assert_eq!(large.is_infinite(), Ok(true));
}

#[test]
fn classes_print_by_name() {
    let cases = [
        (r"[\w]", r"\w"),
        (r"[^\d]", r"\D"),
        (r"[\w--\d]", r"[^\W\d]"),
        (r"[\w--a-c]", r"[^\Wa-c]"),
        (r"[.\w-]", r"[\w\-.]"),
        (r"[\p{Greek}\s]", r"[\p{Greek}\s]"),
        (r"[^\n]", "."),
        (r"[\x00\]\\]", r"[\x00\\\]]"),
        (r"\u{202E}", r"\x{202E}"),
    ];
    for (written, printed) in cases {
        assert_eq!(Language::new(written).unwrap().to_string(), printed);
    }
}

#[test]
fn expressions_print_as_the_macro_reads_them() {
    let of = |regex| Language::new(regex).unwrap();
    assert_eq!(of(r##""#\d"##).complement().to_string(), r###"!r##""#\d"##"###);
    assert_eq!(of("a+").intersection(&of("b+")).complement().to_string(), r#"!("a+" & "b+")"#);
    assert_eq!(of("$").intersection(&of("^").complement()).to_string(), r#""$" & !"^""#);
    assert_eq!(format!("{:.3}", of("abcdef")), "abc…");
}

#[test]
fn odd_automata_are_solved_or_refused() {
    assert_eq!(Automaton::new([], []).unwrap().solve().unwrap().is_empty(), Ok(true));
    let unreachable = Automaton::new([(State(1), 'a'..='a', State(2))], [State(0), State(2)]).unwrap();
    assert_eq!(unreachable.solve().unwrap().to_string(), "(?:)");
    assert_eq!(Automaton::new([], [State(usize::MAX)]).unwrap_err().kind(), ErrorKind::Limit);
    let dense = Language::new("[ab]*a[ab]{8}").unwrap();
    assert_eq!(dense.dfa().unwrap().solve().unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(dense.complement().nfa().unwrap_err().kind(), ErrorKind::Extended);
}

#[test]
fn a_row_of_optional_parts_has_a_derivative_of_its_own_size() {
    let row = Language::new(&"a?b?".repeat(10_000)).unwrap();
    assert!(row.contains("bba") && !row.contains("abc"));
    let (short, peer) = (Language::new(&"a?b?".repeat(3)).unwrap(), whole(&"a?b?".repeat(3)));
    for word in oracle::strings("ab", 7) {
        assert_eq!(short.contains(&word), peer.is_match(&word), "{word:?}");
    }
}

#[test]
fn the_budget_ends_a_single_costly_derivative() {
    let nested = Language::new(&format!("{}{}{}", "(?:".repeat(80), "ab".repeat(10_000), ")*c".repeat(80))).unwrap();
    assert_eq!(nested.dfa().unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(nested.is_equivalent(&Language::new("c{99}").unwrap()).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn large_unions_are_compared() {
    let numbers = |range: std::ops::Range<u32>| {
        Language::new(&range.map(|number| format!("{number}+x")).collect::<Vec<_>>().join("|")).unwrap()
    };
    let shared = |left, right| numbers(left).counterexample(Relation::Disjoint, &numbers(right)).unwrap();
    assert_eq!(shared(1000..3000, 3000..5000), None);
    assert_eq!(shared(1000..3001, 3000..5000).unwrap().text, "3000x");
}
