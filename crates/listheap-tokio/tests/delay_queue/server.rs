//! The example's server, on loopback.

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::time::{Instant, sleep, timeout};

use crate::ms;

#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/idle_server.rs"]
mod idle_server;

/// Returns when the server hung up.
async fn closed(mut socket: TcpStream) -> Instant {
    let end = timeout(ms(60_000), socket.read(&mut [0])).await;
    assert!(matches!(end.unwrap(), Ok(0) | Err(_)));
    Instant::now()
}

#[tokio::test]
async fn idle_connections_are_closed_and_busy_ones_are_not() {
    let max_idle = ms(400);
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    let server = tokio::spawn(idle_server::serve(listener, max_idle));

    let start = Instant::now();
    let mut busy = TcpStream::connect(address).await.unwrap();
    drop(TcpStream::connect(address).await.unwrap());
    let silent = tokio::spawn(closed(TcpStream::connect(address).await.unwrap()));
    let mut last_ping = start;
    while !silent.is_finished() {
        sleep(ms(20)).await;
        let sent = Instant::now();
        // If the machine stalls, this client is idle too, and the checks below still hold.
        let Ok(echo) = busy.write_u8(42).await.and(busy.read_u8().await) else {
            break;
        };
        assert_eq!(echo, 42);
        last_ping = sent;
    }
    assert!(silent.await.unwrap() >= start + max_idle);
    assert!(closed(busy).await >= last_ping + max_idle);
    assert!(!server.is_finished());
}
