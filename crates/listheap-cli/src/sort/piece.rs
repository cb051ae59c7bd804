//! Entries on their way to the output, and the reuse of their buffers.

use std::cell::RefCell;

use anyhow::Result;

use crate::memory;

/// Entries come and go a block at a time, which is more than an allocator keeps at hand.
const MAX_SPARES: usize = 16_384;
/// A short entry in a longer buffer than this would waste too much.
const MAX_BYTES: usize = 256;

/// An entry, or more lines of the one before.
pub(super) struct Piece {
    pub(super) key: i128,
    pub(super) bytes: Vec<u8>,
}

impl Piece {
    /// The key of what must follow its file's last piece at once. No entry has it.
    pub(super) const AT_ONCE: i128 = i128::MIN;
}

/// The buffers of entries that have been written, for those that are read next.
#[derive(Default)]
pub(super) struct Spares(RefCell<Vec<Vec<u8>>>);

impl Spares {
    pub(super) fn copy(&self, bytes: &[u8]) -> Result<Vec<u8>> {
        let spare = self.0.borrow_mut().pop();
        match spare.filter(|spare| spare.capacity() >= bytes.len()) {
            Some(mut spare) => {
                spare.clear();
                spare.extend_from_slice(bytes);
                Ok(spare)
            }
            None => memory::copy(bytes),
        }
    }

    pub(super) fn give_back(&self, buffer: Vec<u8>) {
        let mut spares = self.0.borrow_mut();
        if buffer.capacity() <= MAX_BYTES && spares.len() < MAX_SPARES {
            spares.push(buffer);
        }
    }
}
