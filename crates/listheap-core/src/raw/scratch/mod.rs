//! The buffer that the adaptive sort moves items through.
//!
//! Invariant: between calls, the buffer holds no items. During a call each item has one current copy, in the
//! slice or in the buffer, and only that copy is compared. Whether the call returns or a comparison
//! panics, every current copy is in the slice at the end.
#![expect(unsafe_code, reason = "see the invariant above")]

mod outliers;
mod runs;

use alloc::vec::Vec;
use core::ptr;

pub(crate) use outliers::Outlier;

pub(crate) struct Scratch<T> {
    /// Always has a length of zero.
    buffer: Vec<T>,
}

impl<T> Scratch<T> {
    pub(crate) const fn new() -> Self {
        Self { buffer: Vec::new() }
    }

    /// Returns the start of room for `len` items. Panics for items of no size.
    #[inline]
    fn room_for(&mut self, len: usize) -> *mut T {
        assert!(size_of::<T>() > 0);
        if self.buffer.capacity() < len {
            // Growing in place would copy the old bytes.
            self.buffer = Vec::new();
            self.buffer.reserve_exact(len);
        }
        self.buffer.as_mut_ptr()
    }
}

/// Copies `len` items when it is dropped. It puts them back if a comparison panics.
struct CopyOnDrop<T> {
    from: *const T,
    to: *mut T,
    len: usize,
}

impl<T> Drop for CopyOnDrop<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: whoever makes one gives it items in one buffer, and as many vacant places in the other.
        unsafe { ptr::copy_nonoverlapping(self.from, self.to, self.len) }
    }
}
