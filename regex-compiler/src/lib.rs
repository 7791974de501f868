//! The compiler behind derex: pattern → terms → automata → plan.

#[doc(hidden)]
pub mod automata;
#[doc(hidden)]
pub mod encode;
mod intern;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod term;
