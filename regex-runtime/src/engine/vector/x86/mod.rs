//! Picks the widest instructions of an x86-64 CPU at run time.

mod avx2;
mod avx512;

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::is_x86_feature_detected as has;

use super::baseline::Baseline;
use super::{Kernel, WideKernel, Width};

/// Whether the CPU is asked what it has.
pub const DETECTS: bool = true;

/// One of the three constants below, or until the CPU has been asked, how many short scans have run.
static STATE: AtomicU8 = AtomicU8::new(0);
const BASELINE: u8 = 253;
const AVX2: u8 = 254;
const AVX512: u8 = 255;

/// Asking takes microseconds under a hypervisor, so a program that scans little never asks.
const SHORT_SCANS: u8 = 32;
const SHORT: usize = 256;

#[inline]
pub(crate) fn dispatch<K: Kernel>(kernel: &K, haystack: &[u8], at: usize) -> K::Output {
    // SAFETY: `STATE` gets these two values only from `use_width`, after it has detected their features.
    match STATE.load(Relaxed) {
        AVX512 => unsafe { avx512::run(kernel, haystack, at) },
        AVX2 => unsafe { avx2::run(kernel, haystack, at) },
        _ => run_baseline(kernel, haystack, at),
    }
}

/// Runs the kernel, unless the CPU has only the baseline or has not been asked yet.
#[inline(always)]
pub(crate) fn dispatch_wide<K: WideKernel>(kernel: &K, haystack: &[u8], at: usize) -> Option<K::Output> {
    // SAFETY: as in `dispatch`.
    match STATE.load(Relaxed) {
        AVX512 => Some(unsafe { avx512::run_wide(kernel, haystack, at) }),
        AVX2 => Some(unsafe { avx2::run_wide(kernel, haystack, at) }),
        BASELINE => None,
        _ => {
            detects_now(haystack.len());
            None
        }
    }
}

#[inline(never)]
fn run_baseline<K: Kernel>(kernel: &K, haystack: &[u8], at: usize) -> K::Output {
    if STATE.load(Relaxed) != BASELINE && detects_now(haystack.len()) {
        return dispatch(kernel, haystack, at);
    }
    kernel.run(Baseline, haystack, at)
}

#[cold]
fn detects_now(len: usize) -> bool {
    let count = |scans| (scans < SHORT_SCANS).then(|| scans + 1);
    if len < SHORT && STATE.fetch_update(Relaxed, Relaxed, count).is_ok() {
        return false;
    }
    Width::ALL.into_iter().rev().any(use_width)
}

/// Makes the whole process use one width, if the CPU has it. For tests.
pub fn use_width(width: Width) -> bool {
    let avx2 = has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt");
    let state = match width {
        Width::Baseline => BASELINE,
        Width::Avx2 if avx2 => AVX2,
        Width::Avx512 if avx2 && has!("avx512f") && has!("avx512bw") && has!("avx512vbmi") => AVX512,
        _ => return false,
    };
    STATE.store(state, Relaxed);
    true
}
