//! Reading and writing without blocking. `None` stands for "not now".

use std::io::{Error, ErrorKind, Result};
use std::os::fd::RawFd;
use std::time::Duration;

pub const STDIN: RawFd = 0;
pub const STDOUT: RawFd = 1;

pub fn never_block(descriptor: RawFd) {
    // SAFETY: these take no pointers.
    unsafe { libc::fcntl(descriptor, libc::F_SETFL, libc::fcntl(descriptor, libc::F_GETFL) | libc::O_NONBLOCK) };
}

fn length_or_error(outcome: isize) -> Result<Option<usize>> {
    if let Ok(length) = usize::try_from(outcome) {
        return Ok(Some(length));
    }
    let error = Error::last_os_error();
    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) { Ok(None) } else { Err(error) }
}

pub fn read(descriptor: RawFd, bytes: &mut [u8]) -> Result<Option<usize>> {
    // SAFETY: the pointer and the length are one slice's.
    length_or_error(unsafe { libc::read(descriptor, bytes.as_mut_ptr().cast(), bytes.len()) })
}

pub fn write(descriptor: RawFd, bytes: &[u8]) -> Result<Option<usize>> {
    // SAFETY: the pointer and the length are one slice's.
    length_or_error(unsafe { libc::write(descriptor, bytes.as_ptr().cast(), bytes.len()) })
}

/// Whether one of poll's `events`, a hang-up or an error came in time. A signal ends the wait early.
pub fn wait(descriptor: RawFd, events: i16, longest: Duration) -> bool {
    let mut entry = libc::pollfd { fd: descriptor, events, revents: 0 };
    let timeout = libc::timespec { tv_sec: longest.as_secs() as _, tv_nsec: longest.subsec_nanos().into() };
    // SAFETY: both outlive the call, and there is one entry.
    unsafe { libc::ppoll(&mut entry, 1, &timeout, std::ptr::null()) > 0 }
}

pub fn has_hung_up(descriptor: RawFd) -> bool {
    wait(descriptor, libc::POLLRDHUP, Duration::ZERO)
}
