//! Runs each `$ derex …` line in the documentation, and compares what it prints.

use std::process::Command;

const PAGES: [&str; 4] = [
    include_str!("../README.md"),
    include_str!("../../docs/command.md"),
    include_str!("../../docs/how-it-works.md"),
    include_str!("../../docs/operators.md"),
];

#[test]
fn the_pages_show_what_the_command_prints() {
    for page in PAGES {
        let sessions: Vec<_> = page.split("\n$ derex ").skip(1).collect();
        assert!(!sessions.is_empty(), "no command in:\n{page}");
        for session in sessions {
            let session = session.split("\n```").next().unwrap();
            let (line, shown) = session.split_once('\n').unwrap();
            let output = Command::new(env!("CARGO_BIN_EXE_derex")).args(shlex::split(line).unwrap()).output().unwrap();
            let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            // A last line of `…` stands for the rest.
            match shown.strip_suffix("\n…") {
                Some(start) => assert!(printed.starts_with(start), "derex {line} prints:\n{printed}"),
                None => assert_eq!(printed.trim_end(), shown, "derex {line}"),
            }
        }
    }
}
