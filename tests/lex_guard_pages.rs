//! Lexes sources that begin or end at memory which cannot be read, at every length, so that a stray load is a crash.
#![cfg(unix)]

mod guard;

use derex::Lex;
use guard::GuardedPage;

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
    let mut page = GuardedPage::new();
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
            page.at_both_ends(source, |placed| {
                for lexer in lexers {
                    assert_eq!(lexer(placed), expected, "{source}");
                }
            });
        }
    }
}
