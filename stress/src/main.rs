//! Compiles random patterns or lexers as a user's crate, and checks them against the oracles.

use std::path::Path;
use std::process::{Command, ExitCode};
use std::{env, fs, io};

use clap::Parser;
use derex_stress::Case;
use derex_stress::rules::RuleSet;

/// Cases in one crate. Larger crates take rustc longer for each.
const BATCH: usize = 100;

/// Compiles random patterns or lexers as a user's crate, and checks them against the oracles.
#[derive(Parser)]
struct Arguments {
    /// The seed of the first case; each later case takes the next.
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many cases to run.
    #[arg(long, default_value_t = 100)]
    cases: u64,
    /// Makes each case a set of rules for `#[derive(Lex)]`.
    #[arg(long)]
    lexers: bool,
}

fn main() -> io::Result<ExitCode> {
    let Arguments { seed, cases, lexers } = Arguments::parse();
    let seeds: Vec<u64> = (seed..seed.saturating_add(cases)).collect();
    let source = |&seed: &u64| if lexers { RuleSet::new(seed).trial() } else { Case::new(seed).source() };
    let mut failed = 0;
    for batch in seeds.chunks(BATCH) {
        eprint!("from seed {}: ", batch[0]);
        failed += usize::from(!run(batch.iter().map(source))?);
    }
    println!("{cases} cases, {failed} batches failed");
    Ok(u8::from(failed > 0).into())
}

/// Builds and runs a crate with these statements, and says whether all went well.
fn run(statements: impl Iterator<Item = String>) -> io::Result<bool> {
    let stress = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (root, user) = (stress.join(".."), stress.join("../target/stress"));
    // Only the generated code is left unoptimised, and overflow is checked everywhere.
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2021\"\n[workspace]\n\
         [dependencies]\nderex = {{ path = {root:?} }}\nderex-stress = {{ path = {stress:?} }}\n\
         [profile.dev]\ndebug = false\nincremental = false\n[profile.dev.package.\"*\"]\nopt-level = 1\n"
    );
    let checks: String = statements.map(|statement| format!("|| {{ {statement} }},\n")).collect();
    fs::create_dir_all(user.join("src"))?;
    fs::write(user.join("Cargo.toml"), manifest)?;
    fs::write(
        user.join("src/main.rs"),
        format!("fn main() -> std::process::ExitCode {{ derex_stress::check::all(&[\n{checks}]) }}\n"),
    )?;
    let cargo = env::var_os("CARGO").unwrap_or("cargo".into());
    Ok(Command::new(cargo)
        .args(["run", "--quiet"])
        .current_dir(user)
        .env_remove("CARGO_TARGET_DIR")
        .status()?
        .success())
}
