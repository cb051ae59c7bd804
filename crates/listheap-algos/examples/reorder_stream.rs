//! Puts sensor readings back in order as they arrive, and reports one that comes too late.

use listheap_algos::{Late, reorder_by_watermark};

const MAX_DELAY_MS: u64 = 100;

struct Reading {
    taken_ms: u64,
    sensor: &'static str,
}

fn main() {
    let arrivals = [
        (1000, "door"),
        (1040, "door"),
        (980, "roof"),
        (1200, "door"),
        (1130, "roof"),
        (1010, "cellar"),
        (1260, "roof"),
    ]
    .map(|(taken_ms, sensor)| Reading { taken_ms, sensor });

    let watermark = |newest: &u64| newest.saturating_sub(MAX_DELAY_MS);
    for outcome in reorder_by_watermark(arrivals, |reading| reading.taken_ms, watermark) {
        match outcome {
            Ok(reading) => println!("{:>5} ms  {}", reading.taken_ms, reading.sensor),
            Err(Late(reading)) => {
                println!("too late: {} at {} ms", reading.sensor, reading.taken_ms)
            }
        }
    }
}
