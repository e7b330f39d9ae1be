use serde::Deserialize;

use super::{JOINTS, MAX_DEVICES, MAX_SERVOS, MAX_SIGNALS, Pose};

#[derive(Deserialize)]
pub struct StartupWrite {
    pub index: u16,
    pub subindex: u8,
    pub bytes: usize,
    pub value: i64,
}

#[derive(Deserialize)]
pub struct DeviceConfiguration {
    pub vendor: u32,
    pub product: u32,
    pub startup: Vec<StartupWrite>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ServoConfiguration {
    pub device: usize,
    pub joint: usize,
    pub counts_per_unit: f64,
    pub max_following_error: f64,
    pub without: Vec<u16>,
    pub has_touch_probe: bool,
    pub has_velocity_feedforward: bool,
}

#[derive(Deserialize, Clone, Copy)]
pub struct EffortLimit {
    pub inertia: f64,
    pub damping: f64,
    pub limit: f64,
}

/// The default allows no motion at all, as for a joint that the machine lacks.
#[derive(Deserialize, Clone, Copy, Default)]
pub struct JointLimits {
    pub velocity: f64,
    pub acceleration: f64,
    pub jerk: f64,
    pub effort: Option<EffortLimit>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct InputConfiguration {
    pub device: usize,
    pub bit: usize,
    pub is_inverted: bool,
    pub is_emergency_stop: bool,
    pub forbidden_way: Option<Pose>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct OutputConfiguration {
    pub device: usize,
    pub bit: usize,
    pub is_analogue: bool,
    pub is_beam: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Configuration {
    pub interface: String,
    pub period: f64,
    pub watchdog: f64,
    pub max_missed_cycles: u32,
    pub resets_faults: bool,
    pub devices: Vec<DeviceConfiguration>,
    pub joints: Vec<JointLimits>,
    pub servos: Vec<ServoConfiguration>,
    pub inputs: Vec<InputConfiguration>,
    pub outputs: Vec<OutputConfiguration>,
}

fn require(holds: bool, complaint: &'static str) -> Result<(), &'static str> {
    if holds { Ok(()) } else { Err(complaint) }
}

impl Configuration {
    pub fn period_nanoseconds(&self) -> i64 {
        (self.period * 1e9).round() as i64
    }

    pub fn servo_on(&self, device: usize) -> Option<&ServoConfiguration> {
        self.servos.iter().find(|servo| servo.device == device)
    }

    pub fn limits(&self) -> [JointLimits; JOINTS] {
        std::array::from_fn(|joint| self.joints.get(joint).copied().unwrap_or_default())
    }

    /// Once this has passed, every index in the configuration can be trusted.
    pub fn check(&self) -> Result<(), &'static str> {
        require((1e-4..=0.01).contains(&self.period), "the period is not from 100 µs to 10 ms")?;
        require((2.0 * self.period..=6.0).contains(&self.watchdog), "the watchdog is not from two periods to 6 s")?;
        require((1..=MAX_DEVICES).contains(&self.devices.len()), "there are no devices, or too many")?;
        for write in self.devices.iter().flat_map(|device| &device.startup) {
            require([1, 2, 4].contains(&write.bytes), "a start-up write is not of 1, 2 or 4 bytes")?;
            let values = 1i64 << (8 * write.bytes);
            require((-values / 2..values).contains(&write.value), "a start-up value does not fit its bytes")?;
        }
        self.check_joints()?;
        self.check_servos()?;
        self.check_signals()
    }

    fn check_joints(&self) -> Result<(), &'static str> {
        require((1..=JOINTS).contains(&self.joints.len()), "there are no joints, or more than four")?;
        for (joint, limits) in self.joints.iter().enumerate() {
            let has_effort = limits.effort.is_none_or(|effort| effort.limit > 0.0 && effort.inertia >= 0.0);
            let can_move = limits.velocity.min(limits.acceleration).min(limits.jerk) > 0.0 && has_effort;
            require(can_move, "a joint's limit is not above 0")?;
            require(self.servos.iter().any(|servo| servo.joint == joint), "a joint has no servo")?;
        }
        Ok(())
    }

    fn check_servos(&self) -> Result<(), &'static str> {
        require(self.servos.len() <= MAX_SERVOS, "there are too many servos")?;
        for (index, servo) in self.servos.iter().enumerate() {
            require(servo.device < self.devices.len(), "a servo names no device")?;
            require(servo.joint < self.joints.len(), "a servo names no joint")?;
            let is_alone = self.servos[..index].iter().all(|other| other.device != servo.device);
            require(is_alone, "two servos name the same device")?;
            require(servo.max_following_error > 0.0, "a servo's following-error limit is not above 0")?;
            // Counts are told apart by their difference, which has 32 bits.
            let top_rate = servo.counts_per_unit.abs() * self.joints[servo.joint].velocity;
            require(top_rate > 0.0, "a servo has no counts")?;
            require(top_rate < f64::from(i32::MAX), "a servo would pass 2^31 counts a second")?;
        }
        Ok(())
    }

    fn check_signals(&self) -> Result<(), &'static str> {
        require(self.inputs.len().max(self.outputs.len()) <= MAX_SIGNALS, "there are too many inputs or outputs")?;
        let inputs = self.inputs.iter().map(|input| (input.device, input.bit));
        for (device, bit) in inputs.chain(self.outputs.iter().map(|output| (output.device, output.bit))) {
            require(device < self.devices.len(), "an input or output names no device")?;
            let bits = if self.servo_on(device).is_some() { 32 } else { 1 << 16 };
            require(bit < bits, "an input or output names a bit that its device cannot have")?;
        }
        let is_on_servo = |output: &OutputConfiguration| output.is_analogue && self.servo_on(output.device).is_some();
        require(!self.outputs.iter().any(is_on_servo), "an analogue output is on a servo")
    }
}
