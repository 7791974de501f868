use derex::Lex;

#[derive(Lex)]
#[lex]
#[lex("a")]
#[lex(skip)]
#[lex(skip = " ")]
#[lex(extras = 1)]
#[lex(error())]
#[lex(utf8 = "no")]
#[lex(crate = "derex")]
#[lex(type T = u8)]
#[lex(lifetime = 'a)]
#[lex(backend = "nfa")]
#[lex(state_limit = many)]
#[lex(subpattern digit)]
#[lex(export_dir = "graphs")]
#[lex(source = [u8])]
#[lex(colour = "red")]
enum Token {}

#[derive(Lex)]
#[lex(extras = u8, extras = u16)]
enum Twice {}

fn main() {}
