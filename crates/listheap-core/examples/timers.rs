//! A timer queue with cancellation: idle timeouts for connections.
//!
//! Run with `cargo run -p listheap-core --example timers`.

use std::collections::HashMap;

use listheap_core::{Handle, ListHeap};

type Millis = u64;
type Connection = &'static str;

const IDLE_TIMEOUT: Millis = 100;

#[derive(Default)]
struct IdleTimers {
    deadlines: ListHeap<(Millis, Connection)>,
    handles: HashMap<Connection, Handle>,
}

impl IdleTimers {
    /// Starts the connection's timer, or starts it over.
    fn touch(&mut self, connection: Connection, now: Millis) {
        let deadline = now + IDLE_TIMEOUT;
        if let Some(&handle) = self.handles.get(connection) {
            self.deadlines
                .update_with(handle, |timer| timer.0 = deadline);
        } else {
            self.handles
                .insert(connection, self.deadlines.insert((deadline, connection)));
        }
    }

    fn cancel(&mut self, connection: Connection) {
        if let Some(handle) = self.handles.remove(connection) {
            self.deadlines.remove(handle);
        }
    }

    fn expire(&mut self, now: Millis) {
        while let Some((deadline, connection)) = self.deadlines.pop_if(|timer| timer.0 <= now) {
            self.handles.remove(connection);
            println!("{deadline:>4} ms: {connection} timed out");
        }
    }
}

fn main() {
    let mut timers = IdleTimers::default();
    timers.touch("web", 0);
    timers.touch("mail", 10);
    timers.touch("ssh", 20);
    timers.cancel("mail");
    timers.touch("web", 90);
    timers.expire(150); // ssh
    timers.expire(200); // web
}
