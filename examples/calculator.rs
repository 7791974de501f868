//! Evaluates a sum on each line: numbers, `+ - * / ^`, parentheses, `let name = …` and `# comments`.
//!
//! ```text
//! cargo run --example calculator -- [FILE]...
//! ```
//!
//! With no file, it evaluates a built-in sample.

mod common;

use std::collections::HashMap;
use std::fmt::{self, Display};
use std::io::{self, Write};
use std::process::ExitCode;

use common::{Accepted, Input, complain};
use derex::{Lex, Lexer};

const SAMPLE: &str = "\
1 + 2 * 3
let π = 3.14159    # close enough
let radius = 2.5e-1 * 8
π * radius^2
-2^2 / (1 - 5)
";

/// The parser recurses, so it refuses what would overflow the stack.
const MOST_DEPTH: usize = 200;

#[derive(Lex, Clone, Copy, Debug, PartialEq)]
#[lex(skip r"\s+", skip "#.*")]
#[lex(error = Error)]
enum Token<'s> {
    #[regex(r"[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?", |lex| lex.slice().parse().ok())]
    Number(f64),
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name(&'s str),
    #[token("let")]
    Let,
    #[token("=")]
    Equals,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Divide,
    #[token("^")]
    Power,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

/// What is wrong at the lexer's current token.
#[derive(Clone, Debug, Default, PartialEq)]
enum Error {
    #[default]
    Character,
    Expected(&'static str),
    Unknown,
    TooDeep,
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Character => f.write_str("this character has no meaning here"),
            Self::Expected(what) => write!(f, "expected {what}"),
            Self::Unknown => f.write_str("this name has no value; give it one with `let`"),
            Self::TooDeep => write!(f, "the sum nests deeper than {MOST_DEPTH} levels"),
        }
    }
}

type Variables<'s> = HashMap<&'s str, f64>;

struct Parser<'s> {
    lexer: Lexer<'s, Token<'s>>,
    /// The lexer's current token; none at the end of the line.
    token: Option<Token<'s>>,
}

impl<'s> Parser<'s> {
    fn advance(&mut self) -> Result<(), Error> {
        self.token = self.lexer.next().transpose()?;
        Ok(())
    }

    fn take(&mut self, token: Option<Token<'s>>, what: &'static str) -> Result<(), Error> {
        if self.token == token { self.advance() } else { Err(Error::Expected(what)) }
    }

    /// The value to print, unless the line is blank or a definition.
    fn line(&mut self, variables: &mut Variables<'s>) -> Result<Option<f64>, Error> {
        self.advance()?;
        let mut defined = None;
        match self.token {
            None => return Ok(None),
            Some(Token::Let) => {
                self.advance()?;
                let Some(Token::Name(name)) = self.token else { return Err(Error::Expected("a name")) };
                defined = Some(name);
                self.advance()?;
                self.take(Some(Token::Equals), "`=`")?;
            }
            Some(_) => {}
        }
        let value = self.sum(variables, 0, 0)?;
        self.take(None, "an operator")?;
        variables.extend(defined.map(|name| (name, value)));
        Ok(defined.is_none().then_some(value))
    }

    /// An operand, and the operators after it that bind more tightly than `floor`.
    fn sum(&mut self, variables: &Variables<'s>, floor: u8, depth: usize) -> Result<f64, Error> {
        let mut value = self.operand(variables, depth)?;
        loop {
            // How tightly each binds to its left and to its right.
            let (left, right, apply): (u8, u8, fn(f64, f64) -> f64) = match self.token {
                Some(Token::Plus) => (1, 1, |a, b| a + b),
                Some(Token::Minus) => (1, 1, |a, b| a - b),
                Some(Token::Times) => (2, 2, |a, b| a * b),
                Some(Token::Divide) => (2, 2, |a, b| a / b),
                Some(Token::Power) => (3, 2, f64::powf),
                _ => return Ok(value),
            };
            if left <= floor {
                return Ok(value);
            }
            self.advance()?;
            value = apply(value, self.sum(variables, right, depth + 1)?);
        }
    }

    fn operand(&mut self, variables: &Variables<'s>, depth: usize) -> Result<f64, Error> {
        match self.token {
            _ if depth > MOST_DEPTH => Err(Error::TooDeep),
            Some(Token::Number(value)) => self.advance().map(|()| value),
            Some(Token::Name(name)) => {
                let value = *variables.get(name).ok_or(Error::Unknown)?;
                self.advance().map(|()| value)
            }
            Some(Token::Minus) => {
                self.advance()?;
                Ok(-self.sum(variables, 2, depth + 1)?)
            }
            Some(Token::Open) => {
                self.advance()?;
                let value = self.sum(variables, 0, depth + 1)?;
                self.take(Some(Token::Close), "an operator or `)`").map(|()| value)
            }
            _ => Err(Error::Expected("a number, a name or `(`")),
        }
    }
}

fn calculate(input: &Input, out: &mut dyn Write) -> io::Result<Accepted> {
    let (mut variables, mut accepted) = (Variables::new(), Accepted(true));
    for (number, line) in (1..).zip(input.text.lines()) {
        let mut parser = Parser { lexer: Token::lexer(line), token: None };
        match parser.line(&mut variables) {
            Ok(Some(value)) => writeln!(out, "{value}")?,
            Ok(None) => {}
            Err(error) => {
                let column = line[..parser.lexer.span().start].chars().count() + 1;
                out.flush()?;
                accepted = complain(&format!("{}:{number}:{column}: {error}", input.name));
            }
        }
    }
    Ok(accepted)
}

fn main() -> ExitCode {
    common::run(SAMPLE, calculate)
}
