//! The search loop that all patterns share.
//!
//! Filters find the places where a match can start, and an anchored machine makes an *attempt* at each. Attempts are
//! the fastest way, but can be quadratic or worse, so their wasted work is counted against the text passed. While it is
//! over the allowance, a machine that is always linear takes over. So the whole iteration is linear.

use super::cursor::Cursor;
use super::filter::Filter;
use super::nfa::{Doomed, Goal, Nfa};
use super::table::Table;
use super::unicode::is_continuation;
use super::vector::ByteSet;
use super::{Bounds, Slot, UNSET};

/// Tries to match at exactly this offset, and writes what groups it knows to the slots that it is given.
pub type Attempt = fn(&[u8], usize, &mut [Slot]) -> Outcome;

/// What came of an attempt. Two words, so that it returns in registers.
#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    end: usize,
    /// The bytes read that are not part of the match, each as often as it was read.
    wasted: usize,
}

impl Outcome {
    /// The end of no match.
    pub const NO_MATCH: usize = usize::MAX;
    const GAVE_UP: usize = usize::MAX - 1;

    /// A match, or [`Outcome::NO_MATCH`].
    #[inline(always)]
    pub const fn new(end: usize, wasted: usize) -> Self {
        Self { end, wasted }
    }

    /// Of one pass from `start` to `reach`.
    #[inline(always)]
    pub const fn of_scan(start: usize, end: usize, reach: usize) -> Self {
        Self { end, wasted: reach - if end == Self::NO_MATCH { start } else { end } }
    }

    /// No answer either way.
    #[inline(always)]
    pub const fn gave_up(wasted: usize) -> Self {
        Self { end: Self::GAVE_UP, wasted }
    }

    /// The end of the match.
    #[inline(always)]
    pub const fn end(self) -> Option<usize> {
        if self.end < Self::GAVE_UP { Some(self.end) } else { None }
    }

    /// Whether there is certainly no match.
    #[inline(always)]
    pub const fn failed(self) -> bool {
        self.end == Self::NO_MATCH
    }

    /// Whether the attempt gave no answer.
    #[inline(always)]
    pub const fn is_open(self) -> bool {
        self.end == Self::GAVE_UP
    }
}

/// What came of a linear scan.
pub(super) enum Scan {
    /// The match's end, and how far the scan read.
    Match { end: usize, reach: usize },
    /// No match starts before this offset.
    Idle(usize),
    /// No match is left.
    Exhausted,
}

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

/// How one pattern is searched.
#[derive(Debug)]
pub struct Search {
    /// The fast machine.
    pub attempt: Option<Attempt>,
    /// Whether attempts write the groups.
    pub attempt_marks: bool,
    /// Writes the groups of a known match, in linear time.
    pub groups: Option<fn(&[u8], Bounds, &mut [Slot])>,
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
    /// Whether a match can start only at offset 0.
    pub anchored: bool,
    /// Whether the haystack is a `str`.
    pub text: bool,
    /// Whether a count of units goes by characters.
    pub characters: bool,
    /// The unanchored DFA.
    pub forward: Option<&'static Table>,
    /// The DFA of the mirrored language.
    pub reverse: Option<&'static Table>,
    /// The machine that is always there.
    pub nfa: &'static Nfa,
}

/// The cost of making an attempt, in bytes read.
const ATTEMPT_COST: usize = 8;
/// The waste allowed for each byte passed: about what the linear machine would cost instead.
const DFA_RATE: usize = 3;
const NFA_RATE: usize = 48;
/// A head start, in bytes passed. Also the least that the linear machine does in one turn.
const GRACE: usize = 128;

impl Search {
    /// The next match. `slots` is empty, or gets the groups.
    #[inline(always)]
    pub fn next(&self, haystack: &[u8], cursor: &mut Cursor, slots: &mut [Slot]) -> Option<Bounds> {
        if self.anchored && cursor.at != 0 {
            return None;
        }
        // Most searches of short texts end in this first step, which the constant plan reduces to one call.
        if let Some(needle) = &self.needle {
            cursor.needles.next(needle.filter, haystack, cursor.at.saturating_add(needle.lead))?;
        } else if let (Some(starts), false) = (self.starts, self.starts_early) {
            cursor.starts.next(starts, haystack, cursor.at)?;
        }
        if let (true, Some(attempt)) = (self.anchored && (self.attempt_marks || slots.is_empty()), self.attempt) {
            let outcome = attempt(haystack, 0, slots);
            cursor.at = Cursor::DONE;
            if !outcome.is_open() {
                return Some(with_whole((0, outcome.end()?), slots));
            }
            return self.decide_at_zero(haystack, slots);
        }
        self.advance(haystack, cursor, slots)
    }

    /// Has a cursor of its own, so that the caller's can stay in registers.
    #[cold]
    #[inline(never)]
    fn decide_at_zero(&self, haystack: &[u8], slots: &mut [Slot]) -> Option<Bounds> {
        self.advance(haystack, &mut Cursor { wasted: usize::MAX / 2, ..Cursor::new(0) }, slots)
    }

    #[inline(never)]
    fn advance(&self, haystack: &[u8], cursor: &mut Cursor, slots: &mut [Slot]) -> Option<Bounds> {
        let mut at = core::mem::replace(&mut cursor.at, Cursor::DONE);
        let barred = if cursor.follows_match { at } else { Cursor::DONE };
        let rate = if self.forward.is_some() { DFA_RATE } else { NFA_RATE };
        loop {
            at = self.candidate(haystack, cursor, at)?;
            let mut found = None;
            if let Some(attempt) = self.attempt
                && cursor.wasted <= (at - cursor.origin + GRACE).saturating_mul(rate)
            {
                let outcome = attempt(haystack, at, slots);
                cursor.wasted = cursor.wasted.saturating_add(outcome.wasted);
                if outcome.failed() {
                    cursor.wasted = cursor.wasted.saturating_add(ATTEMPT_COST);
                    clear(slots);
                    at = self.skip_run.map_or(0, |skip| skip(haystack, at)).max(at + 1);
                    continue;
                }
                found = outcome.end().map(|end| (at, end));
                if let (Some(bounds), false, Some(groups)) = (found, self.attempt_marks, self.groups) {
                    groups(haystack, bounds, slots);
                }
            }
            let (start, end) = match found.ok_or(()).or_else(|()| self.linear(haystack, cursor, at, rate, slots)) {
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
    fn candidate(&self, haystack: &[u8], cursor: &mut Cursor, mut at: usize) -> Option<usize> {
        if self.anchored {
            return (at == 0).then_some(0);
        }
        while at <= haystack.len() {
            if let Some(needle) = &self.needle {
                let found = cursor.needles.next(needle.filter, haystack, at + needle.lead)?;
                if found != cursor.retreated {
                    cursor.retreated = found;
                    at = self.retreat(needle, haystack, at, found);
                }
                if at + needle.lead > found {
                    continue;
                }
                if self.first.is_none_or(|first| haystack.get(at).is_some_and(|&byte| first.contains(byte))) {
                    break;
                }
            }
            let early = self.starts_early as usize;
            let start = match self.starts {
                Some(starts) if at >= early => cursor.starts.next(starts, haystack, at - early)? + early,
                _ => at,
            };
            if self.needle.is_none() {
                at = start;
                break;
            }
            at = start.max(at + 1);
        }
        while self.text && haystack.get(at).is_some_and(|&byte| is_continuation(byte)) {
            at += 1;
        }
        (at <= haystack.len()).then_some(at)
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

    /// One turn of the linear machine: a match, or the offset before which none starts.
    #[inline(never)]
    fn linear(
        &self,
        haystack: &[u8],
        cursor: &mut Cursor,
        at: usize,
        rate: usize,
        slots: &mut [Slot],
    ) -> Result<Bounds, usize> {
        let paid_off = if self.anchored { 0 } else { cursor.origin.saturating_add(cursor.wasted / rate) };
        let overshoots = cursor.overshot > (at - cursor.origin + GRACE).saturating_mul(DFA_RATE);
        let scan = match self.forward {
            _ if overshoots => {
                let until = paid_off.max(cursor.origin.saturating_add(cursor.overshot / DFA_RATE));
                self.nfa.scan(haystack, at, until, Goal::Remembering(cursor.doomed.get_or_insert(Doomed::NONE)))
            }
            Some(forward) => forward.scan(haystack, at, paid_off),
            None => self.nfa.scan(haystack, at, paid_off, Goal::Leftmost),
        };
        clear(slots);
        let (end, reach) = match scan {
            Scan::Match { end, reach } => (end, reach),
            Scan::Idle(at) => return Err(at),
            Scan::Exhausted => return Err(Cursor::DONE),
        };
        let start = match self.reverse {
            _ if self.anchored => 0,
            Some(reverse) => reverse.start_of(haystack, at, end),
            None => self.nfa.start_of(haystack, at, end).unwrap_or(at),
        };
        let mut overshot = reach - end;
        if let Some(groups) = self.groups {
            let retry = self.attempt.filter(|_| self.attempt_marks && !overshoots && !self.anchored);
            let outcome = retry.map_or(Outcome::gave_up(0), |attempt| attempt(haystack, start, slots));
            overshot += outcome.wasted.saturating_sub((end - start).saturating_mul(NFA_RATE));
            if outcome.end().is_none() {
                clear(slots);
                groups(haystack, (start, end), slots);
            }
        }
        cursor.overshot = cursor.overshot.saturating_add(overshot.saturating_sub(GRACE));
        Ok((start, end))
    }

    /// The first offset at which a match that starts at or after `at` ends.
    pub fn shortest(&self, haystack: &[u8], at: usize) -> Option<usize> {
        let (start, _) = self.advance(haystack, &mut Cursor::new(at), &mut [])?;
        match self.forward {
            Some(forward) => forward.earliest(haystack, start),
            None => match self.nfa.scan(haystack, start, usize::MAX, Goal::Earliest) {
                Scan::Match { end, .. } => Some(end),
                Scan::Idle(_) | Scan::Exhausted => None,
            },
        }
    }

    /// Whether all of the haystack is in the language. `whole` decides where the preferred match is a shorter one.
    #[inline(always)]
    pub fn is_full_match(&self, haystack: &[u8], whole: Option<&Table>) -> bool {
        match self.attempt.map_or(Outcome::gave_up(0), |attempt| attempt(haystack, 0, &mut [])) {
            outcome if outcome.end == haystack.len() => true,
            outcome if outcome.failed() => false,
            _ => whole.map_or_else(|| self.nfa.accepts_whole(haystack), |whole| whole.accepts_whole(haystack)),
        }
    }
}

#[inline(always)]
fn clear(slots: &mut [Slot]) {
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
