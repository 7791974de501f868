//! The coarsest partition of the units that a pattern's classes and assertions can tell apart.

use crate::intern::{Interner, id};
use crate::syntax::Flavor;
use crate::term::{Class, Contexts, Kind, Terms, Units};

id! {
    /// A letter of an [`Alphabet`]. Those with an ASCII member come first.
    LetterId
}

/// The unit of a byte that is no character. No class holds it.
const NO_CHARACTER: u32 = 0x11_0000;
/// What a byte beyond ASCII can be part of, in the order that the runtime numbers them.
const STRAY_KINDS: [Kind; 3] = [Kind::Invalid, Kind::Other, Kind::Word];

/// Units that behave alike everywhere in a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Letter {
    /// One of them.
    pub unit: u32,
    /// Its kind, seen from the position before it.
    pub ahead: Kind,
    /// Its kind, seen from the position after it. The two differ only for a byte that is not a whole character.
    pub behind: Kind,
}

/// The letters of every term in an arena.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// What a letter stands for.
    pub units: Units,
    /// The letters, by id.
    pub letters: Vec<Letter>,
    /// The first unit of each stretch of units with the same letter, in order.
    pub stretches: Vec<(u32, LetterId)>,
    /// The letters of bytes beyond ASCII that are read alone: for each of the 128 with [`Units::Bytes`], and once for
    /// all with [`Units::Chars`]. Each has three, for being part of no character, a non-word one or a word one.
    /// Empty when the haystack is a `str` read by characters.
    pub strays: Vec<[LetterId; 3]>,
    /// The first kind that the assertions cannot tell from each kind.
    kinds: [Kind; Kind::COUNT],
}

impl Alphabet {
    /// The alphabet of all that has been lowered into the arena.
    pub fn new(terms: &Terms, flavor: Flavor) -> Self {
        let (units, kinds) = (terms.units(), merged_kinds(terms.looks()));
        let differ = |a: Kind, b: Kind| kinds[a as usize] != kinds[b as usize];
        let word = (units == Units::Chars && differ(Kind::Word, Kind::Other)).then(Class::word);
        let kind_of = |unit: u32| match unit {
            ..0x80 => kinds[Kind::of_ascii(unit as u8) as usize],
            _ if units == Units::Bytes => kinds[Kind::Invalid as usize],
            _ if word.is_some_and(|word| word.contains(unit)) => kinds[Kind::Word as usize],
            _ => kinds[Kind::Other as usize],
        };
        let by_kind = [Kind::Other, Kind::LineFeed, Kind::Return, Kind::AsciiWord, Kind::Invalid].map(|kind| {
            let last = if units == Units::Bytes { 0xFF } else { 0x80 };
            let below = (0..=last).filter(|&unit| kind_of(unit) == kinds[kind as usize]).map(|unit| (unit, unit));
            let above = (units == Units::Chars && !differ(kind, Kind::Other)).then_some((0x80, char::MAX as u32));
            Class::new(below.chain(above))
        });
        let splitters: Vec<&Class> = terms.classes().iter().chain(&by_kind).chain(word).collect();

        let mut alphabet = Self { units, letters: Vec::new(), stretches: Vec::new(), strays: Vec::new(), kinds };
        let (starts, blocks) = partition(&splitters);
        let mut letter_of = vec![None; blocks.iter().max().map_or(0, |&last| last as usize + 1)];
        for (&unit, &block) in starts.iter().zip(&blocks) {
            if unit == 0xD800 {
                continue;
            }
            let letter = *letter_of[block as usize].get_or_insert_with(|| {
                alphabet.letters.push(Letter { unit, ahead: kind_of(unit), behind: kind_of(unit) });
                LetterId::new(alphabet.letters.len() - 1)
            });
            if alphabet.stretches.last().is_none_or(|last| last.1.0 != letter.0) {
                alphabet.stretches.push((unit, letter));
            }
        }
        if units == Units::Bytes || flavor == Flavor::Bytes {
            alphabet.add_strays();
        }
        alphabet
    }

    /// A first byte shows its character to the position before it, and a later byte to the position after it.
    fn add_strays(&mut self) {
        let mut known = Interner::default();
        for letter in &self.letters {
            known.intern(&[letter.unit, letter.ahead as u32, letter.behind as u32]);
        }
        let invalid = self.kinds[Kind::Invalid as usize];
        for byte in if self.units == Units::Bytes { 0x80..0x100 } else { 0x80..0x81 } {
            let unit = if self.units == Units::Bytes { self.letter(self.of(byte)).unit } else { NO_CHARACTER };
            let letters = STRAY_KINDS.map(|kind| {
                let kind = self.kinds[kind as usize];
                let (ahead, behind) = match byte {
                    ..0xC0 => (invalid, kind),
                    0xC2..0xF5 => (kind, invalid),
                    _ => (invalid, invalid),
                };
                let (id, new) = known.intern(&[unit, ahead as u32, behind as u32]);
                if new {
                    self.letters.push(Letter { unit, ahead, behind });
                }
                LetterId::new(id)
            });
            self.strays.push(letters);
        }
    }

    /// How many letters there are.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.letters.len()
    }

    /// Every letter's id.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = LetterId> + use<> {
        (0..self.size()).map(LetterId::new)
    }

    /// The letter with this id.
    #[inline(always)]
    pub fn letter(&self, id: LetterId) -> Letter {
        self.letters.as_slice()[id.index()]
    }

    /// The letter of a unit.
    pub fn of(&self, unit: u32) -> LetterId {
        self.stretches[self.stretches.partition_point(|stretch| stretch.0 <= unit) - 1].1
    }

    /// The letters that make up a class of the arena.
    pub fn letters_in(&self, class: &Class) -> Vec<LetterId> {
        if let Some(unit) = class.single().filter(|&unit| unit < 0x80 || self.units == Units::Chars) {
            return vec![self.of(unit)];
        }
        self.ids().filter(|&id| class.contains(self.letter(id).unit)).collect()
    }

    /// Each stretch, as its letter and an inclusive range of units.
    pub fn ranges(&self) -> Vec<(LetterId, (u32, u32))> {
        let mut ranges = Vec::with_capacity(self.stretches.len());
        let mut end = if self.units == Units::Chars { char::MAX as u32 } else { 0xFF };
        for &(start, letter) in self.stretches.iter().rev() {
            ranges.push((letter, (start, end)));
            end = start.wrapping_sub(1);
        }
        ranges.reverse();
        ranges
    }

    /// The units of the letters that pass the test.
    pub fn class_where(&self, test: impl Fn(LetterId) -> bool) -> Class {
        Class::new(self.ranges().into_iter().filter(|stretch| test(stretch.0)).map(|stretch| stretch.1))
    }

    /// The kind that stands for this one, among those that the assertions cannot tell apart.
    #[inline(always)]
    pub fn canonical(&self, kind: Kind) -> Kind {
        self.kinds[kind as usize]
    }

    /// Whether a byte's letter depends on the character that it is part of.
    pub fn strays_vary(&self) -> bool {
        self.strays.iter().any(|letters| letters[0] != letters[1] || letters[0] != letters[2])
    }

    /// The same letters for the text read backwards.
    pub fn mirrored(&self) -> Self {
        let letters = self.letters.iter().map(|l| Letter { unit: l.unit, ahead: l.behind, behind: l.ahead }).collect();
        Self { letters, ..self.clone() }
    }
}

fn merged_kinds(looks: &[Contexts]) -> [Kind; Kind::COUNT] {
    let sides: Vec<Contexts> = looks.iter().flat_map(|&look| [look, look.mirrored()]).collect();
    Kind::ALL.map(|kind| {
        let alike = |&other: &Kind| {
            (other == Kind::Edge) == (kind == Kind::Edge)
                && sides.iter().all(|side| side.after(kind) == side.after(other))
        };
        Kind::ALL.into_iter().find(alike).unwrap_or(kind)
    })
}

/// Cuts the units at every edge of a class. Gives each piece's first unit, and a number shared by the pieces that
/// are in the same classes. The first class must hold every unit.
fn partition(classes: &[&Class]) -> (Vec<u32>, Vec<u32>) {
    let mut starts = Vec::new();
    for class in classes {
        for &(low, high) in class.ranges() {
            starts.push(low);
            starts.push(high + 1);
        }
    }
    // The stable sort merges the runs that are already in order.
    starts.sort();
    starts.dedup();
    starts.pop();

    let mut blocks = vec![0; starts.len()];
    // For each block, the last class that split it and the block that its members went to.
    let mut splits = vec![(usize::MAX, 0)];
    let (pieces, block_of) = (starts.as_slice(), blocks.as_mut_slice());
    for (index, class) in classes.iter().enumerate() {
        let mut piece = class.ranges().first().map_or(0, |first| pieces.partition_point(|&start| start < first.0));
        for &(low, high) in class.ranges() {
            while piece < pieces.len() && pieces[piece] <= high {
                if pieces[piece] >= low {
                    let block = block_of[piece] as usize;
                    if splits[block].0 != index {
                        splits[block] = (index, splits.len() as u32);
                        splits.push((index, 0));
                    }
                    block_of[piece] = splits[block].1;
                }
                piece += 1;
            }
        }
    }
    (starts, blocks)
}
