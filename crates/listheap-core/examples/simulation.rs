//! A discrete-event simulation: 10,000 machines break down, and queue for 90 mechanics.
//!
//! Run with `cargo run -p listheap-core --example simulation`.

use std::collections::VecDeque;

use listheap_core::{ArrayListHeap, Prioritized, PriorityOrder};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

const MACHINES: u32 = 10_000;
const MECHANICS: u32 = 90;
const HOUR: f64 = 3600.0;
const HOURS_RUNNING: f64 = 500.0;
const HOURS_IN_REPAIR: f64 = 4.0;
const HOURS_SIMULATED: f64 = 4000.0;

struct Event {
    second: u64,
    machine: u32,
    kind: Kind,
}

enum Kind {
    Breakdown,
    Repaired,
}

/// The earliest comes first. The machine breaks ties, so that every run gives the same result.
impl Prioritized for Event {
    type Priority = (u64, u32);

    fn priority(&self) -> (u64, u32) {
        (self.second, self.machine)
    }
}

fn main() {
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    let mut next = |now: u64, machine: u32, kind: Kind| {
        let mean = match kind {
            Kind::Breakdown => HOURS_RUNNING,
            Kind::Repaired => HOURS_IN_REPAIR,
        };
        let delay = -mean * HOUR * (1.0 - rng.random::<f64>()).ln();
        Event {
            second: now + delay as u64,
            machine,
            kind,
        }
    };

    let mut agenda: ArrayListHeap<Event, PriorityOrder> = (0..MACHINES)
        .map(|machine| next(0, machine, Kind::Breakdown))
        .collect();
    let (mut idle_mechanics, mut waiting) = (MECHANICS, VecDeque::new());
    let (mut repairs, mut seconds_waited) = (0, 0);

    let end = (HOURS_SIMULATED * HOUR) as u64;
    while let Some(Event {
        second: now,
        machine,
        kind,
    }) = agenda.pop_if(|event| event.second < end)
    {
        match kind {
            Kind::Breakdown => waiting.push_back((now, machine)),
            Kind::Repaired => {
                idle_mechanics += 1;
                agenda.push(next(now, machine, Kind::Breakdown));
            }
        }
        if idle_mechanics > 0
            && let Some((broke, machine)) = waiting.pop_front()
        {
            idle_mechanics -= 1;
            repairs += 1;
            seconds_waited += now - broke;
            agenda.push(next(now, machine, Kind::Repaired));
        }
    }
    let minutes = seconds_waited as f64 / 60.0 / f64::from(repairs);
    println!("{repairs} machines waited {minutes:.1} minutes on average for a mechanic");
}
