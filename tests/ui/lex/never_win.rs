use derex::Lex;

#[derive(Lex)]
enum Token {
    #[regex("[a-z]+", priority = 10)]
    Word,
    #[regex("[0-9]+", priority = 11)]
    Number,
    #[token("if")]
    If,
    #[regex("[a-f]|[0-9]")]
    Hex,
}

#[derive(Lex)]
enum Outrun {
    #[regex(r"a\B")]
    Short,
    #[regex(r"a\w")]
    Long,
}

fn main() {}
