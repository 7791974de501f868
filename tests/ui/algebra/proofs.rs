const DIGITS: &str = "[0-9]+";

derex::assert_equivalent!();
derex::assert_equivalent!("a");
derex::assert_equivalent!("a", "a", "a");
derex::assert_subset!("a(", "[b");
derex::assert_subset!(DIGITS, r"\d+");
derex::assert_subset!("a{100000}", "a*");
derex::assert_disjoint!("a", "b", longest, state_limit = 5, state_limit = 6);
derex::assert_equivalent!("[ab]*a[ab]{9}", "[ab]*a[ab]{8}(a|b)", state_limit = 100);

fn main() {
    let _ = DIGITS;
}
