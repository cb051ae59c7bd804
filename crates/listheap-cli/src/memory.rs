//! Allocating so that a failure is an error, and not an abort.

use anyhow::{Result, anyhow};

/// Makes room for `additional` more items.
#[inline]
pub(crate) fn reserve<T>(items: &mut Vec<T>, additional: usize) -> Result<()> {
    items.try_reserve(additional).map_err(exhausted)
}

#[inline]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    reserve(items, 1)?;
    items.push(item);
    Ok(())
}

#[inline]
pub(crate) fn extend(bytes: &mut Vec<u8>, more: &[u8]) -> Result<()> {
    reserve(bytes, more.len())?;
    bytes.extend_from_slice(more);
    Ok(())
}

pub(crate) fn push_str(text: &mut String, more: &str) -> Result<()> {
    text.try_reserve(more.len()).map_err(exhausted)?;
    text.push_str(more);
    Ok(())
}

pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut all = Vec::new();
    reserve(&mut all, items.len())?;
    all.extend(items);
    Ok(all)
}

#[inline]
pub(crate) fn copy(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(bytes.len()).map_err(exhausted)?;
    copy.extend_from_slice(bytes);
    Ok(copy)
}

/// Counts the bytes of a queue's items, and checks ahead that it can grow, which it would abort at.
pub(crate) struct Room {
    used: usize,
    checked: usize,
    step: usize,
}

impl Room {
    /// For one of so many `queues`. Between checks, they all grow by less than a check leaves over.
    pub(crate) fn shared_by(queues: usize) -> Self {
        let step = (2 << 20) / queues;
        Self {
            used: 0,
            checked: step,
            step,
        }
    }

    pub(crate) fn used(&self) -> usize {
        self.used
    }

    /// Counts `bytes` more, for a queue whose own storage is `storage` bytes.
    #[inline]
    pub(crate) fn take(&mut self, bytes: usize, storage: usize) -> Result<()> {
        self.used += bytes;
        if self.used > self.checked {
            // A heap doubles its storage, and may copy it once more to sort it.
            check_room(storage.saturating_mul(4))?;
            self.checked = self.used + self.step;
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn give_back(&mut self, bytes: usize) {
        self.used -= bytes;
    }
}

/// Checks that `bytes` can be had, ahead of a library call that would abort without them.
pub(crate) fn check_room(bytes: usize) -> Result<()> {
    // For small allocations, and for what the allocator adds to large ones.
    const SLACK: usize = 16 << 20;
    let mut room = Vec::<u8>::new();
    reserve(&mut room, bytes.saturating_add(SLACK))?;
    // The compiler may drop an allocation that nothing uses.
    std::hint::black_box(&mut room);
    Ok(())
}

#[cold]
pub(crate) fn exhausted(_: std::collections::TryReserveError) -> anyhow::Error {
    anyhow!("out of memory")
}
