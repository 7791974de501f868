use derex::regex;

fn main() {
    regex!("a", case_insensitive);
    regex!("a", longest, longest);
    regex!("a", longest = true);
    regex!("a", backend = "dfa");
    regex!("a", state_limit = -1, stack_limit);
    regex!("a", "i");
    regex!("(", backend = table);
}
