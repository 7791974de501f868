//! Patterns with thousands of different characters or classes.

use regex_compiler::encode::NfaTables;
use regex_compiler::limits::Limit;
use regex_compiler::plan::{self, Options};
use regex_compiler::syntax::{Flavor, Tree};
use regex_compiler::term::{Reading, Terms, Units};
use regex_compiler::{ErrorKind, Language};

fn characters(count: usize) -> impl Iterator<Item = char> {
    ('\u{4E00}'..).take(count)
}

#[test]
fn the_sets_of_single_letters_take_linear_space() {
    let tree = Tree::Regex(regex_syntax::parse(&characters(3000).collect::<String>()).unwrap());
    let plan = plan::plan(&tree, &Options::new(Flavor::Text, 1)).unwrap();
    let bits = 8 * NfaTables::new(&plan.machines.nfa, &plan.alphabet).sets.len();
    assert!(bits < 4 * 3000, "{bits} bits");
}

#[test]
fn thousands_of_different_classes_are_past_a_limit() {
    let classes = |count| Language::new(&characters(count).map(|c| format!("[^{c}]")).collect::<String>());
    assert!(classes(2000).is_ok());
    assert_eq!(classes(2500).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn that_limit_holds_in_bytes_too() {
    let classes: String = characters(2500).map(|c| format!("[{c}a]")).collect();
    let tree = Tree::Regex(regex_syntax::parse(&classes).unwrap());
    assert_eq!(Terms::new(Units::Bytes).lower(&tree, Reading::Language), Err(Limit::Alphabet));
}
