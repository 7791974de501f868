//! Parses JSON files and prints each on one line, or says where it goes wrong.
//!
//! ```text
//! cargo run --release --example json -- [FILE]...
//! ```
//!
//! With no file, it parses a built-in sample.

mod common;

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::process::ExitCode;

use common::{Accepted, Input, complain};
use derex::{Lex, Lexer};

const SAMPLE: &str = r#"{
    "name": "Zo\u00eb",
    "scores": [1, -2.5e3, 0.25],
    "active": true,
    "manager": null
}"#;

/// The parser recurses, so it refuses what would overflow the stack.
const MOST_DEPTH: usize = 200;

#[derive(Lex, Clone, Copy, Debug, PartialEq)]
#[lex(skip r"[ \t\r\n]+")]
enum Token<'s> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("null")]
    Null,
    #[token("true", |_| true)]
    #[token("false", |_| false)]
    Boolean(bool),
    #[regex(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?")]
    Number(&'s str),
    #[regex(r#""(?:[^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    Text(&'s str),
}

/// Numbers and strings are kept as they were written.
enum Value<'s> {
    Null,
    Boolean(bool),
    Number(&'s str),
    Text(&'s str),
    Array(Vec<Value<'s>>),
    Object(Vec<(&'s str, Value<'s>)>),
}

impl Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |index| if index > 0 { "," } else { "" };
        match self {
            Self::Null => f.write_str("null"),
            Self::Boolean(value) => value.fmt(f),
            Self::Number(text) | Self::Text(text) => f.write_str(text),
            Self::Array(items) => {
                f.write_str("[")?;
                items.iter().enumerate().try_for_each(|(index, item)| write!(f, "{}{item}", comma(index)))?;
                f.write_str("]")
            }
            Self::Object(members) => {
                f.write_str("{")?;
                for (index, (key, value)) in members.iter().enumerate() {
                    write!(f, "{}{key}:{value}", comma(index))?;
                }
                f.write_str("}")
            }
        }
    }
}

/// What is wrong, and at which byte.
struct Error {
    at: usize,
    message: String,
}

struct Parser<'s> {
    lexer: Lexer<'s, Token<'s>>,
    /// The lexer's current token; none at the end.
    token: Option<Token<'s>>,
}

impl<'s> Parser<'s> {
    fn parse(source: &'s str) -> Result<Value<'s>, Error> {
        let mut parser = Self { lexer: Token::lexer(source), token: None };
        parser.advance()?;
        let value = parser.value(0)?;
        parser.token.map_or(Ok(value), |_| Err(parser.expected("the end of the file")))
    }

    fn advance(&mut self) -> Result<(), Error> {
        // An error spans all that could have begun a token, so a bad string is at fault just after it.
        self.token = self.lexer.next().transpose().map_err(|()| match self.lexer.slice() {
            text if text.starts_with('"') => {
                let message = "the string is not closed, or has a bad escape or a control character".into();
                Error { at: self.lexer.span().end, message }
            }
            text => Error { at: self.lexer.span().start, message: format!("{text:?} is not JSON") },
        })?;
        Ok(())
    }

    fn expected(&self, what: &str) -> Error {
        let found = self.token.map_or("the end of the file".into(), |_| format!("`{}`", self.lexer.slice()));
        Error { at: self.lexer.span().start, message: format!("expected {what}, found {found}") }
    }

    fn take(&mut self, token: Token<'s>, what: &str) -> Result<(), Error> {
        if self.token == Some(token) { self.advance() } else { Err(self.expected(what)) }
    }

    fn value(&mut self, depth: usize) -> Result<Value<'s>, Error> {
        let value = match self.token {
            Some(Token::OpenBracket | Token::OpenBrace) if depth == MOST_DEPTH => {
                let message = format!("values nest deeper than {MOST_DEPTH} levels");
                return Err(Error { at: self.lexer.span().start, message });
            }
            Some(Token::OpenBracket) => {
                Value::Array(self.list(Token::CloseBracket, "`,` or `]`", |parser| parser.value(depth + 1))?)
            }
            Some(Token::OpenBrace) => {
                Value::Object(self.list(Token::CloseBrace, "`,` or `}`", |parser| parser.member(depth + 1))?)
            }
            Some(Token::Null) => Value::Null,
            Some(Token::Boolean(value)) => Value::Boolean(value),
            Some(Token::Number(text)) => Value::Number(text),
            Some(Token::Text(text)) => Value::Text(text),
            _ => return Err(self.expected("a value")),
        };
        self.advance()?;
        Ok(value)
    }

    fn member(&mut self, depth: usize) -> Result<(&'s str, Value<'s>), Error> {
        let Some(Token::Text(key)) = self.token else { return Err(self.expected("a key in quotes")) };
        self.advance()?;
        self.take(Token::Colon, "`:`")?;
        Ok((key, self.value(depth)?))
    }

    /// The items after an opening token. It stops at `close`.
    fn list<T>(
        &mut self,
        close: Token<'s>,
        after_item: &str,
        item: impl Fn(&mut Self) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let mut items = Vec::new();
        self.advance()?;
        while self.token != Some(close) {
            if !items.is_empty() {
                self.take(Token::Comma, after_item)?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }
}

fn print(input: &Input, out: &mut dyn Write) -> io::Result<Accepted> {
    match Parser::parse(&input.text) {
        Ok(value) => writeln!(out, "{value}").map(|()| Accepted(true)),
        Err(Error { at, message }) => {
            let before = &input.text[..at];
            let (line, column) =
                (before.split('\n').count(), before.chars().rev().take_while(|&c| c != '\n').count() + 1);
            Ok(complain(&format!("{}:{line}:{column}: {message}", input.name)))
        }
    }
}

fn main() -> ExitCode {
    common::run(SAMPLE, print)
}
