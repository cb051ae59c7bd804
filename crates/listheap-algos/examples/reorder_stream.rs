//! Puts sensor readings back in order as a server receives them.
//!
//! `listheap disorder` on a log of the readings tells which delay and cap to choose.

use listheap_algos::{Refused, ReorderBuffer};

const MAX_DELAY_MS: u64 = 100;
/// How far a sensor's clock may run ahead of the server's.
const MAX_AHEAD_MS: u64 = 20;
const MAX_HELD: usize = 10_000;

struct Reading {
    taken_ms: u64,
    sensor: &'static str,
}

struct Server {
    buffer: ReorderBuffer<u64, Reading>,
}

impl Server {
    fn on_reading(&mut self, now_ms: u64, reading: Reading) {
        let Reading { taken_ms, sensor } = reading;
        match self
            .buffer
            .push_up_to(taken_ms, reading, now_ms + MAX_AHEAD_MS)
        {
            Ok(()) => {}
            Err(Refused::Late(_)) => println!("too late: {sensor} at {taken_ms} ms"),
            // Held, such readings would fill the cap, and then make all the others late.
            Err(Refused::Ahead(_)) => println!("wrong clock: {sensor} at {taken_ms} ms"),
        }
        self.on_tick(now_ms);
    }

    /// The watermark follows the server's clock, so readings leave while the sensors are silent.
    fn on_tick(&mut self, now_ms: u64) {
        self.buffer.advance(now_ms.saturating_sub(MAX_DELAY_MS));
        self.buffer.drain_ready().for_each(store);
    }

    fn shut_down(mut self) {
        self.buffer.flush().for_each(store);
    }
}

fn store(reading: Reading) {
    println!("{:>5} ms  {}", reading.taken_ms, reading.sensor);
}

fn main() {
    let mut server = Server {
        buffer: ReorderBuffer::with_max_held(MAX_HELD),
    };
    for (now_ms, taken_ms, sensor) in [
        (1005, 1000, "door"),
        (1045, 1040, "door"),
        (1050, 980, "roof"),
        (1060, 99_000, "attic"),
        (1205, 1200, "door"),
        (1210, 1130, "roof"),
        (1220, 1010, "cellar"),
    ] {
        server.on_reading(now_ms, Reading { taken_ms, sensor });
    }
    server.on_tick(1400);
    server.shut_down();
}
