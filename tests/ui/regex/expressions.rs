use derex::regex;

const DIGITS: &str = "[0-9]+";

fn main() {
    regex!(DIGITS);
    regex!(&DIGITS + "(");
    regex!(format!("{DIGITS}"));
    regex!(concat!("^", DIGITS, stringify!(a)));
    regex!();
    regex!('a');
    regex!("a" +);
    regex!("a" "b");
    regex!("a" && "b");
    regex!(("a" + "b")*);
    regex!(star("a", "b"));
}
