//! Regexes and lexers, compiled to state machines while your crate builds.
#![no_std]
