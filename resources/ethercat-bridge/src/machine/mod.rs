//! What the bridge decides in each cycle, apart from the bus and the clock.
//!
//! Invariant: the drives are enabled and outputs are on only while `Running` or `Braking`. Nothing but the service's
//! `reset` leads from `Off` back there.

mod joints;
mod latches;
mod signals;
#[cfg(test)]
mod tests;

use joints::{Homed, Joints};
use latches::Latches;
use signals::Signals;

use crate::bus::Image;
use crate::motion::{Plan, Span};
use crate::pipes::Outbox;
use crate::protocol::{Cause, Configuration, Fault, MAX_SERVOS, Notice, Order, Pose, SILENCE_SECONDS, ServoReport};
use crate::servo::Servo;

/// After the last setpoint of a stop, for the motors to get there before they are switched off.
const SETTLING_SECONDS: f64 = 0.05;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Off,
    Enabling,
    Running,
    Braking { last_moved: f64 },
}

pub struct Machine<'a> {
    joints: Joints<'a>,
    signals: Signals<'a>,
    latches: Latches<'a>,
    plan: Plan,
    phase: Phase,
    /// To be carried out once every drive is off: whether it may reset their faults.
    enabling_due: Option<bool>,
    /// Of the latest setpoint.
    time: f64,
    last_heard: f64,
    turn: u64,
    has_told_fault: bool,
}

fn bad_order(detail: &'static str) -> Fault {
    Fault::new(Cause::BadOrder).with_detail(detail)
}

impl<'a> Machine<'a> {
    pub fn new(configuration: &'a Configuration, images: &[Image]) -> Result<Self, Fault> {
        Ok(Self {
            joints: Joints::new(configuration),
            signals: Signals::new(configuration, images)?,
            latches: Latches::new(configuration),
            plan: Plan::new(configuration.limits()),
            phase: Phase::Off,
            enabling_due: Some(configuration.resets_faults),
            time: 0.0,
            last_heard: 0.0,
            turn: 0,
            has_told_fault: false,
        })
    }

    /// Puts the setpoints and the outputs for `time` into the images.
    pub fn write(&mut self, images: &mut [Image], time: f64, outbox: &mut Outbox) {
        if self.plan.runs_out_before(time) {
            self.plan.brake_at_end();
            self.start_braking();
            self.tell(Fault::new(Cause::Underrun), outbox);
        }
        self.time = time;
        self.plan.advance_to(time);
        self.joints.write(images, self.plan.state(), time);
        self.signals.write(images, time);
    }

    /// Takes in a sound reply.
    pub fn read(&mut self, images: &[Image], outbox: &mut Outbox) {
        self.joints.read(images, self.time);
        self.signals.read(images);
        if let Err(fault) = self.supervise(outbox) {
            self.cut();
            self.tell(fault, outbox);
        }
    }

    fn supervise(&mut self, outbox: &mut Outbox) -> Result<(), Fault> {
        let time = self.time;
        if let Some(resets_faults) = self.enabling_due.filter(|_| self.is_off()) {
            self.joints.servos.iter_mut().for_each(|servo| servo.enable(time, resets_faults));
            (self.phase, self.enabling_due) = (Phase::Enabling, None);
        }
        // An emergency stop takes the drives' power too. It is the cause, so it comes first.
        if self.phase != Phase::Off {
            self.signals.check(self.direction())?;
        }
        self.joints.servos.iter_mut().try_for_each(|servo| servo.supervise(time))?;
        match self.phase {
            Phase::Enabling if self.joints.servos.iter().all(Servo::is_enabled) => {
                let position = std::array::from_fn(|joint| self.joints.start_following(joint));
                self.plan.stand_at(position);
                (self.phase, self.last_heard) = (Phase::Running, time);
                outbox.tell(&Notice::Ready { turn: self.turn, time, position });
            }
            Phase::Running => {
                self.latches.watch(&self.signals, &self.joints, outbox)?;
                while let Some(Homed { joint, position, home, skew }) = self.joints.take_homed() {
                    let mut pose = self.plan.state().map(|joint| joint.position);
                    pose[joint] = position;
                    self.plan.stand_at(pose);
                    outbox.tell(&Notice::Homed { joint, position, home, skew });
                }
            }
            Phase::Braking { .. } if self.plan.has_motion() => self.phase = Phase::Braking { last_moved: time },
            Phase::Braking { last_moved } if time - last_moved >= SETTLING_SECONDS => self.switch_off(),
            _ => {}
        }
        Ok(())
    }

    /// Which way each joint is going. Only the signs and ratios mean anything.
    fn direction(&self) -> Pose {
        if self.joints.are_homing() {
            return self.joints.pose(|servo| if servo.is_homing() { servo.movement() } else { 0.0 });
        }
        self.plan.state().map(|joint| if joint.is_at_rest() { 0.0 } else { joint.velocity })
    }

    pub fn obey(&mut self, order: Order, outbox: &mut Outbox) {
        self.last_heard = self.time;
        match order {
            Order::Cut => self.cut(),
            Order::Reset { turn } => {
                self.brake();
                (self.turn, self.has_told_fault, self.enabling_due) = (turn, false, Some(true));
            }
            _ if self.phase != Phase::Running => {}
            _ => {
                if let Err(fault) = self.obey_while_running(order) {
                    self.brake();
                    self.tell(fault, outbox);
                }
            }
        }
    }

    fn obey_while_running(&mut self, order: Order) -> Result<(), Fault> {
        let time = self.time;
        match order {
            Order::Span { .. } if self.joints.are_homing() => return Err(bad_order("a drive is still homing")),
            Order::Span { start, duration, joints } => {
                self.plan.accept(Span::from_numbers(start, duration, &joints))?
            }
            Order::Level { output, time: due, value } => self.signals.schedule(output, due.max(time), value)?,
            Order::Arm(arming) => self.latches.arm(arming, &self.signals, &mut self.joints)?,
            Order::Disarm => self.latches.disarm(&mut self.joints),
            Order::Hold { servo, is_held } => {
                let servo = self.joints.servos.get_mut(servo).ok_or(bad_order("a hold names no servo"))?;
                if servo.is_held != is_held && !self.plan.state()[servo.configuration.joint].is_at_rest() {
                    return Err(bad_order("a motor can be held or let go only while its joint is at rest"));
                }
                servo.is_held = is_held;
            }
            Order::Home { .. } if self.plan.has_motion() => return Err(bad_order("a drive can home only at rest")),
            Order::Home { joint } => {
                if self.joints.of(joint).next().is_none_or(Servo::is_homing) {
                    return Err(bad_order("the joint to home is missing, or is homing already"));
                }
                self.joints.each_of(joint, |servo| servo.home(time));
            }
            Order::EndHoming => self.joints.servos.iter_mut().for_each(|servo| servo.halt_homing(time)),
            Order::Alive | Order::Cut | Order::Reset { .. } => {}
        }
        Ok(())
    }

    /// Call it after the cycle's orders, which may have been waiting while the bridge itself was held up.
    pub fn mind_silence(&mut self, outbox: &mut Outbox) {
        let is_busy = self.plan.has_motion() || self.joints.are_homing() || self.signals.is_any_on_or_due();
        if self.phase == Phase::Running && is_busy && self.time - self.last_heard > SILENCE_SECONDS {
            self.brake();
            self.tell(Fault::new(Cause::Silence), outbox);
        }
    }

    /// Brings the axes to rest within their limits, and then switches everything off.
    pub fn brake(&mut self) {
        self.enabling_due = None;
        match self.phase {
            Phase::Running if !self.joints.are_homing() => {
                self.plan.brake();
                self.start_braking();
            }
            Phase::Braking { .. } => {}
            _ => self.switch_off(),
        }
    }

    fn start_braking(&mut self) {
        self.phase = Phase::Braking { last_moved: self.time };
        self.signals.freeze();
    }

    /// Leaves stopping to the drives' quick stop, and switches the outputs off at once.
    pub fn cut(&mut self) {
        self.enabling_due = None;
        self.switch_off();
    }

    fn switch_off(&mut self) {
        self.phase = Phase::Off;
        self.plan.stand_at(self.plan.state().map(|joint| joint.position));
        self.signals.switch_off();
        self.latches.disarm(&mut self.joints);
        self.joints.servos.iter_mut().for_each(|servo| servo.stop(self.time));
    }

    pub fn tell(&mut self, fault: Fault, outbox: &mut Outbox) {
        if fault.is_fatal || !self.has_told_fault {
            outbox.tell(&Notice::Fault(&Fault { turn: self.turn, ..fault }));
        }
        self.has_told_fault = true;
    }

    /// Whether every drive has stopped, and is told to stay without power.
    pub fn is_off(&self) -> bool {
        self.phase == Phase::Off && self.joints.servos.iter().all(Servo::is_off)
    }

    pub fn moves_before(&self, time: f64) -> bool {
        self.plan.moves_before(time)
    }

    pub fn report(&self, outbox: &mut Outbox) {
        let mut servos = [ServoReport::default(); MAX_SERVOS];
        servos.iter_mut().zip(&self.joints.servos).for_each(|(report, servo)| *report = servo.report());
        let (planned, actual) = (self.plan.state(), self.joints.pose(Servo::actual_position));
        let is_powered = matches!(self.phase, Phase::Running | Phase::Braking { .. });
        let follows_plan = |joint| is_powered && !self.joints.of(joint).any(Servo::is_homing);
        outbox.tell(&Notice::Report {
            time: self.time,
            commanded: std::array::from_fn(
                |joint| if follows_plan(joint) { planned[joint].position } else { actual[joint] },
            ),
            actual,
            inputs: self.signals.active_inputs,
            outputs: &self.signals.values,
            servos: &servos[..self.joints.servos.len()],
        });
    }
}
