//! Vector searches for the places where a match can be. A filter may flag too many places, but never too few.

use super::vector::{self, BucketTable, ByteSet, Kernel, Loaded, Simd};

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

    /// The first place at or after `at`, which must not decrease from one call to the next.
    #[inline(always)]
    pub(super) fn next(&mut self, filter: Filter, haystack: &[u8], at: usize) -> Option<usize> {
        let passed = at.saturating_sub(self.base);
        let mut bits = if passed < 64 { self.bits & !0 << passed } else { 0 };
        if bits == 0 {
            *self = filter(haystack, at);
            bits = self.bits;
        }
        (bits != 0).then(|| self.base + bits.trailing_zeros() as usize)
    }
}

/// Tests of the bytes at `N` offsets from a place, which must all pass.
#[derive(Debug)]
pub struct Probes<T, const N: usize> {
    /// The offset of each test.
    pub offsets: [usize; N],
    /// The tests.
    pub tests: [T; N],
}

/// The test for one byte, or for those that differ from it only in the ignored bits: `(ignored, byte | ignored)`.
#[derive(Debug)]
pub struct Masked(pub u8, pub u8);

/// The test that keeps the buckets of literals with this byte at this offset. Some bucket must outlast every test.
#[derive(Debug)]
pub struct Buckets(pub &'static BucketTable);

trait Test {
    type Partial<S: Simd>;

    fn test<S: Simd>(&self, simd: S, block: S::Block) -> Self::Partial<S>;
    fn join<S: Simd>(simd: S, a: Self::Partial<S>, b: Self::Partial<S>) -> Self::Partial<S>;
    fn bits<S: Simd>(simd: S, all: Self::Partial<S>) -> u64;
}

macro_rules! flag_test {
    ($test:ty, |$this:ident, $simd:ident, $block:ident| $flags:expr) => {
        impl Test for $test {
            type Partial<S: Simd> = S::Flags;

            #[inline(always)]
            fn test<S: Simd>(&self, $simd: S, $block: S::Block) -> S::Flags {
                let $this = self;
                $flags
            }

            #[inline(always)]
            fn join<S: Simd>(simd: S, a: S::Flags, b: S::Flags) -> S::Flags {
                simd.both(a, b)
            }

            #[inline(always)]
            fn bits<S: Simd>(simd: S, all: S::Flags) -> u64 {
                simd.bits(all)
            }
        }
    };
}

flag_test!(Masked, |this, simd, block| simd.equal(block, this.0, this.1));
flag_test!(ByteSet, |this, simd, block| simd.members(block, this));

impl Test for Buckets {
    type Partial<S: Simd> = S::Block;

    #[inline(always)]
    fn test<S: Simd>(&self, simd: S, block: S::Block) -> S::Block {
        simd.buckets(block, self.0)
    }

    #[inline(always)]
    fn join<S: Simd>(simd: S, a: S::Block, b: S::Block) -> S::Block {
        simd.and(a, b)
    }

    #[inline(always)]
    fn bits<S: Simd>(simd: S, all: S::Block) -> u64 {
        simd.bits(simd.nonzero(all))
    }
}

#[expect(private_bounds, reason = "the tests are a closed set")]
impl<T: Test, const N: usize> Probes<T, N> {
    /// The [`Filter`] of these probes.
    #[inline]
    pub fn scan(&self, haystack: &[u8], at: usize) -> Places {
        vector::dispatch(self, haystack, at)
    }

    /// Tests the 64 places that begin at `at` in each lane.
    #[inline(always)]
    fn block<S: Simd>(&self, simd: S, lanes: &[&[u8]; N], at: usize) -> u64 {
        let Some(bytes) = lanes[0][at..].first_chunk() else { return 0 };
        let mut all = self.tests[0].test(simd, simd.load(bytes));
        let mut i = 1;
        while i < N {
            let Some(bytes) = lanes[i][at..].first_chunk() else { return 0 };
            all = T::join(simd, all, self.tests[i].test(simd, simd.load(bytes)));
            i += 1;
        }
        T::bits(simd, all)
    }
}

impl<T: Test, const N: usize> Kernel for Probes<T, N> {
    type Output = Places;

    #[inline(always)]
    fn run<S: Simd>(&self, simd: S, haystack: &[u8], base: usize) -> Places {
        // Lane `i` is the haystack as test `i` sees it. The offsets ascend, so the last lane is the shortest.
        let Some(last) = haystack.get(base..).and_then(|rest| rest.get(self.offsets[N - 1]..)) else {
            return Places::NONE;
        };
        let len = last.len();
        let mut lanes = [last; N];
        let mut i = 0;
        while i < N - 1 {
            lanes[i] = &haystack[base + self.offsets[i]..][..len];
            i += 1;
        }
        if len < 64 {
            let mut all = self.tests[0].test(simd, simd.gather(lanes[0]));
            let mut i = 1;
            while i < N {
                all = T::join(simd, all, self.tests[i].test(simd, simd.gather(lanes[i])));
                i += 1;
            }
            return Places { base, bits: simd.spread(T::bits(simd, all), len) };
        }
        let bits = self.block(simd, &lanes, 0);
        if bits != 0 {
            return Places { base, bits };
        }
        let mut at = 64;
        if len >= 256 {
            // From here on the first lane's loads do not straddle cache lines.
            at -= lanes[0].as_ptr().addr() % 64;
            while at <= len - 128 {
                let (first, second) = (self.block(simd, &lanes, at), self.block(simd, &lanes, at + 64));
                if first | second != 0 {
                    let (at, bits) = if first != 0 { (at, first) } else { (at + 64, second) };
                    return Places { base: base + at, bits };
                }
                at += 128;
            }
        }
        // The last block overlaps places that were already seen to fail.
        loop {
            at = at.min(len - 64);
            let bits = self.block(simd, &lanes, at);
            if bits != 0 || at == len - 64 {
                return Places { base: base + at, bits };
            }
            at += 64;
        }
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
            let bits = streaks(Loaded::new(simd, &haystack[base..]).members(&self.set), self.len);
            if bits != 0 {
                return Places { base, bits };
            }
            base += 65 - self.len as usize;
        }
        Places::NONE
    }
}
