//! Blocks as four chunks. The baseline has no byte shuffle, so sets go by ranges and tables a byte at a time.

use super::{BucketTable, ByteSet, Chunk, Simd};

#[derive(Clone, Copy)]
pub(super) struct Baseline;

#[inline(always)]
fn each(block: [Chunk; 4], op: impl Fn(Chunk) -> Chunk) -> [Chunk; 4] {
    [op(block[0]), op(block[1]), op(block[2]), op(block[3])]
}

/// Kept out of line, so that a kernel does not hold a copy of these loops for each of its probes.
#[inline(never)]
fn members(block: &[Chunk; 4], set: &ByteSet) -> u64 {
    let mut found = [Chunk::splat(0); 4];
    let (mut word, mut base) = (set.0[0], 0);
    while base < 256 {
        if word != 0 {
            let (first, carried) = (word.trailing_zeros(), word.wrapping_add(word & word.wrapping_neg()));
            let low = Chunk::splat(base as u8 + first as u8);
            let span = Chunk::splat((carried.trailing_zeros() - first - 1) as u8);
            found = core::array::from_fn(|i| found[i].or(block[i].within(low, span)));
            word &= carried;
        }
        base += if word == 0 { 64 } else { 0 };
        word = core::hint::select_unpredictable(word == 0, set.0[base / 64 % 4], word);
    }
    bits(found)
}

#[inline(never)]
fn buckets(block: &mut [Chunk; 4], table: &BucketTable) {
    for chunk in block {
        let word =
            |bytes: &[u8]| bytes.iter().rev().fold(0, |word, &byte| word << 8 | table[byte as usize % 128] as u64);
        let bytes = chunk.bytes();
        *chunk = Chunk::from_words([word(&bytes[..8]), word(&bytes[8..])]);
    }
}

#[inline(always)]
fn bits([a, b, c, d]: [Chunk; 4]) -> u64 {
    (a.bits() | b.bits() << 16) as u64 | ((c.bits() | d.bits() << 16) as u64) << 32
}

#[inline(never)]
fn padded(bytes: &[u8]) -> [Chunk; 4] {
    let mut block = [Chunk::splat(0); 4];
    let (whole, rest) = bytes[..bytes.len().min(64)].as_chunks();
    if let Some(last) = block.get_mut(whole.len()) {
        *last = Chunk::padded(rest);
    }
    for (chunk, bytes) in block.iter_mut().zip(whole) {
        *chunk = Chunk::load(bytes);
    }
    block
}

impl Simd for Baseline {
    const VECTORS: usize = 4;

    type Block = [Chunk; 4];
    type Flags = u64;

    #[inline(always)]
    fn load(self, bytes: &[u8; 64]) -> Self::Block {
        let parts = bytes.as_chunks().0;
        [Chunk::load(&parts[0]), Chunk::load(&parts[1]), Chunk::load(&parts[2]), Chunk::load(&parts[3])]
    }

    #[inline(always)]
    fn padded(self, bytes: &[u8]) -> Self::Block {
        padded(bytes)
    }

    #[inline(always)]
    fn equal(self, block: Self::Block, ignored: u8, value: u8) -> u64 {
        bits(each(block, |chunk| chunk.or(Chunk::splat(ignored)).equal(Chunk::splat(value))))
    }

    #[inline(always)]
    fn members(self, block: Self::Block, set: &ByteSet) -> u64 {
        members(&block, set)
    }

    #[inline(always)]
    fn buckets(self, mut block: Self::Block, table: &BucketTable) -> Self::Block {
        buckets(&mut block, table);
        block
    }

    #[inline(always)]
    fn and(self, a: Self::Block, b: Self::Block) -> Self::Block {
        [a[0].and(b[0]), a[1].and(b[1]), a[2].and(b[2]), a[3].and(b[3])]
    }

    #[inline(always)]
    fn nonzero(self, block: Self::Block) -> u64 {
        !self.equal(block, 0, 0)
    }

    #[inline(always)]
    fn both(self, a: u64, b: u64) -> u64 {
        a & b
    }

    #[inline(always)]
    fn bits(self, flags: u64) -> u64 {
        flags
    }
}
