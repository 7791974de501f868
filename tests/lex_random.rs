//! Seeded sets of rules through the derive, on each back end, against an oracle that tries every rule at every length.

use std::fs;
use std::path::Path;

use derex_stress::rules::RuleSet;

const SETS: u64 = 24;

#[test]
fn random_rules_agree_with_the_oracle() {
    let trials: String = (0..SETS).map(|seed| RuleSet::new(seed).trial() + "\n").collect();
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("random_lexers.rs");
    fs::write(&program, format!("fn main() {{\n{trials}}}\n")).unwrap();
    trybuild::TestCases::new().pass(program);
}
