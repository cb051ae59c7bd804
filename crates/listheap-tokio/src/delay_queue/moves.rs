//! Translates between keys and heap handles, which differ for the entries that `compact` has moved.

use std::collections::BTreeMap;

use listheap_core::Handle;

use super::Key;

/// A key is the handle that its entry got first. The heap never gives a handle out twice, so that
/// stays a unique name after the entry has moved, and only moved entries need a record here.
#[derive(Default)]
pub(super) struct Moves {
    /// The two maps are each other's inverse.
    handles: BTreeMap<Handle, Handle>,
    keys: BTreeMap<Handle, Key>,
}

impl Moves {
    pub(super) fn record(&mut self, key: Key, handle: Handle) {
        self.handles.insert(key.0, handle);
        self.keys.insert(handle, key);
    }

    #[inline]
    pub(super) fn handle(&self, key: Key) -> Handle {
        if self.handles.is_empty() {
            return key.0;
        }
        self.look_up(key)
    }

    #[cold]
    fn look_up(&self, key: Key) -> Handle {
        *self.handles.get(&key.0).unwrap_or(&key.0)
    }

    #[inline]
    pub(super) fn key(&self, handle: Handle) -> Key {
        *self.keys.get(&handle).unwrap_or(&Key(handle))
    }

    /// Returns the key of an entry that has left the heap.
    #[inline]
    pub(super) fn forget(&mut self, handle: Handle) -> Key {
        if self.keys.is_empty() {
            return Key(handle);
        }
        self.remove(handle)
    }

    #[cold]
    fn remove(&mut self, handle: Handle) -> Key {
        let key = self.keys.remove(&handle).unwrap_or(Key(handle));
        self.handles.remove(&key.0);
        key
    }
}
