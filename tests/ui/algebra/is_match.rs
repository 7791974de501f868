const fn check(text: &str) -> bool {
    derex::is_match!("a(", text)
}

fn main() {
    let text = "text";
    let _ = check(text);
    let _ = derex::is_match!("a");
    let _ = derex::is_match!(text, "a+");
    let _ = derex::is_match!("a+" & "b+", text);
    let _ = derex::is_match!("a.{20}b", backend = "table", state_limit = 100, text);
    let _ = derex::is_match!("a.{200}b", stack_limit = 16, text);
    let _ = derex::is_match!("a", b"bytes");
}
