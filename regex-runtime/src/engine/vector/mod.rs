//! Vector instructions behind safe types. All of the runtime's `unsafe` is in this module.
//!
//! A [`Chunk`] is 16 bytes in the target's baseline instructions, so it inlines into generated code. A [`Kernel`] is
//! written once over 64-byte blocks, and [`dispatch`] runs it with the widest instructions that the CPU has.
#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", feature = "std", not(derex_portable)))]
#[path = "x86/mod.rs"]
mod widest;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", feature = "std", not(derex_portable))))]
#[path = "undetected.rs"]
mod widest;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(derex_portable)))]
#[path = "x86/sse2.rs"]
mod chunk;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(derex_portable))))]
#[path = "portable.rs"]
mod chunk;

mod baseline;

pub use chunk::Chunk;
pub(crate) use widest::dispatch;
pub use widest::use_width;

/// The instructions that kernels run on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// SSE2 on x86-64, and plain integers elsewhere.
    Baseline,
    /// AVX2 with BMI.
    Avx2,
    /// AVX-512 with VBMI.
    Avx512,
}

impl Width {
    /// Every width, for tests.
    pub const ALL: [Self; 3] = [Self::Baseline, Self::Avx2, Self::Avx512];
}

/// A set of bytes, as a bitmap.
#[derive(Clone, Copy, Debug)]
pub struct ByteSet(pub [u64; 4]);

impl ByteSet {
    /// Whether the byte is a member.
    #[inline(always)]
    pub const fn contains(&self, byte: u8) -> bool {
        self.0[byte as usize / 64] >> (byte % 64) & 1 != 0
    }
}

/// For each byte, eight bits that include those of the buckets of literals that may have it at one offset.
///
/// The first 128 entries go by the byte's low seven bits. The next 16 go by its low half and the last 16 by its high
/// half, for instructions that look up less; a bucket then needs its bit in both.
pub type BucketTable = [u8; 160];

/// Operations on 64 bytes at once. Holding a value proves that the CPU has the instructions.
pub(crate) trait Simd: Copy {
    type Block: Copy;
    /// A yes or no for each byte.
    type Flags: Copy;

    fn load(self, bytes: &[u8; 64]) -> Self::Block;

    /// Loads fewer than 64 bytes, in an order that only [`Simd::spread`] knows.
    fn gather(self, bytes: &[u8]) -> Self::Block;

    /// Puts the bits of a gathered block of `len` bytes in the order of the text.
    #[inline(always)]
    fn spread(self, bits: u64, len: usize) -> u64 {
        spread_halves(bits, len)
    }

    /// Which bytes equal `value` once the bits of `ignored` are set in them.
    fn equal(self, block: Self::Block, ignored: u8, value: u8) -> Self::Flags;

    fn members(self, block: Self::Block, set: &ByteSet) -> Self::Flags;

    fn buckets(self, block: Self::Block, table: &BucketTable) -> Self::Block;

    fn and(self, a: Self::Block, b: Self::Block) -> Self::Block;

    fn nonzero(self, block: Self::Block) -> Self::Flags;

    fn both(self, a: Self::Flags, b: Self::Flags) -> Self::Flags;

    fn bits(self, flags: Self::Flags) -> u64;
}

/// A scan of the haystack from an offset. Its `run`, and all that it calls on a [`Simd`], must be `inline(always)`.
pub(crate) trait Kernel {
    type Output;

    fn run<S: Simd>(&self, simd: S, haystack: &[u8], at: usize) -> Self::Output;
}

/// The block at an offset, however few bytes are left, with the means to read flags from it.
#[derive(Clone, Copy)]
pub(crate) struct Loaded<S: Simd> {
    simd: S,
    block: S::Block,
    len: usize,
}

impl<S: Simd> Loaded<S> {
    #[inline(always)]
    pub fn new(simd: S, rest: &[u8]) -> Self {
        match rest.first_chunk() {
            Some(bytes) => Self { simd, block: simd.load(bytes), len: 64 },
            None => Self { simd, block: simd.gather(rest), len: rest.len() },
        }
    }

    #[inline(always)]
    pub fn members(self, set: &ByteSet) -> u64 {
        self.bits(self.simd.members(self.block, set))
    }

    #[inline(always)]
    pub fn equal(self, ignored: u8, value: u8) -> u64 {
        self.bits(self.simd.equal(self.block, ignored, value))
    }

    #[inline(always)]
    fn bits(self, flags: S::Flags) -> u64 {
        let bits = self.simd.bits(flags);
        if self.len == 64 { bits } else { self.simd.spread(bits, self.len) }
    }
}

/// The first and last `N` bytes, which overlap unless there are `2 * N`.
#[inline(always)]
fn halves<const N: usize>(bytes: &[u8]) -> Option<(&[u8; N], &[u8; N])> {
    Some((bytes.first_chunk()?, bytes.last_chunk()?))
}

/// Fewer than 16 bytes as their two largest halves, side by side.
#[inline(always)]
fn gather_halves(bytes: &[u8]) -> [u64; 2] {
    if let Some((first, last)) = halves::<8>(bytes) {
        [u64::from_le_bytes(*first), u64::from_le_bytes(*last)]
    } else if let Some((first, last)) = halves::<4>(bytes) {
        [u32::from_le_bytes(*first) as u64 | (u32::from_le_bytes(*last) as u64) << 32, 0]
    } else if let Some((first, last)) = halves::<2>(bytes) {
        [u16::from_le_bytes(*first) as u64 | (u16::from_le_bytes(*last) as u64) << 16, 0]
    } else {
        [bytes.first().map_or(0, |&byte| byte as u64 * 0x101), 0]
    }
}

/// Undoes the gathering of `len < 64` bytes as two overlapping halves, each a power of two long.
#[inline(always)]
fn spread_halves(bits: u64, len: usize) -> u64 {
    let Some(log) = len.checked_ilog2() else { return 0 };
    let half = 1 << log;
    let mask = (1 << half) - 1;
    bits & mask | (bits >> half & mask) << (len - half)
}

impl Chunk {
    /// One bit for each of the first 16 bytes that `test` flags, and none for those that are missing.
    #[inline(always)]
    pub(crate) fn test_tail(haystack: &[u8], at: usize, test: impl Fn(Self) -> u32) -> u32 {
        let left = haystack.len().saturating_sub(at);
        match haystack.last_chunk() {
            Some(last) => test(Self::load(last)) >> (16 - left),
            None => {
                spread_halves(test(Self::from_words(gather_halves(haystack))) as u64, haystack.len()) as u32
                    >> (haystack.len() - left)
            }
        }
    }
}
