//! Invariant: the spans are in order of time, each joins the motion before it and holds the limits, and only at rest is
//! there a gap between two.

use std::collections::VecDeque;

use super::stop::{self, Stop};
use super::{JointState, Limits, Span, State};
use crate::protocol::{Cause, Fault, JOINTS, MAX_SPANS, Pose};

/// Rounding of the times that the service sends.
const TIME_SLACK_SECONDS: f64 = 1e-8;
/// Rounding of a position, when two stops are compared.
const REACH_SLACK: f64 = 1e-6;

pub struct Plan {
    limits: Limits,
    spans: VecDeque<Span>,
    /// Where the joints stand until the first span.
    rest: Pose,
    /// Of the latest setpoint. Nothing before it can change.
    time: f64,
}

impl Plan {
    pub fn new(limits: Limits) -> Self {
        Self { limits, spans: VecDeque::with_capacity(MAX_SPANS + stop::MAX_SPANS), rest: [0.0; JOINTS], time: 0.0 }
    }

    /// Drops all motion.
    pub fn stand_at(&mut self, position: Pose) {
        self.spans.clear();
        self.rest = position;
    }

    pub fn has_motion(&self) -> bool {
        !self.spans.is_empty()
    }

    pub fn moves_before(&self, time: f64) -> bool {
        self.spans.front().is_some_and(|span| span.start < time)
    }

    /// Whether the spans end in motion before that time.
    pub fn runs_out_before(&self, time: f64) -> bool {
        self.spans.back().is_some_and(|span| span.end() + TIME_SLACK_SECONDS < time && !span.ends_at_rest())
    }

    pub fn advance_to(&mut self, time: f64) {
        self.time = time;
        while let Some(span) = self.spans.front().filter(|span| span.end() <= time) {
            if !span.ends_at_rest() && self.spans.get(1).is_none_or(|next| next.start >= time) {
                break;
            }
            self.rest = span.last().map(|joint| joint.position);
            self.spans.pop_front();
        }
    }

    pub fn state(&self) -> State {
        self.state_at(self.time)
    }

    /// Replaces all motion from the span's start on, or refuses it and changes nothing.
    pub fn accept(&mut self, span: Span) -> Result<(), Fault> {
        if span.duration < 0.0 {
            return Err(Fault::new(Cause::BadOrder).with_detail("a span's duration is negative"));
        }
        if span.start + TIME_SLACK_SECONDS < self.time {
            return Err(Fault::new(Cause::LateSpan));
        }
        let (before, has_gap) = (self.state_at(span.start), self.runs_out_before(span.start));
        let jumps = |joint: usize| !before[joint].joins(span.first[joint]) || (has_gap && !before[joint].is_at_rest());
        if let Some(joint) = (0..JOINTS).find(|&joint| jumps(joint)) {
            return Err(Fault::new(Cause::SpanJump).of_joint(joint));
        }
        span.check_limits(&self.limits)?;
        if self.count_before(span.start) >= MAX_SPANS {
            return Err(Fault::new(Cause::Overflow));
        }
        self.splice(span.start, &[span]);
        Ok(())
    }

    /// Brings every joint to rest within its limits, from the latest setpoint on.
    pub fn brake(&mut self) {
        self.brake_from(self.time);
    }

    /// The same from where the spans run out.
    pub fn brake_at_end(&mut self) {
        self.brake_from(self.spans.back().map_or(self.time, Span::end));
    }

    fn brake_from(&mut self, start: f64) {
        let state = self.state_at(start);
        let (shortest, straight) =
            (Stop::shortest(start, state, &self.limits), Stop::straight(start, state, &self.limits));
        // The plan keeps to the path, so it is the best stop if it is no longer.
        if self.spans.back().is_some_and(|span| span.ends_at_rest() && span.end() <= straight.end()) {
            return;
        }
        let holds_limits = straight.spans().iter().all(|span| span.check_limits(&self.limits).is_ok());
        let chosen = if holds_limits && self.allows_reach(&straight, &shortest) { straight } else { shortest };
        self.splice(start, chosen.spans());
    }

    /// The bridge does not know the travel. So a joint may go only as far as the plan, or its shortest stop, would take it.
    fn allows_reach(&self, stop: &Stop, shortest: &Stop) -> bool {
        let (mut lowest, mut highest) = ([f64::INFINITY; JOINTS], [f64::NEG_INFINITY; JOINTS]);
        for state in self.spans.iter().chain(shortest.spans()).flat_map(|span| [span.state_at(self.time), span.last()])
        {
            for joint in 0..JOINTS {
                lowest[joint] = lowest[joint].min(state[joint].position - REACH_SLACK);
                highest[joint] = highest[joint].max(state[joint].position + REACH_SLACK);
            }
        }
        let is_inside = |state: State| (0..JOINTS).all(|j| (lowest[j]..=highest[j]).contains(&state[j].position));
        stop.spans().iter().all(|span| is_inside(span.last()))
    }

    fn count_before(&self, time: f64) -> usize {
        self.spans.partition_point(|span| span.start < time)
    }

    /// The instant at which a span starts still belongs to the motion before it.
    fn state_at(&self, time: f64) -> State {
        match self.count_before(time).checked_sub(1).map(|index| &self.spans[index]) {
            None => self.rest.map(JointState::resting_at),
            Some(span) if time >= span.end() && span.ends_at_rest() => {
                span.last().map(|joint| JointState::resting_at(joint.position))
            }
            Some(span) => span.state_at(time),
        }
    }

    fn splice(&mut self, start: f64, spans: &[Span]) {
        self.spans.truncate(self.count_before(start));
        if let Some(last) = self.spans.back_mut() {
            last.duration = last.duration.min(start - last.start);
        }
        self.spans.extend(spans);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::JointLimits;

    const LIMITS: JointLimits = JointLimits { velocity: 100.0, acceleration: 500.0, jerk: 5000.0, effort: None };

    /// Along a line on which the second joint goes half as far as the first.
    fn carry_on(plan: &Plan, start: f64, duration: f64, jerk: f64) -> Span {
        Span { start, duration, first: plan.state_at(start), jerks: [jerk, jerk / 2.0, 0.0, 0.0] }
    }

    /// At 50 units a second from 0.2 s to 2.2 s.
    fn cruising() -> Plan {
        let mut plan = Plan::new([LIMITS; JOINTS]);
        for (start, duration, jerk) in [(0.0, 0.1, 5000.0), (0.1, 0.1, -5000.0), (0.2, 2.0, 0.0)] {
            plan.accept(carry_on(&plan, start, duration, jerk)).unwrap();
        }
        plan.advance_to(1.0);
        plan
    }

    #[test]
    fn a_refused_span_changes_nothing() {
        let mut plan = cruising();
        let mut jump = carry_on(&plan, 1.5, 0.1, 0.0);
        jump.first[1].position += 1e-5;
        for (span, cause) in [
            (jump, Cause::SpanJump),
            (carry_on(&plan, 2.3, 0.1, 0.0), Cause::SpanJump),
            (carry_on(&plan, 0.9, 0.2, 0.0), Cause::LateSpan),
            (carry_on(&plan, 1.5, 0.2, 5000.0), Cause::SpanLimit),
        ] {
            assert_eq!(plan.accept(span).unwrap_err().cause, cause);
            assert!((plan.state_at(2.2)[0].position - 105.0).abs() < 1e-9);
        }
    }

    #[test]
    fn one_span_too_many_is_refused() {
        let mut plan = Plan::new([LIMITS; JOINTS]);
        let mut add = |index: usize| plan.accept(Span { start: index as f64, duration: 1.0, ..Span::default() });
        assert!((0..MAX_SPANS).all(|index| add(index).is_ok()));
        assert_eq!(add(MAX_SPANS).unwrap_err().cause, Cause::Overflow);
    }

    #[test]
    fn braking_keeps_to_a_straight_line() {
        let mut plan = cruising();
        plan.brake();
        for millisecond in 1000..=1201 {
            plan.advance_to(f64::from(millisecond) / 1000.0);
            let [first, second, ..] = plan.state();
            assert!((first.position - 2.0 * second.position).abs() < 1e-9);
        }
        assert!(!plan.has_motion());
        assert!((plan.state()[0].position - 50.0).abs() < 1e-9);
    }

    #[test]
    fn where_the_spans_run_out_no_joint_goes_further_than_it_must() {
        let mut plan = cruising();
        assert!(!plan.runs_out_before(2.2) && plan.runs_out_before(2.2001));
        plan.brake_at_end();
        plan.advance_to(3.0);
        let second_stop = 25.0 * (25.0f64 / 5000.0).sqrt();
        assert!((plan.state()[0].position - 110.0).abs() < 1e-9);
        assert!((plan.state()[1].position - 52.5 - second_stop).abs() < 1e-9);
    }

    #[test]
    fn braking_at_rest_drops_the_motion_to_come() {
        let mut plan = Plan::new([LIMITS; JOINTS]);
        plan.accept(carry_on(&plan, 1.0, 0.1, 5000.0)).unwrap();
        plan.brake();
        assert!(!plan.has_motion());
    }
}
