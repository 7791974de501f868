//! Turns a file into text. It follows a byte-order mark, and refuses to guess where there is none.

use std::fmt;

/// Why a file is not text.
#[derive(Debug)]
pub enum Undecodable {
    /// A byte that UTF-8 does not allow there.
    NotUtf8 { line: usize, byte: u8 },
    /// A NUL, which is valid UTF-8 but marks another encoding.
    Nul { line: usize },
    /// The contents break the encoding that the byte-order mark names.
    Damaged(&'static str),
}

impl fmt::Display for Undecodable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotUtf8 { line, byte } => write!(
                f,
                "line {line} has the byte 0x{byte:02X}, which is not UTF-8; the file may be in a legacy code page \
                 such as Windows-1252: save it as UTF-8"
            ),
            Self::Nul { line } => write!(
                f,
                "line {line} has a NUL byte; the file is binary, or UTF-16 without a byte-order mark: save it as UTF-8"
            ),
            Self::Damaged(encoding) => write!(f, "the file starts as {encoding}, but is damaged or cut short"),
        }
    }
}

/// The text of a file, without its byte-order mark and with every kind of line end as `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, Undecodable> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes)?,
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes)?,
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes)?,
        _ => utf8(bytes)?.to_owned(),
    };
    Ok(derex::regex!(r"\r\n?").replace_all(text.trim_start_matches('\u{FEFF}'), "\n").into_owned())
}

fn utf8(bytes: &[u8]) -> Result<&str, Undecodable> {
    let line_of = |offset: usize| 1 + derex::bytes::regex!(r"\r\n?|\n").find_iter(&bytes[..offset]).count();
    if let Some(nul) = bytes.iter().position(|&byte| byte == 0) {
        return Err(Undecodable::Nul { line: line_of(nul) });
    }
    let not_utf8 = |offset: usize| Undecodable::NotUtf8 { line: line_of(offset), byte: bytes[offset] };
    str::from_utf8(bytes).map_err(|error| not_utf8(error.valid_up_to()))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect();
    text.filter(|_| rest.is_empty()).ok_or(Undecodable::Damaged("UTF-16"))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Undecodable> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().copied().map(unit).map(char::from_u32).collect();
    text.filter(|_| rest.is_empty()).ok_or(Undecodable::Damaged("UTF-32"))
}
