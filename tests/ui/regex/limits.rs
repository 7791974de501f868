use derex::regex;

/// Doubles the nesting of a pattern for each `.`.
macro_rules! nested {
    (groups [$($open:tt)*] [$($close:tt)*]) => { regex!(concat!($($open,)* "a", $($close),*)) };
    (groups [$($open:tt)*] [$($close:tt)*] . $($more:tt)*) => {
        nested!(groups [$($open)* $($open)*] [$($close)* $($close)*] $($more)*)
    };
    (nots [$($not:tt)*]) => { regex!($($not)* "a") };
    (nots [$($not:tt)*] . $($more:tt)*) => { nested!(nots [$($not)* $($not)*] $($more)*) };
}

fn main() {
    nested!(groups ["("] [")"] . . . . . . . . . . . .);
    nested!(nots [!] . . . . . . . . . . . .);
    regex!("((a{1000}){1000}){1000}");
    regex!("[01]*1[01]{30}", backend = "table", state_limit = 100);
    regex!("[01]*1[01]{30}" & !"0*", state_limit = 100);
    regex!("(a|ab)(c|bcd){1,20}(d*)", backend = "nfa", stack_limit = 64);
    regex!("(?:a?b?){2000}", backend = "nfa");
    regex!(
        "(?&p6)",
        subpattern p0 = "abcdefghij",
        subpattern p1 = "(?&p0)(?&p0)(?&p0)(?&p0)(?&p0)(?&p0)(?&p0)(?&p0)(?&p0)(?&p0)",
        subpattern p2 = "(?&p1)(?&p1)(?&p1)(?&p1)(?&p1)(?&p1)(?&p1)(?&p1)(?&p1)(?&p1)",
        subpattern p3 = "(?&p2)(?&p2)(?&p2)(?&p2)(?&p2)(?&p2)(?&p2)(?&p2)(?&p2)(?&p2)",
        subpattern p4 = "(?&p3)(?&p3)(?&p3)(?&p3)(?&p3)(?&p3)(?&p3)(?&p3)(?&p3)(?&p3)",
        subpattern p5 = "(?&p4)(?&p4)(?&p4)(?&p4)(?&p4)(?&p4)(?&p4)(?&p4)(?&p4)(?&p4)",
        subpattern p6 = "(?&p5)(?&p5)(?&p5)(?&p5)(?&p5)(?&p5)(?&p5)(?&p5)(?&p5)(?&p5)",
    );
}
