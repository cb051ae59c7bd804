//! A discrete-event simulation: customers queue for two tills.
//!
//! Run with `cargo run -p listheap-core --example simulation`.

use std::collections::VecDeque;

use listheap_core::{FifoArrayListHeap, FloatOrder, KeyOrder};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

const OPEN_MINUTES: f64 = 100_000.0;
const MINUTES_BETWEEN_ARRIVALS: f64 = 1.0;
const MINUTES_AT_TILL: f64 = 1.6;

enum Event {
    Arrival,
    Departure,
}

fn main() {
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    let mut delay = |mean: f64| -mean * (1.0 - rng.random::<f64>()).ln();

    // Events need no `Ord`, and simultaneous ones happen in the order in which they were scheduled.
    let by_time = KeyOrder::with_order(|event: &(f64, Event)| event.0, FloatOrder);
    let mut agenda = FifoArrayListHeap::with_order(by_time);
    agenda.push((0.0, Event::Arrival));

    let (mut free_tills, mut waiting) = (2, VecDeque::new());
    let (mut served, mut minutes_waited) = (0, 0.0);
    while let Some((now, event)) = agenda.pop_if(|event| event.0 < OPEN_MINUTES) {
        match event {
            Event::Arrival => {
                waiting.push_back(now);
                agenda.push((now + delay(MINUTES_BETWEEN_ARRIVALS), Event::Arrival));
            }
            Event::Departure => free_tills += 1,
        }
        if free_tills > 0
            && let Some(arrived) = waiting.pop_front()
        {
            free_tills -= 1;
            served += 1;
            minutes_waited += now - arrived;
            agenda.push((now + delay(MINUTES_AT_TILL), Event::Departure));
        }
    }
    println!(
        "{served} customers waited {:.1} minutes on average",
        minutes_waited / f64::from(served)
    );
}
