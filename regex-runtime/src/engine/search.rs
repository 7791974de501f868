//! The search loop that all patterns share.
//!
//! Filters find the places where a match can start, and an anchored machine makes an *attempt* at each. Attempts are
//! the fastest way, but can be quadratic or worse, so their wasted work is counted against the text passed. While it is
//! over the allowance, a machine that is always linear takes over. So the whole iteration is linear.

use super::batch::Dense;
use super::cursor::Cursor;
use super::filter::Filter;
use super::linear::Linear;
use super::outcome::{Attempt, Outcome};
use super::unicode::is_continuation;
use super::vector::ByteSet;
use super::{Bounds, Slot, UNSET};

/// A part that every match has some way inside it.
#[derive(Debug)]
pub struct Needle {
    /// Finds the part.
    pub filter: Filter,
    /// The fewest bytes of a match that come before it.
    pub lead: usize,
    /// What can come before it, last first: up to so many characters, or bytes, of each set.
    ///
    /// Going back as far as these allow passes the start of every match that has begun by then, even of one whose own
    /// needle comes later, since any prefix of such a sequence is one too. That is what keeps the leftmost match.
    pub retreat: &'static [(ByteSet, usize)],
}

/// Writes the groups of a known match, in a few passes over it.
pub type Groups = fn(&[u8], Bounds, &mut [Slot]);

/// How one pattern is searched.
#[derive(Debug)]
pub struct Search {
    /// The fast machine.
    pub attempt: Option<Attempt>,
    /// Whether attempts write the groups.
    pub attempt_marks: bool,
    /// Finds the groups where attempts do not.
    pub groups: Option<Groups>,
    /// The fewest bytes in a match. Filters see to that themselves, so only an anchored search checks it.
    pub shortest: usize,
    /// Finds where matches can start.
    pub starts: Option<Filter>,
    /// Whether `starts` flags the byte before a start instead. It then says nothing of offset 0.
    pub starts_early: bool,
    /// The bytes that a match can begin with, unless it can be empty.
    pub first: Option<ByteSet>,
    /// Finds the stretches worth looking at, if that is quicker than `starts` alone.
    pub needle: Option<Needle>,
    /// Passes the run that the pattern begins with. If an attempt fails, so would any that starts inside that run.
    pub skip_run: Option<fn(&[u8], usize) -> usize>,
    /// Whether a count of units goes by characters.
    pub characters: bool,
    /// The machines that are always linear.
    pub linear: &'static Linear,
}

/// The cost of making an attempt, in bytes read.
const ATTEMPT_COST: u64 = 8;
/// The cost of a byte in each linear machine.
pub(super) const DFA_RATE: u64 = 3;
pub(super) const NFA_RATE: u64 = 48;
/// A head start, in bytes passed. Also the least that the linear machine does in one turn.
pub(super) const GRACE: usize = 128;

/// [`Search::advance`] for one pattern.
pub type Advance = fn(&[u8], &mut Cursor, &mut [Slot]) -> Option<Bounds>;

impl Search {
    /// Whether a match can be left. Most searches of short texts end here, in what the constant plan makes one call.
    #[inline(always)]
    pub fn may_match(&self, haystack: &[u8], cursor: &mut Cursor) -> bool {
        match (&self.needle, self.starts) {
            _ if self.linear.anchored && (cursor.at != 0 || haystack.len() < self.shortest) => false,
            _ if cursor.follows_match => true,
            (Some(needle), _) => {
                cursor.needles.next(needle.filter, haystack, cursor.at.saturating_add(needle.lead)).is_some()
            }
            (None, Some(starts)) if !self.starts_early => cursor.starts.next(starts, haystack, cursor.at).is_some(),
            (None, _) => true,
        }
    }

    /// The next match, once `may_match` has allowed one. `slots` is empty, or gets the groups.
    #[inline(always)]
    pub fn next(&self, advance: Advance, haystack: &[u8], cursor: &mut Cursor, slots: &mut [Slot]) -> Option<Bounds> {
        if let (true, Some(attempt)) = (self.linear.anchored && (self.attempt_marks || slots.is_empty()), self.attempt)
        {
            let outcome = attempt(haystack, 0, slots);
            cursor.at = Cursor::DONE;
            if !outcome.is_open() {
                return Some(with_whole((0, outcome.end()?), slots));
            }
            return self.decide_at_zero(haystack, slots);
        }
        advance(haystack, cursor, slots)
    }

    /// Has a cursor of its own, so that the caller's can stay in registers.
    #[cold]
    #[inline(never)]
    fn decide_at_zero(&self, haystack: &[u8], slots: &mut [Slot]) -> Option<Bounds> {
        Some(with_whole(self.turn(haystack, &mut Cursor::new(0), 0, slots).ok()?, slots))
    }

    /// The loop behind `next`. An optimised build makes a copy for each pattern, without the parts that it lacks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance(
        &self,
        dense: Option<Dense>,
        haystack: &[u8],
        cursor: &mut Cursor,
        slots: &mut [Slot],
    ) -> Option<Bounds> {
        let mut at = core::mem::replace(&mut cursor.at, Cursor::DONE);
        let barred = if cursor.follows_match && self.first.is_none() { at } else { Cursor::DONE };
        loop {
            at = self.candidate(dense, haystack, cursor, at)?;
            let mut found = None;
            if let Some(attempt) = self.attempt
                && cursor.wasted <= cursor.credit(at) * self.linear.rate()
            {
                let outcome = attempt(haystack, at, slots);
                cursor.wasted += outcome.wasted as u64;
                if outcome.failed() {
                    cursor.wasted += self.attempt_cost(haystack, at);
                    cursor.pace.count();
                    clear(slots);
                    at = self.skip_run.map_or(0, |skip| skip(haystack, at)).max(at + 1);
                    continue;
                }
                found = outcome.end().map(|end| (at, end));
                if let (Some(bounds), false, Some(groups)) = (found, self.attempt_marks, self.groups) {
                    groups(haystack, bounds, slots);
                }
            }
            let (start, end) = match found.ok_or(()).or_else(|()| self.turn(haystack, cursor, at, slots)) {
                Ok(bounds) => bounds,
                Err(idle) => {
                    at = idle;
                    continue;
                }
            };
            if end == barred {
                clear(slots);
                at = end + 1;
                continue;
            }
            (cursor.at, cursor.follows_match) = (end, true);
            return Some(with_whole((start, end), slots));
        }
    }

    /// The first offset from `at` on where the filters allow a match to start.
    #[inline(always)]
    fn candidate(&self, dense: Option<Dense>, haystack: &[u8], cursor: &mut Cursor, mut at: usize) -> Option<usize> {
        if self.linear.anchored {
            return (at == 0).then_some(0);
        }
        if let Some(dense) = dense
            && at <= haystack.len()
        {
            match cursor.pace.next(dense, haystack, at) {
                Ok(start) if !self.splits(haystack, start) => return Some(start),
                Ok(next) | Err(next) => at = next,
            }
            cursor.pace.count();
        }
        while at <= haystack.len() {
            if let Some(needle) = &self.needle {
                let found = cursor.needles.next(needle.filter, haystack, at + needle.lead)?;
                let is_new = found != cursor.retreated;
                if is_new {
                    cursor.retreated = found;
                    at = self.retreat(needle, haystack, at, found);
                }
                if at + needle.lead > found {
                    continue;
                }
                // Going back usually ends at the start, so the filter is asked only about later places.
                if (is_new || self.starts.is_none())
                    && self.first.is_none_or(|first| haystack.get(at).is_some_and(|&byte| first.contains(byte)))
                {
                    break;
                }
            }
            let early = self.starts_early as usize;
            let start = match self.starts {
                Some(starts) if at >= early => cursor.starts.next(starts, haystack, at - early)? + early,
                _ => at,
            };
            if self.needle.is_none() || self.starts.is_some() && start == at {
                at = start;
                break;
            }
            at = start.max(at + 1);
        }
        while self.splits(haystack, at) {
            at += 1;
        }
        (at <= haystack.len()).then_some(at)
    }

    /// One that begins by decoding a character costs more.
    #[inline(always)]
    fn attempt_cost(&self, haystack: &[u8], at: usize) -> u64 {
        let decodes =
            self.characters && !self.begins_with_ascii() && haystack.get(at).is_some_and(|&byte| byte >= 0x80);
        if decodes { 3 * ATTEMPT_COST } else { ATTEMPT_COST }
    }

    #[inline(always)]
    fn begins_with_ascii(&self) -> bool {
        self.first.is_some_and(|first| first.0[2] | first.0[3] == 0)
    }

    /// Whether an attempt must not be made at this offset, for it could match from inside a character of a `str`.
    #[inline(always)]
    fn splits(&self, haystack: &[u8], at: usize) -> bool {
        self.linear.text && !self.begins_with_ascii() && haystack.get(at).is_some_and(|&byte| is_continuation(byte))
    }

    /// The first offset, not before `floor`, from which the text up to the needle could be the start of a match.
    #[inline(always)]
    fn retreat(&self, needle: &Needle, haystack: &[u8], floor: usize, found: usize) -> usize {
        let mut before = &haystack[floor..found];
        for &(ref set, mut left) in needle.retreat {
            while let [rest @ .., byte] = before
                && left > 0
                && set.contains(*byte)
            {
                left -= !(self.characters && is_continuation(*byte)) as usize;
                before = rest;
            }
        }
        floor + before.len()
    }

    /// Whether all of the haystack is in the language, if an attempt shows it.
    #[inline(always)]
    pub fn is_full_match(&self, haystack: &[u8]) -> Option<bool> {
        match self.attempt.map_or(Outcome::gave_up(0), |attempt| attempt(haystack, 0, &mut [])) {
            outcome if outcome.failed() => Some(false),
            outcome => (outcome.end() == Some(haystack.len())).then_some(true),
        }
    }
}

#[inline(always)]
pub(super) fn clear(slots: &mut [Slot]) {
    if slots.len() > 2 {
        slots.fill(UNSET);
    }
}

/// Writes group 0, if there are slots.
#[inline(always)]
pub fn with_whole(bounds: Bounds, slots: &mut [Slot]) -> Bounds {
    if let [start, end, ..] = slots {
        (*start, *end) = bounds;
    }
    bounds
}
