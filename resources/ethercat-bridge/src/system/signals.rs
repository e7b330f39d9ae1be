use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_ASKED_TO_END: AtomicBool = AtomicBool::new(false);

extern "C" fn note(_signal: libc::c_int) {
    IS_ASKED_TO_END.store(true, Relaxed);
}

/// From now on these signals no longer kill the bridge, which has axes to stop first.
pub fn catch_endings() {
    for signal in [libc::SIGTERM, libc::SIGINT, libc::SIGHUP] {
        // SAFETY: the handler only stores to an atomic.
        unsafe { libc::signal(signal, note as *const () as libc::sighandler_t) };
    }
}

pub fn is_asked_to_end() -> bool {
    IS_ASKED_TO_END.load(Relaxed)
}
