//! Published crates, end to end, on tokio-util's `DelayQueue` and on listheap's. `run.sh` builds this.

#[path = "../src/race.rs"]
mod race;
mod rows;

/// A macro, so that the same code is compiled against both copies of each crate.
macro_rules! workloads {
    () => {
        use std::future::poll_fn;
        use std::task::Poll;
        use std::time::Duration;

        use futures::StreamExt;
        use rand::{RngExt, SeedableRng};
        use rand_pcg::Pcg64Mcg;
        use tarpc::server::{BaseChannel, Channel, serve};
        use tokio::runtime::Builder;

        use crate::race::{Lap, fold};

        /// Each millisecond of a paused clock, `requests` come from any of `users`. Each starts a
        /// session or keeps one alive, and a session ends after `timeout` milliseconds of silence.
        pub fn sessions(users: u32, requests: u32, timeout: u64, seed: u64) -> impl FnMut() -> Lap {
            let timeout = Duration::from_millis(timeout);
            let run = async move || {
                let mut sessions = delay_map::HashMapDelay::new(timeout);
                let (mut rng, mut digest) = (Pcg64Mcg::seed_from_u64(seed), 0);
                for _ in 0..(4 * users).max(400_000) / requests {
                    for _ in 0..requests {
                        let user = rng.random_range(0..users);
                        if !sessions.update_timeout(&user, timeout) {
                            sessions.insert(user, u64::from(user));
                        }
                    }
                    tokio::time::advance(Duration::from_millis(1)).await;
                    let sum_of_ended = poll_fn(|cx| {
                        let mut sum = 0;
                        while let Poll::Ready(Some(ended)) = sessions.poll_expired(cx) {
                            sum += ended.expect("the map is whole").1;
                        }
                        Poll::Ready(sum)
                    });
                    digest = fold(digest, sum_of_ended.await);
                }
                digest
            };
            move || {
                let mut builder = Builder::new_current_thread();
                let runtime = builder.enable_time().start_paused(true).build().unwrap();
                // With a budget, a queue would leave some of a tick's sessions to the next.
                let run = tokio::task::unconstrained(run());
                Lap::timed(|| runtime.block_on(run), |digest| digest)
            }
        }

        /// Calls a server in the same thread, by the real clock. Both ends keep a deadline for each call.
        pub fn calls(in_flight: usize) -> impl FnMut() -> Lap {
            let run = async move || {
                let (near, far) = tarpc::transport::channel::unbounded();
                let double = serve(|_, number: u64| async move { Ok(2 * number) });
                let replies = BaseChannel::with_defaults(far).execute(double);
                tokio::spawn(replies.for_each(async |reply| drop(tokio::spawn(reply))));
                let client = tarpc::client::new(Default::default(), near).spawn();
                futures::stream::iter(0..20_000)
                    .map(|number| client.call(tarpc::context::current(), number))
                    .buffer_unordered(in_flight)
                    .fold(0, async |sum, reply| sum + reply.expect("no call fails"))
                    .await
            };
            move || {
                let runtime = Builder::new_current_thread().enable_time().build().unwrap();
                Lap::timed(|| runtime.block_on(run()), |sum| sum)
            }
        }
    };
}

mod original {
    use {delay_map, tarpc};
    workloads!();
}

mod swapped {
    use {swapped_delay_map as delay_map, swapped_tarpc as tarpc};
    workloads!();
}

fn main() {
    let seed = race::Setup::new(1, 1).seed;
    rows::rows! {
        "on DelayQueue", "tokio-util";
        // First, since reading tokio's clock is slower once any has been paused.
        "tarpc, one call at a time" => calls(1);
        "tarpc, 500 calls in flight" => calls(500);
        "delay_map, 2k sessions, most kept alive" => sessions(2000, 100, 60, seed);
        "delay_map, 2k sessions, most expire" => sessions(8000, 50, 46, seed);
        "delay_map, 200k sessions, most kept alive" => sessions(200_000, 100, 6000, seed);
    }
}
