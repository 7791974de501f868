//! Where the runs of several classes stop, for a whole block at once.
//!
//! A vector scan for each run of a line makes a chain of loads and comparisons, each waiting for the one before. With
//! the block's masks at hand, a run takes a shift and a count.

use super::vector::{self, ByteSet, WideKernel, WideSimd, below};

/// The classes whose runs a program passes.
#[derive(Debug)]
pub struct Classes<const N: usize>(pub [ByteSet; N]);

/// For each class, the offsets from `base` that hold no member of it, or lie past the end.
#[derive(Debug)]
pub struct Stops<const N: usize> {
    base: usize,
    masks: [u64; N],
}

impl<const N: usize> WideKernel for Classes<N> {
    type Output = [u64; N];

    #[inline(always)]
    fn run<S: WideSimd>(&self, simd: S, rest: &[u8], _: usize) -> [u64; N] {
        let (block, mut masks, mut i) = (simd.padded(rest), [0; N], 0);
        while i < N {
            masks[i] = !(simd.bits(simd.members(block, &self.0[i])) & below(rest.len()));
            i += 1;
        }
        masks
    }
}

impl<const N: usize> Classes<N> {
    /// The stops in the block at `at`. On a CPU that is slow at this, there are none.
    #[inline(always)]
    pub fn stops(&self, haystack: &[u8], at: usize) -> Stops<N> {
        Stops { base: at, masks: vector::dispatch_wide(self, &haystack[at..], 0).unwrap_or([0; N]) }
    }

    /// Passes a run of up to `max` members of the class at `index`. One that leaves the block is left to `scan`.
    #[inline(always)]
    pub fn skip(
        &self,
        stops: &mut Stops<N>,
        index: usize,
        scan: Scan,
        haystack: &[u8],
        at: usize,
        max: usize,
    ) -> usize {
        let passed = at.wrapping_sub(stops.base);
        match if passed < 64 { stops.masks[index] >> passed } else { 0 } {
            0 => self.skip_far(stops, scan, haystack, at),
            mask => at + max.min(mask.trailing_zeros() as usize),
        }
    }

    #[inline(never)]
    fn skip_far(&self, stops: &mut Stops<N>, scan: Scan, haystack: &[u8], at: usize) -> usize {
        let end = scan(haystack, at);
        *stops = self.stops(haystack, end);
        end
    }
}

/// Passes one run.
type Scan = fn(&[u8], usize) -> usize;
