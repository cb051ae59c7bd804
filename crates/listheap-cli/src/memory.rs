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

pub(crate) fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut all = Vec::new();
    reserve(&mut all, items.len())?;
    all.extend(items);
    Ok(all)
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
