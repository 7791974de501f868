//! Finds places many at a time, where they prove to be dense.
//!
//! A filter that stops at each place costs a mispredicted branch there. A batch notes the places of many blocks with no
//! branch at all, and can afford a stricter test, but scans more slowly and further than needed. So a search samples
//! how dense its places are, and takes batches only for the stretches where that pays.

use super::filter::Places;
use super::vector::{self, WideKernel, WideSimd};

/// The bytes that a [`Sieve`] may look at.
pub(super) const WINDOW: usize = 96;
const ENTRIES: usize = 32;
/// The count that ends a sample.
const SAMPLE: usize = 8;
/// The longest stretch of batches between two samples.
const LONGEST_STRETCH: usize = 1 << 16;
/// After a stretch that did not pay, no sample counts for this many times its length.
const PAUSE: usize = 16;

/// A filter with no branch of its own.
pub(super) trait Sieve: Copy {
    /// How many places one window decides.
    const STRIDE: usize;

    /// How far to go from a first window at this address, so that later loads do not straddle cache lines.
    #[inline(always)]
    fn first_stride(&self, _address: usize) -> usize {
        Self::STRIDE
    }

    /// A word that is 0 if no place of the window is flagged.
    fn flag<S: WideSimd>(&self, simd: S, window: &[u8; WINDOW]) -> u64;

    /// Turns that word into one bit for each place, the first lowest.
    #[inline(always)]
    fn order(flags: u64) -> u64 {
        flags
    }
}

/// All the flagged places of a stretch of text.
#[derive(Clone, Debug)]
pub struct Batch {
    bits: [u64; ENTRIES],
    bases: [usize; ENTRIES],
    len: usize,
    /// The entry that the search has come to.
    index: usize,
    /// The first place after the stretch.
    end: usize,
}

struct Gather<T>(T);

impl<T: Sieve> WideKernel for Gather<&T> {
    type Output = Batch;

    #[inline(always)]
    fn run<S: WideSimd>(&self, simd: S, haystack: &[u8], mut at: usize) -> Batch {
        // A copy of the sieve stays in registers.
        let (sieve, mut bits, mut bases, mut len) = (*self.0, [0; ENTRIES], [0; ENTRIES], 0);
        let (mut rest, mut stride) = (&haystack[at..], sieve.first_stride(haystack.as_ptr().addr() + at));
        while len < ENTRIES
            && let Some(window) = rest.first_chunk()
        {
            let flags = sieve.flag(simd, window);
            (bits[len], bases[len]) = (flags, at);
            len += (flags != 0) as usize;
            (rest, at, stride) = (&rest[stride.min(64)..], at + stride, T::STRIDE);
        }
        for bits in &mut bits[..len] {
            *bits = T::order(*bits);
        }
        Batch { bits, bases, len, index: 0, end: at }
    }
}

/// The batch from `at` on, of a sieve whose windows begin `early` bytes before their first place.
#[inline(always)]
pub(super) fn gather<T: Sieve>(sieve: &T, early: usize, haystack: &[u8], at: usize) -> Option<Batch> {
    let mut batch = vector::dispatch_wide(&Gather(sieve), haystack, at.checked_sub(early)?)?;
    if early > 0 {
        batch.bases.iter_mut().chain([&mut batch.end]).for_each(|place| *place += early);
    }
    Some(batch)
}

impl Batch {
    #[inline(always)]
    fn entry(&self) -> Places {
        Places { base: self.bases[self.index % ENTRIES], bits: self.bits[self.index % ENTRIES] }
    }

    #[inline(always)]
    fn next(&mut self, at: usize) -> Option<usize> {
        loop {
            // Moving on by one entry is as likely as not, so it takes no branch.
            self.index += (self.entry().from(at) == 0) as usize;
            if self.index >= self.len {
                return None;
            }
            let (base, bits) = (self.entry().base, self.entry().from(at));
            if bits != 0 {
                return Some(base + bits.trailing_zeros() as usize);
            }
        }
    }
}

/// How a pattern finds the starts of its matches in batches.
#[derive(Debug)]
pub struct Dense {
    /// Makes a batch, if the CPU is fit to. It stops a window short of the haystack's end.
    pub batch: fn(&[u8], usize) -> Option<Batch>,
    /// Batches pay where the plain filters stop more often than once in so many bytes.
    pub gap: usize,
}

/// What a search has seen of the density of places, and its current batch.
#[derive(Clone, Debug)]
pub(super) struct Pace {
    /// Where the current sample or stretch began.
    since: usize,
    /// The stops of the plain filters and the failed attempts since then.
    count: usize,
    stretch: Option<Stretch>,
}

#[derive(Clone, Debug)]
struct Stretch {
    batch: Batch,
    until: usize,
    /// The length of the sample before it.
    sampled: usize,
}

impl Pace {
    #[inline(always)]
    pub const fn new(at: usize) -> Self {
        Self { since: at, count: 0, stretch: None }
    }

    /// Notes that a plain filter stopped, or that an attempt failed.
    #[inline(always)]
    pub fn count(&mut self) {
        self.count += 1;
    }

    /// The first place at or after `at` that a batch has, or else the offset from which the plain filters go on.
    #[inline(always)]
    pub fn next(&mut self, dense: &Dense, haystack: &[u8], origin: usize, at: usize) -> Result<usize, usize> {
        match &mut self.stretch {
            Some(stretch) => match stretch.batch.next(at) {
                Some(place) => Ok(place),
                None => self.refill(dense, haystack, origin, at),
            },
            None if self.count < SAMPLE => Err(at),
            None => self.refill(dense, haystack, origin, at),
        }
    }

    #[inline(never)]
    fn refill(&mut self, dense: &Dense, haystack: &[u8], origin: usize, mut at: usize) -> Result<usize, usize> {
        let (until, sampled) = match &self.stretch {
            Some(stretch) => {
                at = at.max(stretch.batch.end);
                (stretch.until, stretch.sampled)
            }
            None if at <= self.since || (at - self.since) / self.count > dense.gap => {
                (self.since, self.count) = (at.max(self.since), 0);
                return Err(at);
            }
            None => {
                // A search that is about to end has looked ahead by no more than a few times its own length.
                let (sampled, ahead) = (at - self.since, (at - origin).min(LONGEST_STRETCH / 4) * 4 + 4 * WINDOW);
                (self.since, self.count) = (at, 0);
                (haystack.len().min(at + ahead), sampled)
            }
        };
        // A sieve that sees only the start of a match can be worse than a filter for a part further in.
        let passed = at - self.since;
        let loses = self.count.saturating_mul(sampled) > (passed + sampled).saturating_mul(SAMPLE * 2);
        while !loses
            && at + WINDOW <= until
            && let Some(mut batch) = (dense.batch)(&haystack[..until], at)
        {
            if let Some(place) = batch.next(at) {
                self.stretch = Some(Stretch { batch, until, sampled });
                return Ok(place);
            }
            at = batch.end;
        }
        (self.since, self.count, self.stretch) = (at.saturating_add(if loses { passed * PAUSE } else { 0 }), 0, None);
        Err(at)
    }
}
