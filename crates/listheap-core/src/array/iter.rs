//! The iterator that borrows an `ArrayListHeap`.

use core::iter::FusedIterator;
use core::slice;

use super::backlog::Backlog;

/// The items of an [`ArrayListHeap`](crate::ArrayListHeap), in no particular order.
pub struct ArrayIter<'a, T> {
    front: &'a [T],
    backlog: Option<&'a Backlog<T>>,
    /// Each end walks all the slices by itself: the front, then those of each part of the backlog.
    first: Cursor<'a, T>,
    last: Cursor<'a, T>,
    /// Stops the ends where they meet.
    remaining: usize,
}

struct Cursor<'a, T> {
    items: slice::Iter<'a, T>,
    /// The parts of the backlog that this end has finished, and the slices that it has begun of the next.
    passed: (usize, usize),
}

impl<'a, T> ArrayIter<'a, T> {
    pub(super) fn new(front: &'a [T], backlog: Option<&'a Backlog<T>>, len: usize) -> Self {
        let [first, last] = [front, &[]].map(|items| Cursor {
            items: items.iter(),
            passed: (0, 0),
        });
        Self {
            front,
            backlog,
            first,
            last,
            remaining: len,
        }
    }
}

/// Returns the backlog's slice after those `passed`, from either end, and what is passed with it.
#[inline(never)]
fn advance<T>(
    backlog: Option<&Backlog<T>>,
    passed: (usize, usize),
    is_reversed: bool,
) -> Option<Cursor<'_, T>> {
    let (backlog, (parts, slices)) = (backlog?, passed);
    let nth = |index, count: usize| {
        if is_reversed {
            count - 1 - index
        } else {
            index
        }
    };
    let part = (parts < backlog.part_count()).then(|| nth(parts, backlog.part_count()))?;
    let count = backlog.slice_count(part);
    Some(Cursor {
        items: backlog.slice(part, nth(slices, count)).iter(),
        passed: if slices + 1 < count {
            (parts, slices + 1)
        } else {
            (parts + 1, 0)
        },
    })
}

impl<'a, T> Iterator for ArrayIter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        self.remaining = self.remaining.checked_sub(1)?;
        while self.first.items.len() == 0 {
            self.first = advance(self.backlog, self.first.passed, false)?;
        }
        self.first.items.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<T> DoubleEndedIterator for ArrayIter<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.remaining = self.remaining.checked_sub(1)?;
        while self.last.items.len() == 0 {
            match advance(self.backlog, self.last.passed, true) {
                Some(cursor) => self.last = cursor,
                None => self.last.items = self.front.iter(),
            }
        }
        self.last.items.next_back()
    }
}

impl<T> ExactSizeIterator for ArrayIter<'_, T> {}
impl<T> FusedIterator for ArrayIter<'_, T> {}

impl<T> Clone for ArrayIter<'_, T> {
    fn clone(&self) -> Self {
        let [first, last] = [&self.first, &self.last].map(|cursor| Cursor {
            items: cursor.items.clone(),
            ..*cursor
        });
        Self {
            first,
            last,
            ..*self
        }
    }
}

crate::iter::debug_as_list!(ArrayIter);
