//! Makes Ctrl-C and SIGTERM end the input, so that the entries which are held still get written.

use std::fs::File;
use std::io::{self, Read};
use std::os::unix::net::UnixStream;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use rustix::event::{PollFd, PollFlags, poll};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// The signal that has come, or zero; and a socket that becomes readable when one does.
static CAUGHT: OnceLock<(Arc<AtomicUsize>, UnixStream)> = OnceLock::new();

/// Keeps the signals from ending the process, until [`resume`].
pub(super) fn catch() -> io::Result<()> {
    if CAUGHT.get().is_some() {
        return Ok(());
    }
    let (caught, (receiver, sender)) = (Arc::new(AtomicUsize::new(0)), UnixStream::pair()?);
    for signal in [SIGINT, SIGTERM] {
        flag::register_usize(signal, Arc::clone(&caught), signal as usize)?;
        low_level::pipe::register(signal, sender.try_clone()?)?;
    }
    CAUGHT.get_or_init(|| (caught, receiver));
    Ok(())
}

pub(super) fn caught() -> Option<i32> {
    let signal = CAUGHT.get()?.0.load(Ordering::SeqCst);
    (signal != 0).then_some(signal as i32)
}

/// Ends the process as `signal` would have, so that the shell sees the usual status.
pub(super) fn resume(signal: i32) -> io::Result<()> {
    low_level::emulate_default_handler(signal)
}

/// A pipe that ends at a signal, after the bytes that it held by then.
pub(super) struct Pipe<'a> {
    pub(super) file: &'a File,
    /// How many bytes are left, once a signal has come.
    pub(super) left: Option<u64>,
}

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let (None, Some((_, receiver))) = (self.left, CAUGHT.get()) {
            let (pipe, signals) = (
                PollFd::new(self.file, PollFlags::IN),
                PollFd::new(receiver, PollFlags::IN),
            );
            rustix::io::retry_on_intr(|| poll(&mut [pipe.clone(), signals.clone()], None))?;
            self.left = caught().map(|_| rustix::io::ioctl_fionread(self.file).unwrap_or(0));
        }
        let len = self.file.take(self.left.unwrap_or(u64::MAX)).read(buffer)?;
        self.left = self.left.map(|left| left - len as u64);
        Ok(len)
    }
}
