//! The two ways to change an item's priority, behind the one interface that a replay drives.

use listheap_core::{AddressableHeap, Heap};

use super::ReplayItem;

/// How a replay reaches the items in a heap `H`. `None` means that the heap has lost an item.
pub(super) trait Access<H> {
    type Handle: Copy;

    fn insert(heap: &mut H, item: ReplayItem) -> Self::Handle;

    fn change(heap: &mut H, handle: Self::Handle, old: ReplayItem, new: ReplayItem) -> Option<()>;

    fn get(heap: &H, handle: Self::Handle, known: ReplayItem) -> Option<ReplayItem>;

    /// Whether the heap may hold copies of items that have since changed or left.
    const LEAVES_COPIES: bool;
}

/// Changes an item in place.
pub(super) struct ByHandle;

impl<H: AddressableHeap<Item = ReplayItem>> Access<H> for ByHandle {
    type Handle = H::Handle;

    const LEAVES_COPIES: bool = false;

    fn insert(heap: &mut H, item: ReplayItem) -> H::Handle {
        heap.insert(item)
    }

    fn change(heap: &mut H, handle: H::Handle, old: ReplayItem, new: ReplayItem) -> Option<()> {
        let changed = if new <= old {
            heap.decrease_key(handle, new)
        } else {
            heap.update(handle, new)
        };
        changed.ok().map(drop)
    }

    fn get(heap: &H, handle: H::Handle, _: ReplayItem) -> Option<ReplayItem> {
        heap.get(handle).copied()
    }
}

/// Pushes a changed item anew. The replay drops the old copy when it comes to the top.
pub(super) struct ByLazyDeletion;

impl<H: Heap<Item = ReplayItem>> Access<H> for ByLazyDeletion {
    type Handle = ();

    const LEAVES_COPIES: bool = true;

    fn insert(heap: &mut H, item: ReplayItem) {
        heap.push(item);
    }

    fn change(heap: &mut H, (): (), old: ReplayItem, new: ReplayItem) -> Option<()> {
        if new != old {
            heap.push(new);
        }
        Some(())
    }

    fn get(_: &H, (): (), known: ReplayItem) -> Option<ReplayItem> {
        Some(known)
    }
}
