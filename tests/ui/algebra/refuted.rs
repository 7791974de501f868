derex::assert_equivalent!("(a|b)*", "a*|b*");
derex::assert_equivalent!("a+", "a*");
derex::assert_subset!(r"\d+", "[0-9]+");
derex::assert_subset!("(?s).*" & !r".*\\.*", ".*");

fn main() {
    derex::assert_disjoint!(r#""[^"]*""#, r".*\\.");
}
