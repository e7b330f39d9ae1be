//! Carries ethercrab's frames, one at a time, on the calling thread.
//!
//! ethercrab matches a reply by an index of 8 bits, so a late one can pass for a new one. Each frame therefore carries a
//! number of 32 bits in its source address, which the devices leave alone, and only a reply with that number is used.

use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use ethercrab::error::Error;
use ethercrab::{PduRx, PduTx, ReceiveAction};

use crate::system::clock::{self, MICROSECOND};
use crate::system::socket::Socket;
use crate::system::{descriptors, signals};

const LONGEST_FRAME_BYTES: usize = 1514;
const SHORTEST_FRAME_BYTES: usize = 60;
const NUMBER_BYTES: std::ops::Range<usize> = 8..12;
const HEADERS_BYTES: usize = 16;
/// The first device sets this bit of the source address.
const RETURNED: (usize, u8) = (6, 0x02);
/// How often a future that waits for a time is polled. In lock-step, a frame takes as long.
const POLLING_NANOSECONDS: i64 = 100 * MICROSECOND;
/// In lock-step, for a reply once the bridge has been told to end.
const LAST_PATIENCE: Duration = Duration::from_secs(10);

#[derive(Debug)]
pub enum Trouble {
    Lost,
    Stale,
    /// The interface would not take the frame.
    Unsent(std::io::Error),
    Bus(Error),
}

pub struct Transport {
    socket: Socket,
    sender: PduTx<'static>,
    receiver: PduRx<'static>,
    frame_number: u32,
    frame: [u8; LONGEST_FRAME_BYTES],
}

impl Transport {
    pub fn new(socket: Socket, sender: PduTx<'static>, receiver: PduRx<'static>) -> Self {
        Self { socket, sender, receiver, frame_number: 0, frame: [0; LONGEST_FRAME_BYTES] }
    }

    /// Runs one of ethercrab's operations to its end. It waits `patience_nanoseconds` for each reply.
    pub fn run<T>(
        &mut self,
        work: impl Future<Output = Result<T, Error>>,
        patience_nanoseconds: i64,
    ) -> Result<T, Trouble> {
        let mut work = pin!(work);
        loop {
            if let Poll::Ready(outcome) = work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                return outcome.map_err(Trouble::Bus);
            }
            let has_sent = self.send()?;
            if has_sent {
                self.receive(clock::now() + patience_nanoseconds)?;
            }
            if !has_sent || clock::is_lock_step() {
                clock::sleep_until(clock::now() + POLLING_NANOSECONDS);
            }
        }
    }

    fn send(&mut self) -> Result<bool, Trouble> {
        let Some(sendable) = self.sender.next_sendable_frame() else { return Ok(false) };
        self.frame[..SHORTEST_FRAME_BYTES].fill(0);
        let copy = |bytes: &[u8]| {
            self.frame[..bytes.len()].copy_from_slice(bytes);
            Ok(bytes.len())
        };
        let length = sendable.send_blocking(copy).map_err(Trouble::Bus)?.max(SHORTEST_FRAME_BYTES);
        self.frame_number = self.frame_number.wrapping_add(1);
        self.frame[NUMBER_BYTES].copy_from_slice(&self.frame_number.to_be_bytes());
        descriptors::write(self.socket.descriptor(), &self.frame[..length]).map_err(Trouble::Unsent)?;
        Ok(true)
    }

    fn receive(&mut self, deadline: i64) -> Result<(), Trouble> {
        let mut has_met_stale = false;
        // Reading on past a stale reply empties the socket, so that the next frame's reply is not taken for stale too.
        while let Some(length) = self.next_frame(deadline) {
            let is_empty = length < HEADERS_BYTES || u16::from_le_bytes([self.frame[14], self.frame[15]]) & 0x7FF == 0;
            let is_awaited = self.frame[NUMBER_BYTES] == self.frame_number.to_be_bytes();
            has_met_stale |= !is_empty && !is_awaited;
            if is_awaited && !is_empty && !has_met_stale {
                self.frame[RETURNED.0] |= RETURNED.1;
                let is_taken = self.receiver.receive_frame(&self.frame[..length]) == Ok(ReceiveAction::Processed);
                return if is_taken { Ok(()) } else { Err(Trouble::Lost) };
            }
            if is_awaited || clock::is_lock_step() || clock::now() > deadline {
                break;
            }
        }
        Err(if has_met_stale { Trouble::Stale } else { Trouble::Lost })
    }

    /// A frame that came in time is found even if this thread wakes only after the deadline.
    fn next_frame(&mut self, deadline: i64) -> Option<usize> {
        let descriptor = self.socket.descriptor();
        loop {
            let left = Duration::from_nanos((deadline - clock::now()).max(0) as u64);
            let is_ending = || signals::is_asked_to_end() || descriptors::has_hung_up(descriptors::STDIN);
            if !clock::is_lock_step() {
                descriptors::wait(descriptor, libc::POLLIN, left);
            } else if !descriptors::wait(descriptor, libc::POLLIN, LAST_PATIENCE) && is_ending() {
                // A signal cuts a wait short, so only a second, whole one shows that the emulator is gone.
                if !descriptors::wait(descriptor, libc::POLLIN, LAST_PATIENCE) {
                    std::process::exit(1);
                }
            }
            match descriptors::read(descriptor, &mut self.frame) {
                Ok(None) if clock::is_lock_step() || clock::now() < deadline => {}
                outcome => return outcome.ok().flatten(),
            }
        }
    }
}
