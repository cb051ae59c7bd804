//! `--heap`: which heaps a command runs on, and the table that compares them.

use std::io::{self, Write};
use std::time::Duration;

use clap::ValueEnum;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Choice {
    /// ArrayListHeap; a changed key is pushed again
    Array,
    /// ListHeap, with decrease-key
    Enc,
    /// RunsListHeap, with decrease-key
    Runs,
    /// The standard library's BinaryHeap; a changed key is pushed again
    Binary,
    /// Race those four, and check that they agree
    All,
    /// LazyListHeap, with decrease-key
    Lazy,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Array,
    Enc,
    Runs,
    Binary,
    Lazy,
}

impl Choice {
    pub(crate) fn kinds(self) -> &'static [Kind] {
        match self {
            Self::Array => &[Kind::Array],
            Self::Enc => &[Kind::Enc],
            Self::Runs => &[Kind::Runs],
            Self::Binary => &[Kind::Binary],
            Self::Lazy => &[Kind::Lazy],
            Self::All => &[Kind::Array, Kind::Enc, Kind::Runs, Kind::Binary],
        }
    }
}

impl Kind {
    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// How one heap did.
#[derive(Serialize)]
pub(crate) struct Timing {
    heap: Kind,
    seconds: f64,
    /// `None` for a heap without lists.
    peak_lists: Option<usize>,
}

impl Timing {
    pub(crate) fn new(heap: Kind, time: Duration, peak_lists: Option<usize>) -> Self {
        let seconds = time.as_secs_f64();
        Self {
            heap,
            seconds,
            peak_lists,
        }
    }
}

/// Returns the first heap's answer and every heap's timing, if all the answers `agree` with it.
pub(crate) fn agreed<A>(
    laps: Vec<(A, Timing)>,
    agree: impl Fn(&A, &A) -> bool,
) -> anyhow::Result<(A, Vec<Timing>)> {
    let (mut answers, timings): (Vec<_>, Vec<_>) = laps.into_iter().unzip();
    let mut others = answers.iter().skip(1);
    if let Some(odd) = others.position(|other| !agree(&answers[0], other)) {
        let (first, odd) = (timings[0].heap.name(), timings[odd + 1].heap.name());
        anyhow::bail!(
            "the heaps {first} and {odd} gave different answers, which is a bug in listheap"
        );
    }
    Ok((answers.swap_remove(0), timings))
}

pub(crate) fn write_timings(out: &mut impl Write, timings: &[Timing]) -> io::Result<()> {
    writeln!(out, "\nheap     time (ms)  peak lists")?;
    for timing in timings {
        let (heap, milliseconds) = (timing.heap.name(), timing.seconds * 1e3);
        let lists = timing
            .peak_lists
            .map_or("-".to_owned(), |peak| peak.to_string());
        writeln!(out, "{heap:<6}{milliseconds:>12.3}{lists:>12}")?;
    }
    if timings.len() > 1 {
        writeln!(out, "\nAll {} heaps agree.", timings.len())?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heap_that_disagrees_is_named() {
        let outcome = |answers: [u8; 4]| {
            let timing = |&heap| Timing::new(heap, Duration::ZERO, None);
            let timings = Choice::All.kinds().iter().map(timing);
            let laps = answers.into_iter().zip(timings);
            agreed(laps.collect(), u8::eq).map(|(answer, _)| answer)
        };
        assert_eq!(outcome([7; 4]).unwrap(), 7);
        let message = outcome([7, 7, 8, 7]).unwrap_err().to_string();
        assert!(message.contains("array and runs"), "{message}");
    }
}
