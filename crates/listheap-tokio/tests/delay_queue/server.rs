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
    assert_eq!(end.unwrap().unwrap(), 0);
    Instant::now()
}

#[tokio::test]
async fn idle_connections_are_closed_and_busy_ones_are_not() {
    // Long beside the pauses, so that a stalled machine does not make the busy client idle.
    let max_idle = ms(1000);
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    let server = tokio::spawn(idle_server::serve(listener, max_idle));

    let start = Instant::now();
    let mut busy = TcpStream::connect(address).await.unwrap();
    drop(TcpStream::connect(address).await.unwrap());
    let silent = tokio::spawn(closed(TcpStream::connect(address).await.unwrap()));
    let (mut last_ping, mut is_alone) = (start, false);
    while !is_alone {
        sleep(ms(20)).await;
        (last_ping, is_alone) = (Instant::now(), silent.is_finished());
        busy.write_u8(42).await.unwrap();
        assert_eq!(busy.read_u8().await.unwrap(), 42);
    }
    assert!(silent.await.unwrap() >= start + max_idle);
    assert!(closed(busy).await >= last_ping + max_idle);
    assert!(!server.is_finished());
}
