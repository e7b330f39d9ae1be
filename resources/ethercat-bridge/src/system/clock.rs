//! The computer's clock, in nanoseconds. In lock-step it is virtual, so that no stall can run a time-out down.

use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};
use std::task::Waker;

pub const SECOND: i64 = 1_000_000_000;
pub const MILLISECOND: i64 = 1_000_000;
pub const MICROSECOND: i64 = 1_000;

static IS_LOCK_STEP: AtomicBool = AtomicBool::new(false);
static VIRTUAL_TIME: AtomicI64 = AtomicI64::new(0);

pub fn enter_lock_step() {
    IS_LOCK_STEP.store(true, Relaxed);
}

pub fn is_lock_step() -> bool {
    IS_LOCK_STEP.load(Relaxed)
}

pub fn now() -> i64 {
    if is_lock_step() {
        return VIRTUAL_TIME.load(Relaxed);
    }
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: `time` outlives the call.
    unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut time) };
    time.tv_sec * SECOND + time.tv_nsec
}

pub fn sleep_until(time: i64) {
    if is_lock_step() {
        VIRTUAL_TIME.fetch_max(time, Relaxed);
        return;
    }
    let (end, remainder) = (libc::timespec { tv_sec: time / SECOND, tv_nsec: time % SECOND }, std::ptr::null_mut());
    // SAFETY: `end` outlives the call, and a sleep to an absolute time writes no remainder.
    while unsafe { libc::clock_nanosleep(libc::CLOCK_MONOTONIC, libc::TIMER_ABSTIME, &end, remainder) } == libc::EINTR {
    }
}

/// ethercrab's time-outs run on this.
struct PolledClock;

impl embassy_time_driver::Driver for PolledClock {
    fn now(&self) -> u64 {
        (now() / (SECOND / embassy_time_driver::TICK_HZ as i64)) as u64
    }

    /// The transport polls its future until that is done, so nothing has to be woken.
    fn schedule_wake(&self, _at: u64, _waker: &Waker) {}
}

embassy_time_driver::time_driver_impl!(static DRIVER: PolledClock = PolledClock);
