//! Makes a test of every Rust snippet in the README and the pages under `docs`.

#[doc = include_str!("../docs/how-it-works.md")]
struct HowItWorks;

#[doc = include_str!("../docs/limits.md")]
struct Limits;

#[doc = include_str!("../docs/operators.md")]
struct Operators;
