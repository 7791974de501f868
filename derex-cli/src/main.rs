//! The `derex` command.

mod arguments;
mod dot;
mod explain;
mod plan;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use regex_compiler::{Error, ErrorKind, Language, Relation};

use crate::arguments::{Command, Pair, Pattern};

const BAD_INPUT: u8 = 2;
/// The most letters shown of one regex in a list of them.
const SHOWN_LETTERS: usize = 200;

/// The answer to a subcommand's question, as its exit status. One that asks nothing says yes.
#[derive(Clone, Copy)]
enum Answer {
    Yes = 0,
    No = 1,
}

/// The lines to print, and the answer.
type Report = (Vec<String>, Answer);

fn main() -> ExitCode {
    let (lines, answer) = match run(Command::parse()) {
        Ok(report) => report,
        Err(error) => return complain(&describe(&error)),
    };
    let mut out = io::stdout().lock();
    match writeln!(out, "{}", lines.join("\n")).and_then(|()| out.flush()) {
        // A reader that has closed the pipe has all that it wants.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            complain(&format!("cannot write the output: {error}"))
        }
        _ => ExitCode::from(answer as u8),
    }
}

fn complain(message: &str) -> ExitCode {
    let _ = writeln!(io::stderr(), "error: {message}");
    ExitCode::from(BAD_INPUT)
}

/// The macros' message, with the command's spelling of the option that it names.
fn describe(error: &Error) -> String {
    let message = error.to_string();
    if error.kind() == ErrorKind::Limit { message.replace("`state_limit`", "`--state-limit`") } else { message }
}

fn run(command: Command) -> Result<Report, Error> {
    Ok(match command {
        Command::Explain(pattern) => (explain::explain(&pattern)?, Answer::Yes),
        Command::Dot { pattern, nfa: true } => (dot::graph(&pattern.language()?.nfa()?), Answer::Yes),
        Command::Dot { pattern, nfa: false } => (dot::graph(&pattern.language()?.dfa()?), Answer::Yes),
        Command::Trace { pattern, word } => trace(pattern.language()?, &word),
        Command::Equiv(pair) => compare(&pair, Relation::Equivalent)?,
        Command::Subset(pair) => compare(&pair, Relation::Subset)?,
        Command::Plain(pattern) => (vec![plain(&pattern)?], Answer::Yes),
    })
}

fn trace(mut rest: Language, word: &str) -> Report {
    let width = word.chars().map(|c| format!("{c:?}").chars().count()).max().unwrap_or(0).max("start".len());
    let mut lines = vec![format!("{:width$}  {rest:.SHOWN_LETTERS$}", "start")];
    for character in word.chars() {
        rest = rest.derivative(character);
        lines.push(format!("{:width$}  {rest:.SHOWN_LETTERS$}", format!("{character:?}")));
    }
    let (verdict, answer) = match rest.is_nullable() {
        true => (format!("yes: the last derivative is nullable, so {word:?} is a member"), Answer::Yes),
        false => (format!("no: the last derivative is not nullable, so {word:?} is not a member"), Answer::No),
    };
    lines.push(verdict);
    (lines, answer)
}

fn compare(pair: &Pair, relation: Relation) -> Result<Report, Error> {
    Ok(match pair.left.language()?.counterexample(relation, &pair.right()?)? {
        None => (vec!["yes".to_owned()], Answer::Yes),
        Some(found) => (vec![format!("no: {found}")], Answer::No),
    })
}

/// The shortest of the solutions of both automata. The pattern's own form is the last resort, if it is a regex.
fn plain(pattern: &Pattern) -> Result<String, Error> {
    let language = pattern.language()?;
    let by_dfa = language.dfa().and_then(|dfa| dfa.solve());
    let Ok(nfa) = language.nfa() else { return Ok(by_dfa?.to_string()) };
    // Alternatives are printed as a trie, which can nest deeper than they did.
    let refusal = by_dfa.as_ref().err().cloned();
    let own_form = || {
        let text = language.to_string();
        Language::new(&text).map(|_| text).map_err(|error| refusal.unwrap_or(error))
    };
    let solutions = [by_dfa, nfa.solve()].into_iter().flatten().map(|solution| solution.to_string());
    solutions.min_by_key(|text| text.chars().count()).map_or_else(own_form, Ok)
}
