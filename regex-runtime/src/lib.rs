//! The runtime of derex. Use it through the `derex` crate.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod bytes;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod groups;
mod pattern;
mod slots;
#[cfg(feature = "alloc")]
mod template;
mod text;

pub use pattern::{CaptureNames, Pattern};
#[doc(hidden)]
pub use pattern::{Compiled, Info};
pub use slots::Slots;
pub use text::*;
