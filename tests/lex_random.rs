//! Seeded sets of rules through the derive, on each back end, against an oracle that tries every rule at every length.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use derex_stress::rules::{BACKENDS, RuleSet};

const SETS: u64 = 24;

#[test]
fn random_rules_agree_with_the_oracle() {
    let mut trials = String::new();
    for set in (0..SETS).map(RuleSet::new) {
        for options in BACKENDS {
            writeln!(trials, "(|| {{ {} }})().unwrap();", set.trial(options)).unwrap();
        }
    }
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("random_lexers.rs");
    fs::write(&program, format!("#![allow(dead_code)]\nfn main() {{\n{trials}}}\n")).unwrap();
    trybuild::TestCases::new().pass(program);
}
