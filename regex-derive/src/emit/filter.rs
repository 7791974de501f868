//! The vector scans of a plan.

use regex_compiler::encode::{Trie, bucket_table};
use regex_compiler::plan::{ByteSet, Filter, Needle, Runs, Wide};
use regex_compiler::term::{Class, Units};

use super::items::{Items, bound, byte_set, bytes, list, option};

/// A function that runs the filter.
pub fn filter(items: &mut Items<'_>, filter: &Filter) -> String {
    fn probes<T>(test: &str, probes: &[(usize, T)], write: impl Fn(&T) -> String) -> (String, String) {
        let (offsets, tests) = (list(probes, |probe| probe.0.to_string()), list(probes, |probe| write(&probe.1)));
        (
            format!("engine::Probes<engine::{test},{}>", probes.len()),
            format!("engine::Probes{{offsets:{offsets},tests:{tests}}}"),
        )
    }
    let (kind, value) = match filter {
        Filter::End => return "engine::Places::end".into(),
        Filter::Masked(tests) => probes("Masked", tests, |test| format!("engine::Masked{test:?}")),
        Filter::Sets(tests) => probes("ByteSet", tests, |&set| byte_set(set)),
        Filter::Buckets(tests) => {
            probes("Buckets", tests, |sets| format!("engine::Buckets({})", bytes(&bucket_table(sets))))
        }
        Filter::Streak(set, len) => {
            ("engine::Streak".into(), format!("engine::Streak{{set:{},len:{len}}}", byte_set(*set)))
        }
    };
    let kernel = items.shared(&kind, &value);
    items.function("engine::Places", &format!("{kernel}.scan(hay,at)"))
}

pub fn needle(items: &mut Items<'_>, needle: &Needle) -> String {
    let retreat = list(&needle.retreat, |&(set, most)| format!("({},{})", byte_set(set), bound(most)));
    format!("engine::Needle{{filter:{},lead:{},retreat:&{retreat}}}", filter(items, &needle.filter), needle.lead)
}

/// A reference to the kernel for a pattern that is one run.
pub fn runs(items: &mut Items<'_>, runs: &Runs) -> String {
    let wide = (runs.members.wide != Wide::None).then(|| {
        let class = items.alphabet.class_where(|letter| runs.members.letters.contains(letter));
        let leads = ByteSet::leads(&class, Units::Chars) & !ByteSet::ASCII;
        // 0xE0 and 0xED do not allow every later byte, so they are never full.
        let full = |lead: u8| {
            let first = u32::from(lead & 0x0F) << 12;
            matches!(lead, 0xE1..=0xEC | 0xEE..=0xEF) && Class::new([(first, first + 0xFFF)]).is_subset(&class)
        };
        let (trie, leads, full) =
            (items.trie(&Trie::of_class(&class)), byte_set(leads), byte_set(ByteSet::from_fn(full)));
        format!("engine::WideMembers{{trie:{trie},leads:{leads},full_leads:{full}}}")
    });
    let borders = runs.borders.map(|borders| {
        let (before, after, implied) = (borders.before.0, borders.after.0, borders.implied);
        format!("engine::Borders{{alphabet:&ALPHABET,before:{before},after:{after},implied:{implied}}}")
    });
    let kind = format!("engine::Runs<{}>", wide.is_some());
    let (set, wide, min, max, borders) =
        (byte_set(runs.members.bytes), option(wide), runs.min, bound(runs.max), option(borders));
    items.shared(&kind, &format!("engine::Runs{{bytes:{set},wide:{wide},min:{min},max:{max},borders:{borders}}}"))
}
