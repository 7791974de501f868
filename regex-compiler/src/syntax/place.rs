//! A part of a literal, shown with carets under it.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::LiteralId;

/// The most characters shown on either side of a fault, and at either end of a long one.
const CONTEXT: usize = 30;
/// The most lines shown of one fault.
const LINES: usize = 4;

/// A range of bytes in one literal. It displays as indented lines of the pattern, with carets under the range.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// The literal.
    pub literal: LiteralId,
    /// All of its text.
    pub pattern: Arc<str>,
    /// The part meant.
    pub range: Range<usize>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Range { start, end } = self.range;
        let first = self.pattern[..start].matches('\n').count() + 1;
        let mut line_start = self.pattern[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let numbered = self.pattern.contains('\n');
        for (index, line) in self.pattern[line_start..].split('\n').enumerate() {
            if index > 0 && line_start >= end {
                break;
            } else if index == LINES {
                return f.write_str("\n    …");
            } else if index > 0 {
                f.write_str("\n")?;
            }
            let (from, to) = (start.saturating_sub(line_start), (end - line_start).min(line.len()));
            let (before, fault, after) = (last_of(&line[..from]), ends_of(&line[from..to]), first_of(&line[to..]));
            let gutter = if numbered { format!("    line {}: ", first + index) } else { "    ".to_owned() };
            writeln!(f, "{gutter}{before}{fault}{after}")?;
            write!(f, "{}{}", " ".repeat(gutter.len() + width(&before)), "^".repeat(width(&fault).max(1)))?;
            line_start += line.len() + 1;
        }
        Ok(())
    }
}

fn first_of(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((cut, _)) => printable(&text[..cut]) + "…",
        None => printable(text),
    }
}

fn last_of(text: &str) -> String {
    match text.char_indices().nth_back(CONTEXT) {
        Some((cut, c)) => format!("…{}", printable(&text[cut + c.len_utf8()..])),
        None => printable(text),
    }
}

fn ends_of(text: &str) -> String {
    match text.char_indices().nth_back(CONTEXT - 1) {
        Some((cut, _)) => first_of(&text[..cut]) + &printable(&text[cut..]),
        None => printable(text),
    }
}

/// Escapes what a terminal would obey, hide or merge with its neighbour.
fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_ascii_graphic() {
            shown.push(c);
        } else {
            shown.extend(c.escape_debug());
        }
    }
    shown
}

/// The columns that printable text takes: two for each character of the East Asian and emoji blocks.
fn width(text: &str) -> usize {
    let is_wide = |c: char| {
        matches!(
            u32::from(c),
            0x1100..=0x115F
                | 0x2E80..=0xA4CF
                | 0xAC00..=0xD7A3
                | 0xF900..=0xFAFF
                | 0xFE30..=0xFE6F
                | 0xFF01..=0xFF60
                | 0xFFE0..=0xFFE6
                | 0x1F300..=0x1F64F
                | 0x1F680..=0x1F6FF
                | 0x1F900..=0x1FAFF
                | 0x20000..=0x3FFFD
        )
    };
    text.chars().map(|c| 1 + usize::from(is_wide(c))).sum()
}
