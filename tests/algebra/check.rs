//! Compares the machines of each pattern with its denotation.

use derex::Regex;
use derex_stress::{Random, oracle};

/// One pattern through `regex!` on each back end, and through `is_match!` on both of its machines.
type Machines = ([&'static Regex; 4], [fn(&str) -> bool; 2]);

pub fn all(machines: &[Machines]) {
    let (mut random, mut matches) = (Random::new(8), 0);
    for (pattern, (regexes, tests)) in crate::cases::patterns().iter().zip(machines) {
        let samples: Vec<_> = (0..6).map(|_| random.sample(pattern)).collect();
        let texts: Vec<_> = [0, 1, 2, 4, 8, 16, 40].map(|len| random.haystack(&samples, len)).into();
        for text in texts.iter().chain(&samples).filter(|text| text.len() <= 70) {
            let spans = oracle::spans(pattern, text);
            let expected = oracle::longest_matches(&spans);
            for (backend, regex) in regexes.iter().enumerate() {
                let case = format!("{regex} on {text:?}, machine {backend}");
                assert_eq!(regex.find_iter(text).map(|found| found.range()).collect::<Vec<_>>(), expected, "{case}");
                assert_eq!(regex.is_match(text), !expected.is_empty(), "{case}");
                assert_eq!(regex.is_full_match(text), spans[0].contains(&text.len()), "{case}");
            }
            assert_eq!(tests.map(|test| test(text)), [!expected.is_empty(); 2], "is_match! of {pattern} on {text:?}");
            matches += expected.len();
        }
    }
    assert!(matches > 500, "only {matches} matches were compared");
}
