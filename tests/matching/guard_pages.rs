//! Searches haystacks that begin or end at memory which cannot be read, at every length and on each vector width.

use std::ops::Range;

use derex_stress::check::on_each_width;

use crate::corpus;
use crate::guard::GuardedPage;

/// Checks the prefixes of a text that is made from each entry's samples, on so many of its machines.
fn check(lengths: Range<usize>, machines: usize, filler: fn(&[String]) -> String) {
    let mut page = GuardedPage::new();
    for entry in corpus::TEXT.iter().filter(|entry| lengths.end <= entry.longest) {
        let (oracle, samples) = (regex::Regex::new(entry.pattern).unwrap(), entry.samples());
        let text = samples[0].clone() + &filler(&samples).repeat(lengths.end);
        for haystack in lengths.clone().filter_map(|len| text.get(..len)) {
            let matches: Vec<_> = oracle.find_iter(haystack).map(|found| found.range()).collect();
            on_each_width(|width| {
                page.at_both_ends(haystack, |haystack| {
                    for (name, regex) in &entry.machines[..machines] {
                        let found: Vec<_> = regex.find_iter(haystack).map(|found| found.range()).collect();
                        let first = regex.captures(haystack).map(|caps| caps.get_match().range());
                        assert_eq!(
                            (&found, first.as_ref(), regex.is_match(haystack)),
                            (&matches, matches.first(), !matches.is_empty()),
                            "{name}, {width:?}, {regex} on {haystack:?}"
                        );
                    }
                });
            });
        }
    }
}

#[test]
fn no_scan_reads_outside_a_short_haystack() {
    check(0..135, 2, |samples| samples.join(" ") + " ");
}

#[test]
fn no_filter_reads_outside_a_haystack_without_matches() {
    check(260..390, 1, |_| "~".into());
}

#[test]
fn no_batch_reads_outside_a_haystack_of_dense_matches() {
    check(400..465, 1, |samples| samples.join(" ") + " ");
}
