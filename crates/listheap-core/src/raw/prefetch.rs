//! Asking for memory before it is needed.
//!
//! The one invariant: the instruction exists on the target, which the `cfg` below ensures. It reads
//! nothing that the program can see and never faults, whatever the address.

/// Starts loading `value` into the cache.
#[cfg(all(target_arch = "x86_64", target_feature = "sse", not(listheap_portable)))]
#[expect(unsafe_code, reason = "see the module's documentation")]
#[inline(always)]
pub fn prefetch<T>(value: &T) {
    use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    // SAFETY: SSE is enabled for this build.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(core::ptr::from_ref(value).cast()) }
}

/// The portable twin. Only the loads that work out the address start early.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse", not(listheap_portable))))]
#[inline(always)]
pub fn prefetch<T>(value: &T) {
    core::hint::black_box(value);
}
