//! Backs off from the sieve on text where the DFA must read many of the pieces anyway, as in a table of strings.

/// What a token from the sieve gains, and what one that it leaves to the DFA loses.
const HIT: isize = 2;
const MISS: isize = 5;
/// The most credit that is carried from block to block, and the credit after a pause.
const MOST_CREDIT: isize = 512;
const TRIAL: isize = 24;
/// The bytes in a pause.
const PAUSE: usize = 4096;

/// What the sieve has gained and lost of late.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ledger {
    credit: isize,
    /// The end of the last pause.
    resume: usize,
}

impl Ledger {
    pub const FRESH: Self = Self { credit: MOST_CREDIT, resume: 0 };

    #[inline(always)]
    pub fn hit(&mut self) {
        self.credit += HIT;
    }

    #[inline(always)]
    pub fn miss(&mut self) {
        self.credit -= MISS;
    }

    /// Whether to cut a block at this offset.
    #[inline(always)]
    pub fn allows_cut(&mut self, at: usize) -> bool {
        if at < self.resume {
            return false;
        }
        if self.credit < 0 {
            *self = Self { credit: TRIAL, resume: at + PAUSE };
            return false;
        }
        self.credit = self.credit.min(MOST_CREDIT);
        true
    }
}
