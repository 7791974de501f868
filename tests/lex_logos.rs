//! The same attributes through logos and through the derive give the same tokens, default priorities included.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

macro_rules! grammar {
    ($module:ident, $derive:path, $options:ident) => {
        mod $module {
            use $derive as Derive;

            #[derive(Derive, Debug)]
            #[$options(skip r"[ \n]+", subpattern digits = "[0-9][0-9_]*")]
            enum Token {
                #[token("as")]
                As,
                #[token("base", ignore(case))]
                Base,
                #[token("sea")]
                Sea,
                #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
                Name,
                #[regex("(?:ab|e){2,}s")]
                Repeat,
                #[regex("b[a-e]*b")]
                Ends,
                #[regex("(?&digits)")]
                Integer,
                #[regex(r"(?&digits)\.(?&digits)(?:e-?(?&digits))?")]
                Float,
                #[regex(r#""(?:[^"\\]|\\.)*""#)]
                Text,
                #[token("-")]
                #[token("->")]
                #[token(".")]
                #[token("..")]
                Operator,
            }

            pub fn tokens(source: &str) -> Vec<String> {
                Token::lexer(source).spanned().map(|token| format!("{token:?}")).collect()
            }
        }
    };
}

grammar!(ours, derex::Lex, lex);
grammar!(theirs, logos::Logos, logos);

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn tokens_are_those_of_logos(source in r#"(as|BASE|sea|ab|[abes01_]| | |\n|[-.>"\\@]){0,200}"#) {
        prop_assert_eq!(ours::tokens(&source), theirs::tokens(&source));
    }
}
