use derex::Lex;

#[derive(Lex)]
#[lex(skip(" ", |_| 1_u8))]
enum Token {
    #[regex("[0-9]+")]
    NoCallback(u64),
    #[regex("[a-z]+", |lex| lex.slice().len())]
    WrongType(String),
    #[token("-", |_| 1_u8)]
    NoField,
    #[token("+", missing)]
    Unknown,
}

fn main() {}
