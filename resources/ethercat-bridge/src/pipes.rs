//! Lines from and to the service. Within a cycle neither end ever waits, or allocates.

use std::os::fd::RawFd;
use std::time::{Duration, Instant};

use crate::protocol::{Cause, Fault, Notice};
use crate::system::descriptors::{self, STDIN, STDOUT};

const LONGEST_LINE_BYTES: usize = 1 << 18;
/// Small enough for a read to take little of a cycle.
const READ_BYTES: usize = 1 << 14;
const OUTBOX_BYTES: usize = 1 << 16;
const LAST_FLUSH: Duration = Duration::from_secs(1);

pub enum Arrival<'a> {
    Line(&'a [u8]),
    Nothing,
    End,
}

pub struct Inbox {
    descriptor: RawFd,
    bytes: Box<[u8]>,
    /// `bytes[start..end]` has been read, and not yet handed out.
    start: usize,
    end: usize,
}

impl Inbox {
    pub fn on_stdin() -> Self {
        Self::on(STDIN)
    }

    fn on(descriptor: RawFd) -> Self {
        descriptors::never_block(descriptor);
        Self { descriptor, bytes: vec![0; LONGEST_LINE_BYTES].into(), start: 0, end: 0 }
    }

    /// A last line without its newline is dropped: its writer has died in mid-line.
    pub fn take(&mut self) -> Result<Arrival<'_>, Fault> {
        loop {
            if let Some(length) = self.bytes[self.start..self.end].iter().position(|&byte| byte == b'\n') {
                let start = self.start;
                self.start += length + 1;
                return Ok(Arrival::Line(&self.bytes[start..start + length]));
            }
            self.bytes.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            if self.end == LONGEST_LINE_BYTES {
                return Err(Fault::new(Cause::BadMessage).with_detail("a line is too long"));
            }
            let room = self.end..LONGEST_LINE_BYTES.min(self.end + READ_BYTES);
            match descriptors::read(self.descriptor, &mut self.bytes[room]) {
                Ok(None) => return Ok(Arrival::Nothing),
                Ok(Some(0)) | Err(_) => return Ok(Arrival::End),
                Ok(Some(length)) => self.end += length,
            }
        }
    }

    pub fn wait_for_line(&mut self) -> Result<Option<&[u8]>, Fault> {
        loop {
            match self.take()? {
                Arrival::Line(line) => {
                    let length = line.len();
                    return Ok(Some(&self.bytes[self.start - 1 - length..self.start - 1]));
                }
                Arrival::Nothing => descriptors::wait(self.descriptor, libc::POLLIN, Duration::from_secs(60)),
                Arrival::End => return Ok(None),
            };
        }
    }
}

pub struct Outbox {
    unsent: Vec<u8>,
}

impl Outbox {
    pub fn on_stdout() -> Self {
        descriptors::never_block(STDOUT);
        Self::new()
    }

    pub fn new() -> Self {
        Self { unsent: Vec::with_capacity(OUTBOX_BYTES) }
    }

    pub fn tell(&mut self, notice: &Notice) {
        serde_json::to_writer(&mut self.unsent, notice).expect("a notice is plain data");
        self.unsent.push(b'\n');
    }

    /// Whether the pipe was too full for the last flush.
    pub fn is_behind(&self) -> bool {
        !self.unsent.is_empty()
    }

    pub fn flush(&mut self) {
        if self.unsent.is_empty() {
            return;
        }
        // With the reader gone there is nobody to tell, and the end of stdin stops the machine.
        let written = descriptors::write(STDOUT, &self.unsent).unwrap_or(Some(self.unsent.len()));
        self.unsent.drain(..written.unwrap_or(0));
    }

    pub fn flush_before_ending(&mut self) {
        let start = Instant::now();
        while self.is_behind() && start.elapsed() < LAST_FLUSH {
            descriptors::wait(STDOUT, libc::POLLOUT, LAST_FLUSH);
            self.flush();
        }
    }

    #[cfg(test)]
    pub fn take_notices(&mut self) -> Vec<serde_json::Value> {
        let notices = serde_json::Deserializer::from_slice(&self.unsent).into_iter().map(Result::unwrap).collect();
        self.unsent.clear();
        notices
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::os::fd::AsRawFd;

    use super::*;

    #[test]
    fn lines_come_whole_however_they_are_cut() {
        let (reader, mut writer) = std::io::pipe().unwrap();
        let mut inbox = Inbox::on(reader.as_raw_fd());
        writer.write_all(b"one\ntw").unwrap();
        assert!(matches!(inbox.take(), Ok(Arrival::Line(b"one"))));
        assert!(matches!(inbox.take(), Ok(Arrival::Nothing)));
        writer.write_all(b"o\nthr").unwrap();
        drop(writer);
        assert_eq!(inbox.wait_for_line().unwrap(), Some(&b"two"[..]));
        assert!(matches!(inbox.take(), Ok(Arrival::End)));
    }
}
