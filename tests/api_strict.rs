//! Generated code compiles in a crate that forbids much and shadows the names that a macro might lean on.
//!
//! The crates in `consumers` build this file too, as a library in each edition.
#![forbid(unsafe_code, missing_docs, missing_debug_implementations, non_snake_case, non_local_definitions)]
#![forbid(unused_imports, unused_variables, unused_qualifications, unreachable_pub, unnameable_types)]
#![deny(warnings, clippy::pedantic)]

/// Public items, which the lints on documentation look at.
pub mod exported {
    derex::regex! {
        /// A documented constant.
        pub const KEY_VALUE = "(?<Key>[a-z]+)=(?<value>[0-9]+)?";
        /// A table.
        pub const TABLE = r"\b\w+@\w+\b", backend = "table";
        /// Code.
        pub const CODE = r"(a|ab)(c|bcd)\w*", backend = "match";
        /// The NFA.
        pub const NFA = "[01]*1([01]{30})", backend = "nfa";
        /// An expression.
        pub const NAME = "[a-z]+" & !"if|else";
    }

    derex::assert_disjoint!("[a-z]+", "[0-9]+");

    /// Whether the text is a version tag.
    #[must_use]
    pub const fn is_tag(text: &str) -> bool {
        derex::is_match!("^v[0-9]+$", text)
    }

    /// Declares a lexer and a regex from the same pattern, which reaches them through a macro.
    macro_rules! numbers {
        ($name:ident, $pattern:expr) => {
            /// A token.
            #[derive(derex::Lex, Debug, PartialEq, Eq)]
            #[lex(skip " +")]
            pub enum $name<'s> {
                /// A keyword.
                #[token("let")]
                Let,
                /// Any other word.
                #[regex(r"\pL+")]
                Word(&'s str),
                /// A number.
                #[regex($pattern, |lexer| lexer.slice().parse().ok())]
                Number(u8),
            }

            derex::regex! {
                /// A number.
                pub const NUMBER = "^" + $pattern + "$";
            }
        };
    }
    numbers!(Token, "[0-9]+" & !"0.+");
}

/// Every name here that generated code might want is taken.
pub mod shadowed {
    #![no_implicit_prelude]

    macro_rules! shadow {
        ($($name:ident)*) => {$(
            #[allow(dead_code, non_camel_case_types)]
            struct $name;
        )*};
    }
    shadow!(Some None Ok Err Option Result u8 u32 usize str bool core derex engine Machine Groups Regex Clone Debug);
    shadow!(u16 u64 char std Default Into From Iterator Copy Sized Lex Lexer lexer prelude);

    ::derex::assert_equivalent!("a+", "aa*");

    /// Variants with the names of the prelude.
    #[derive(::derex::Lex, ::core::fmt::Debug, ::core::cmp::PartialEq)]
    #[lex(skip " ")]
    pub enum Token {
        /// A keyword.
        #[token("if")]
        Some,
        /// A word.
        #[regex(r"\w+", |_| true)]
        Ok,
    }

    /// Both machines of `is_match!`.
    #[must_use]
    pub fn has_digit(text: &::core::primitive::str) -> ::core::primitive::bool {
        ::derex::is_match!(r"\d", text) && ::derex::is_match!(r"\d", backend = "nfa", text)
    }

    ::derex::regex! {
        /// A constant with groups.
        pub const WORD = r"(?<word>\w+)(?<mark>!)?";
    }

    /// An erased regex over bytes.
    #[must_use]
    pub fn high() -> &'static ::derex::bytes::Regex {
        ::derex::bytes::regex!(b"(?<byte>\xFF)+")
    }
}

#[test]
fn strict_lints_accept_generated_code() {
    assert_eq!(exported::KEY_VALUE.captures("a=").unwrap().groups().Key, "a");
    assert!(derex::regex!("(?<unused>a)").is_match("a"));
    assert!(exported::is_tag("v1") && exported::NAME.is_full_match("iffy"));
}

#[test]
fn a_pattern_passes_through_another_macro() {
    use exported::Token::{self, Let, Number, Word};
    assert!(<Token<'_> as derex::Lex<'_>>::lexer("let x 07").eq([Let, Word("x"), Number(0), Number(7)].map(Ok)));
    assert!(exported::NUMBER.is_match("70") && !exported::NUMBER.is_match("07"));
}

#[test]
fn shadowed_names_do_not_reach_generated_code() {
    assert_eq!(shadowed::WORD.captures("hi!").unwrap().groups().mark, Some("!"));
    assert!(shadowed::high().is_match(b"a\xFF"));
    assert!(shadowed::has_digit("a1"));
    assert!(
        <shadowed::Token as derex::Lex<'_>>::lexer("if é").eq([shadowed::Token::Some, shadowed::Token::Ok].map(Ok))
    );
}
