//! The bridge's own stop. Each joint takes its acceleration to a peak against its motion, holds it, and takes it back to
//! zero just as its velocity gets there.

use super::{JointState, Limits, Span, State};
use crate::protocol::{JOINTS, JointLimits};

/// Three phases for each joint, which end at different times.
pub const MAX_SPANS: usize = 3 * JOINTS;
/// How far ahead a joint's acceleration counts towards its share of the motion.
const SHARE_SECONDS: f64 = 0.05;

#[derive(Clone, Copy, Default)]
struct Phase {
    /// Seconds from the start of the stop.
    end: f64,
    jerk: f64,
}

fn phases(state: JointState, most_acceleration: f64, jerk: f64) -> [Phase; 3] {
    if (state.velocity == 0.0 && state.acceleration == 0.0) || jerk == 0.0 {
        return [Phase::default(); 3];
    }
    // The velocity that would be left if the acceleration went to zero now. Braking opposes that one.
    let left_over = state.velocity + state.acceleration * state.acceleration.abs() / (2.0 * jerk);
    let way = -left_over.signum();
    let (speed, braking) = (-way * state.velocity, way * state.acceleration);
    let peak = (jerk * speed + braking * braking / 2.0).max(0.0).sqrt().min(most_acceleration);
    let (rising, falling) = ((peak - braking).abs() / jerk, peak / jerk);
    let lost_in_ramps = rising * (braking + peak) / 2.0 + falling * peak / 2.0;
    let holding = if peak < most_acceleration { 0.0 } else { ((speed - lost_in_ramps) / peak).max(0.0) };
    [
        Phase { end: rising, jerk: way * (peak - braking).signum() * jerk },
        Phase { end: rising + holding, jerk: 0.0 },
        Phase { end: rising + holding + falling, jerk: -way * jerk },
    ]
}

/// Damping helps braking only while there is speed, so it is not counted on.
fn most_braking(limits: &JointLimits) -> f64 {
    limits.effort.map_or(limits.acceleration, |effort| limits.acceleration.min(effort.limit / effort.inertia))
}

pub struct Stop {
    spans: [Span; MAX_SPANS],
    count: usize,
    end: f64,
}

impl Stop {
    /// Every joint at its own limits.
    pub fn shortest(start: f64, state: State, limits: &Limits) -> Self {
        Self::of(start, state, std::array::from_fn(|j| phases(state[j], most_braking(&limits[j]), limits[j].jerk)))
    }

    /// Each joint's limits in proportion to its share of the motion. On a straight line all then brake alike, and keep to it.
    pub fn straight(start: f64, state: State, limits: &Limits) -> Self {
        let shares = state.map(|joint| joint.velocity.abs() + joint.acceleration.abs() * SHARE_SECONDS);
        let per_share = |limit: fn(&JointLimits) -> f64| {
            let moving = (0..JOINTS).filter(|&joint| shares[joint] > 0.0);
            moving.map(|joint| limit(&limits[joint]) / shares[joint]).fold(f64::MAX, f64::min)
        };
        let (braking, jerk) = (per_share(most_braking), per_share(|limits| limits.jerk));
        Self::of(start, state, std::array::from_fn(|j| phases(state[j], braking * shares[j], jerk * shares[j])))
    }

    fn of(start: f64, mut state: State, phases: [[Phase; 3]; JOINTS]) -> Self {
        let mut stop = Self { spans: [Span::default(); MAX_SPANS], count: 0, end: start };
        let mut elapsed = 0.0;
        loop {
            let current = phases.map(|phases| phases.into_iter().find(|phase| phase.end > elapsed));
            let Some(end) = current.iter().flatten().map(|phase| phase.end).reduce(f64::min) else { return stop };
            let jerks = current.map(|phase| phase.map_or(0.0, |phase| phase.jerk));
            let span = Span { start: start + elapsed, duration: end - elapsed, first: state, jerks };
            (state, elapsed) = (span.last(), end);
            stop.spans[stop.count] = span;
            stop.count += 1;
            stop.end = start + end;
        }
    }

    pub fn spans(&self) -> &[Span] {
        &self.spans[..self.count]
    }

    pub fn end(&self) -> f64 {
        self.end
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::EffortLimit;

    /// From -1 to 1, seeded.
    fn random(seed: &mut u64) -> f64 {
        *seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (*seed >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    }

    /// One from which the joint can keep under its top speed, as it can anywhere on a verified trajectory.
    fn random_state(seed: &mut u64, limits: &JointLimits) -> JointState {
        loop {
            let (velocity, acceleration) = (limits.velocity * random(seed), limits.acceleration * random(seed));
            let overshoot = velocity + acceleration * acceleration.abs() / (2.0 * limits.jerk);
            if overshoot.abs() <= limits.velocity {
                return JointState { position: 1000.0 * random(seed), velocity, acceleration };
            }
        }
    }

    #[test]
    fn from_any_state_the_shortest_stop_holds_the_limits_and_both_end_at_rest() {
        let seed = &mut 7;
        for _ in 0..20_000 {
            let limits: Limits = std::array::from_fn(|_| JointLimits {
                velocity: 10f64.powf(2.0 + random(seed)),
                acceleration: 10f64.powf(3.0 + random(seed)),
                jerk: 10f64.powf(4.5 + 1.5 * random(seed)),
                effort: None,
            });
            let state = limits.map(|limits| random_state(seed, &limits));
            let shortest = Stop::shortest(5.0, state, &limits);
            for span in shortest.spans() {
                span.check_limits(&limits).unwrap();
            }
            for stop in [shortest, Stop::straight(5.0, state, &limits)] {
                assert!(stop.spans().last().unwrap().ends_at_rest(), "{state:?}");
            }
        }
    }

    #[test]
    fn braking_that_leans_on_damping_eases_off_as_the_speed_falls() {
        let effort = Some(EffortLimit { inertia: 1.0, damping: 2.0, limit: 400.0 });
        let limits = [JointLimits { velocity: 200.0, acceleration: 1000.0, jerk: 50_000.0, effort }; JOINTS];
        let state = [JointState { position: 0.0, velocity: 150.0, acceleration: -700.0 }; JOINTS];
        let stop = Stop::shortest(0.0, state, &limits);
        assert!(stop.spans().iter().all(|span| span.check_limits(&limits).is_ok()));
        assert!(stop.spans().last().unwrap().ends_at_rest());
    }
}
