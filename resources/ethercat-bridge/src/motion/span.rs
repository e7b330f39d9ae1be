use super::{Limits, State};
use crate::protocol::{Cause, Fault, JOINTS, JointLimits};

/// Rounding, as a share of a limit. It is wider than that of the service's verifier, as the next three are.
const LIMIT_SLACK: f64 = 1e-5;
/// Rounding where spans meet.
const POSITION_SLACK: f64 = 1e-6;
const VELOCITY_SLACK: f64 = 1e-4;
const ACCELERATION_SLACK: f64 = 0.1;

#[derive(Clone, Copy, Default, Debug)]
pub struct JointState {
    pub position: f64,
    pub velocity: f64,
    pub acceleration: f64,
}

impl JointState {
    pub fn resting_at(position: f64) -> Self {
        Self { position, ..Self::default() }
    }

    pub fn after(self, seconds: f64, jerk: f64) -> Self {
        let Self { position, velocity, acceleration } = self;
        Self {
            position: position + seconds * (velocity + seconds * (acceleration / 2.0 + seconds * jerk / 6.0)),
            velocity: velocity + seconds * (acceleration + seconds * jerk / 2.0),
            acceleration: acceleration + seconds * jerk,
        }
    }

    pub fn joins(self, other: Self) -> bool {
        (self.position - other.position).abs() <= POSITION_SLACK
            && (self.velocity - other.velocity).abs() <= VELOCITY_SLACK
            && (self.acceleration - other.acceleration).abs() <= ACCELERATION_SLACK
    }

    pub fn is_at_rest(self) -> bool {
        self.joins(Self::resting_at(self.position))
    }
}

#[derive(Clone, Copy, Default)]
pub struct Span {
    pub start: f64,
    pub duration: f64,
    pub first: State,
    pub jerks: [f64; JOINTS],
}

/// The largest |c0 + c1 t + c2 t²| for t from 0 to `end`.
fn peak_of_quadratic(c0: f64, c1: f64, c2: f64, end: f64) -> f64 {
    let turn = -c1 / (2.0 * c2);
    let at_turn = if turn > 0.0 && turn < end { c0 + c1 * turn / 2.0 } else { 0.0 };
    c0.abs().max((c0 + end * (c1 + end * c2)).abs()).max(at_turn.abs())
}

impl Span {
    pub fn from_numbers(start: f64, duration: f64, numbers: &[f64; 4 * JOINTS]) -> Self {
        let first = std::array::from_fn(|joint| JointState {
            position: numbers[4 * joint],
            velocity: numbers[4 * joint + 1],
            acceleration: numbers[4 * joint + 2],
        });
        Self { start, duration, first, jerks: std::array::from_fn(|joint| numbers[4 * joint + 3]) }
    }

    pub fn end(&self) -> f64 {
        self.start + self.duration
    }

    /// A time outside the span gives its nearer end.
    pub fn state_at(&self, time: f64) -> State {
        let seconds = if time >= self.end() { self.duration } else { (time - self.start).max(0.0) };
        std::array::from_fn(|joint| self.first[joint].after(seconds, self.jerks[joint]))
    }

    pub fn last(&self) -> State {
        self.state_at(f64::INFINITY)
    }

    pub fn ends_at_rest(&self) -> bool {
        self.last().iter().all(|joint| joint.is_at_rest())
    }

    /// Every peak is found exactly, at an end or at a root of a derivative.
    pub fn check_limits(&self, limits: &Limits) -> Result<(), Fault> {
        match (0..JOINTS).find_map(|joint| Some((joint, self.broken_limit(joint, &limits[joint])?))) {
            Some((joint, name)) => Err(Fault::new(Cause::SpanLimit).of_joint(joint).with_detail(name)),
            None => Ok(()),
        }
    }

    fn broken_limit(&self, joint: usize, limits: &JointLimits) -> Option<&'static str> {
        let (JointState { velocity, acceleration, .. }, jerk) = (self.first[joint], self.jerks[joint]);
        // The peak of (a share of the acceleration) + (a share of the velocity).
        let peak = |of_acceleration: f64, of_velocity: f64| {
            let at_start = of_acceleration * acceleration + of_velocity * velocity;
            let slope = of_acceleration * jerk + of_velocity * acceleration;
            peak_of_quadratic(at_start, slope, of_velocity * jerk / 2.0, self.duration)
        };
        let effort = limits.effort.map_or((0.0, 0.0), |effort| (peak(effort.inertia, effort.damping), effort.limit));
        [
            ("jerk", (jerk.abs(), limits.jerk)),
            ("acceleration", (peak(1.0, 0.0), limits.acceleration)),
            ("velocity", (peak(0.0, 1.0), limits.velocity)),
            ("effort", effort),
        ]
        .into_iter()
        .find_map(|(name, (peak, limit))| (peak > limit * (1.0 + LIMIT_SLACK)).then_some(name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::EffortLimit;

    fn broken(velocity: f64, acceleration: f64, jerk: f64, effort: Option<EffortLimit>) -> Option<&'static str> {
        let mut span = Span { duration: 0.2, ..Span::default() };
        (span.first[0], span.jerks[0]) = (JointState { position: 0.0, velocity, acceleration }, jerk);
        span.broken_limit(0, &JointLimits { velocity: 100.0, acceleration: 500.0, jerk: 5000.0, effort })
    }

    #[test]
    fn each_limit_is_named() {
        assert_eq!(broken(0.0, -500.0, 5000.0, None), None);
        assert_eq!(broken(0.0, -500.0, 5001.0, None), Some("jerk"));
        assert_eq!(broken(0.0, 0.0, 2600.0, None), Some("acceleration"));
        let effort = EffortLimit { inertia: 1.0, damping: 2.0, limit: 250.0 };
        assert_eq!(broken(10.0, 100.0, 0.0, Some(effort)), None);
        assert_eq!(broken(60.0, 100.0, 0.0, Some(effort)), Some("effort"));
    }

    #[test]
    fn a_peak_between_the_ends_is_found() {
        assert_eq!(broken(75.0, 500.0, -5000.0, None), None);
        assert_eq!(broken(76.0, 500.0, -5000.0, None), Some("velocity"));
    }
}
