//! Prints the IPv4 addresses, e-mail addresses, URLs and dates in files, each with its line number.
//!
//! ```text
//! cargo run --release --example scan -- [FILE]...
//! ```
//!
//! With no file, it scans a built-in sample.

mod common;

use std::io::{self, Write};
use std::process::ExitCode;

use common::{Accepted, Input};
use derex::regex;

const SAMPLE: &str = "\
2031-07-14 Zoë <zoë@example.org> reports that 192.0.2.17 is unreachable.
The runbook is at https://example.com/runbooks/network?step=2, last changed 2031-06-30.
Firmware 10.2.0.1.7 and 999.1.1.1 are not addresses, and 2031-13-01 is not a date.
Escalate to on-call+network@example.net (see http://198.51.100.4:8080/status).
";

regex! {
    /// A URL stops before the punctuation of the sentence around it. Dotted numbers are taken whole, so that no
    /// address is found in the middle of a longer one.
    const FINDING = r#"(?<url>\b(?i-u:https?|ftp)://[^\s<>"]*[^\s<>"'.,;:!?)\]])"#
        | r"(?<email>\w[\w.%+-]*@(?&label)(?:\.(?&label))+)"
        | r"\b(?<date>[0-9]{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01]))(?:\b|T)"
        | r"\b(?<dotted>[0-9]+(?:\.[0-9]+){3,})\b",
        subpattern label = r"\w(?:[\w-]*\w)?";

    const IPV4 = r"(?&byte)(?:\.(?&byte)){3}", subpattern byte = "25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9]";
}

fn scan(input: &Input, out: &mut dyn Write) -> io::Result<Accepted> {
    for (number, line) in (1..).zip(input.text.lines()) {
        for found in FINDING.captures_iter(line).map(|caps| caps.groups()) {
            let ipv4 = found.dotted.filter(|dotted| IPV4.is_full_match(dotted));
            for (kind, text) in [("url", found.url), ("email", found.email), ("date", found.date), ("ipv4", ipv4)] {
                if let Some(text) = text {
                    writeln!(out, "{}:{number}: {kind:5} {text}", input.name)?;
                }
            }
        }
    }
    Ok(Accepted(true))
}

fn main() -> ExitCode {
    common::run(SAMPLE, scan)
}
