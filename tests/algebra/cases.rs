//! The patterns of `algebra_random.rs`, which the test and the program that it writes both draw.

use derex_stress::{Dialect, Pattern, Random};

/// Two in three are expressions; the others are lone regexes, for `longest`.
pub fn patterns() -> Vec<Pattern> {
    let mut random = Random::new(7);
    (0..45)
        .map(|index| if index % 3 == 0 { random.regex(Dialect::Greedy, 2) } else { random.expression(1 + index % 2) })
        .collect()
}
