//! Matches at every position of a block at once, by arithmetic on one bit mask for each class.
//!
//! A circuit takes the positions where a match may end back through the pattern, to those where one starts. The block
//! is read in reverse, with its first byte in the top bit, so that the carry of an addition runs back through a run of
//! a class. A position has the bit of the byte after it.

use core::marker::PhantomData;

use super::batch::{Batch, ENTRIES};
use super::filter::Places;
use super::vector::{self, ByteSet, WideKernel, WideSimd};

/// The masks of a circuit's bytes, then of its sets, then of its pairs.
pub type Masks = [u64; 16];

/// The two-byte members of a class: for each first byte, a little-endian bitmap of second bytes.
pub type Pairs = [u8; 256];

/// What the compiler generates for a pattern.
pub trait Circuit {
    /// Each gives the mask of the bytes that equal it.
    const BYTES: &[u8];
    /// Each gives the mask of its members.
    const SETS: &[ByteSet];
    /// Each gives the mask of the bytes that begin a two-byte character that it lacks.
    const PAIRS: &[&Pairs];

    /// The starts of the matches that have one of the `ends`. `last` is the end of the haystack, if it is in the block.
    fn starts(masks: &Masks, ends: u64, last: u64) -> u64;
}

#[inline(always)]
fn classify<C: Circuit, S: WideSimd>(simd: S, reversed: S::Block) -> Masks {
    let (mut masks, mut i) = ([0; 16], 0);
    while i < C::BYTES.len() {
        masks[i] = simd.bits(simd.equal(reversed, 0, C::BYTES[i]));
        i += 1;
    }
    i = 0;
    while i < C::SETS.len() {
        masks[C::BYTES.len() + i] = simd.bits(simd.members(reversed, &C::SETS[i]));
        i += 1;
    }
    masks
}

/// A circuit as a filter. It takes all that lies beyond the block to match, so only the first positions are used.
#[derive(Debug)]
pub struct Starts<C>(PhantomData<C>);

/// The most masks in a filter.
const FILTER_INPUTS: usize = 9;
/// The positions used from each block. The byte before them is there for the assertions.
const STRIDE: usize = 47;
/// The blocks that go through the gates side by side, in the lanes of vectors.
const GROUP: usize = ENTRIES / 2;

impl<C: Circuit> Starts<C> {
    const INPUTS: usize = C::BYTES.len() + C::SETS.len() + C::PAIRS.len();

    /// The [`Batch`] of the circuit.
    #[inline]
    pub fn batch(haystack: &[u8], at: usize) -> Option<Batch> {
        vector::dispatch_wide(&Self(PhantomData), haystack, at)
    }

    #[inline(always)]
    fn masks<S: WideSimd>(simd: S, bytes: &[u8; 64]) -> Masks {
        let block = simd.reversed(simd.load(bytes));
        let mut masks = classify::<C, S>(simd, block);
        if const { !C::PAIRS.is_empty() } {
            // Text in one script has few first bytes of two, and each of them is settled for the whole block at once.
            let mut leads = simd.bits(simd.equal(block, 0x1F, 0xDF)) & !1;
            while leads != 0 {
                let lead = bytes[leads.leading_zeros() as usize];
                let (same, mut i) = (simd.bits(simd.equal(block, 0, lead)) & !1, 0);
                while i < C::PAIRS.len() {
                    let seconds = u64::from_le_bytes(C::PAIRS[i].as_chunks().0[lead as usize % 32]);
                    let members = simd.bits(simd.members(block, &ByteSet([0, 0, seconds, 0]))) << 1;
                    masks[C::BYTES.len() + C::SETS.len() + i] |= same & !members;
                    i += 1;
                }
                leads &= !same;
            }
        }
        masks
    }
}

impl<C: Circuit> WideKernel for Starts<C> {
    type Output = Batch;

    #[inline(always)]
    fn run<S: WideSimd>(&self, simd: S, haystack: &[u8], mut at: usize) -> Batch {
        let (mut batch, mut rest, mut columns) = (Batch::new(), &haystack[at - 1..], [[0; GROUP]; FILTER_INPUTS]);
        while batch.room() >= GROUP && rest.len() >= 64 {
            let mut blocks = 0;
            while blocks < GROUP
                && let Some(bytes) = rest.first_chunk()
            {
                let (masks, mut i) = (Self::masks(simd, bytes), 0);
                while i < Self::INPUTS {
                    columns[i][blocks] = masks[i];
                    i += 1;
                }
                (blocks, rest) = (blocks + 1, &rest[STRIDE..]);
            }
            let (mut starts, mut lane) = ([0; GROUP], 0);
            while lane < GROUP {
                let (mut masks, mut i) = ([0; 16], 0);
                while i < Self::INPUTS {
                    masks[i] = columns[i][lane];
                    i += 1;
                }
                starts[lane] = C::starts(&masks, !0, 0).reverse_bits() >> 1 & vector::below(STRIDE);
                lane += 1;
            }
            for &bits in &starts[..blocks] {
                batch.push(Places { base: at, bits });
                at += STRIDE;
            }
        }
        batch.until(at)
    }
}

/// A circuit as the whole answer, for a haystack that fits in a block. With `ASCII`, it has no answer for other text.
#[derive(Debug)]
pub struct Exact<C, const ASCII: bool>(PhantomData<C>);

const FIRST: u64 = 1 << 63;

impl<C: Circuit, const ASCII: bool> Exact<C, ASCII> {
    /// Whether a match starts at or after `at`.
    #[inline(always)]
    pub fn is_match(haystack: &[u8], at: usize) -> Option<bool> {
        Some(Self::starts(haystack, Ends::Anywhere)? & u64::MAX.unbounded_shr(at.min(64) as u32) != 0)
    }

    /// Whether the whole haystack is in the language.
    #[inline(always)]
    pub fn is_full_match(haystack: &[u8]) -> Option<bool> {
        Some(Self::starts(haystack, Ends::Last)? & FIRST != 0)
    }

    #[inline(always)]
    fn starts(haystack: &[u8], ends: Ends) -> Option<u64> {
        if haystack.len() < 64 { vector::dispatch_wide(&Self(PhantomData), haystack, ends as usize)? } else { None }
    }
}

/// Where a match may end. The kernel takes it in place of an offset.
enum Ends {
    Last = 0,
    Anywhere = 1,
}

impl<C: Circuit, const ASCII: bool> WideKernel for Exact<C, ASCII> {
    type Output = Option<u64>;

    #[inline(always)]
    fn run<S: WideSimd>(&self, simd: S, haystack: &[u8], ends: usize) -> Option<u64> {
        let block = simd.padded(haystack);
        if ASCII && !simd.is_ascii(block) {
            return None;
        }
        let last = FIRST >> (haystack.len() % 64);
        let ends = if ends == Ends::Last as usize { last } else { last.wrapping_neg() };
        Some(C::starts(&classify::<C, S>(simd, simd.reversed(block)), ends, last))
    }
}
