//! Where the CPU is not asked what it has, kernels run on the baseline.

use super::baseline::Baseline;
use super::{Kernel, WideKernel, Width};

/// Whether the CPU is asked what it has.
pub const DETECTS: bool = false;

#[inline(never)]
pub(crate) fn dispatch<K: Kernel>(kernel: &K, haystack: &[u8], at: usize) -> K::Output {
    kernel.run(Baseline, haystack, at)
}

#[inline(always)]
pub(crate) fn dispatch_wide<K: WideKernel>(_: &K, _: &[u8], _: usize) -> Option<K::Output> {
    None
}

/// Makes the whole process use one width, if it is available. For tests.
pub fn use_width(width: Width) -> bool {
    width == Width::Baseline
}
