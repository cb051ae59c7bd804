//! Which heap to use. Only a race says that one is faster than another.

use indicatif::HumanCount;
use listheap_disorder::Profile;

use super::race::{ARRAY, BINARY, LIST, Lap};

/// So few sorted streams are each appended to in turn.
const FEW_STREAMS: usize = 32;
/// Under this many items, the choice of heap hardly shows.
const SMALL: usize = 1_000;
/// Speeds closer than this differ by no more than two runs do.
const NOISE: f64 = 1.1;

pub(super) fn from_measures(profile: &Profile) -> String {
    let Profile {
        count, sus, enc, ..
    } = *profile;
    if count < SMALL {
        return format!("any will do for so few values, {BINARY} included.");
    }
    let reason = if sus <= FEW_STREAMS {
        format!("{sus} sorted stream(s) fit it well")
    } else {
        "it needs no order in its input".to_owned()
    };
    let lists = HumanCount(enc as u64);
    let handles = if enc as f64 <= (count as f64).sqrt() / 4.0 {
        format!("{LIST} has handles, and keeps only {lists} list(s)")
    } else {
        format!("{LIST} would keep {lists} lists: take it only for its handles")
    };
    format!("try {ARRAY}: {reason}. {handles}. --race times them.")
}

pub(super) fn from_race(laps: &[Lap]) -> String {
    let fastest = laps.iter().max_by(|a, b| a.speedup.total_cmp(&b.speedup));
    let winner = fastest.filter(|lap| lap.speedup >= NOISE);
    let choice = winner.map_or(
        format!("{BINARY}: no other is clearly faster here."),
        |lap| format!("{}, the fastest here.", lap.name),
    );
    let handles = match laps.iter().find(|lap| lap.name == LIST) {
        _ if winner.is_some_and(|lap| lap.name == LIST) => "It has handles too.".to_owned(),
        Some(lap) if lap.speedup >= NOISE => format!("If you need handles, {LIST} gains too."),
        _ => format!("Take {LIST} only for its handles."),
    };
    format!("{choice} {handles}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn advice_after_a_race_follows_its_times() {
        let advice = |array: f64, list: f64| {
            let laps = [(BINARY, 1.0), (ARRAY, array), (LIST, list)];
            from_race(&laps.map(|(name, speedup)| Lap {
                heap: "",
                name,
                ns_per_item: 1.0 / speedup,
                speedup,
            }))
        };
        assert_eq!(
            advice(3.0, 0.7),
            "ArrayListHeap, the fastest here. Take ListHeap only for its handles."
        );
        assert!(advice(3.0, 1.5).ends_with("ListHeap gains too."));
        assert!(advice(1.2, 1.5).starts_with("ListHeap, the fastest"));
        assert!(advice(1.05, 0.7).starts_with(BINARY));
    }
}
