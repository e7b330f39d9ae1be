// A routine's step as G-code, for a reading without offsets. Every line names its own motion.
import type { Pose } from '../../geometry/pose.ts';
import { POSE_AXIS_NAMES } from '../../geometry/pose.ts';
import { SECONDS_PER_MINUTE } from '../../gcode/units.ts';
import type { Profile } from '../../machine/profile.ts';
import { jointsOf } from '../../machine/rotary.ts';
import type { Step } from './routine.ts';

/** A job can go on only from where it stopped, to within 1e-9 mm. */
const DECIMALS = 11;
const SPINDLE_CODES = { off: 'M5', clockwise: 'M3', anticlockwise: 'M4' };

export function textOf(step: Exclude<Step, { kind: 'wait' }>, profile: Profile): string {
  if (step.kind === 'switch') {
    const { spindle, coolant } = step;
    const coolantCodes = ['M9', ...(coolant.mist ? ['M7'] : []), ...(coolant.flood ? ['M8'] : [])];
    return [...coolantCodes, `S${spindle.rpm.toFixed(DECIMALS)} ${SPINDLE_CODES[spindle.direction]}`].join('\n');
  }
  const words = (pose: Pose): string =>
    jointsOf(profile)
      .map((axis) => POSE_AXIS_NAMES[axis] + pose[axis].toFixed(DECIMALS))
      .join(' ');
  const feed = `F${(step.feed * SECONDS_PER_MINUTE).toFixed(DECIMALS)}`;
  if (step.kind === 'probe') return `${step.until === 'contact' ? 'G38.3' : 'G38.5'} ${words(step.to)} ${feed}`;
  return step.through.map((to) => (step.feed === Infinity ? `G0 ${words(to)}` : `G1 ${words(to)} ${feed}`)).join('\n');
}
