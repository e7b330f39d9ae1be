//! Takes the joints' positions when an armed input changes.

use super::joints::Joints;
use super::signals::Signals;
use crate::pipes::Outbox;
use crate::protocol::{Arming, Cause, Configuration, Fault, Notice, Pose};
use crate::servo::{Servo, TouchProbe};

/// For every drive to report what it stored, once the input or one of them has shown the edge.
const REPORTING_CYCLES: u32 = 10;

#[derive(Clone, Copy)]
struct Latch {
    arming: Arming,
    cycles_since_edge: u32,
}

pub struct Latches<'a> {
    configuration: &'a Configuration,
    /// By input.
    armed: Vec<Option<Latch>>,
}

impl<'a> Latches<'a> {
    pub fn new(configuration: &'a Configuration) -> Self {
        Self { configuration, armed: vec![None; configuration.inputs.len()] }
    }

    pub fn arm(&mut self, mut arming: Arming, signals: &Signals, joints: &mut Joints) -> Result<(), Fault> {
        let refuse = |detail| Err(Fault::new(Cause::BadOrder).with_detail(detail));
        let Some(input) = self.configuration.inputs.get(arming.input) else { return refuse("a latch names no input") };
        // An input that is in that state already will give no edge.
        arming.by_drives &= signals.is_active(arming.input) != arming.is_active;
        if arming.by_drives {
            if !joints.servos.iter().any(|servo| servo.configuration.has_touch_probe) {
                return refuse("no servo has a touch probe");
            }
            if self.armed.iter().flatten().any(|other| other.arming.by_drives && other.arming.input != arming.input) {
                return refuse("the drives' touch probes are armed for another input");
            }
            for servo in joints.servos.iter_mut().filter(|servo| servo.configuration.has_touch_probe) {
                servo.touch_probe = TouchProbe::armed_for(arming.is_active != input.is_inverted);
            }
        }
        self.armed[arming.input] = Some(Latch { arming, cycles_since_edge: 0 });
        Ok(())
    }

    pub fn disarm(&mut self, joints: &mut Joints) {
        self.armed.fill(None);
        joints.servos.iter_mut().for_each(|servo| servo.touch_probe = TouchProbe::Off);
    }

    pub fn watch(&mut self, signals: &Signals, joints: &Joints, outbox: &mut Outbox) -> Result<(), Fault> {
        for slot in &mut self.armed {
            let Some(latch) = slot else { continue };
            let Arming { input, ticket, .. } = latch.arming;
            if let Some(position) = latch.position(signals, joints)? {
                outbox.tell(&Notice::Latched { input, ticket, position });
                *slot = None;
            }
        }
        Ok(())
    }
}

impl Latch {
    fn position(&mut self, signals: &Signals, joints: &Joints) -> Result<Option<Pose>, Fault> {
        let is_reached = signals.is_active(self.arming.input) == self.arming.is_active;
        if !self.arming.by_drives {
            return Ok(is_reached.then(|| joints.pose(Servo::actual_position)));
        }
        // A contact too short for any cycle to see counts too: the drives would keep its position for the next one.
        let has_stored = |servo: &Servo| servo.probed_position().is_some();
        if is_reached || self.cycles_since_edge > 0 || joints.servos.iter().any(has_stored) {
            self.cycles_since_edge += 1;
        }
        match joints.servos.iter().find(|servo| servo.configuration.has_touch_probe && !has_stored(servo)) {
            None => Ok(Some(joints.pose(|servo| servo.probed_position().unwrap_or(servo.actual_position())))),
            Some(servo) if self.cycles_since_edge > REPORTING_CYCLES => Err(servo.fault(Cause::ProbeNotLatched)),
            Some(_) => Ok(None),
        }
    }
}
