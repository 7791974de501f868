use derex::{Regex, regex};

static YEAR: &Regex = regex!("(?<year>[0-9]{4})");

fn main() {
    let re = Regex::new("[0-9]+").unwrap();
    assert!(re.is_match("7"));
    assert_eq!(YEAR.captures("1984").unwrap().groups().year, "1984");
}
