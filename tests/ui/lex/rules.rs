use derex::Lex;

const PLUS: &str = "+";

#[derive(Lex)]
enum Token {
    #[token]
    #[token()]
    #[regex = "a"]
    #[token('b')]
    #[token("c" "d")]
    #[token(PLUS)]
    #[regex(7)]
    Pattern,
    #[token("e", priority = high)]
    #[token("f", priority = -1)]
    #[token("g", priority = 1, priority = 2)]
    #[token("h", ignore(ascii_case))]
    #[token("i", allow_unreachable = 1)]
    #[token("j", colour = "red")]
    #[token("k",, priority = 1)]
    Argument,
    #[token("l", 7)]
    #[token("m", |a, b| true)]
    #[token("n", derex::skip, callback = derex::skip)]
    #[token("o", priority = 1, derex::skip)]
    Callback,
}

fn main() {}
