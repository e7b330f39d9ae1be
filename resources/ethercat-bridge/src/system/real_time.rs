use super::clock;
use crate::protocol::RealTime;

/// Above the threads that a real-time kernel runs interrupts in, at 50, and below its own at 99.
const PRIORITY: i32 = 80;

/// Call it once everything has been allocated: past the limit on locked memory, later allocations would fail.
pub fn request() -> RealTime {
    if clock::is_lock_step() {
        return RealTime { is_lock_step: true, ..RealTime::default() };
    }
    let has_real_time_kernel = std::fs::read_to_string("/sys/kernel/realtime").is_ok_and(|text| text.trim() == "1")
        || std::fs::read_to_string("/proc/sys/kernel/version").is_ok_and(|text| text.contains("PREEMPT_RT"));
    let parameters = libc::sched_param { sched_priority: PRIORITY };
    // SAFETY: `parameters` outlives the call, and the others take no pointers.
    unsafe {
        // Without priority, every sleep would be allowed to end 50 µs late.
        libc::prctl(libc::PR_SET_TIMERSLACK, 1 as libc::c_ulong);
        RealTime {
            has_locked_memory: libc::mlockall(libc::MCL_CURRENT | libc::MCL_FUTURE) == 0,
            has_priority: libc::sched_setscheduler(0, libc::SCHED_FIFO, &parameters) == 0,
            has_real_time_kernel,
            is_lock_step: false,
        }
    }
}
