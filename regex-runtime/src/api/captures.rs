//! One match with its groups.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Index;

use super::{Haystack, Match, quoted};
use crate::engine::{Slot, UNSET};
use crate::groups::Groups;
use crate::slots::{self, Slots, Typed};

/// A match and the place of each of its groups. Group 0 is the whole match.
///
/// `S` is storage of the size that the pattern needs, so capturing does not allocate. A reference to any captures
/// coerces to the plain `&Captures`, which has every method but [`groups`](Captures::groups). By value, the
/// type is written `Captures<'h, impl Slots>`.
///
/// Indexing by number or by name gives a group's text, and panics if there is no such group or it took no part.
///
/// ```
/// use derex::{Captures, regex};
///
/// fn describe(caps: &Captures) -> String {
///     format!("{} is {}", &caps["key"], &caps[2])
/// }
/// let caps = regex!("(?<key>[a-z]+)=([0-9]+)").captures("depth=3").unwrap();
/// assert_eq!(describe(&caps), "depth is 3");
/// ```
pub struct Captures<'h, S: ?Sized = dyn Slots> {
    pub(super) haystack: &'h Haystack,
    pub(super) slots: S,
}

impl<'h, S: Slots + ?Sized> Captures<'h, S> {
    /// The named groups, as the fields of a struct made for this pattern. The captures of a plain `&Regex` lack it.
    ///
    /// A field is an `Option` exactly when its group stands inside an alternative, or inside a repeat whose minimum
    /// is zero. A keyword is a raw identifier, such as `r#type`. A name that cannot be a field, such as `a.b` or
    /// `self`, is left to [`name`](Captures::name).
    ///
    /// ```
    /// let re = derex::regex!("(?<hour>[0-9]{2}):(?<minute>[0-9]{2})(?::(?<second>[0-9]{2}))?");
    /// let time = re.captures("at 09:41").unwrap().groups();
    /// assert_eq!((time.hour, time.minute, time.second), ("09", "41", None));
    /// ```
    #[inline]
    pub fn groups<G: Groups<'h, Haystack>>(&self) -> G
    where
        // With `S::Groups` for `G`, rustc would not show the message of `Typed`.
        S: Typed<'h, Groups = G>,
    {
        G::new(self.haystack, self.slots.offsets())
    }

    /// The group with this index, if there is one and it took part in the match.
    ///
    /// ```
    /// let caps = derex::regex!("(a)|(b)").captures("b").unwrap();
    /// assert_eq!(caps.get(1), None);
    /// assert_eq!(caps.get(2).unwrap().as_str(), "b");
    /// ```
    #[inline]
    pub fn get(&self, index: usize) -> Option<Match<'h>> {
        let (start, end) = slots::bounds(self.slots.offsets(), index)?;
        Some(Match { haystack: self.haystack, start, end })
    }

    /// The whole match.
    ///
    /// ```
    /// let caps = derex::regex!("([0-9]+)px").captures("width: 12px").unwrap();
    /// assert_eq!(caps.get_match().as_str(), "12px");
    /// ```
    #[inline]
    pub fn get_match(&self) -> Match<'h> {
        let offsets = self.slots.offsets();
        Match { haystack: self.haystack, start: offsets[0], end: offsets[1] }
    }

    /// The group with this name, if there is one and it took part in the match.
    ///
    /// ```
    /// let caps = derex::regex!("(?<size>[0-9]+)px").captures("width: 12px").unwrap();
    /// assert_eq!(caps.name("size").unwrap().range(), 7..9);
    /// ```
    #[inline]
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        self.get(self.slots.info().group_named(name)?)
    }

    /// The text of the whole match, and of the `N` groups that took part in it.
    ///
    /// # Panics
    ///
    /// Unless exactly `N` groups take part in every match of the pattern, not counting group 0.
    ///
    /// ```
    /// let caps = derex::regex!("([0-9]+)x([0-9]+)").captures("800x600").unwrap();
    /// let (_, [width, height]) = caps.extract();
    /// assert_eq!((width, height), ("800", "600"));
    /// ```
    #[inline]
    #[track_caller]
    pub fn extract<const N: usize>(&self) -> (&'h Haystack, [&'h Haystack; N]) {
        match self.slots.info().static_captures_len {
            Some(len) => assert!(len == N + 1, "`extract` was asked for {N} groups, but a match has {}", len - 1),
            None => panic!("`extract` needs a pattern whose matches all have the same number of groups"),
        }
        let whole = self.get_match().text();
        let mut texts = [whole; N];
        for (text, group) in texts.iter_mut().zip(self.iter().skip(1).flatten()) {
            *text = group.text();
        }
        (whole, texts)
    }

    /// Every group in order, with `None` for those that took no part.
    ///
    /// ```
    /// let caps = derex::regex!("(a)(b)?(c)").captures("ac").unwrap();
    /// let texts = caps.iter().map(|group| group.map(|found| found.as_str()));
    /// assert!(texts.eq([Some("ac"), Some("a"), None, Some("c")]));
    /// ```
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h> {
        SubCaptureMatches::new(self.haystack, self.slots.offsets())
    }

    /// How many groups the pattern has, counting group 0 and those that took no part.
    ///
    /// ```
    /// assert_eq!(derex::regex!("(a)|(b)").captures("b").unwrap().len(), 3);
    /// ```
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "group 0 is always there")]
    pub fn len(&self) -> usize {
        self.slots.offsets().len() / 2
    }
}

impl<S: Slots + ?Sized> Index<usize> for Captures<'_, S> {
    type Output = Haystack;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &Haystack {
        match self.get(index) {
            Some(group) => group.text(),
            None => panic!("the match has no group {index}"),
        }
    }
}

impl<S: Slots + ?Sized> Index<&str> for Captures<'_, S> {
    type Output = Haystack;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &Haystack {
        match self.name(name) {
            Some(group) => group.text(),
            None => panic!("the match has no group named `{name}`"),
        }
    }
}

impl<S: Slots + ?Sized> fmt::Debug for Captures<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Captures").field(&GroupTable { groups: self.iter(), names: self.slots.info().names }).finish()
    }
}

/// Shows groups as the `regex` crate does: `{0: 0..2/"ab", 1/"name": None}`.
struct GroupTable<'c, 'h> {
    groups: SubCaptureMatches<'c, 'h>,
    names: &'static [Option<&'static str>],
}

impl fmt::Debug for GroupTable<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = f.debug_map();
        for (index, (name, group)) in self.names.iter().zip(self.groups.clone()).enumerate() {
            match name {
                Some(name) => table.key(&format_args!("{index}/{name:?}")),
                None => table.key(&format_args!("{index}")),
            };
            match group {
                Some(group) => table.value(&format_args!("{:?}/{:?}", group.range(), quoted(group.text()))),
                None => table.value(&group),
            };
        }
        table.finish()
    }
}

/// The groups of one match, from [`Captures::iter`].
///
/// ```
/// let caps = derex::regex!("(a)(b)?(c)").captures("ac").unwrap();
/// let groups: derex::SubCaptureMatches = caps.iter();
/// assert_eq!(groups.flatten().count(), 3);
/// ```
#[derive(Clone, Debug)]
pub struct SubCaptureMatches<'c, 'h> {
    haystack: &'h Haystack,
    pairs: core::slice::Iter<'c, [Slot; 2]>,
}

impl<'c, 'h> SubCaptureMatches<'c, 'h> {
    #[inline]
    fn new(haystack: &'h Haystack, offsets: &'c [Slot]) -> Self {
        Self { haystack, pairs: offsets.as_chunks().0.iter() }
    }
}

impl<'h> Iterator for SubCaptureMatches<'_, 'h> {
    type Item = Option<Match<'h>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let &[start, end] = self.pairs.next()?;
        Some(if start == UNSET { None } else { Some(Match { haystack: self.haystack, start, end }) })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.pairs.size_hint()
    }
}

impl ExactSizeIterator for SubCaptureMatches<'_, '_> {}

impl FusedIterator for SubCaptureMatches<'_, '_> {}
