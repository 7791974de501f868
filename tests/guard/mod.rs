//! Memory between two pages that cannot be read, so that a stray load is a crash.
#![allow(unsafe_code)]

use std::alloc::{Layout, alloc_zeroed};
use std::ffi::{c_int, c_void};

/// A multiple of every page size in use.
const PAGE: usize = 1 << 16;
const PROT_NONE: c_int = 0;

unsafe extern "C" {
    fn mprotect(address: *mut c_void, len: usize, protection: c_int) -> c_int;
}

pub struct GuardedPage(&'static mut [u8]);

impl GuardedPage {
    pub fn new() -> Self {
        // SAFETY: the three pages are allocated here and never freed, and only the middle one is handed out.
        unsafe {
            let pages = alloc_zeroed(Layout::from_size_align(3 * PAGE, PAGE).unwrap());
            assert!(!pages.is_null());
            for guard in [pages, pages.add(2 * PAGE)] {
                assert_eq!(mprotect(guard.cast(), PAGE, PROT_NONE), 0);
            }
            Self(std::slice::from_raw_parts_mut(pages.add(PAGE), PAGE))
        }
    }

    /// Checks a copy of the text that begins at a guard, and one that ends at a guard.
    pub fn at_both_ends(&mut self, text: &str, check: impl Fn(&str)) {
        for start in [0, PAGE - text.len()] {
            let place = &mut self.0[start..start + text.len()];
            place.copy_from_slice(text.as_bytes());
            check(str::from_utf8(place).unwrap());
        }
    }
}
