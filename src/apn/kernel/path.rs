//! The *paths* of the kernel, one for each set of instructions, and the choice among them at run time.
//!
//! All paths give the same results. This file holds the crate's only `unsafe` code.

use super::{Kernel, Task, staged};
use crate::measure::field::carryless_product;

/// A path that this processor can run. Its fields are private, so only [`available`] makes one.
#[derive(Clone, Copy)]
pub(super) struct Path {
    /// It is unsafe only in that the processor must have the instructions that it was compiled for.
    run: unsafe fn(&Kernel, Task),
    /// About how long one evaluation of a derivative takes a core.
    seconds_per_evaluation: f64,
}

impl Path {
    #[inline]
    #[allow(unsafe_code)]
    pub(super) fn run(self, kernel: &Kernel, task: Task) {
        // SAFETY: `available` makes a path only after it has detected each feature that the function enables.
        unsafe { (self.run)(kernel, task) }
    }

    pub(super) fn seconds_per_evaluation(self) -> f64 {
        self.seconds_per_evaluation
    }
}

/// The path that runs `$body` with these features enabled, if `$detect` finds them all. One list serves for both.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! path {
    ($detect:ident, [$($feature:tt),+], $seconds:expr, |$kernel:ident, $task:ident| $body:expr) => {{
        $(#[target_feature(enable = $feature)])+
        fn run($kernel: &Kernel, $task: Task) {
            $body
        }
        ($(std::arch::$detect!($feature))&&+).then_some(Path { run, seconds_per_evaluation: $seconds })
    }};
}

#[cfg(target_arch = "x86_64")]
fn accelerated() -> [Option<Path>; 2] {
    use std::arch::x86_64::{_mm_clmulepi64_si128, _mm_cvtsi64_si128};
    let avx512 = path!(
        is_x86_feature_detected,
        ["avx512f", "avx512bw", "avx512cd", "avx512dq", "avx512vbmi", "gfni", "vpclmulqdq"],
        5e-9,
        |kernel, task| super::avx512::run(kernel, task)
    );
    let avx2 = path!(is_x86_feature_detected, ["avx2", "bmi1", "bmi2", "pclmulqdq"], 10e-9, |kernel, task| {
        staged::run(kernel, task, |a, b| {
            bytemuck::cast(_mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64)))
        })
    });
    [avx512, avx2]
}

#[cfg(target_arch = "aarch64")]
fn accelerated() -> [Option<Path>; 1] {
    // The feature "aes" includes PMULL.
    [path!(is_aarch64_feature_detected, ["neon", "aes"], 10e-9, |kernel, task| {
        staged::run(kernel, task, |a, b| std::arch::aarch64::vmull_p64(a, b))
    })]
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
fn accelerated() -> [Option<Path>; 0] {
    []
}

/// Every path that this processor can run, the fastest first. The last is the portable one.
pub(super) fn available() -> impl Iterator<Item = Path> {
    let portable =
        Path { run: |kernel, task| staged::run(kernel, task, carryless_product), seconds_per_evaluation: 40e-9 };
    accelerated().into_iter().flatten().chain([portable])
}
