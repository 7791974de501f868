//! Summarises web server logs in the Common or Combined Log Format, with typed groups.
//!
//! ```text
//! cargo run --release --example log_parser -- [FILE]...
//! ```
//!
//! With no file, it reads a built-in sample. A line in another format gets a message and a failing exit status.

mod common;

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::process::ExitCode;

use common::{Accepted, Input};
use derex::regex;

const SAMPLE: &str = r#"192.0.2.17 - - [14/Jul/2031:09:41:07 +0000] "GET /index.html HTTP/1.1" 200 5120
192.0.2.17 - zoë [14/Jul/2031:09:41:09 +0000] "POST /login HTTP/1.1" 302 -
198.51.100.4 - - [14/Jul/2031:09:42:30 +0000] "GET /missing?page=2 HTTP/2.0" 404 153 "-" "curl/8.5.0"
198.51.100.4 - - [14/Jul/2031:09:42:31 +0000] "GET /index.html HTTP/2.0" 200 5120 "-" "curl/8.5.0"
203.0.113.9 - - [14/Jul/2031:09:43:02 +0000] "-" 408 -
"#;

regex! {
    const ENTRY = r#"(?x)
        ^ (?<client>\S+) \x20 \S+ \x20 \S+
        \x20 \[ (?<time>[^\]]+) \]
        \x20 " (?<request>(?&quoted)) "
        \x20 (?<status>[0-9]{3})
        \x20 (?: (?<size>[0-9]{1,19}) | - )
        (?: \x20 "(?&quoted)" \x20 "(?&quoted)" )?    # the referrer and the user agent
        $"#,
        subpattern quoted = r#"(?:[^"\\]|\\.)*"#;
}

#[derive(Default)]
struct Summary<'log> {
    requests: usize,
    bytes: u128,
    clients: BTreeSet<&'log str>,
    statuses: BTreeMap<&'log str, usize>,
    /// The time, status and request of each response from 400 up.
    failures: Vec<[&'log str; 3]>,
}

impl<'log> Summary<'log> {
    /// Counts one line, or gives `None` if it is not a log entry.
    fn add(&mut self, line: &'log str) -> Option<()> {
        // Each field is a `&str`, but for `size`: it stands in an alternative, so it is an `Option<&str>`.
        let entry = ENTRY.captures(line)?.groups();
        self.bytes += entry.size.map_or(Ok(0), str::parse).ok()?;
        self.requests += 1;
        self.clients.insert(entry.client);
        *self.statuses.entry(entry.status).or_default() += 1;
        if entry.status >= "400" {
            self.failures.push([entry.time, entry.status, entry.request]);
        }
        Some(())
    }
}

fn summarise(input: &Input, out: &mut dyn Write) -> io::Result<Accepted> {
    let (mut summary, mut accepted) = (Summary::default(), Accepted(true));
    for (number, line) in (1..).zip(input.text.lines().map(str::trim)) {
        if !line.is_empty() && summary.add(line).is_none() {
            accepted = common::complain(&format!("{}:{number}: not in the Common or Combined Log Format", input.name));
        }
    }
    let Summary { requests, bytes, clients, statuses, failures } = summary;
    writeln!(out, "{}: {requests} requests from {} clients, {bytes} bytes sent", input.name, clients.len())?;
    for (status, count) in statuses {
        writeln!(out, "  status {status}: {count}")?;
    }
    for [time, status, request] in failures {
        writeln!(out, "  failed at {time} with {status}: {request}")?;
    }
    Ok(accepted)
}

fn main() -> ExitCode {
    common::run(SAMPLE, summarise)
}
