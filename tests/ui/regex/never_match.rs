use derex::regex;

fn main() {
    regex!("[a&&b]");
    regex!("a^b");
    regex!(r"x\bx");
    regex!(r"[0-9]+(?i:-(x[k&&[^K]]y)+)\.");
    regex!(r"(?:a$){2}");
    regex!("a^|$b");
    regex!("a+" & "b+");
    regex!("[a-z]+" & ".{3}" & "..[0-9]");
    regex!("x" + "a$" + "b" + "y");
    regex!("a" + !"(?s).*");
    regex!("<(?&tag)>", subpattern tag = "[a-z]+^");
    derex::bytes::regex!(br"[^\x00-\xFF]");
}
