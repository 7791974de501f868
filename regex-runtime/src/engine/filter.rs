//! Vector searches for the places where a match can be. A filter may flag too many places, but never too few.

use core::hint::select_unpredictable;

use super::vector::{self, ByteSet, Kernel, Simd, below};

/// Flagged places: `base + i` for each bit `i`. With no bit set, there is none in the rest of the haystack.
#[derive(Clone, Copy, Debug)]
pub struct Places {
    pub(super) base: usize,
    pub(super) bits: u64,
}

/// Finds the first place at or after an offset, and perhaps some of those that follow it, leaving none out between.
pub type Filter = fn(&[u8], usize) -> Places;

impl Places {
    pub(super) const NONE: Self = Self { base: 0, bits: 0 };

    /// The filter whose one place is the end of the haystack.
    #[inline]
    pub fn end(haystack: &[u8], at: usize) -> Self {
        Self { base: haystack.len(), bits: (at <= haystack.len()) as u64 }
    }

    /// The bits of the places at or after `at`.
    #[inline(always)]
    pub(super) fn from(self, at: usize) -> u64 {
        let inside =
            select_unpredictable(at < self.base + 64, u64::MAX.wrapping_shl(at.wrapping_sub(self.base) as u32), 0);
        self.bits & select_unpredictable(at < self.base, u64::MAX, inside)
    }

    /// The first place at or after `at`, which must not decrease from one call to the next.
    #[inline(always)]
    pub(super) fn next(&mut self, filter: Filter, haystack: &[u8], at: usize) -> Option<usize> {
        let mut bits = self.from(at);
        if bits == 0 {
            *self = filter(haystack, at);
            bits = self.bits;
        }
        if bits != 0 { Some(self.base + bits.trailing_zeros() as usize) } else { None }
    }
}

/// The places where `len` bytes of a set stand in a row, for `len` from 1 to 32.
#[derive(Debug)]
pub struct Streak {
    /// The bytes.
    pub set: ByteSet,
    /// How many in a row.
    pub len: u32,
}

impl Streak {
    /// The [`Filter`] of this streak.
    #[inline]
    pub fn scan(&self, haystack: &[u8], at: usize) -> Places {
        vector::dispatch(self, haystack, at)
    }
}

/// Keeps each bit that begins `len` ones in a row, for `len` from 1 to 32.
#[inline(always)]
pub(super) fn streaks(mut bits: u64, len: u32) -> u64 {
    let mut done = 1;
    for _ in 0..5 {
        let step = done.min(len - done);
        bits &= bits >> step;
        done += step;
    }
    bits
}

impl Kernel for Streak {
    type Output = Places;

    #[inline(always)]
    fn run<S: Simd>(&self, simd: S, haystack: &[u8], mut base: usize) -> Places {
        while base < haystack.len() {
            let rest = &haystack[base..];
            let bits = streaks(simd.bits(simd.members(simd.padded(rest), &self.set)) & below(rest.len()), self.len);
            if bits != 0 {
                return Places { base, bits };
            }
            base += 65 - self.len as usize;
        }
        Places::NONE
    }
}
