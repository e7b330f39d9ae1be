//! The servos, as the joints that they carry.

use crate::bus::Image;
use crate::motion::State;
use crate::protocol::{Configuration, JOINTS, Pose};
use crate::servo::Servo;

/// A joint that has ended its own homing.
pub struct Homed {
    pub joint: usize,
    pub position: f64,
    pub home: Option<f64>,
    /// How much further above its own zero a second servo stands than the first. The service takes it out.
    pub skew: Option<f64>,
}

pub struct Joints<'a> {
    pub servos: Vec<Servo<'a>>,
}

impl<'a> Joints<'a> {
    pub fn new(configuration: &'a Configuration) -> Self {
        Self { servos: configuration.servos.iter().map(|servo| Servo::new(servo, configuration)).collect() }
    }

    pub fn of(&self, joint: usize) -> impl Iterator<Item = &Servo<'a>> {
        self.servos.iter().filter(move |servo| servo.configuration.joint == joint)
    }

    pub fn each_of(&mut self, joint: usize, work: impl FnMut(&mut Servo<'a>)) {
        self.servos.iter_mut().filter(|servo| servo.configuration.joint == joint).for_each(work);
    }

    /// A value for each joint, from its first servo.
    pub fn pose(&self, value: impl Fn(&Servo<'a>) -> f64) -> Pose {
        std::array::from_fn(|joint| self.of(joint).next().map_or(0.0, &value))
    }

    pub fn read(&mut self, images: &[Image], time: f64) {
        for servo in &mut self.servos {
            servo.read(&images[servo.configuration.device].inputs, time);
        }
    }

    pub fn write(&mut self, images: &mut [Image], state: State, time: f64) {
        for servo in &mut self.servos {
            servo.write(&mut images[servo.configuration.device].outputs, state[servo.configuration.joint], time);
        }
    }

    pub fn are_homing(&self) -> bool {
        self.servos.iter().any(Servo::is_homing)
    }

    /// Lets the joint's servos follow it from their present targets. Returns the joint's position there.
    pub fn start_following(&mut self, joint: usize) -> f64 {
        let position = self.pose(Servo::target_position)[joint];
        self.each_of(joint, |servo| servo.follow_from(position));
        position
    }

    pub fn take_homed(&mut self) -> Option<Homed> {
        for joint in 0..JOINTS {
            let Some(first) = self.of(joint).next().filter(|_| self.of(joint).all(Servo::has_ended_homing)) else {
                continue;
            };
            let from_home = |servo: &Servo| servo.home_position().map(|home| servo.target_position() - home);
            let home = first.home_position().filter(|_| self.of(joint).all(|servo| servo.home_position().is_some()));
            let skew = self.of(joint).nth(1).and_then(|second| Some(from_home(second)? - from_home(first)?));
            return Some(Homed { joint, position: self.start_following(joint), home, skew });
        }
        None
    }
}
