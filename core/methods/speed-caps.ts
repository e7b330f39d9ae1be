// For the papers that give a speed at each place of a curve, but no way to start, to stop or to get between them.
//
// Invariant: the speed is at most each cap's, and changes evenly between them within the tangential acceleration.
import { stepsOf, type Phase } from './s-curves.ts';
import type { Setting } from './setting.ts';
import type { Steps } from './stages.ts';

export interface Cap {
  /** mm from the track's start. */
  readonly length: number;
  readonly speed: number;
}

/** From rest to rest under the caps, the first and the last of which are at the track's ends. */
export function stepsUnder(caps: readonly Cap[], { tangentialAcceleration, period }: Setting): Steps {
  const last = caps.length - 1;
  const speeds = caps.map(({ speed }, i) => (i === 0 || i === last ? 0 : speed));
  const reachFrom = (from: number, to: number): void => {
    const gain = 2 * tangentialAcceleration * Math.abs(caps[to].length - caps[from].length);
    speeds[to] = Math.min(speeds[to], Math.sqrt(speeds[from] ** 2 + gain));
  };
  for (let i = last; i > 0; i--) reachFrom(i, i - 1);
  for (let i = 0; i < last; i++) reachFrom(i, i + 1);

  const phases: Phase[] = [];
  for (let i = 0; i < last; i++) {
    const [position, velocity] = [caps[i].length, speeds[i]];
    if (caps[i + 1].length <= position) continue;
    const duration = (2 * (caps[i + 1].length - position)) / (velocity + speeds[i + 1]);
    phases.push({ position, velocity, acceleration: (speeds[i + 1] - velocity) / duration, jerk: 0, duration });
  }
  return stepsOf(phases, caps[last].length, period);
}
