//! Every method of the API gives what the `regex` crate's gives: typed and erased, over text and over bytes.

use std::borrow::Cow;
use std::panic::catch_unwind;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Runs a check on strings made of up to `most` of the pieces, always the same ones.
fn for_strings(pieces: &'static [&[u8]], most: usize, cases: u32, check: impl Fn(&[u8])) {
    let config = Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() };
    let strings = prop::collection::vec(select(pieces), 0..=most).prop_map(|pieces| pieces.concat());
    let outcome = TestRunner::new(config).run(&strings, |string| {
        check(&string);
        Ok(())
    });
    outcome.unwrap();
}

const TEXT: &[&[u8]] = &[b"a", b"a", b"b", b"c", b"1", b" ", b",", b"\n", "é".as_bytes(), "☃".as_bytes()];
const BYTES: &[&[u8]] = &[b"a", b"b", b"1", b",", b"\0", b"\x01", b"\x1b", b"'", b"\xFF", b"\xE2\x98", "é".as_bytes()];

fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap()
}

fn bytes(bytes: &[u8]) -> &[u8] {
    bytes
}

/// All that a regex of either crate says about a haystack. `Debug` shows every offset, text and name.
macro_rules! observe {
    ($re:expr, $haystack:expr, $api:path, $view:ident) => {{
        use $api as api;
        let (re, haystack) = ($re, $haystack);
        let mut seen = vec![
            format!("{re} {re:?} {:?}", re.as_str()),
            format!("{:?}", (re.captures_len(), re.static_captures_len(), re.capture_names().len())),
            format!("{:?}", re.capture_names().collect::<Vec<_>>()),
            format!("{:?}", (re.is_match(haystack), re.shortest_match(haystack).is_some(), re.find(haystack))),
            format!("{:#?}", re.captures(haystack)),
            format!("{:?}", re.find_iter(haystack).map(|m| (m, m.range(), m.len(), m.is_empty())).collect::<Vec<_>>()),
            format!("{:?}", (re.captures_iter(haystack).count(), re.split(haystack).collect::<Vec<_>>())),
        ];
        for caps in re.captures_iter(haystack) {
            let by_index: Vec<_> = [0, 1, 2, 3, 4, usize::MAX].map(|index| caps.get(index)).into();
            seen.push(format!("{:?}", (&caps, caps.len(), caps.get_match(), &caps[0], by_index)));
            seen.push(format!("{:?}", (caps.iter().len(), caps.iter().collect::<Vec<_>>())));
            seen.push(format!("{:?}", ["x", "y", "", "0"].map(|name| caps.name(name))));
        }
        for start in (0..=haystack.len() + 1).filter(|&start| start > haystack.len() || haystack.get(start..).is_some())
        {
            let matched = (re.is_match_at(haystack, start), re.shortest_match_at(haystack, start).is_some());
            seen.push(format!(
                "{start}: {:?}",
                (matched, re.find_at(haystack, start), re.captures_at(haystack, start))
            ));
        }
        let shown = |result: Cow<_>| format!("{:?}", (matches!(result, Cow::Borrowed(_)), result));
        for limit in 0..4 {
            let pieces = re.splitn(haystack, limit);
            seen.push(format!("{:?}", (pieces.size_hint(), pieces.collect::<Vec<_>>())));
            seen.push(shown(re.replacen(haystack, limit, $view(b"-"))));
            seen.push(shown(re.replacen(haystack, limit, $view(b"<$2|$x>"))));
        }
        seen.push(shown(re.replace(haystack, api::NoExpand($view(b"$0")))));
        seen.push(shown(re.replace_all(haystack, |caps: &api::Captures| caps[0].repeat(2))));
        seen
    }};
}

macro_rules! agree {
    ($($name:ident: $pattern:literal,)*) => {$(
        #[test]
        fn $name() {
            let (ours, oracle) = (derex::regex!($pattern), regex::Regex::new($pattern).unwrap());
            for_strings(TEXT, 8, 60, |haystack| {
                let expected = observe!(&oracle, text(haystack), regex, text);
                assert_eq!(observe!(ours, text(haystack), derex, text), expected);
                assert_eq!(observe!(ours as &derex::Regex, text(haystack), derex, text), expected);
            });
        }
    )*};
}

agree! {
    literal: "a",
    empty: "",
    nullable: "a*",
    boundary: r"\b",
    lines: "(?m)^(.*)$",
    optional_groups: "(?<x>a)(b)?(?<y>[c1])?",
    alternative_groups: r"(?<x>a+)|(\d)|(é)",
    repeated_groups: "(?:(a)|(?<x>b))+?,?",
    unreachable_last_group: "(a)(?<x>b){0}",
    unreachable_first_group: "(?<x>a){0}(?<y>b)",
}

macro_rules! agree_on_bytes {
    ($($name:ident: $pattern:literal,)*) => {$(
        #[test]
        fn $name() {
            let (ours, oracle) = (derex::bytes::regex!($pattern), regex::bytes::Regex::new($pattern).unwrap());
            for_strings(BYTES, 8, 60, |haystack| {
                let expected = observe!(&oracle, haystack, regex::bytes, bytes);
                assert_eq!(observe!(ours, haystack, derex::bytes, bytes), expected);
                assert_eq!(observe!(ours as &derex::bytes::Regex, haystack, derex::bytes, bytes), expected);
            });
        }
    )*};
}

agree_on_bytes! {
    bytes_empty: "",
    bytes_any: "(?-u)(?<x>[^,]+)(,)?",
    bytes_characters: r"(?<y>\w)(.)?",
}

const TEMPLATE: &[&[u8]] = &[
    b"$",
    b"$",
    b"$",
    b"${",
    b"{",
    b"}",
    b"}",
    b"0",
    b"1",
    b"2",
    b"3",
    b"x",
    b"y.z",
    b"_",
    b"+",
    b"-",
    b" ",
    b"99999999999999999999",
    "é".as_bytes(),
    b"\xFF",
];

#[test]
fn replacement_strings_are_read_alike() {
    const PATTERN: &str = "(?<x>a)(?<é>b)?(?<y.z>c)";
    let (ours, oracle) = (derex::regex!("(?<x>a)(?<é>b)?(?<y.z>c)"), regex::Regex::new(PATTERN).unwrap());
    let ours_on_bytes = derex::bytes::regex!("(?<x>a)(?<é>b)?(?<y.z>c)");
    let oracle_on_bytes = regex::bytes::Regex::new(PATTERN).unwrap();
    for_strings(TEMPLATE, 7, 10_000, |template| {
        assert_eq!(ours_on_bytes.replace_all(b"abc ac", template), oracle_on_bytes.replace_all(b"abc ac", template));
        if let Ok(template) = str::from_utf8(template) {
            assert_eq!(ours.replace_all("abc ac", template), oracle.replace_all("abc ac", template));
        }
    });
}

#[test]
fn a_start_further_than_one_past_the_end_panics_alike() {
    let (ours, oracle) = (derex::regex!(""), regex::Regex::new("").unwrap());
    macro_rules! outcomes {
        ($re:expr, $start:expr) => {
            [
                catch_unwind(|| $re.is_match_at("ab", $start)).ok(),
                catch_unwind(|| $re.shortest_match_at("ab", $start).is_some()).ok(),
                catch_unwind(|| $re.find_at("ab", $start).is_some()).ok(),
                catch_unwind(|| $re.captures_at("ab", $start).is_some()).ok(),
            ]
        };
    }
    for start in [2, 3, 4, usize::MAX] {
        assert_eq!(outcomes!(ours, start), outcomes!(oracle, start), "from {start}");
    }
}

#[test]
fn extracting_and_indexing_panic_alike() {
    macro_rules! outcomes {
        ($re:expr) => {{
            let caps = $re.captures("b1").unwrap();
            [
                catch_unwind(|| format!("{:?}", caps.extract::<0>())).ok(),
                catch_unwind(|| format!("{:?}", caps.extract::<1>())).ok(),
                catch_unwind(|| format!("{:?}", caps.extract::<2>())).ok(),
                catch_unwind(|| caps[1].to_owned()).ok(),
                catch_unwind(|| caps[3].to_owned()).ok(),
                catch_unwind(|| caps["x"].to_owned()).ok(),
            ]
        }};
    }
    macro_rules! check {
        ($($pattern:literal),*) => {$(
            let oracle = regex::Regex::new($pattern).unwrap();
            assert_eq!(outcomes!(derex::regex!($pattern)), outcomes!(oracle), $pattern);
        )*};
    }
    check!("b", "(?<x>b)", "(?:(?<x>a)|(b))(1)", "(a)?(b)");
}
