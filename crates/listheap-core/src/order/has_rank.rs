//! The `has_rank` method of every heap. A heap without ranks is only slower, so nothing else would tell.

use super::lasting_rank;
use crate::compat::BinaryHeap;
use crate::{
    ArrayListHeap, FifoArrayListHeap, FifoListHeap, GenericListHeap, LazyListHeap, MaxOrder, Order,
};

macro_rules! has_rank {
    ($([$($generics:tt)*] $heap:ty => |$this:ident, $item:ident| $rank:expr;)*) => {$(
        impl<$($generics)*> $heap {
            /// Returns whether this heap would place `item` by a [rank](crate::Ranked). Takes O(1) time.
            ///
            /// A heap has ranks for all items or for none. Assert this in a test, on any item, and a change
            /// of type or order that loses them will not go unnoticed.
            pub fn has_rank(&self, item: &T) -> bool {
                let ($this, $item) = (self, item);
                $rank.is_some()
            }
        }
    )*};
}

has_rank! {
    [T, O: Order<T>] ArrayListHeap<T, O> => |heap, item| lasting_rank(heap.order(), item);
    [T, O: Order<T>] FifoArrayListHeap<T, O> => |heap, item| lasting_rank(heap.order(), item);
    [T, O: Order<T>] FifoListHeap<T, O> => |heap, item| lasting_rank(heap.order(), item);
    [T, O: Order<T>, P] GenericListHeap<T, O, P> => |heap, item| lasting_rank(heap.order(), item);
    [T, O: Order<T>] LazyListHeap<T, O> => |heap, item| heap.order().heap_rank(item);
    [T: Ord] BinaryHeap<T> => |_heap, item| MaxOrder.heap_rank(item);
}
