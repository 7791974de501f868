//! Lexers beside logos, on generated text: `cargo bench --bench lexers`.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use fastrand::Rng;

const BYTES: usize = 1 << 20;

/// Declares `ours` and `theirs`, which lex a source by the same rules and sum up its tokens.
macro_rules! grammar {
    ($(skip $skip:literal;)* tokens [$($name:ident $text:literal)*] $($rules:tt)*) => {
        grammar!(@one ours derex::Lex, lex [$($skip)*] $(#[token($text)] $name,)* $($rules)*);
        grammar!(@one theirs logos::Logos, logos [$($skip)*] $(#[token($text)] $name,)* $($rules)*);
    };
    (@one $function:ident $derive:path, $options:ident [$($skip:literal)*] $($rules:tt)*) => {
        pub fn $function(source: &str) -> usize {
            use $derive as Derive;

            #[derive(Derive)]
            $(#[$options(skip $skip)])*
            enum Token { $($rules)* }

            Token::lexer(source).spanned().fold(0, |sum, (token, span)| {
                sum.rotate_left(5) ^ token.map_or(999, |token| token as usize) ^ span.start ^ span.end << 16
            })
        }
    };
}

mod code {
    grammar! {
        skip r"[ \n]+";
        tokens [
            Let "let" If "if" Else "else" While "while" For "for" In "in" Fn "fn" Return "return" True "true"
            False "false" Open "(" Close ")" Begin "{" End "}" Comma "," Semicolon ";" Dot "." Assign "=" Equal "=="
            Less "<" AtMost "<=" Plus "+" Increase "+=" Minus "-" Arrow "->" Times "*" Divide "/"
        ]
        #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")] Name,
        #[regex(r"[0-9]+(?:\.[0-9]+)?")] Number,
        #[regex(r#""(?:[^"\\]|\\.)*""#)] Text,
        #[regex(r"//[^\n]*", allow_greedy = true)] Comment,
    }
}

mod json {
    grammar! {
        skip r"[ \t\r\n]+";
        tokens [True "true" False "false" Null "null" Begin "{" End "}" Open "[" Close "]" Colon ":" Comma ","]
        #[regex(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?")] Number,
        #[regex(r#""(?:[^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)] Text,
    }
}

mod prose {
    grammar! {
        skip r"\s+";
        tokens [Stop "." Comma ","]
        #[regex(r"\p{L}+(?:'\p{L}+)?")] Word,
    }
}

mod sums {
    grammar! {
        skip r"[ \n]+";
        tokens [Open "(" Close ")" Plus "+" Minus "-" Times "*" Divide "/"]
        #[regex(r"[0-9]+(?:\.[0-9]+)?")] Number,
    }
}

mod table {
    grammar! {
        tokens [Comma "," Newline "\n"]
        #[regex(r#"[^,"\n]+"#)] Field,
        #[regex(r#""(?:[^"]|"")*""#)] Quoted,
    }
}

fn word(random: &mut Rng, letters: std::ops::RangeInclusive<char>) -> String {
    (0..random.usize(1..10)).map(|_| random.char(letters.clone())).collect()
}

/// Lines picked at random, with a name for each `N`, a number for each `D` and some words for each `W`.
fn text(lines: &[&str], letters: std::ops::RangeInclusive<char>) -> String {
    let (random, mut text) = (&mut Rng::with_seed(1), String::new());
    while text.len() < BYTES {
        for c in lines[random.usize(..lines.len())].chars().chain(['\n']) {
            text += &match c {
                'N' => word(random, letters.clone()),
                'D' => (random.u32(..) >> random.u32(8..32)).to_string(),
                'W' => (0..random.usize(1..10)).map(|_| word(random, letters.clone())).collect::<Vec<_>>().join(" "),
                _ => c.to_string(),
            };
        }
    }
    text
}

fn race(criterion: &mut Criterion, name: &str, source: &str, ours: fn(&str) -> usize, theirs: fn(&str) -> usize) {
    assert_eq!(ours(source), theirs(source), "{name}");
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Bytes(source.len() as u64));
    for (who, lex) in [("derex", ours), ("logos", theirs)] {
        group.bench_function(who, |bencher| bencher.iter(|| lex(black_box(source))));
    }
}

fn main() {
    let criterion = &mut Criterion::default().configure_from_args();
    let statements = [
        "fn N(N, N) -> N {",
        "    let N = N.N(N, D) * N;",
        "    if N <= N.N { return false; } else { N += D.D; }",
        "        while N(N) == true { N.N(\"W\"); }",
        "    for N in N.N() {",
        "    // W",
        "}",
    ];
    let source = text(&statements, 'a'..='z');
    race(criterion, "code", &source, code::ours, code::theirs);
    race(criterion, "code by lines", &source, |all| by_lines(all, code::ours), |all| by_lines(all, code::theirs));

    let members = ["  \"N\": \"W\",", "  \"N\": [D, -D.D],", "  \"N\": {\"N\": true, \"N\": null},", "    \"N\": D,"];
    race(criterion, "json", &text(&members, 'a'..='z'), json::ours, json::theirs);
    for (name, letters) in [("latin", 'a'..='z'), ("cyrillic", 'а'..='я'), ("greek", 'α'..='ω'), ("han", '一'..='龥')]
    {
        race(criterion, name, &text(&["W, W.", "W N'N W."], letters), prose::ours, prose::theirs);
    }
    race(criterion, "sums", &text(&["D + D*D", "(D - D.D) / D", "-D*(D+D)"], 'a'..='z'), sums::ours, sums::theirs);
    race(criterion, "table", &text(&["D,N,\"W\",,D.D", "D,W,,N,D"], 'a'..='z'), table::ours, table::theirs);
    criterion.final_summary();
}

/// A new lexer for each line, which shows the fixed cost of one.
fn by_lines(source: &str, lex: fn(&str) -> usize) -> usize {
    source.lines().map(lex).fold(0, usize::wrapping_add)
}
