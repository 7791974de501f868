//! An automaton in Graphviz's language.

use regex_compiler::{Automaton, Language, State};

/// The most letters of a state's regex, and the most characters of any label.
const LETTERS: usize = 24;
const CHARACTERS: usize = 160;

/// The lines of the graph. Each state shows its regex, and an accepting one has a double border.
pub fn graph(automaton: &Automaton) -> Vec<String> {
    let mut lines = Vec::from(
        [
            "digraph {",
            "    rankdir=LR",
            r#"    node [shape=box, style=rounded, fontname="monospace"]"#,
            r#"    edge [fontname="monospace"]"#,
            "    start [shape=point]",
        ]
        .map(String::from),
    );
    if automaton.states().len() == 0 {
        lines.push(r#"    0 [label="no string matches", style="rounded,dashed"]"#.to_owned());
    }
    lines.push("    start -> 0".to_owned());
    for state @ State(number) in automaton.states() {
        let label = automaton.language(state).map_or_else(|| number.to_string(), |language| label(&language));
        let border = if automaton.is_accepting(state) { ", peripheries=2" } else { "" };
        lines.push(format!("    {number} [label={label}{border}]"));
        for (class, State(target)) in automaton.transitions(state) {
            lines.push(format!("    {number} -> {target} [label={}]", self::label(&class)));
        }
    }
    lines.push("}".to_owned());
    lines
}

/// A quoted string that Graphviz shows as it is. It would obey backslashes, quotes and HTML entities.
fn label(language: &Language) -> String {
    let mut text = format!("{language:.LETTERS$}");
    if let Some((cut, _)) = text.char_indices().nth(CHARACTERS) {
        text.replace_range(cut.., "…");
    }
    // A space alone, or at either end, would look like nothing.
    let text = text.replace(' ', if text.trim() == text { " " } else { r"\x20" });
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;"))
}
