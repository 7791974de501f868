//! What derex is tested against: oracles, and random patterns and texts to put to them.

pub mod oracle;
mod pattern;
mod random;

pub use pattern::Pattern;
pub use random::{Dialect, Random};
