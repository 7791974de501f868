//! Reads a replacement string: text with `$1`, `$name`, `${name}` and `$$` in it.

use core::ops::Range;

/// A part of a replacement string.
pub(crate) enum Piece<'t> {
    /// Text to copy. It is cut only next to ASCII, so never inside a character.
    Text(Range<usize>),
    /// The group with this index.
    Index(usize),
    /// The group with this name.
    Name(&'t str),
}

/// The pieces of a replacement string, in order.
pub(crate) struct Pieces<'t> {
    template: &'t [u8],
    at: usize,
    /// The first `}` at or after the last `${`, or the length. Remembering it keeps `${${${…` linear.
    brace: usize,
}

impl<'t> Pieces<'t> {
    pub(crate) fn new(template: &'t [u8]) -> Self {
        Self { template, at: 0, brace: 0 }
    }

    fn seek(&self, from: usize, stop: impl Fn(u8) -> bool) -> usize {
        self.template[from..].iter().position(|&byte| stop(byte)).map_or(self.template.len(), |skipped| from + skipped)
    }

    /// What follows a `$`, and where it ends. `None` if the `$` is ordinary text.
    fn reference(&mut self, start: usize) -> Option<(Piece<'t>, usize)> {
        let (name, end) = match *self.template.get(start)? {
            b'$' => return Some((Piece::Text(start..start + 1), start + 1)),
            b'{' => {
                if self.brace < start {
                    self.brace = self.seek(start, |byte| byte == b'}');
                }
                (self.brace < self.template.len()).then_some((start + 1..self.brace, self.brace + 1))?
            }
            _ => {
                let end = self.seek(start, |byte| !byte.is_ascii_alphanumeric() && byte != b'_');
                (end > start).then_some((start..end, end))?
            }
        };
        let name = str::from_utf8(&self.template[name]).ok()?;
        Some((name.parse().map_or(Piece::Name(name), Piece::Index), end))
    }
}

impl<'t> Iterator for Pieces<'t> {
    type Item = Piece<'t>;

    fn next(&mut self) -> Option<Piece<'t>> {
        let start = self.at;
        if *self.template.get(start)? == b'$'
            && let Some((piece, end)) = self.reference(start + 1)
        {
            self.at = end;
            return Some(piece);
        }
        self.at = self.seek(start + 1, |byte| byte == b'$');
        Some(Piece::Text(start..self.at))
    }
}

/// Implements the `Replacer` in scope for types that hold a replacement string, each after its generic parameters.
macro_rules! template_replacer {
    ($([$($parameters:tt)*] $template:ty),*) => {$(
        impl<$($parameters)*> Replacer for $template {
            #[inline]
            fn replace_append(&mut self, caps: &Captures<'_>, dst: &mut Buffer) {
                caps.expand(&self[..], dst);
            }

            #[inline]
            fn no_expansion(&mut self) -> Option<alloc::borrow::Cow<'_, Haystack>> {
                let template = &self[..];
                if as_bytes(template).contains(&b'$') { None } else { Some(template.into()) }
            }
        }
    )*};
}
pub(crate) use template_replacer;
