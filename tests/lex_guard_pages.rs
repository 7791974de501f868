//! Lexes sources that begin or end at memory which cannot be read, at every length, so that a stray load is a crash.
#![cfg(unix)]
#![allow(unsafe_code)]

use std::alloc::{Layout, alloc_zeroed};
use std::ffi::{c_int, c_void};

use derex::Lex;

/// A multiple of every page size in use.
const PAGE: usize = 1 << 16;
const PROT_NONE: c_int = 0;

unsafe extern "C" {
    fn mprotect(address: *mut c_void, len: usize, protection: c_int) -> c_int;
}

/// A page between two that cannot be touched.
fn guarded_page() -> &'static mut [u8] {
    // SAFETY: the three pages are allocated here and never freed, and only the middle one is handed out.
    unsafe {
        let pages = alloc_zeroed(Layout::from_size_align(3 * PAGE, PAGE).unwrap());
        assert!(!pages.is_null());
        for guard in [pages, pages.add(2 * PAGE)] {
            assert_eq!(mprotect(guard.cast(), PAGE, PROT_NONE), 0);
        }
        std::slice::from_raw_parts_mut(pages.add(PAGE), PAGE)
    }
}

macro_rules! lexer {
    ($($options:tt)*) => {{
        #[derive(Lex)]
        #[lex(skip " +", $($options)*)]
        enum Token {
            #[token("if")]
            #[token("in")]
            #[token("implementation")]
            Keyword,
            #[regex(r"\pL[\pL0-9]*")]
            Name,
            #[regex(r"[0-9]+(?:\.[0-9]+)?")]
            Number,
            #[regex(r#""[^"]*""#)]
            Text,
        }
        |source| Token::lexer(source).spanned().map(|(token, span)| (token.map(|token| token as u8), span)).collect()
    }};
}

type Tokens = Vec<(Result<u8, ()>, derex::Span)>;

#[test]
fn no_scan_reads_outside_the_source() {
    let lexers: [fn(&str) -> Tokens; 3] = [lexer!(), lexer!(backend = "match"), lexer!(backend = "table")];
    let page = guarded_page();
    let kinds = [
        ("", "a"),
        ("", "7"),
        ("", " "),
        ("\"", "a"),
        ("", "if "),
        ("", "implementation "),
        ("a", "λ語𐐀 "),
        ("", "1."),
    ];
    for (first, repeated) in kinds {
        let text = first.to_owned() + &repeated.repeat(240);
        for source in (0..240).filter_map(|len| text.get(..len)) {
            let expected = lexers[2](source);
            for start in [0, PAGE - source.len()] {
                let place = &mut page[start..start + source.len()];
                place.copy_from_slice(source.as_bytes());
                for lexer in lexers {
                    assert_eq!(lexer(str::from_utf8(place).unwrap()), expected, "{source}");
                }
            }
        }
    }
}
