use derex::regex;

fn main() {
    regex!("(?<word>[a-z]+)" & !"if");
    regex!("a.*?b" & "(?U)c*d*?");
    regex!("(?<x>a+?)", longest);
}
