//! What must hold for any bytes at all. The property tests and the fuzz target share it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::{self, Read};

use listheap_dimacs::{
    AnyGraphFile, AuxFile, AuxRecord, Coordinate, GraphFile, Options, Query, Source, Trace, Weight,
};

/// Gives one byte at a time, which keeps a reader off its fast path.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(1);
        self.0.read(&mut buffer[..length])
    }
}

/// Reads `input` with one reader, under options that `flags` picks, like the reader.
///
/// No reader may panic or depend on how the bytes arrive, and what it accepts must be written as a
/// strictly valid file that reads back equal.
pub(crate) fn check(flags: u8, input: &[u8]) {
    let is_zero_based = flags & 1 != 0;
    let options = Options::new()
        .zero_based(is_zero_based)
        .lenient(flags & 2 != 0)
        .max_line_length(if flags & 4 != 0 { 16 } else { 1 << 20 })
        .max_nodes(100_000);
    match flags >> 3 & 7 {
        0 => graph::<i64>(input, options, is_zero_based),
        1 => graph::<u8>(input, options, is_zero_based),
        2 => graph::<f32>(input, options, is_zero_based),
        3 => any_graph(input, options),
        4 => auxiliary::<Coordinate<f64>>(input, options, is_zero_based),
        5 => auxiliary::<Source>(input, options, is_zero_based),
        6 => auxiliary::<Query>(input, options, is_zero_based),
        _ => trace(input, options),
    }
}

fn read_both_ways<T: std::fmt::Debug>(
    input: &[u8],
    read: impl Fn(&mut dyn Read) -> Result<T, listheap_dimacs::Error>,
) -> Option<T> {
    let (whole, trickled) = (read(&mut &*input), read(&mut Trickle(input)));
    // Damage to an archive may be noticed before or after a fault in the text inside it.
    if whole.is_ok() || trickled.is_ok() || !input.starts_with(&[0x1f, 0x8b]) {
        assert_eq!(format!("{whole:?}"), format!("{trickled:?}"));
    }
    whole
        .inspect_err(|error| assert!(error.to_string().len() < 600))
        .ok()
}

fn graph<W: Weight>(input: &[u8], options: Options, is_zero_based: bool) {
    let Some(file) = read_both_ways(input, |input| GraphFile::<W>::read_with(input, options))
    else {
        return;
    };
    let mut text = Vec::new();
    file.write(&mut text).unwrap();
    let again = GraphFile::<W>::read(text.as_slice()).unwrap();
    assert_eq!(again.edges().len(), file.edges().len());
    assert!(is_zero_based || again == file);
}

fn any_graph(input: &[u8], options: Options) {
    match read_both_ways(input, |input| AnyGraphFile::read_with(input, options)) {
        Some(AnyGraphFile::Integer(file)) => {
            assert_eq!(file, GraphFile::read_with(input, options).unwrap());
            #[cfg(feature = "petgraph")]
            assert_eq!(file.to_directed().unwrap().node_count(), file.ids().len());
        }
        Some(AnyGraphFile::Float(file)) => {
            assert_eq!(file, GraphFile::read_with(input, options).unwrap());
        }
        None => assert!(GraphFile::<i64>::read_with(input, options).is_err()),
    }
}

fn auxiliary<T: AuxRecord>(input: &[u8], options: Options, is_zero_based: bool) {
    let Some(file) = read_both_ways(input, |input| AuxFile::<T>::read_with(input, options)) else {
        return;
    };
    let mut text = Vec::new();
    if file.write(&mut text).is_err() {
        // Coordinates with gaps make no valid file.
        return assert!(!file.warnings().is_empty());
    }
    let again = AuxFile::<T>::read(text.as_slice()).unwrap();
    assert!(is_zero_based || again == file);
}

fn trace(input: &[u8], options: Options) {
    let Some(trace) = read_both_ways(input, |input| Trace::read_with(input, options)) else {
        return;
    };
    let mut text = Vec::new();
    trace.write(&mut text).unwrap();
    let again = Trace::read(text.as_slice()).unwrap();
    assert_eq!(again, trace);
    let replay = |trace: &Trace| trace.replay_lazy(&mut BinaryHeap::<Reverse<_>>::new()).ok();
    assert_eq!(replay(&again), replay(&trace));
}
