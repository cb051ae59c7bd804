//! Vector paths for heaps of 64-bit numbers in a built-in order.
//!
//! An order offers [`Words`] where the type and the processor allow it. Where it does not, the
//! callers compare items one by one: that is the portable twin, which `--cfg listheap_portable` forces.

#[cfg(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(listheap_portable)
))]
#[path = "x86/mod.rs"]
mod platform;
#[cfg(not(all(
    target_arch = "x86_64",
    target_feature = "sse2",
    not(listheap_portable)
)))]
#[path = "absent.rs"]
mod platform;

#[cfg(test)]
mod tests;

pub(crate) use platform::Words;

impl<T> Clone for Words<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Words<T> {}

/// The most items that [`Words::sort`] takes.
pub(crate) const MAX_VECTOR_SORT: usize = 64;

/// The most items that [`Words::partition`] takes: a block.
pub(crate) const MAX_VECTOR_PARTITION: usize = 1024;
