//! Times patterns, and times again those that look bad.

use std::fmt;
use std::panic::catch_unwind;

use crate::heaps::{Lap, STD, Subject};
use crate::pattern::Pattern;
use crate::trace::Trace;

/// A ratio over this counts only if it is still there after `SUSPECT_LAPS`.
pub(crate) const SUSPECT: f64 = 2.0;
const SUSPECT_LAPS: usize = 3;
/// A pattern is named only after so many laps.
const NAMED_LAPS: usize = 7;

/// A heap panicked, or popped other items than its peer.
#[derive(Debug)]
pub(crate) struct WrongAnswer {
    heap: &'static str,
    number: u64,
}

impl fmt::Display for WrongAnswer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { heap, number } = *self;
        let pattern = Pattern::numbered(number);
        write!(f, "wrong answer: {heap} --replay {number}: {pattern}")
    }
}

/// The best laps of a heap and of its peer on one pattern, in nanoseconds an operation.
/// Noise only ever adds time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    pub(crate) number: u64,
    pub(crate) heap: f64,
    pub(crate) peer: f64,
    laps: usize,
}

impl Timing {
    fn untimed(number: u64) -> Self {
        Self {
            number,
            heap: f64::INFINITY,
            peer: f64::INFINITY,
            laps: 0,
        }
    }

    pub(crate) fn ratio(&self) -> f64 {
        self.heap / self.peer
    }

    fn add_lap(&mut self, subject: &Subject, trace: &Trace, peer: Lap) -> Result<(), WrongAnswer> {
        let lap = catch_unwind(|| (subject.lap)(trace)).ok();
        let lap = (lap.filter(|lap| lap.answer == peer.answer)).ok_or(WrongAnswer {
            heap: subject.name,
            number: self.number,
        })?;
        let operations = trace.operations.len() as f64;
        self.heap = self.heap.min(lap.nanoseconds / operations);
        self.peer = self.peer.min(peer.nanoseconds / operations);
        self.laps += 1;
        Ok(())
    }
}

/// What the search has found about one heap.
#[derive(Debug)]
pub(crate) struct Findings {
    pub(crate) subject: &'static Subject,
    pub(crate) timings: Vec<Timing>,
}

impl Findings {
    /// Sorts the timings, the worst first, and times those again until the first `count` are sure.
    pub(crate) fn confirm_worst(&mut self, count: usize) -> Result<(), WrongAnswer> {
        loop {
            self.timings.sort_by(|a, b| b.ratio().total_cmp(&a.ratio()));
            let mut worst = self.timings.iter_mut().take(count);
            let Some(timing) = worst.find(|timing| timing.laps < NAMED_LAPS) else {
                return Ok(());
            };
            let trace = Trace::of(&Pattern::numbered(timing.number));
            while timing.laps < NAMED_LAPS {
                timing.add_lap(self.subject, &trace, (self.subject.peer.lap)(&trace))?;
            }
        }
    }
}

/// Times pattern `number` on each heap that can run it.
pub(crate) fn try_pattern(number: u64, heaps: &mut [Findings]) -> Result<(), WrongAnswer> {
    let pattern = Pattern::numbered(number);
    let mut able: Vec<(&mut Findings, Timing)> = (heaps.iter_mut())
        .filter(|heap| heap.subject.has_handles || !pattern.uses_handles())
        .map(|heap| (heap, Timing::untimed(number)))
        .collect();
    if able.is_empty() {
        return Ok(());
    }
    let trace = Trace::of(&pattern);
    for _ in 0..SUSPECT_LAPS {
        let mut std_lap = None;
        for (heap, timing) in &mut able {
            if timing.laps == 0 || timing.ratio() > SUSPECT {
                let lap = || (heap.subject.peer.lap)(&trace);
                let peer = match heap.subject.peer.name == STD.name {
                    true => *std_lap.get_or_insert_with(lap),
                    false => lap(),
                };
                timing.add_lap(heap.subject, &trace, peer)?;
            }
        }
    }
    for (heap, timing) in able {
        heap.timings.push(timing);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trace::Operation;

    #[test]
    fn a_heap_that_alters_one_key_is_caught() {
        const FAULTY: Subject = Subject {
            name: "faulty",
            has_handles: true,
            peer: STD,
            lap: |trace| {
                let mut operations = trace.operations.clone();
                let last = (operations.iter_mut().rev()).find_map(|operation| match operation {
                    Operation::Push(item) => Some(item),
                    _ => None,
                });
                last.expect("every trace has a push").key ^= 1;
                (STD.lap)(&Trace {
                    operations,
                    ..*trace
                })
            },
        };
        let is_small_and_plain = |number: &u64| {
            let pattern = Pattern::numbered(*number);
            pattern.size < 100 && !pattern.uses_handles()
        };
        let number = (0..).find(is_small_and_plain).unwrap();
        let mut heaps = [Findings {
            subject: &FAULTY,
            timings: Vec::new(),
        }];
        let error = try_pattern(number, &mut heaps).unwrap_err();
        assert_eq!((error.heap, error.number), ("faulty", number));
    }
}
