use derex::regex;

fn main() {
    regex!("(?&digit)+");
    regex!("(?&a)", subpattern a = "x(?&a)");
    regex!("(?&a)(?&b)", subpattern a = "[0-9", subpattern b = "(?&a)");
    regex!("(?&a)", subpattern a = "x", subpattern a = "y");
    regex!("(?&a)(?&a)", subpattern a = b"x\xFF");
    regex!("(?&a)", subpattern a = "x" + "y", subpattern "z");
}
