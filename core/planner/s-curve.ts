// Time-optimal motion of one axis under velocity, acceleration and jerk limits, from any state.

export interface AxisState {
  readonly position: number;
  readonly velocity: number;
  readonly acceleration: number;
}

export interface AxisLimits {
  readonly velocity: number;
  readonly acceleration: number;
  readonly jerk: number;
}

/** A time of constant jerk. Each phase holds its own start, so that rounding cannot grow along a long cruise. */
export interface Phase extends AxisState {
  readonly duration: number;
  readonly jerk: number;
}

export interface SCurve {
  readonly phases: readonly Phase[];
  readonly end: AxisState;
  readonly duration: number;
}

/** Enough halvings to reach the last bit of any time. */
const BISECTIONS = 100;

export function advance(state: AxisState, jerk: number, time: number): AxisState {
  const { position, velocity, acceleration } = state;
  return {
    position: position + time * (velocity + time * (acceleration / 2 + (time * jerk) / 6)),
    velocity: velocity + time * (acceleration + (time * jerk) / 2),
    acceleration: acceleration + time * jerk,
  };
}

function curveOf(phases: readonly Phase[], end: AxisState): SCurve {
  return { phases, end, duration: phases.reduce((sum, phase) => sum + phase.duration, 0) };
}

/** Past its end a curve goes on at its final velocity. */
export function stateAt({ phases, end }: SCurve, time: number): AxisState {
  for (const phase of phases) {
    if (time < phase.duration) return advance(phase, phase.jerk, time);
    time -= phase.duration;
  }
  return advance(end, 0, time);
}

/** The fastest way to `velocity` with no acceleration left: jerk one way, hold the acceleration, jerk the other way. */
export function changeVelocity(start: AxisState, velocity: number, limits: AxisLimits): SCurve {
  const { jerk } = limits;
  const velocityOnceEased = start.velocity + (start.acceleration * Math.abs(start.acceleration)) / (2 * jerk);
  // Mirrored so that the change is upwards.
  const sign = velocity >= velocityOnceEased ? 1 : -1;
  const gain = sign * (velocity - start.velocity);
  const initial = sign * start.acceleration;
  const unlimitedPeak = Math.sqrt(Math.max(0, jerk * gain + initial ** 2 / 2));
  const peak = Math.min(limits.acceleration, unlimitedPeak);
  const rampTime = Math.abs(peak - initial) / jerk;
  const gainInRamps = ((initial + peak) / 2) * rampTime + peak ** 2 / (2 * jerk);
  const steps = [
    { duration: rampTime, jerk: peak >= initial ? sign * jerk : -sign * jerk },
    { duration: unlimitedPeak > peak ? (gain - gainInRamps) / peak : 0, jerk: 0 },
    { duration: peak / jerk, jerk: -sign * jerk },
  ];

  const phases: Phase[] = [];
  let state = start;
  for (const step of steps) {
    if (step.duration <= 0) continue;
    phases.push({ position: state.position, velocity: state.velocity, acceleration: state.acceleration, ...step });
    state = advance(state, step.jerk, step.duration);
  }
  return curveOf(phases, { position: state.position, velocity, acceleration: 0 });
}

export function brake(start: AxisState, limits: AxisLimits): SCurve {
  return changeVelocity(start, 0, limits);
}

/** Follows `curve` for `time`, and then brakes. */
export function brakeAfter(curve: SCurve, time: number, limits: AxisLimits): SCurve {
  const phases: Phase[] = [];
  let left = time;
  for (const phase of [...curve.phases, { ...curve.end, jerk: 0, duration: Infinity }]) {
    if (left > 0) phases.push({ ...phase, duration: Math.min(left, phase.duration) });
    left -= phase.duration;
  }
  const braking = brake(stateAt(curve, time), limits);
  return curveOf([...phases, ...braking.phases], braking.end);
}

/**
 * The fastest way to rest at `target`. It heads for full speed towards the target, as seen from where braking at once
 * would end, and brakes at the one right instant: the later it brakes the further it gets, so that instant is found by
 * bisection, or directly once it cruises. A start above the velocity limit slows to it first.
 */
export function moveTo(start: AxisState, target: number, limits: AxisLimits): SCurve {
  const braking = brake(start, limits);
  const direction = Math.sign(target - braking.end.position);
  if (direction === 0) return braking;
  const launch = changeVelocity(start, direction * limits.velocity, limits);
  const shortfall = (time: number): number => direction * (target - brake(stateAt(launch, time), limits).end.position);

  const cruise = shortfall(launch.duration);
  let early = cruise >= 0 ? launch.duration + cruise / limits.velocity : 0;
  for (let i = 0, late = launch.duration; cruise < 0 && i < BISECTIONS; i++) {
    const middle = (early + late) / 2;
    if (shortfall(middle) > 0) early = middle;
    else late = middle;
  }
  return { ...brakeAfter(launch, early, limits), end: { position: target, velocity: 0, acceleration: 0 } };
}
