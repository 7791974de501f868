//! The operators, the proofs and `is_match!`, in each form that a user can write.

use derex::{Lex, assert_disjoint, assert_equivalent, assert_subset, is_match, regex};

assert_equivalent!("(ab)*a", "a(ba)*");
assert_equivalent!(!("a" | "b+"), !"a" & !"b+",);
assert_equivalent!(star("a" | "b"), concat!("(a*b)*", "a*"));
assert_equivalent!(r"(?<name>a+?)\b", "^a+$");
assert_subset!("(?&digit){4}", r"\d+", subpattern digit = "[0-9]");
assert_subset!("[ab]*a[ab]{30}", "[ab]+", state_limit = 100);
assert_disjoint!("[a&&b]", "(?s).*");

macro_rules! both_ways {
    ($left:expr, $right:literal) => {
        assert_subset!($left, $right);
        assert_subset!($right, $left);
    };
}
both_ways!("a" + "a*", "a+");

#[test]
fn find_looks_for_a_substring() {
    assert_disjoint!("[a-z]+" & !"if", "if");
    let name = regex!("[a-z]+" & !"if");
    assert_eq!(name.find("if").unwrap().as_str(), "i");
    assert!(!name.is_full_match("if") && name.is_full_match("iffy"));
    assert!(regex!(!"foo").is_match("foo"));
}

#[test]
fn the_operators_find_names_and_comments() {
    let names = regex!(r"\b[a-z]+\b" & !"if|else|while").find_iter("if iffy else x while_ whiles");
    assert!(names.map(|found| found.as_str()).eq(["iffy", "x", "whiles"]));
    let comments = regex!(r"/\*" + !r"(?s).*\*/.*" + r"\*/").find_iter("/* a\n* b */ c /***/ d */");
    assert!(comments.map(|found| found.as_str()).eq(["/* a\n* b */", "/***/"]));
}

#[test]
fn lexer_rules_take_every_operator() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(subpattern digit = "[0-9]", skip(" " | r"/\*" + !r"(?s).*\*/.*" + r"\*/"))]
    enum Token<'s> {
        #[regex("[a-z]+" & !"if|else")]
        Name(&'s str),
        #[regex("if" | concat!("el", "se"))]
        Keyword,
        #[regex("(?&digit)" + star("_" | "(?&digit)"))]
        Number(&'s str),
    }
    let tokens = Token::lexer("if /* a */ iffy 1_0 /***/else").map(Result::unwrap);
    assert!(tokens.eq([Token::Keyword, Token::Name("iffy"), Token::Number("1_0"), Token::Keyword]));
}

#[test]
fn complement_ranges_over_bytes_in_a_bytes_regex() {
    let other = derex::bytes::regex!(!"a*");
    assert!(other.is_full_match(b"a\xFF") && !other.is_full_match(b"aa"));
}

#[test]
fn is_match_works_in_constants() {
    const fn is_tag(text: &str) -> bool {
        is_match!(r"^v[0-9]+$", text)
    }
    const TAGS: [bool; 3] = [is_tag("v12"), is_tag("v12\n"), is_tag("")];
    assert_eq!(TAGS, [true, false, false]);
    const UNICODE: [bool; 3] =
        [is_match!(r"(?i)\bпривет\b", "— Привет!"), is_match!(r"\bвет", "привет"), is_match!("^.$", "😀")];
    assert_eq!(UNICODE, [true, false, true]);
}

#[test]
fn is_match_copes_with_an_exponential_dfa() {
    const fn far_apart(text: &str) -> bool {
        is_match!("a.{70}b", text)
    }
    const SHORT: bool = far_apart("aaaab");
    let found = [69, 70, 71].map(|gap| far_apart(&format!("ba{}bb", "é".repeat(gap))));
    assert_eq!((SHORT, found), (false, [true, true, false]));
}

#[test]
fn the_text_of_is_match_is_any_expression() {
    fn first<A, B>(first: A, _: B) -> A {
        first
    }
    let (longest, owned) = ("ab", String::from("ab"));
    assert!(is_match!("b", first::<&str, u8>("ab", 0)));
    assert!(is_match!("b", &owned,) && is_match!("b", &owned.to_lowercase()));
    assert!(is_match!("b", longest) && is_match!("b", longest, longest));
    assert!(is_match!("b", if is_match!("c", longest) { "a" } else { "b" }));
}
