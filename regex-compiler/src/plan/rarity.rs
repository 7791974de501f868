//! A guess at how often bytes occur in what people search: prose, source code and logs. It affects only speed.

use super::sets::ByteSet;

/// Occurrences in ten thousand bytes, from `a` to `z`.
const LOWER_CASE: [u16; 26] = [
    520, 100, 220, 250, 780, 150, 130, 260, 470, 12, 55, 290, 170, 450, 500, 150, 9, 420, 440, 600, 200, 70, 110, 25,
    120, 10,
];

const fn weight(byte: u8) -> u32 {
    match byte {
        b'a'..=b'z' => LOWER_CASE[(byte - b'a') as usize] as u32,
        b'A'..=b'Z' => 6 + LOWER_CASE[(byte - b'A') as usize] as u32 / 14,
        b' ' => 1500,
        b'\n' | b'.' => 220,
        b'0'..=b'2' => 130,
        b'3'..=b'9' => 70,
        b',' | b'_' | b'/' | b'"' => 110,
        b'(' | b')' | b'-' | b':' | b'\'' | b'=' | b';' => 70,
        b'\t' | b'\r' | b'*' | b'[' | b']' | b'{' | b'}' | b'<' | b'>' | b'#' | b'?' | 0 => 22,
        b'!' | b'+' | b'&' | b'\\' | b'%' | b'|' | b'`' => 10,
        _ => 3,
    }
}

/// The chance that a byte of the text is in the set.
///
/// A pattern that asks for nothing but bytes beyond ASCII at some offset is likely to run on text in that script, where
/// a few first bytes are very common. In a set that also has ASCII, those bytes count for little.
pub(super) fn chance(set: ByteSet) -> f64 {
    let (mut ascii, mut total) = (set.0, 0);
    while ascii != 0 {
        total += weight(ascii.trailing_zeros() as u8);
        ascii &= ascii - 1;
    }
    let count = |low, high| (set & ByteSet::range(low, high)).len() as u32;
    total += match set {
        ByteSet(_, 0) => 0,
        ByteSet(0, _) => {
            count(0x80, 0xBF) * 110 + count(0xC0, 0xDF) * 2000 + count(0xE0, 0xEF) * 500 + count(0xF0, 0xFF) * 50
        }
        ByteSet(_, high) => high.count_ones(),
    };
    (f64::from(total) / 10_000.0).min(1.0)
}

/// The chance of a byte that follows others of a match, which is greater: text is not random.
pub(super) fn chance_in_company(chance: f64) -> f64 {
    chance.powf(0.75)
}
