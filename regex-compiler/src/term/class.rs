//! Sets of units, as sorted ranges.

use std::sync::OnceLock;

use regex_syntax::hir::{self, HirKind};

/// What one letter of a pattern stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Units {
    /// A Unicode scalar value.
    Chars,
    /// A byte.
    Bytes,
}

impl Units {
    /// The class of every unit.
    pub fn all(self) -> Class {
        Class::new([(0, if self == Self::Chars { char::MAX as u32 } else { 0xFF })])
    }
}

/// Inclusive ranges that are sorted, do not touch, and hold no surrogate.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Class {
    ranges: Vec<(u32, u32)>,
}

impl Class {
    /// The union of any inclusive ranges.
    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut given: Vec<_> = ranges.into_iter().collect();
        if !given.is_sorted() {
            given.sort();
        }
        let mut ranges: Vec<(u32, u32)> = Vec::with_capacity(given.len());
        let mut add = |low: u32, high: u32| match ranges.last_mut() {
            _ if low > high => {}
            Some(last) if low <= last.1 + 1 => last.1 = high.max(last.1),
            _ => ranges.push((low, high)),
        };
        for (low, high) in given {
            if high < 0xD800 || low > 0xDFFF {
                add(low, high);
            } else {
                add(low, 0xD7FF);
                add(0xE000, high);
            }
        }
        Self { ranges }
    }

    /// The characters of a parsed class.
    pub fn of_chars(class: &hir::ClassUnicode) -> Self {
        Self::new(class.ranges().iter().map(|range| (range.start() as u32, range.end() as u32)))
    }

    /// Unicode's `\w`.
    pub fn word() -> &'static Self {
        static WORD: OnceLock<Class> = OnceLock::new();
        WORD.get_or_init(|| match regex_syntax::parse(r"\w").map(hir::Hir::into_kind) {
            Ok(HirKind::Class(hir::Class::Unicode(class))) => Self::of_chars(&class),
            _ => unreachable!("regex-syntax is built with its Unicode tables"),
        })
    }

    /// The inclusive ranges, in order.
    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.ranges
    }

    /// The bitmap of its members below U+0800, which are those of up to two bytes.
    pub fn pairs(&self) -> Vec<u8> {
        let mut words = [0_u64; 32];
        for &(low, high) in self.ranges().iter().take_while(|range| range.0 < 0x800) {
            for word in low / 64..=high.min(0x7FF) / 64 {
                let (first, last) = (low.saturating_sub(word * 64), (high - word * 64).min(63));
                words[word as usize] |= u64::MAX << first & u64::MAX >> (63 - last);
            }
        }
        words.map(u64::to_le_bytes).concat()
    }

    /// Whether it has no member.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// How many members it has.
    pub fn len(&self) -> usize {
        self.ranges.iter().map(|&(low, high)| (high - low + 1) as usize).sum()
    }

    /// Its member, if it has just one.
    pub fn single(&self) -> Option<u32> {
        match self.ranges[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    /// Whether all its members are ASCII.
    pub fn is_ascii(&self) -> bool {
        self.ranges.last().is_none_or(|last| last.1 < 0x80)
    }

    /// Whether every character beyond ASCII is a member.
    pub fn has_all_non_ascii(&self) -> bool {
        matches!(self.ranges[..], [.., (0..=0x80, 0xD7FF), (0xE000, 0x10_FFFF)])
    }

    /// Whether the unit is a member.
    pub fn contains(&self, unit: u32) -> bool {
        let ranges = self.ranges.as_slice();
        let (mut low, mut high) = (0, ranges.len());
        while low < high {
            let middle = (low + high) / 2;
            if ranges[middle].1 < unit { low = middle + 1 } else { high = middle }
        }
        low < ranges.len() && ranges[low].0 <= unit
    }

    /// The members of either.
    pub fn union(&self, other: &Self) -> Self {
        Self::new(self.ranges.iter().chain(&other.ranges).copied())
    }

    /// The members of both.
    pub fn intersection(&self, other: &Self) -> Self {
        let mut ranges = Vec::new();
        self.overlaps(other, &mut |low, high| {
            ranges.push((low, high));
            true
        });
        Self { ranges }
    }

    /// Whether they share no member.
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.overlaps(other, &mut |_, _| false)
    }

    /// Whether `other` has all its members.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.intersection(other) == *self
    }

    /// Visits the shared ranges while `visit` says to go on; true if it never said to stop.
    fn overlaps(&self, other: &Self, visit: &mut dyn FnMut(u32, u32) -> bool) -> bool {
        let (a, b) = (self.ranges.as_slice(), other.ranges.as_slice());
        let (mut i, mut j) = (0, 0);
        while i < a.len() && j < b.len() {
            if a[i].0 <= b[j].1 && b[j].0 <= a[i].1 && !visit(a[i].0.max(b[j].0), a[i].1.min(b[j].1)) {
                return false;
            }
            if a[i].1 < b[j].1 { i += 1 } else { j += 1 }
        }
        true
    }
}
