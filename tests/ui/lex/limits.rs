use derex::Lex;

#[derive(Lex)]
#[lex(state_limit = 100)]
enum OneRule {
    #[regex("[01]*1[01]{9}")]
    Bits,
}

#[derive(Lex)]
#[lex(state_limit = 100)]
enum Together {
    #[regex("(?:a{7})+b")]
    Sevens,
    #[regex("(?:a{5})+c")]
    Fives,
    #[regex("(?:a{3})+d")]
    Threes,
}

fn main() {}
