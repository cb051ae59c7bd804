//! The baseline timer wheel: hierarchical, as in Varghese and Lauck's scheme 7, behind a slab.
//!
//! Its tick is one unit of the key, so it fires in order of the keys. It takes no key below the last
//! one that fired, or below the last limit.

use super::Keyed;

const DIGIT_BITS: u32 = 6;
const LEVELS: usize = u64::BITS.div_ceil(DIGIT_BITS) as usize;
const SPOKES: usize = 1 << DIGIT_BITS;

const NONE: u32 = u32::MAX;

/// Set in the `prev` of a bucket's first timer. The other bits are then the bucket.
const FIRST: u32 = 1 << 31;

#[derive(Clone, Copy, Default)]
struct Timer {
    key: u64,
    prev: u32,
    /// The next timer of the bucket, or the next free slot.
    next: u32,
    generation: u32,
    id: u32,
}

pub(crate) struct Wheel {
    slab: Vec<Timer>,
    free: u32,
    /// A timer is in the bucket of the highest digit in which its key differs from `now`.
    buckets: [u32; LEVELS * SPOKES],
    occupied: [u64; LEVELS],
    now: u64,
    /// The caller's: by id, a slot and its generation.
    handles: Vec<(u32, u32)>,
}

impl Wheel {
    #[inline(always)]
    fn slot(&self, id: u32) -> u32 {
        let (slot, generation) = self.handles[id as usize];
        assert_eq!(self.slab[slot as usize].generation, generation);
        slot
    }

    #[inline(always)]
    fn link(&mut self, slot: u32, key: u64) {
        let level = ((key ^ self.now) | 1).ilog2() / DIGIT_BITS;
        let spoke = (key >> (level * DIGIT_BITS)) as usize % SPOKES;
        let bucket = level as usize * SPOKES + spoke;
        let next = std::mem::replace(&mut self.buckets[bucket], slot);
        let timer = &mut self.slab[slot as usize];
        (timer.key, timer.prev, timer.next) = (key, FIRST | bucket as u32, next);
        if let Some(next) = self.slab.get_mut(next as usize) {
            next.prev = slot;
        }
        self.occupied[level as usize] |= 1 << spoke;
    }

    #[inline(always)]
    fn unlink(&mut self, slot: u32) {
        let Timer { prev, next, .. } = self.slab[slot as usize];
        if let Some(next) = self.slab.get_mut(next as usize) {
            next.prev = prev;
        }
        if let Some(prev) = self.slab.get_mut(prev as usize) {
            prev.next = next;
        } else {
            let bucket = (prev & !FIRST) as usize;
            self.buckets[bucket] = next;
            self.occupied[bucket / SPOKES] ^= u64::from(next == NONE) << (bucket % SPOKES);
        }
    }

    #[inline(always)]
    fn delete(&mut self, slot: u32) {
        self.unlink(slot);
        let timer = &mut self.slab[slot as usize];
        timer.generation = timer.generation.wrapping_add(1);
        timer.next = std::mem::replace(&mut self.free, slot);
    }

    /// Takes the first timer, unless its key is above `limit`.
    #[inline(always)]
    pub(super) fn pop_up_to(&mut self, limit: u64) -> Option<(u32, u64)> {
        loop {
            let level = self.occupied.iter().position(|&spokes| spokes != 0)?;
            let spoke = self.occupied[level].trailing_zeros() as usize;
            let mut slot = self.buckets[level * SPOKES + spoke];
            let Timer { key, next, id, .. } = self.slab[slot as usize];
            // A timer that is alone in its bucket need not trickle down the levels.
            if (level == 0 || next == NONE) && key <= limit {
                self.delete(slot);
                self.now = key;
                return Some((id, key));
            }
            let first = key & u64::MAX << (level as u32 * DIGIT_BITS);
            if first > limit {
                return None;
            }
            self.now = first;
            self.buckets[level * SPOKES + spoke] = NONE;
            self.occupied[level] ^= 1 << spoke;
            while let Some(&Timer { key, next, .. }) = self.slab.get(slot as usize) {
                self.link(slot, key);
                slot = next;
            }
        }
    }
}

impl Keyed for Wheel {
    const NAME: &str = "wheel";

    fn new(ids: usize) -> Self {
        Self {
            slab: Vec::new(),
            free: NONE,
            buckets: [NONE; _],
            occupied: [0; _],
            now: 0,
            handles: vec![(NONE, 0); ids],
        }
    }

    #[inline(always)]
    fn insert(&mut self, id: u32, key: u64) {
        let slot = match self.slab.get(self.free as usize) {
            Some(vacant) => std::mem::replace(&mut self.free, vacant.next),
            None => {
                self.slab.push(Timer::default());
                self.slab.len() as u32 - 1
            }
        };
        let timer = &mut self.slab[slot as usize];
        timer.id = id;
        self.handles[id as usize] = (slot, timer.generation);
        self.link(slot, key);
    }

    #[inline(always)]
    fn update(&mut self, id: u32, key: u64) {
        let slot = self.slot(id);
        self.unlink(slot);
        self.link(slot, key);
    }

    #[inline(always)]
    fn remove(&mut self, id: u32) {
        self.delete(self.slot(id));
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<(u32, u64)> {
        self.pop_up_to(u64::MAX)
    }
}
