//! Running portable code with wider vectors than the build may assume.
//!
//! The one invariant: the copy that is compiled for AVX2 runs only once the processor has said that it
//! has every feature which that copy is compiled for.

/// Runs `work`, compiled for AVX2 if the processor has that. It must be inlined, down to its loops.
#[cfg(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(listheap_portable)
))]
#[expect(unsafe_code, reason = "see the module's documentation")]
#[inline(always)]
pub(crate) fn with_wide_vectors<R>(work: impl FnOnce() -> R) -> R {
    cpufeatures::new!(has_features, "avx2", "bmi2", "popcnt");

    #[target_feature(enable = "avx2,bmi2,popcnt")]
    fn wide<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    match has_features::get() {
        // SAFETY: the features were just checked.
        true => unsafe { wide(work) },
        false => work(),
    }
}

/// The portable twin: the same code, for the vectors that the build does assume.
#[cfg(not(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(listheap_portable)
)))]
#[inline(always)]
pub(crate) fn with_wide_vectors<R>(work: impl FnOnce() -> R) -> R {
    work()
}
