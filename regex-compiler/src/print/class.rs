//! Writes a class as a person would: `[^\W\d]`, not its hundreds of ranges.
//!
//! The class and its complement are each covered greedily by named classes, and the shorter text wins.

use std::sync::OnceLock;

use regex_syntax::hir::{self, Hir, HirKind};

use crate::proof::is_visible;
use crate::term::Class;

/// A class and its complement, such as `\w` and `\W`.
#[derive(Clone, Debug)]
struct Name {
    spellings: [String; 2],
    members: [Class; 2],
}

impl Name {
    /// The name of an escape such as `\d` or `\p{Greek}`.
    fn new(escape: &str) -> Option<Self> {
        let HirKind::Class(hir::Class::Unicode(class)) = regex_syntax::parse(escape).map(Hir::into_kind).ok()? else {
            return None;
        };
        let (letter, rest) = escape.get(1..)?.split_at_checked(1)?;
        let opposite = if letter == letter.to_lowercase() { letter.to_uppercase() } else { letter.to_lowercase() };
        let members = Class::of_chars(&class);
        Some(Self {
            spellings: [format!("\\{opposite}{rest}"), escape.into()],
            members: [complement(&members), members],
        })
    }
}

/// The Unicode properties that a pattern names. `\w`, `\d` and `\s` are always known.
#[derive(Clone, Debug, Default)]
pub struct Names(Vec<Name>);

impl Names {
    /// Each name is tried on each class, so only this many are kept.
    const MOST: usize = 12;

    /// Learns an escape such as `\p{Greek}`.
    pub fn learn(&mut self, escape: &str) {
        let plain = escape.bytes().all(|byte| byte.is_ascii_graphic() || byte == b' ');
        if plain && self.0.len() < Self::MOST && !self.0.iter().flat_map(|name| &name.spellings).any(|s| s == escape) {
            self.0.extend(Name::new(escape));
        }
    }

    /// Learns what `other` knows.
    pub fn extend(&mut self, other: &Self) {
        other.0.iter().for_each(|name| self.learn(&name.spellings[1]));
    }

    fn all(&self) -> impl Iterator<Item = &Name> {
        static PERL: OnceLock<Vec<Name>> = OnceLock::new();
        PERL.get_or_init(|| [r"\w", r"\d", r"\s"].into_iter().filter_map(Name::new).collect()).iter().chain(&self.0)
    }

    /// A regex for one character of the class, which must have some.
    pub(super) fn spell(&self, class: &Class) -> String {
        if let Some(unit) = class.single() {
            return character(unit, r"\.+*?()|[]{}^$");
        }
        let others = complement(class);
        match others.single() {
            _ if others.is_empty() => return "(?s:.)".into(),
            Some(0x0A) => return ".".into(),
            _ => {}
        }
        if class.is_ascii() {
            return format!("[{}]", ranges(class));
        } else if others.is_ascii() {
            return format!("[^{}]", ranges(&others));
        }
        let mut named = self.all().flat_map(|name| name.members.iter().zip(&name.spellings));
        if let Some((_, spelling)) = named.find(|named| named.0 == class) {
            return spelling.clone();
        }
        let (positive, negative) = (self.cover(class, &others), self.cover(&others, class));
        if positive.len() <= negative.len() + 1 { format!("[{positive}]") } else { format!("[^{negative}]") }
    }

    /// What goes between the brackets: names, each less what it has of `others`, then ranges for what is left.
    fn cover(&self, class: &Class, others: &Class) -> String {
        // About the length of a range in text, and of the brackets round a name with exceptions.
        const RANGE: usize = 8;
        const NESTED: usize = 12;
        let (mut text, mut left) = (String::new(), class.clone());
        loop {
            let choices = self.all().flat_map(|name| [(name, 0), (name, 1)]).map(|(name, side)| {
                let excess = name.members[side].intersection(others);
                let rest = left.intersection(&name.members[1 - side]);
                let ranges = excess.ranges().len() + bridged(&rest, class).ranges().len();
                let cost = name.spellings[side].len() + RANGE * ranges + if excess.is_empty() { 0 } else { NESTED };
                (cost, name, side, excess, rest)
            });
            let written_out = bridged(&left, class);
            match choices.min_by_key(|choice| choice.0) {
                Some((cost, name, side, excess, rest)) if cost < RANGE * written_out.ranges().len() => {
                    text += &match excess.is_empty() {
                        true => name.spellings[side].clone(),
                        false => format!("[^{}{}]", name.spellings[1 - side], ranges(&excess)),
                    };
                    left = rest;
                }
                _ => return text + &ranges(&written_out),
            }
        }
    }
}

fn complement(class: &Class) -> Class {
    let starts = [0].into_iter().chain(class.ranges().iter().map(|range| range.1 + 1));
    let ends = class.ranges().iter().map(|range| range.0).chain([char::MAX as u32 + 1]);
    Class::new(starts.zip(ends).filter(|(start, end)| start < end).map(|(start, end)| (start, end - 1)))
}

/// `part` with the gaps closed that lie within `whole`.
fn bridged(part: &Class, whole: &Class) -> Class {
    let home = |range: &(u32, u32)| whole.ranges().partition_point(|outer| outer.1 < range.0);
    Class::new(part.ranges().chunk_by(|a, b| home(a) == home(b)).map(|run| (run[0].0, run[run.len() - 1].1)))
}

fn ranges(class: &Class) -> String {
    // `&` and `~` are operators only when doubled, and no character comes twice.
    let member = |unit| character(unit, r"\[]^-");
    let range = |&(low, high): &(u32, u32)| match high - low {
        0 => member(low),
        1 => member(low) + &member(high),
        _ => format!("{}-{}", member(low), member(high)),
    };
    // `regex-syntax` negates two ranges that meet at the surrogates into one that has both their ends.
    let joined = class.ranges().chunk_by(|a, b| (a.1, b.0) == (0xD7FF, 0xE000));
    joined.map(|run| range(&(run[0].0, run[run.len() - 1].1))).collect()
}

/// The character itself if it can be seen and is not `special`, and an escape if not.
fn character(unit: u32, special: &str) -> String {
    match char::from_u32(unit) {
        Some('\n') => r"\n".into(),
        Some('\r') => r"\r".into(),
        Some('\t') => r"\t".into(),
        Some(c) if special.contains(c) => format!("\\{c}"),
        Some(c) if is_visible(c) => c.into(),
        _ if unit < 0x100 => format!("\\x{unit:02X}"),
        _ => format!("\\x{{{unit:X}}}"),
    }
}
