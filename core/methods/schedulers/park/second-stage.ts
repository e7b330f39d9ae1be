// Park, 2004, section 2.3: a filter that takes the speed towards a target, a period at a time, with limited jerk.
//
// Invariant: from each state taken, the filter can still come down to every cap before reaching it, and stop by the end.
// The paper looks 50 steps ahead and does not say how it picks the target from them. Here it looks as far as braking
// takes, and the target is the lowest cap that cannot wait another period, to be reached without acceleration.
import { advance, changeVelocity, type AxisState } from '../../../planner/s-curve.ts';
import { tangentialLimits, type AxisLimits } from '../../s-curves.ts';
import type { Setting } from '../../setting.ts';
import type { Steps } from '../../stages.ts';
import type { Cap } from './first-stage.ts';

/** The filter changes its jerk only between periods, so it brakes a little later than an S-curve; this covers that. */
const MARGIN_PERIODS = 2;
/** mm/s. Less is rounding. */
const AT_REST = 1e-10;

/** Equations 13 to 16: the acceleration at the period's end, from which one even ramp to none arrives at `target`. */
export function nextAcceleration(state: AxisState, target: number, limits: AxisLimits, period: number): number {
  const change = limits.jerk * period;
  // Equation 13 is n a = this, for n periods. Its sign, not that of the speed's shortfall, picks the root in 15.
  const wanted = (2 * (target - state.velocity)) / period - state.acceleration;
  const root = (Math.sqrt(change ** 2 + 4 * change * Math.abs(wanted)) - change) / 2;
  // The root stands for a ramp of a broken number of periods, with which the speed would ring about the target.
  const free = wanted / (1 + Math.max(1, Math.ceil(root / change)));
  const highest = Math.min(limits.acceleration, state.acceleration + change);
  return Math.max(-limits.acceleration, state.acceleration - change, Math.min(highest, free));
}

/** From rest to rest over `length`. The caps are in the order of their starts. */
export function filterUnder(caps: readonly Cap[], length: number, setting: Setting): Steps {
  const { period, feed } = setting;
  const limits = tangentialLimits(setting);
  const towards = (state: AxisState, target: number): AxisState =>
    advance(state, (nextAcceleration(state, target, limits, period) - state.acceleration) / period, period);
  const peakOf = ({ velocity, acceleration }: AxisState): number =>
    velocity + Math.max(0, acceleration) ** 2 / (2 * limits.jerk);
  const slowedAt = (state: AxisState, speed: number): number =>
    changeVelocity(state, speed, limits).end.position + MARGIN_PERIODS * period * peakOf(state);
  const stopFrom = (start: AxisState): number[] => {
    const positions = [start.position];
    for (let state = start; Math.abs(state.velocity) + Math.abs(state.acceleration) * period > AT_REST;)
      positions.push((state = towards(state, 0)).position);
    return positions;
  };

  const positions: number[] = [];
  let state: AxisState = { position: 0, velocity: 0, acceleration: 0 };
  let binding: Cap | undefined;
  for (let nearest = 0; ;) {
    while (nearest < caps.length && caps[nearest].to < state.position) nearest++;
    if (binding && binding.to < state.position) binding = undefined;
    let next = towards(state, binding?.speed ?? feed);
    const stopsAt = slowedAt(next, 0);
    // Easing into a low speed can take further than stopping, but never twice as far.
    const horizon = 2 * stopsAt - state.position;
    for (let i = nearest; i < caps.length && caps[i].from < horizon; i++) {
      const { from, to, speed } = caps[i];
      const isLower = speed < (binding?.speed ?? feed) && speed < peakOf(next) && to >= state.position;
      if (!isLower || slowedAt(next, speed) < from) continue;
      binding = caps[i];
      next = towards(state, speed);
    }
    const late = stopsAt < length ? undefined : [state.position, ...stopFrom(next)];
    if (late && late[late.length - 1] >= length)
      return stepsThrough([...positions, ...landing(stopFrom(state), late, length)]);
    positions.push(state.position);
    state = next;
  }
}

/** One stop falls short of `length` and the other passes it. Any mean of the two holds the limits that they both hold. */
function landing(early: readonly number[], late: readonly number[], length: number): number[] {
  const at = (positions: readonly number[], i: number): number => positions[Math.min(i, positions.length - 1)];
  const share = (length - at(early, Infinity)) / (at(late, Infinity) - at(early, Infinity));
  return Array.from(
    { length: Math.max(early.length, late.length) },
    (_, i) => at(early, i) + share * (at(late, i) - at(early, i)),
  );
}

function stepsThrough(positions: readonly number[]): Steps {
  return Float64Array.from(positions.slice(1), (position, i) => Math.max(0, position - positions[i]));
}
