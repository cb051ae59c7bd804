//! A server's idle timeouts: each packet postpones one, and a connection that closes cancels its own.
//!
//! Run with `cargo run -p listheap-core --example timers`.

use std::collections::HashMap;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use listheap_core::{Handle, LazyListHeap, Order, Ranked};

const IDLE_TIMEOUT: Duration = Duration::from_millis(100);

type Connection = &'static str;

enum Event {
    Packet(Connection),
    Closed(Connection),
}

struct Timer {
    deadline: Instant,
    connection: Connection,
}

/// An `Instant` has no number of its own, so its rank is the time since the server started.
/// `FnRankOrder` does the same with a closure, where the heap's type need not be named.
struct ByDeadline {
    start: Instant,
}

impl Order<Timer> for ByDeadline {
    fn less(&self, a: &Timer, b: &Timer) -> bool {
        a.deadline < b.deadline
    }

    fn heap_rank(&self, timer: &Timer) -> Option<u64> {
        Some(timer.deadline.saturating_duration_since(self.start).rank())
    }
}

struct IdleTimers {
    timers: LazyListHeap<Timer, ByDeadline>,
    handles: HashMap<Connection, Handle>,
}

impl IdleTimers {
    fn new(start: Instant) -> Self {
        Self {
            timers: LazyListHeap::with_order(ByDeadline { start }),
            handles: HashMap::new(),
        }
    }

    /// Starts the connection's timer, or starts it over.
    fn touch(&mut self, connection: Connection, now: Instant) {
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
    fn patience(&self, now: Instant) -> Option<Duration> {
        Some(self.timers.peek()?.deadline.saturating_duration_since(now))
    }

    fn pop_expired(&mut self, now: Instant) -> Option<Connection> {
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
    let mut idle = IdleTimers::new(start);
    loop {
        let patience = idle.patience(Instant::now());
        match (
            events.recv_timeout(patience.unwrap_or(Duration::MAX)),
            patience,
        ) {
            (Ok(Event::Packet(connection)), _) => idle.touch(connection, Instant::now()),
            (Ok(Event::Closed(connection)), _) => idle.cancel(connection),
            (Err(RecvTimeoutError::Timeout), _) => {}
            (Err(RecvTimeoutError::Disconnected), Some(patience)) => thread::sleep(patience),
            (Err(RecvTimeoutError::Disconnected), None) => return,
        }
        while let Some(connection) = idle.pop_expired(Instant::now()) {
            println!(
                "{:>4} ms: {connection} timed out",
                start.elapsed().as_millis()
            );
        }
    }
}
