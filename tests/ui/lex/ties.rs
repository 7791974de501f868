use derex::Lex;

#[derive(Lex)]
enum Pair {
    #[regex("[a-z]+[0-9]")]
    Name,
    #[regex("[x-z0-9]{2,}")]
    Code,
}

#[derive(Lex)]
#[lex(skip r"\s")]
enum OneAgainstMany {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[regex(".")]
    Any,
}

#[derive(Lex)]
#[lex(utf8 = false)]
enum Twice {
    #[token(b"\xFF")]
    #[token(b"\xFF")]
    High,
}

#[derive(Lex)]
enum InContext {
    #[regex(r"\B-\b")]
    Sign,
    #[regex(r"-")]
    Minus,
}

fn main() {
    let _ = Pair::lexer("").count();
}
