//! An echo server that closes each connection that has been silent for too long.
//!
//! Run it with an address to listen on, such as `127.0.0.1:7000`, and optionally the limit in
//! milliseconds. With no arguments it serves two clients of its own and ends.

use std::collections::HashMap;
use std::error::Error;
use std::io;
use std::time::Duration;

use futures_util::StreamExt;
use listheap_tokio::{DelayQueue, delay_queue::Key};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::mpsc;
use tokio::task::{self, AbortHandle, JoinSet};
use tokio::time::sleep;

/// Echoes each connection in a task of its own. One queue holds all their timeouts.
pub(crate) async fn serve(listener: TcpListener, max_idle: Duration) -> io::Result<()> {
    let mut connections = JoinSet::new();
    let mut timeouts = DelayQueue::<AbortHandle>::new();
    let mut keys = HashMap::<task::Id, Key>::new();
    let (report, mut activity) = mpsc::channel(1024);
    loop {
        tokio::select! {
            accepted = listener.accept() => {
                let connection = connections.spawn(echo(accepted?.0, report.clone()));
                keys.insert(connection.id(), timeouts.insert(connection, max_idle));
            }
            Some(id) = activity.recv() => {
                if let Some(key) = keys.get(&id) {
                    timeouts.reset(key, max_idle);
                }
            }
            Some(idle) = timeouts.next() => {
                keys.remove(&idle.get_ref().id());
                idle.get_ref().abort();
            }
            Some(ended) = connections.join_next_with_id() => {
                let id = ended.map_or_else(|aborted| aborted.id(), |(id, _)| id);
                if let Some(key) = keys.remove(&id) {
                    timeouts.remove(&key);
                }
            }
        }
    }
}

async fn echo(mut socket: TcpStream, report: mpsc::Sender<task::Id>) -> io::Result<()> {
    let mut buffer = [0; 4096];
    loop {
        let len = socket.read(&mut buffer).await?;
        if len == 0 || report.send(task::id()).await.is_err() {
            return Ok(());
        }
        socket.write_all(&buffer[..len]).await?;
    }
}

/// Sends `pings` bytes with a pause after each, and then waits for the server to hang up.
async fn client(mut socket: TcpStream, pings: usize, pause: Duration) -> io::Result<()> {
    for _ in 0..pings {
        socket.write_all(b".").await?;
        sleep(pause).await;
    }
    let echoes = socket.read_to_end(&mut Vec::new()).await?;
    println!("closed after {echoes} of {pings} pings were echoed");
    Ok(())
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn Error>> {
    let mut args = std::env::args().skip(1);
    if let Some(address) = args.next() {
        let max_idle = args.next().map_or(Ok(10_000), |millis| millis.parse())?;
        let listener = TcpListener::bind(address).await?;
        println!("listening on {}", listener.local_addr()?);
        return Ok(serve(listener, Duration::from_millis(max_idle)).await?);
    }

    let max_idle = Duration::from_millis(500);
    let listener = TcpListener::bind("127.0.0.1:0").await?;
    let address = listener.local_addr()?;
    tokio::spawn(serve(listener, max_idle));
    tokio::try_join!(
        client(TcpStream::connect(address).await?, 8, max_idle / 5),
        client(TcpStream::connect(address).await?, 0, max_idle / 5),
    )?;
    Ok(())
}
