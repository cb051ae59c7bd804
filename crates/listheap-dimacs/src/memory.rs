//! Growing vectors so that a failed allocation is an error.

use crate::ErrorKind;

#[inline]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), ErrorKind> {
    push_expecting(items, item, None)
}

/// Like [`push`], but does not grow past the `expected` length before reaching it.
///
/// `expected` comes from a header, so it may only ever make an allocation smaller.
#[inline]
pub(crate) fn push_expecting<T>(
    items: &mut Vec<T>,
    item: T,
    expected: Option<u64>,
) -> Result<(), ErrorKind> {
    if items.len() == items.capacity() {
        grow(items, expected)?;
    }
    items.push(item);
    Ok(())
}

#[cold]
fn grow<T>(items: &mut Vec<T>, expected: Option<u64>) -> Result<(), ErrorKind> {
    let doubling = items.len().max(16);
    let additional = match expected.unwrap_or(0).saturating_sub(items.len() as u64) {
        0 => doubling,
        missing => missing.min(doubling as u64) as usize,
    };
    items
        .try_reserve_exact(additional)
        .map_err(ErrorKind::OutOfMemory)
}

pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>, ErrorKind> {
    let mut items = Vec::new();
    items
        .try_reserve_exact(capacity)
        .map_err(ErrorKind::OutOfMemory)?;
    Ok(items)
}

/// Lengthens `items` to at least `len`, with copies of `fill`.
pub(crate) fn extend_to<T: Clone>(
    items: &mut Vec<T>,
    len: usize,
    fill: T,
) -> Result<(), ErrorKind> {
    if len > items.len() {
        items
            .try_reserve(len - items.len())
            .map_err(ErrorKind::OutOfMemory)?;
        items.resize(len, fill);
    }
    Ok(())
}
