//! Measures how far an event log is from sorted, and then sorts it.

use listheap_algos::AdaptiveSort;

struct Event {
    time_ms: u64,
    device: u64,
}

/// Events in the order of their arrival. One of 50 devices is on a slow link.
fn arrivals() -> Vec<Event> {
    let event = |number: u64| {
        let device = number * 7919 % 50;
        let delay_ms = if device == 0 {
            2000 + number % 900
        } else {
            number % 3
        };
        Event {
            time_ms: 10_000 + 5 * number - delay_ms,
            device,
        }
    };
    (0..200_000).map(event).collect()
}

fn main() {
    let mut events = arrivals();
    let profile = listheap_disorder::profile_by(&events, |a, b| a.time_ms.cmp(&b.time_ms));
    println!(
        "{} events, of which {} are out of place (Rem)",
        profile.count, profile.rem
    );
    println!(
        "they form {} interleaved sorted sequences (SUS)",
        profile.sus
    );

    let (mut by_std, mut adaptive) = (0u64, 0u64);
    arrivals().sort_by(|a, b| {
        by_std += 1;
        a.time_ms.cmp(&b.time_ms)
    });
    events.adaptive_sort_by(|a, b| {
        adaptive += 1;
        a.time_ms.cmp(&b.time_ms)
    });
    assert!(events.is_sorted_by_key(|event| event.time_ms));
    println!("sort_by compared {by_std} times, and adaptive_sort_by {adaptive} times");
    println!("the earliest event is from device {}", events[0].device);
}
