//! A pattern written out as operations, so that a lap times the heap and little else.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use listheap_core::Ranked;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg as Rng;

use crate::keys::{Keys, START, log_uniform};
use crate::pattern::{Action, Ending, Pattern, Phase, Target, Ties};

/// Enough to dwarf the clock's cost, and too many for the branch predictor to learn.
const LEAST_OPERATIONS: usize = 60_000;

/// 16 bytes, ordered by key and then by `tie`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    pub(crate) key: u64,
    /// Differs from that of every other item, past or present, if the trace uses handles.
    pub(crate) tie: u32,
    /// Where a lap keeps the item's handle.
    pub(crate) slot: u32,
}

impl Ord for Item {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        // As one number, so that std's heap sifts without branches and is at its fastest.
        let whole = |item: &Self| u128::from(item.key) << 64 | u128::from(item.tie);
        whole(self).cmp(&whole(other))
    }
}

impl PartialOrd for Item {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Item {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Item {}

impl Ranked for Item {
    #[inline]
    fn rank(&self) -> u64 {
        self.key
    }
}

/// One call of a heap. Those by handle act on the item that is in the slot.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation {
    Push(Item),
    Pop,
    Remove { slot: u32 },
    Update(Item),
    DecreaseKey(Item),
}

#[derive(Debug)]
pub(crate) struct Trace {
    pub(crate) operations: Vec<Operation>,
    /// How many slots the items name.
    pub(crate) slots: usize,
    pub(crate) uses_handles: bool,
}

impl Trace {
    pub(crate) fn of(pattern: &Pattern) -> Self {
        let mut writer = Writer::new(pattern);
        let size = pattern.size as usize;
        writer.fill(size, &pattern.standing);
        let mut periods = 0;
        while periods < 3 || writer.operations.len() < LEAST_OPERATIONS + 3 * size {
            let before = writer.live.len();
            for phase in &pattern.phases {
                (0..phase.steps).for_each(|_| writer.step(phase));
            }
            let after = writer.live.len();
            let kept = match pattern.ending {
                Ending::Refill(dip) => size - dip as usize,
                Ending::Shrink(loss) => before.saturating_sub(loss as usize),
                Ending::Grow => after - after.saturating_sub(before).div_ceil(4),
            };
            (kept..after).for_each(|_| writer.pop());
            if matches!(pattern.ending, Ending::Refill(_)) || writer.live.is_empty() {
                writer.fill(size, &pattern.standing);
            }
            periods += 1;
        }
        Self {
            operations: writer.operations,
            slots: writer.places.len(),
            uses_handles: pattern.uses_handles(),
        }
    }
}

/// Plays a pattern on a model of a heap, and notes what it does.
struct Writer {
    rng: Rng,
    ties: Ties,
    operations: Vec<Operation>,
    /// Every live item, and some that have since been removed or changed.
    heap: BinaryHeap<Reverse<Item>>,
    /// The live items, the newer ones mostly last.
    live: Vec<Item>,
    /// By slot, the place in `live` of the item that is there or was there last.
    places: Vec<usize>,
    free_slots: Vec<u32>,
    keys_made: u32,
    last_popped: u64,
}

impl Writer {
    fn new(pattern: &Pattern) -> Self {
        Self {
            rng: Rng::seed_from_u64(!pattern.number),
            ties: pattern.ties,
            operations: Vec::new(),
            heap: BinaryHeap::new(),
            live: Vec::new(),
            places: Vec::new(),
            free_slots: Vec::new(),
            keys_made: 0,
            last_popped: START,
        }
    }

    fn step(&mut self, phase: &Phase) {
        match phase.actions[self.rng.random_range(0..phase.actions.len())] {
            Action::Push => self.push(&phase.keys),
            Action::Pop => self.pop(),
            Action::Hold => {
                self.pop();
                self.push(&phase.keys);
            }
            _ if self.live.is_empty() => {}
            Action::Remove => {
                let Item { slot, .. } = self.pick(phase.target);
                self.release(slot);
                self.operations.push(Operation::Remove { slot });
            }
            action => self.change(action, phase),
        }
    }

    fn fill(&mut self, size: usize, keys: &Keys) {
        (self.live.len()..size).for_each(|_| self.push(keys));
    }

    fn push(&mut self, keys: &Keys) {
        let slot = self.free_slots.pop().unwrap_or_else(|| {
            self.places.push(0);
            self.places.len() as u32 - 1
        });
        let key = keys.key(&mut self.rng, self.keys_made.into(), self.last_popped);
        let item = self.enter(key, slot);
        self.places[slot as usize] = self.live.len();
        self.live.push(item);
        self.operations.push(Operation::Push(item));
    }

    fn pop(&mut self) {
        if !self.live.is_empty() {
            let least = self.least();
            self.heap.pop();
            self.last_popped = least.key;
            self.release(least.slot);
            self.operations.push(Operation::Pop);
        }
    }

    fn change(&mut self, action: Action, phase: &Phase) {
        let (old, index) = (self.pick(phase.target), self.keys_made.into());
        let drawn = phase.keys.key(&mut self.rng, index, self.last_popped);
        let distance = phase.keys.distance(&mut self.rng, index).clamp(1, START);
        let key = match action {
            Action::Postpone => old.key.saturating_add(distance),
            Action::Increment => old.key.saturating_add(1),
            Action::DecreaseKey if drawn >= old.key => old.key.saturating_sub(distance),
            _ => drawn,
        };
        let new = self.enter(key, old.slot);
        self.live[self.places[old.slot as usize]] = new;
        self.operations.push(match action {
            Action::DecreaseKey if new < old => Operation::DecreaseKey(new),
            _ => Operation::Update(new),
        });
    }

    /// Makes an item, and puts it in the model's heap.
    fn enter(&mut self, key: u64, slot: u32) -> Item {
        self.keys_made += 1;
        let tie = match self.ties {
            Ties::ByArrival => self.keys_made,
            // An odd factor keeps different numbers different, and away from 0.
            Ties::Shuffled => self.keys_made.wrapping_mul(0x9e37_79b9),
            Ties::Equal => 0,
        };
        let item = Item { key, tie, slot };
        self.heap.push(Reverse(item));
        item
    }

    fn release(&mut self, slot: u32) {
        let place = self.places[slot as usize];
        self.live.swap_remove(place);
        if let Some(moved) = self.live.get(place) {
            self.places[moved.slot as usize] = place;
        }
        self.free_slots.push(slot);
    }

    /// Returns a live item. There must be one.
    fn pick(&mut self, target: Target) -> Item {
        let len = self.live.len();
        match target {
            Target::Any => self.live[self.rng.random_range(0..len)],
            Target::EachInTurn => self.live[self.operations.len() % len],
            Target::Recent => self.live[self.rng.random_range(len.saturating_sub(8)..len)],
            Target::Least => self.least(),
            Target::Popular => self.live[log_uniform(&mut self.rng, 1, len as u64) as usize - 1],
        }
    }

    /// Brings the least live item to the top of the heap, and returns it. There must be one.
    fn least(&mut self) -> Item {
        loop {
            let Reverse(top) = *self.heap.peek().expect("every live item is in the heap");
            if self.live.get(self.places[top.slot as usize]) == Some(&top) {
                return top;
            }
            self.heap.pop();
        }
    }
}
