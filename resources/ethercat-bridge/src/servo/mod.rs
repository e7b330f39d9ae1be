//! One CiA 402 drive.
//!
//! Invariant: whenever the drive is not obeying the target, the target is its actual position, so nothing jumps when it
//! starts to obey. While it follows its joint, `target = zero + the joint's position in counts`.

mod encoder;
mod homing;
pub mod mapping;
mod touch_probe;
mod words;

pub use touch_probe::TouchProbe;
pub use words::CYCLIC_POSITION_MODE;

use encoder::Encoder;
use homing::Homing;
use mapping::Mapping;
use words::Statusword;

use crate::motion::JointState;
use crate::protocol::{Cause, Configuration, Fault, ServoConfiguration, ServoReport, ServoState};

/// An actual position answers a target of a few cycles before. That delay is no following error.
const DELAYED_TARGETS: usize = 4;
/// A drive that still turns after this long a quick stop is switched off all the same.
const QUICK_STOP_SECONDS: f64 = 5.0;
/// Only the reset bit's rising edge counts, so it goes up and down at this interval.
const RESET_PULSE_SECONDS: f64 = 0.02;
const RESET_SECONDS: f64 = 1.0;
/// Some drives take seconds to charge, and to release a brake.
const ENABLE_SECONDS: f64 = 5.0;

#[derive(Clone, Copy)]
enum Task {
    Off,
    Enabling { since: f64, resets_fault: bool },
    Following { has_confirmed: bool },
    Homing(Homing),
    Stopping { since: f64 },
}

pub struct Servo<'a> {
    pub configuration: &'a ServoConfiguration,
    pub touch_probe: TouchProbe,
    pub is_held: bool,
    mapping: Mapping,
    task: Task,
    encoder: Encoder,
    status: Statusword,
    mode: u8,
    fault_code: Option<u16>,
    own_following_error_counts: Option<i32>,
    /// The count at which its joint is at 0. None until the drive has been heard.
    zero: Option<i64>,
    /// The newest first.
    targets: [i64; DELAYED_TARGETS],
}

impl<'a> Servo<'a> {
    pub fn new(configuration: &'a ServoConfiguration, machine: &Configuration) -> Self {
        Self {
            configuration,
            touch_probe: TouchProbe::Off,
            is_held: false,
            mapping: Mapping::of(configuration, machine),
            task: Task::Off,
            encoder: Encoder::new(configuration.counts_per_unit.abs() * machine.joints[configuration.joint].velocity),
            status: Statusword::default(),
            mode: 0,
            fault_code: None,
            own_following_error_counts: None,
            zero: None,
            targets: [0; DELAYED_TARGETS],
        }
    }

    pub fn read(&mut self, image: &[u8], time: f64) {
        let value = |object| self.mapping.inputs.read(image, object);
        self.status = Statusword(value(mapping::STATUSWORD).unwrap_or_default() as u16);
        self.mode = value(mapping::MODE_DISPLAY).unwrap_or_default() as u8;
        self.fault_code = value(mapping::FAULT_CODE).map(|code| code as u16);
        self.own_following_error_counts = value(mapping::FOLLOWING_ERROR).map(|counts| counts as i32);
        self.encoder.take(value(mapping::POSITION).unwrap_or_default(), time);
        self.touch_probe = self.touch_probe.after_reading(&self.mapping.inputs, image);
        let is_first = self.zero.is_none();
        let zero = self.zero.get_or_insert(self.encoder.counts);
        if matches!(self.task, Task::Homing(_)) && self.encoder.has_leapt {
            *zero += self.encoder.step;
        }
        if is_first || !self.is_enabled() {
            self.targets = [self.encoder.counts; DELAYED_TARGETS];
        }
    }

    /// Takes the task a step further, by what was last read.
    pub fn supervise(&mut self, time: f64) -> Result<(), Fault> {
        match self.task {
            Task::Off => {}
            Task::Stopping { since } => {
                if self.encoder.is_still_after(since) || time - since > QUICK_STOP_SECONDS {
                    self.task = Task::Off;
                }
            }
            Task::Enabling { since, resets_fault } => self.supervise_enabling(since, resets_fault, time)?,
            Task::Following { has_confirmed } => {
                self.require_enabled()?;
                self.supervise_following(has_confirmed)?;
            }
            Task::Homing(mut homing) => {
                self.require_enabled()?;
                if !homing.go_on(self.status, self.mode, &self.encoder, time) {
                    return Err(self.fault(Cause::HomingFailed));
                }
                self.task = Task::Homing(homing);
            }
        }
        Ok(())
    }

    fn supervise_enabling(&mut self, since: f64, resets_fault: bool, time: f64) -> Result<(), Fault> {
        let elapsed_seconds = time - since;
        // A fault that comes with the power, such as a short circuit, is a new one. Nobody has asked for its reset.
        if matches!(self.status.state(), ServoState::Ready | ServoState::SwitchedOn | ServoState::Enabled) {
            self.task = Task::Enabling { since, resets_fault: false };
        }
        // It may have its torque for seconds before the last of the others has.
        if self.lags_too_far() {
            return Err(self.fault(Cause::FollowingError));
        }
        if self.status.has_fault() && (!resets_fault || elapsed_seconds > RESET_SECONDS) {
            return Err(self.drive_fault());
        }
        if elapsed_seconds > ENABLE_SECONDS && !self.is_enabled() {
            return Err(self.fault(Cause::CannotEnable).with_code(self.status.0));
        }
        Ok(())
    }

    fn supervise_following(&mut self, has_confirmed: bool) -> Result<(), Fault> {
        if self.lags_too_far() || self.status.has_mode_error() {
            return Err(self.fault(Cause::FollowingError));
        }
        // Older drives never confirm that they follow, so only one that stops confirming is at fault.
        if self.mode != CYCLIC_POSITION_MODE || (has_confirmed && !self.status.is_confirming()) {
            return Err(self.fault(Cause::DriveDisabled).with_code(self.status.0));
        }
        self.task = Task::Following { has_confirmed: self.status.is_confirming() };
        Ok(())
    }

    fn require_enabled(&self) -> Result<(), Fault> {
        match self.status.state() {
            ServoState::Enabled => Ok(()),
            _ if self.status.has_fault() => Err(self.drive_fault()),
            _ => Err(self.fault(Cause::DriveDisabled).with_code(self.status.0)),
        }
    }

    /// Sets this cycle's target from its joint's setpoint, if it follows that.
    pub fn write(&mut self, image: &mut [u8], joint: JointState, time: f64) {
        let mut counts_per_second = 0;
        if matches!(self.task, Task::Following { .. }) {
            if self.is_held {
                self.anchor_at(joint.position);
            } else {
                counts_per_second = self.counts_in(joint.velocity);
            }
            self.targets.rotate_right(1);
            self.targets[0] = self.zero.unwrap_or_default() + self.counts_in(joint.position);
        }
        let (controlword, mode) = match self.task {
            Task::Off => (words::DISABLE_VOLTAGE, CYCLIC_POSITION_MODE),
            Task::Enabling { since, resets_fault } => {
                (self.enabling_controlword(time - since, resets_fault), CYCLIC_POSITION_MODE)
            }
            Task::Following { .. } => (words::ENABLE, CYCLIC_POSITION_MODE),
            Task::Homing(homing) => homing.controlword_and_mode(),
            // A change of mode could make a drive that is homing obey the target before it takes the quick stop.
            Task::Stopping { .. } => (words::QUICK_STOP, self.mode),
        };
        let pdo = &self.mapping.outputs;
        pdo.write(image, mapping::CONTROLWORD, controlword.into());
        pdo.write(image, mapping::TARGET, self.targets[0]);
        pdo.write(image, mapping::VELOCITY_OFFSET, counts_per_second);
        pdo.write(image, mapping::PROBE_FUNCTION, self.touch_probe.function().into());
        pdo.write(image, mapping::MODE, mode.into());
    }

    fn enabling_controlword(&self, elapsed_seconds: f64, resets_fault: bool) -> u16 {
        let is_pulse_high = (elapsed_seconds / RESET_PULSE_SECONDS) as u64 % 2 == 1;
        match self.status.state() {
            ServoState::Fault if resets_fault && is_pulse_high => words::FAULT_RESET,
            // In another mode it would obey something other than the target. Some drives show none until enabled.
            ServoState::SwitchedOn if ![0, CYCLIC_POSITION_MODE].contains(&self.mode) => words::SWITCH_ON,
            state => words::towards_enabled(state),
        }
    }

    pub fn enable(&mut self, time: f64, resets_fault: bool) {
        self.task = Task::Enabling { since: time, resets_fault };
    }

    /// From here on the drive follows its joint, which is now at `position`, from wherever its target is.
    pub fn follow_from(&mut self, position: f64) {
        self.anchor_at(position);
        self.task = Task::Following { has_confirmed: false };
    }

    pub fn home(&mut self, time: f64) {
        self.task = Task::Homing(Homing::start(time));
    }

    pub fn halt_homing(&mut self, time: f64) {
        if let Task::Homing(homing) = &mut self.task {
            homing.halt(time);
        }
    }

    pub fn stop(&mut self, time: f64) {
        (self.is_held, self.touch_probe) = (false, TouchProbe::Off);
        if !matches!(self.task, Task::Off | Task::Stopping { .. }) {
            self.task = Task::Stopping { since: time };
        }
    }

    pub fn is_off(&self) -> bool {
        matches!(self.task, Task::Off)
    }

    pub fn is_enabled(&self) -> bool {
        self.status.state() == ServoState::Enabled && self.mode == CYCLIC_POSITION_MODE
    }

    pub fn is_homing(&self) -> bool {
        matches!(self.task, Task::Homing(_))
    }

    pub fn has_ended_homing(&self) -> bool {
        matches!(self.task, Task::Homing(homing) if homing.is_done())
    }

    /// The joint's position at the drive's own zero, once its homing has found that.
    pub fn home_position(&self) -> Option<f64> {
        let has_found = matches!(self.task, Task::Homing(homing) if homing.has_found_home);
        has_found.then(|| self.position_at(self.encoder.drive_zero()))
    }

    /// In the joint's units, and signed: the last cycle's movement, unless the motor stands still.
    pub fn movement(&self) -> f64 {
        let has_turned = !self.encoder.is_still_after(f64::MIN) && !self.encoder.has_leapt;
        if has_turned { self.encoder.step as f64 / self.configuration.counts_per_unit } else { 0.0 }
    }

    pub fn actual_position(&self) -> f64 {
        self.position_at(self.encoder.counts)
    }

    pub fn target_position(&self) -> f64 {
        self.position_at(self.targets[0])
    }

    pub fn probed_position(&self) -> Option<f64> {
        let TouchProbe::Stored(number) = self.touch_probe else { return None };
        Some(self.position_at(self.encoder.nearest(number)))
    }

    pub fn report(&self) -> ServoReport {
        let counts = self.own_following_error_counts.map_or(self.lag_counts(), i64::from);
        ServoReport {
            state: self.status.state(),
            following_error: counts as f64 / self.configuration.counts_per_unit,
            fault_code: self.fault_code.unwrap_or_default(),
        }
    }

    pub fn fault(&self, cause: Cause) -> Fault {
        Fault::new(cause).of_device(self.configuration.device)
    }

    fn drive_fault(&self) -> Fault {
        Fault { code: self.fault_code.map(u32::from), ..self.fault(Cause::DriveFault) }
    }

    fn lags_too_far(&self) -> bool {
        (self.lag_counts() as f64 / self.configuration.counts_per_unit).abs() > self.configuration.max_following_error
    }

    /// How far the actual position is outside the range of the recent targets.
    fn lag_counts(&self) -> i64 {
        let (lowest, highest) = self.targets.iter().fold((i64::MAX, i64::MIN), |(l, h), &t| (l.min(t), h.max(t)));
        self.encoder.counts.clamp(lowest, highest) - self.encoder.counts
    }

    fn anchor_at(&mut self, position: f64) {
        self.zero = Some(self.targets[0] - self.counts_in(position));
    }

    fn counts_in(&self, units: f64) -> i64 {
        (units * self.configuration.counts_per_unit).round() as i64
    }

    fn position_at(&self, counts: i64) -> f64 {
        self.zero.map_or(0.0, |zero| (counts - zero) as f64 / self.configuration.counts_per_unit)
    }
}
