//! Runs the binary, and checks its output and exit status.

use std::process::{Command, Stdio};

use derex_stress::{Dialect, Pattern, Random, oracle};

/// The exit status, standard output and standard error.
fn derex(arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_derex")).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().expect("no signal ends it"), text(output.stdout), text(output.stderr))
}

#[track_caller]
fn assert_prints(arguments: &[&str], status: i32, output: &str) {
    assert_eq!(derex(arguments), (status, output.to_owned(), String::new()));
}

#[track_caller]
fn assert_mentions(arguments: &[&str], parts: &[&str]) {
    let (status, output, errors) = derex(arguments);
    assert_eq!((status, errors.as_str()), (0, ""));
    parts.iter().for_each(|part| assert!(output.contains(part), "no {part:?} in:\n{output}"));
}

#[test]
fn explain_gives_properties_automata_and_the_plan() {
    let theory = "\
pattern:           (ab)*a
empty:             no
nullable:          no
at most ε:         no
finite:            no
alphabetic length: 3
shortest member:   \"a\"

partial derivatives: 3 states, 1 accepting
   0  (ab)*a
        a -> 1
        a -> 2
   1  b(ab)*a
        b -> 0
   2  (?:)    (accepts)

minimal DFA: 2 states, 1 accepting
   0  (ab)*a
        a -> 1
   1  (b(ab)*a)?    (accepts)
        b -> 0

plan of regex!:
";
    assert_mentions(&["explain", "(ab)*a"], &[theory, "3 letters", " bytes"]);
}

#[test]
fn explain_says_what_it_can_of_every_valid_pattern() {
    assert_mentions(&["explain", "a+", "--and", "b+"], &["empty:             yes", "0 states", "can never match"]);
    assert_mentions(&["explain", r"\w+", "--not", r"\d.*"], &[r"[^\W\d] -> 1", r"\w -> 1", "derivatives: none"]);
    assert_mentions(&["explain", "[ab]*a[ab]{8}", "--state-limit", "99"], &["10 states", "limit of 99 states"]);
    assert_mentions(&["explain", "a{150}"], &["finite:            yes", "and 51 more"]);
}

#[test]
fn dot_draws_either_automaton() {
    let dfa = "    0 [label=\"a*b\"]\n    0 -> 0 [label=\"a\"]\n    0 -> 1 [label=\"b\"]\n    1 [label=\"(?:)\", peripheries=2]\n}\n";
    assert_mentions(&["dot", "a*b"], &["digraph {\n", "start -> 0", dfa]);
    assert_mentions(&["dot", "--nfa", "a*a"], &["0 -> 0 [label=\"a\"]", "0 -> 1 [label=\"a\"]"]);
    assert_mentions(&["dot", "[a&&b]"], &["no string matches"]);
}

#[test]
fn dot_keeps_quotes_backslashes_and_entities_as_text() {
    assert_mentions(&["dot", r#""\\\n&lt;"#], &[r#"0 [label="\"\\\\\\n&amp;lt;"]"#]);
    assert_mentions(&["dot", " "], &[r#"0 -> 1 [label="\\x20"]"#]);
}

#[test]
fn trace_shows_each_derivative() {
    let steps = "start  ab+\n'a'    b+\n'b'    b*\n";
    assert_prints(
        &["trace", "ab+", "ab"],
        0,
        &format!("{steps}yes: the last derivative is nullable, so \"ab\" is a member\n"),
    );
    let end = "'\\n'   [^\\s\\S]\nno: the last derivative is not nullable, so \"ab\\n\" is not a member\n";
    assert_prints(&["trace", "ab+", "ab\n"], 1, &format!("{steps}{end}"));
}

#[test]
fn equiv_says_yes_or_gives_a_counterexample() {
    assert_prints(&["equiv", "(ab)*a", "a(ba)*"], 0, "yes\n");
    assert_prints(&["equiv", "[ab]*", "--not", ".*ba.*", "a*b*"], 0, "yes\n");
    assert_prints(&["equiv", "a*|b*", "(a|b)*"], 1, "no: \"ab\" matches the right pattern but not the left\n");
}

#[test]
fn subset_says_yes_or_gives_a_counterexample() {
    assert_prints(&["subset", "--", "-?[0-9]{4}", r"-?\d+"], 0, "yes\n");
    assert_prints(&["subset", r"\s", "[ \t]"], 1, "no: \"\\n\" matches the left pattern but not the right\n");
}

#[test]
fn plain_prints_one_short_line() {
    assert_prints(&["plain", "[ab]*", "--not", ".*aa.*"], 0, "(a?b)*a?\n");
    assert_prints(&["plain", r"(?s)/\*.*\*/", "--not", r"(?s)/\*.*\*/.+"], 0, "/\\*([^*]|\\*+[^*/])*\\*+/\n");
    assert_prints(&["plain", "^[ab]*a[ab]{8}$"], 0, "[ab]*a[ab]{8}\n");
}

#[test]
fn plain_suits_the_regex_crate() {
    let mut random = Random::new(1);
    for _ in 0..25 {
        let [kept, excluded] = [(); 2].map(|()| random.regex(Dialect::Greedy, 2));
        let (status, output, errors) = derex(&["plain", "--not", &excluded.to_string(), "--", &kept.to_string()]);
        assert_eq!(status, 0, "{errors}");
        let peer = regex::Regex::new(&format!("^(?:{})$", output.strip_suffix('\n').unwrap())).unwrap();
        let texts: Vec<_> = (0..10).flat_map(|_| [random.sample(&kept), random.sample(&excluded)]).collect();
        let pattern = Pattern::And(Box::new(kept), Box::new(Pattern::Not(Box::new(excluded))));
        for text in texts.iter().filter(|text| text.len() < 30) {
            let member = oracle::spans(&pattern, text)[0].contains(&text.len());
            assert_eq!(peer.is_match(text), member, "{pattern} as {output} on {text:?}");
        }
    }
}

#[test]
fn plain_keeps_the_characters_beside_the_surrogates() {
    for pattern in
        [r"[\S--\x{100}-\x{FFFF}]", r"[\PL--\x{3000}-\x{FFFF}]", r"[^\x{D000}-\x{E001}]", r"[\x{D7FF}\x{E000}]"]
    {
        let output = derex(&["plain", pattern]).1;
        let [given, printed] = [pattern, output.trim_end()].map(|text| regex::Regex::new(text).unwrap());
        for text in ["\u{D7FE}", "\u{D7FF}", "\u{E000}", "\u{E002}"] {
            assert_eq!(printed.is_match(text), given.is_match(text), "{pattern} as {output} on {text:?}");
        }
    }
}

#[test]
fn plain_refuses_a_result_that_nests_past_the_limit() {
    let words: String = (0..64).map(|len| "a".repeat(len) + "b|").collect();
    let pattern = (0..2).fold("z".to_owned(), |inner, _| format!("(?:{words}{}c{inner})", "a".repeat(64)));
    let (status, output, errors) = derex(&["plain", &pattern]);
    assert_eq!((status, output.as_str()), (2, ""));
    assert!(errors.contains("limit"), "{errors}");
}

#[test]
fn bad_input_gets_the_message_of_the_macro_and_status_2() {
    let unclosed = "error: invalid regex: unclosed group\n    a(b\n     ^\nhelp: ";
    let cases: [(&[&str], &str); 11] = [
        (&["explain", "a(b"], unclosed),
        (&["dot", "a(b"], unclosed),
        (&["trace", "a(b", "ab"], unclosed),
        (&["equiv", "a", "a(b"], unclosed),
        (&["subset", "a(b", "a"], unclosed),
        (&["plain", "a", "--not", "a(b"], unclosed),
        (&["plain", "a+?", "--not", "b"], "cannot have a lazy repeat"),
        (&["dot", "--nfa", "a+", "--not", "aa"], "no partial derivatives"),
        (&["dot", "[ab]*a[ab]{8}", "--state-limit", "99"], "limit of 99 states; raise `--state-limit`"),
        (&["trace", "a"], "<WORD>"),
        (&[], "Usage: derex"),
    ];
    for (arguments, message) in cases {
        let (status, output, errors) = derex(arguments);
        assert_eq!((status, output.as_str()), (2, ""), "{arguments:?}");
        assert!(errors.contains(message), "{arguments:?} gave {errors}");
    }
}

#[test]
fn a_closed_pipe_keeps_the_answer_and_says_nothing() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(env!("CARGO_BIN_EXE_derex"));
    let output = command.args(["equiv", "a", "b"]).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()));
}
