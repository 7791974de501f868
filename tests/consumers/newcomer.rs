//! The program that `scripts/package` builds outside the checkout.

use derex::Lex;

#[derive(Lex, Debug)]
#[lex(skip " ")]
enum Token {
    #[regex("[a-z]+")]
    Word,
    #[regex("[0-9]+")]
    Number,
}

fn main() {
    let year = derex::regex!("(?<year>[0-9]{4})").captures("due 2031").unwrap().groups().year;
    println!("{year} {:?}", Token::lexer("due 2031").collect::<Vec<_>>());
}
