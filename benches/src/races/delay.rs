//! `listheap_tokio::DelayQueue` against tokio-util's, on the same runtime.

use crate::keyed::{Fate, Server, TokioUtil, delay_queue};
use crate::race::{Role, Row, Setup, Track};

delay_queue!(Ours, "listheap", listheap_tokio::delay_queue);

pub(super) fn all(setup: &Setup, track: &mut dyn Track) {
    for (name, fate, target) in [
        ("most postponed or cancelled", Fate::Mixed, 2.5),
        ("most fire", Fate::Firing, 1.3),
    ] {
        for (size, count) in [("2k", 2000), ("500k", 500_000)] {
            let server = || Server::new(fate, count, setup);
            for (ties, server) in [("", server()), (", tied", server().with_ties())] {
                let row = Row::new("delay", format!("{size} timers, {name}{ties}")).target(target);
                if track.wants(&row) {
                    let contenders = vec![
                        server.contender::<Ours>(Role::Subject),
                        server.contender::<TokioUtil>(Role::Peer),
                    ];
                    track.race(row, 1.0, contenders);
                }
            }
        }
    }
}
