//! Passes the loops of a lexer's states. The next token waits for the answer, so the first step is as short as can be.

use crate::engine::Ranges;

const ONES: u64 = 0x0101_0101_0101_0101;

/// The `N` bytes at an offset, if there are so many.
#[inline(always)]
pub(super) fn window<const N: usize>(source: &[u8], at: usize) -> Option<&[u8; N]> {
    source.get(at..)?.first_chunk()
}

/// One bit for each of the 64 bytes that is in the set of [`Ranges`].
#[inline(always)]
pub(super) fn members<const CODE: u128>(bytes: &[u8; 64]) -> u64 {
    let part = |index: usize| u64::from(Ranges::<CODE>::members(&bytes.as_chunks().0[index])) << (index * 16);
    part(0) | part(1) | part(2) | part(3)
}

/// The first offset from `at` on that holds no member of the set.
#[inline(always)]
pub fn run<const CODE: u128>(source: &[u8], at: usize) -> usize {
    match window(source, at).map(|bytes| Ranges::<CODE>::members(bytes) ^ 0xFFFF) {
        Some(0) => long_run::<CODE>(source, at + 16),
        Some(strangers) => at + strangers.trailing_zeros() as usize,
        None => long_run::<CODE>(source, at),
    }
}

/// Like [`run`], for a set that is the ASCII bytes from `low` to `high`. A word answers sooner than a vector does.
#[inline(always)]
pub fn short_run<const CODE: u128>(source: &[u8], at: usize, low: u8, high: u8) -> usize {
    // A member neither borrows nor carries, so the lowest flag is right.
    let strangers = |bytes: &[u8; 8]| {
        let word = u64::from_le_bytes(*bytes);
        (word.wrapping_sub(u64::from(low) * ONES) | word.wrapping_add(u64::from(0x7F - high) * ONES)) & (0x80 * ONES)
    };
    match window(source, at).map(strangers) {
        Some(0) | None => run::<CODE>(source, at),
        Some(strangers) => at + strangers.trailing_zeros() as usize / 8,
    }
}

/// Most runs end in their first 64 bytes, so taking so many at once makes the branch easy to predict.
#[inline(never)]
fn long_run<const CODE: u128>(source: &[u8], mut at: usize) -> usize {
    while let Some(bytes) = window(source, at).filter(|_| Ranges::<CODE>::IS_VECTOR) {
        match !members::<CODE>(bytes) {
            0 => at += 64,
            strangers => return at + strangers.trailing_zeros() as usize,
        }
    }
    Ranges::<CODE>::skip_far(source, at)
}
