use derex::Lex;

#[derive(Lex)]
enum Token {
    #[token("a")]
    Name(),
    #[token("b")]
    Two(u8, u8),
    #[token("c")]
    Named { value: u8 },
    #[lex(skip " ")]
    Misplaced,
    Field(#[token("d")] u8),
}

#[derive(Lex)]
#[token("a")]
enum OnTheEnum {}

#[derive(Lex)]
struct NotAnEnum;

#[derive(Lex)]
enum NoType<T> {
    #[token("a", |_| 1)]
    Value(T),
}

#[derive(Lex)]
enum TwoLifetimes<'a, 'b> {
    Both(&'a str, &'b str),
}

fn main() {
    let _ = Token::lexer("").count();
}
