use derex::{Regex, regex};

regex! {
    const BROKEN = "(?<year>[0-9]{4}" + "[";
    const FINE = "a";
    const ANNOTATED: &Regex = "a";
    static STATIC = "a";
    const MISSING;
    const = "a";
}

// None of these uses gets an error of its own.
static ALL: [&Regex; 6] = [BROKEN, FINE, ANNOTATED, STATIC, MISSING, regex!("(")];

fn typed(re: &Regex<BROKEN>) -> bool {
    re.is_match("2031")
}

fn main() {
    let _: &str = BROKEN.captures("2031").unwrap().groups().year;
    let _: &str = regex!("(?<year>" + "[").captures("2031").unwrap().groups().year;
    assert!(typed(BROKEN) && ALL[0].is_match(""));
}
