//! Vector searches for the places where a match can be. A filter may flag too many places, but never too few.

use super::batch::{self, Batch, Sieve, WINDOW};
use super::ranges::window;
use super::vector::{self, BucketTable, ByteSet, Kernel, Loaded, Simd, WideSimd, below};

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
        self.bits & !below(at.saturating_sub(self.base))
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

/// Tests of the bytes at `N` offsets from a place, which must all pass. Past the haystack's end they see zeros.
#[derive(Clone, Copy, Debug)]
pub struct Probes<T, const N: usize> {
    /// The offset of each test, below 32.
    pub offsets: [u8; N],
    /// The tests.
    pub tests: [T; N],
    /// The fewest bytes from a place to the haystack's end; not 0.
    pub room: usize,
}

/// The test for one byte, or for those that differ from it only in the ignored bits: `(ignored, byte | ignored)`.
#[derive(Clone, Copy, Debug)]
pub struct Masked(pub u8, pub u8);

/// The test that keeps the buckets of literals with this byte at this offset. Some bucket must outlast every test.
#[derive(Clone, Copy, Debug)]
pub struct Buckets(pub &'static BucketTable);

trait Test: Copy {
    /// Whether it is a single comparison.
    const CHEAP: bool = false;

    type Partial<S: Simd>;

    fn test<S: Simd>(&self, simd: S, block: S::Block) -> Self::Partial<S>;
    fn join<S: Simd>(simd: S, a: Self::Partial<S>, b: Self::Partial<S>) -> Self::Partial<S>;
    fn bits<S: Simd>(simd: S, all: Self::Partial<S>) -> u64;
}

macro_rules! flag_test {
    ($test:ty, $cheap:literal, |$this:ident, $simd:ident, $block:ident| $flags:expr) => {
        impl Test for $test {
            const CHEAP: bool = $cheap;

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

flag_test!(Masked, true, |this, simd, block| simd.equal(block, this.0, this.1));
flag_test!(ByteSet, false, |this, simd, block| simd.members(block, this));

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

    /// The [`Batch`] of these probes, which begin `early` bytes before the places that they are for.
    #[inline]
    pub fn batch(&self, early: usize, haystack: &[u8], at: usize) -> Option<Batch> {
        batch::gather(self, early, haystack, at)
    }

    /// Tests the first 64 places of a window.
    #[inline(always)]
    fn whole<S: Simd>(&self, simd: S, window: &[u8; WINDOW]) -> u64 {
        let lane = |i: usize| &window[self.offsets[i] as usize % 32..].as_chunks().0[0];
        let (mut all, mut i) = (self.tests[0].test(simd, simd.load(lane(0))), 1);
        while i < N {
            all = T::join(simd, all, self.tests[i].test(simd, simd.load(lane(i))));
            i += 1;
        }
        T::bits(simd, all)
    }

    /// Tests the first 64 places, however few bytes are left.
    #[inline(always)]
    fn partial<S: Simd>(&self, simd: S, rest: &[u8]) -> u64 {
        let lane = |i: usize| &rest[rest.len().min(self.offsets[i] as usize)..];
        let (mut all, mut i) = (self.tests[0].test(simd, simd.padded(lane(0))), 1);
        while i < N {
            all = T::join(simd, all, self.tests[i].test(simd, simd.padded(lane(i))));
            i += 1;
        }
        T::bits(simd, all) & below((rest.len() + 1).saturating_sub(self.room))
    }
}

impl<T: Test, const N: usize> Kernel for Probes<T, N> {
    type Output = Places;

    #[inline(always)]
    fn run<S: Simd>(&self, simd: S, haystack: &[u8], at: usize) -> Places {
        let Some(mut rest) = haystack.get(at..) else { return Places::NONE };
        let places = |rest: &[u8], bits| Places { base: haystack.len() - rest.len(), bits };
        loop {
            let bits = self.partial(simd, rest);
            if bits != 0 || rest.len() < self.room.saturating_add(64) {
                return places(rest, bits);
            }
            rest = &rest[if rest.len() < 512 { 64 } else { self.first_stride(rest.as_ptr().addr()) }..];
            if const { S::ONE_REGISTER || T::CHEAP && N <= 2 } {
                while let (Some(first), Some(second)) = (rest.first_chunk(), window(rest, 64)) {
                    let (first, second) = (self.whole(simd, first), self.whole(simd, second));
                    if first | second != 0 {
                        return if first != 0 { places(rest, first) } else { places(&rest[64..], second) };
                    }
                    rest = &rest[128..];
                }
            } else {
                while let Some(window) = rest.first_chunk() {
                    match self.whole(simd, window) {
                        0 => rest = &rest[64..],
                        bits => return places(rest, bits),
                    }
                }
            }
        }
    }
}

impl<T: Test, const N: usize> Sieve for Probes<T, N> {
    const STRIDE: usize = 64;

    #[inline(always)]
    fn first_stride(&self, address: usize) -> usize {
        64 - (address + self.offsets[0] as usize) % 64
    }

    #[inline(always)]
    fn flag<S: WideSimd>(&self, simd: S, window: &[u8; WINDOW]) -> u64 {
        self.whole(simd, window)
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
