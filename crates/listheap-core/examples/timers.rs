//! A server's idle timeouts: each packet postpones one, and a connection that closes cancels its own.
//!
//! Run with `cargo run -p listheap-core --example timers`.

use std::collections::HashMap;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use listheap_core::{Handle, LazyListHeap, Prioritized, PriorityOrder};

const IDLE_TIMEOUT: Duration = Duration::from_millis(100);

type Connection = &'static str;

enum Event {
    Packet(Connection),
    Closed(Connection),
}

struct Timer {
    /// Since the server started. With the feature `std`, an `Instant` does as well.
    deadline: Duration,
    connection: Connection,
}

impl Prioritized for Timer {
    type Priority = Duration;

    fn priority(&self) -> Duration {
        self.deadline
    }
}

#[derive(Default)]
struct IdleTimers {
    timers: LazyListHeap<Timer, PriorityOrder>,
    handles: HashMap<Connection, Handle>,
}

impl IdleTimers {
    /// Starts the connection's timer, or starts it over.
    fn touch(&mut self, connection: Connection, now: Duration) {
        let deadline = now + IDLE_TIMEOUT;
        if let Some(&handle) = self.handles.get(connection) {
            self.timers
                .update_with(handle, |timer| timer.deadline = deadline);
        } else {
            let handle = self.timers.insert(Timer {
                deadline,
                connection,
            });
            self.handles.insert(connection, handle);
        }
    }

    fn cancel(&mut self, connection: Connection) {
        if let Some(handle) = self.handles.remove(connection) {
            self.timers.remove(handle);
        }
    }

    /// How long the server may sleep. `peek` is exact, so a cancelled timer never wakes it.
    fn patience(&self, now: Duration) -> Option<Duration> {
        Some(self.timers.peek()?.deadline.saturating_sub(now))
    }

    fn pop_expired(&mut self, now: Duration) -> Option<Connection> {
        let timer = self.timers.pop_if(|timer| timer.deadline <= now)?;
        self.handles.remove(timer.connection);
        Some(timer.connection)
    }
}

/// Stands in for the network: "mail" closes, "ssh" falls silent, and "web" does so later.
fn clients(server: &Sender<Event>) {
    for (pause, event) in [
        (0, Event::Packet("web")),
        (10, Event::Packet("mail")),
        (10, Event::Packet("ssh")),
        (10, Event::Closed("mail")),
        (40, Event::Packet("web")),
    ] {
        thread::sleep(Duration::from_millis(pause));
        server.send(event).expect("the server outlives its clients");
    }
}

fn main() {
    let (sender, events) = mpsc::channel();
    thread::spawn(move || clients(&sender));

    let start = Instant::now();
    let mut idle = IdleTimers::default();
    loop {
        let patience = idle.patience(start.elapsed());
        match (
            events.recv_timeout(patience.unwrap_or(Duration::MAX)),
            patience,
        ) {
            (Ok(Event::Packet(connection)), _) => idle.touch(connection, start.elapsed()),
            (Ok(Event::Closed(connection)), _) => idle.cancel(connection),
            (Err(RecvTimeoutError::Timeout), _) => {}
            (Err(RecvTimeoutError::Disconnected), Some(patience)) => thread::sleep(patience),
            (Err(RecvTimeoutError::Disconnected), None) => return,
        }
        while let Some(connection) = idle.pop_expired(start.elapsed()) {
            println!(
                "{:>4} ms: {connection} timed out",
                start.elapsed().as_millis()
            );
        }
    }
}
