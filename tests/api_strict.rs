//! Generated code compiles in a crate that forbids much and shadows the names that a macro might lean on.
#![forbid(unsafe_code, missing_docs, missing_debug_implementations, non_snake_case, non_local_definitions)]
#![forbid(unused_imports, unused_variables, unused_qualifications, unreachable_pub, unnameable_types)]
#![deny(warnings, clippy::pedantic)]

/// Public items, which the lints on documentation look at.
pub mod exported {
    derex::regex! {
        /// A documented constant.
        pub const KEY_VALUE = "(?<Key>[a-z]+)=(?<value>[0-9]+)?";
    }
}

mod shadowed {
    #![no_implicit_prelude]

    macro_rules! shadow {
        ($($name:ident)*) => {$(
            #[allow(dead_code, non_camel_case_types)]
            struct $name;
        )*};
    }
    shadow!(Some None Ok Err Option Result u8 u32 usize str bool core derex engine Machine Groups Regex Clone Debug);

    ::derex::regex!(pub(super) const WORD = r"(?<word>\w+)(?<mark>!)?";);

    pub(super) fn high() -> &'static ::derex::bytes::Regex {
        ::derex::bytes::regex!(b"(?<byte>\xFF)+")
    }
}

#[test]
fn strict_lints_accept_generated_code() {
    assert_eq!(exported::KEY_VALUE.captures("a=").unwrap().groups().Key, "a");
    assert!(derex::regex!("(?<unused>a)").is_match("a"));
}

#[test]
fn shadowed_names_do_not_reach_generated_code() {
    assert_eq!(shadowed::WORD.captures("hi!").unwrap().groups().mark, Some("!"));
    assert!(shadowed::high().is_match(b"a\xFF"));
}
