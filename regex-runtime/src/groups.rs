//! What a generated struct of named groups is built from.

use core::ops::{Index, Range};

use crate::engine::Slot;
use crate::slots;

/// A struct with a field for each named group, over haystacks of the type `H`.
pub trait Groups<'h, H: ?Sized> {
    /// Cuts the fields out of the haystack.
    fn new(haystack: &'h H, offsets: &[Slot]) -> Self;
}

/// The groups of a pattern that has no names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NoGroups;

impl<H: ?Sized> Groups<'_, H> for NoGroups {
    #[inline]
    fn new(_: &H, _: &[Slot]) -> Self {
        Self
    }
}

/// The text of a group that takes part in every match.
#[inline]
pub fn required<'h, H: ?Sized + Index<Range<usize>, Output = H>>(
    haystack: &'h H,
    offsets: &[Slot],
    group: usize,
) -> &'h H {
    &haystack[offsets[2 * group]..offsets[2 * group + 1]]
}

/// The text of a group, if it took part.
#[inline]
pub fn optional<'h, H: ?Sized + Index<Range<usize>, Output = H>>(
    haystack: &'h H,
    offsets: &[Slot],
    group: usize,
) -> Option<&'h H> {
    slots::bounds(offsets, group).map(|(start, end)| &haystack[start..end])
}
