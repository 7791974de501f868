//! The procedural macros of derex. Use them through the `derex` crate.
