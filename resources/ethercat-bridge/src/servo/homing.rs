//! A drive's own homing mode, from cyclic position mode and back.

use super::encoder::Encoder;
use super::words::{CYCLIC_POSITION_MODE, ENABLE, HALT, HOMING_MODE, START_HOMING, Statusword};

/// Until then the statusword may still tell of the homing before.
const STALE_STATUS_SECONDS: f64 = 0.1;
/// For any step but the search, which the operator ends with Stop.
const PATIENCE_SECONDS: f64 = 5.0;

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Selecting,
    Searching,
    Halting,
    Returning,
    Done,
}

#[derive(Clone, Copy)]
pub struct Homing {
    step: Step,
    since: f64,
    pub has_found_home: bool,
}

impl Homing {
    pub fn start(time: f64) -> Self {
        Self { step: Step::Selecting, since: time, has_found_home: false }
    }

    pub fn halt(&mut self, time: f64) {
        if matches!(self.step, Step::Selecting | Step::Searching) {
            (self.step, self.since) = (Step::Halting, time);
        }
    }

    pub fn is_done(&self) -> bool {
        self.step == Step::Done
    }

    pub fn controlword_and_mode(&self) -> (u16, u8) {
        match self.step {
            Step::Selecting => (ENABLE, HOMING_MODE),
            Step::Searching => (START_HOMING, HOMING_MODE),
            Step::Halting => (HALT, HOMING_MODE),
            Step::Returning | Step::Done => (ENABLE, CYCLIC_POSITION_MODE),
        }
    }

    /// False if the homing has failed.
    pub fn go_on(&mut self, status: Statusword, mode: u8, encoder: &Encoder, time: f64) -> bool {
        let elapsed = time - self.since;
        let next = match self.step {
            Step::Selecting if mode == HOMING_MODE => Step::Searching,
            Step::Searching if elapsed < STALE_STATUS_SECONDS => return true,
            Step::Searching if mode != HOMING_MODE || status.has_mode_error() => return false,
            Step::Searching if status.is_confirming() && status.has_reached_target() => {
                self.has_found_home = true;
                Step::Halting
            }
            Step::Halting if encoder.is_still_after(self.since) => Step::Returning,
            Step::Returning if mode == CYCLIC_POSITION_MODE => Step::Done,
            Step::Searching | Step::Done => return true,
            _ => return elapsed < PATIENCE_SECONDS,
        };
        (self.step, self.since) = (next, time);
        true
    }
}
