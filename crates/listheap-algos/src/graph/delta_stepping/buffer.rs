//! A list that can be appended to without a branch.

/// A list with initialised room past its end. An item can be written there first, and counted only if
/// it is wanted.
#[derive(Clone)]
pub(crate) struct Buffer<T> {
    pub(super) room: Vec<T>,
    pub(super) len: usize,
}

impl<T: Copy> Buffer<T> {
    pub(super) const EMPTY: Self = Self {
        room: Vec::new(),
        len: 0,
    };

    #[inline]
    pub(super) fn items(&self) -> &[T] {
        &self.room[..self.len]
    }

    /// The next `count` places. Any that are new hold `filler`.
    #[inline]
    pub(super) fn spare(&mut self, count: usize, filler: T) -> &mut [T] {
        if self.room.len() < self.len + count {
            self.grow(count, filler);
        }
        &mut self.room[self.len..self.len + count]
    }

    #[inline]
    pub(super) fn push_if(&mut self, is_wanted: bool, item: T) {
        self.spare(1, item)[0] = item;
        self.len += usize::from(is_wanted);
    }

    pub(super) fn retain(&mut self, keeps: impl Fn(T) -> bool) {
        let mut kept = 0;
        for at in 0..self.len {
            self.room[kept] = self.room[at];
            kept += usize::from(keeps(self.room[kept]));
        }
        self.len = kept;
    }

    #[cold]
    fn grow(&mut self, count: usize, filler: T) {
        // A page at a time, so that little more is written than will be used.
        let page = 4096 / size_of::<T>().max(8);
        self.room.resize(self.len + count + page, filler);
    }
}
