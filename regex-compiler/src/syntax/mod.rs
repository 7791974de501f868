//! From what the user wrote to a syntax tree.

mod tree;

pub use tree::{Flavor, Tree};
