//! Runs of one class, a letter at a time: the general case behind the vector scans.

use super::alphabet::Alphabet;
use super::numbers::has_bit;
use super::unicode;
use super::vector::ByteSet;

/// A set of letters.
#[derive(Debug)]
pub struct Class {
    /// The members that are one byte long.
    pub bytes: ByteSet,
    /// The alphabet and a bitmap of its letters, if there are longer members.
    pub wide: Option<(&'static Alphabet, &'static [u8])>,
}

impl Class {
    /// Passes up to `max` members. Gives the offset after them, and how many they were.
    #[inline(never)]
    pub fn run(&self, haystack: &[u8], mut at: usize, max: usize) -> (usize, usize) {
        let mut count = 0;
        while count < max
            && let Some(&byte) = haystack.get(at)
        {
            if self.bytes.contains(byte) {
                at += 1;
            } else if let Some((alphabet @ Alphabet { characters: Some(trie), .. }, letters)) = self.wide
                && let Some((character, len)) = unicode::decode(haystack, at)
                && has_bit(letters, alphabet.palette.get(trie.get(character)))
            {
                at += len;
            } else {
                break;
            }
            count += 1;
        }
        (at, count)
    }

    /// Takes from `min` to `max` members at `start`, of which a vector scan has passed the ASCII ones up to `at`.
    /// Gives the offsets after the fewest and after the most.
    #[inline(always)]
    pub fn take(&self, haystack: &[u8], start: usize, at: usize, min: usize, max: usize) -> Option<(usize, usize)> {
        if at < haystack.len() && haystack[at] >= 0x80 {
            self.take_from(haystack, start, at, min, max)
        } else if at - start >= min {
            Some((start + min, at))
        } else {
            None
        }
    }

    /// Like `take`, whatever byte is at `at`.
    #[inline(never)]
    pub fn take_from(
        &self,
        haystack: &[u8],
        start: usize,
        at: usize,
        min: usize,
        max: usize,
    ) -> Option<(usize, usize)> {
        let Some(missing) = min.checked_sub(at - start) else {
            return Some((start + min, self.run(haystack, at, max - (at - start)).0));
        };
        let (floor, found) = self.run(haystack, at, missing);
        (found == missing).then(|| (floor, self.run(haystack, floor, max - min).0))
    }
}

/// The last offset in `floor..at` that holds a byte of the set.
#[inline]
pub fn find_back(set: &ByteSet, haystack: &[u8], floor: usize, at: usize) -> Option<usize> {
    haystack[floor..at].iter().rposition(|&byte| set.contains(byte)).map(|index| floor + index)
}

/// The first offset in `at..ceiling` that holds a byte of the set, or else `ceiling`.
#[inline]
pub fn find_forward(set: &ByteSet, haystack: &[u8], at: usize, ceiling: usize) -> usize {
    haystack[at..ceiling].iter().position(|&byte| set.contains(byte)).map_or(ceiling, |index| at + index)
}
