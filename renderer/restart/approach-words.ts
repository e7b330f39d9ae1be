import type { Place } from '../../core/gcode/start.ts';
import { ROTARY } from '../../core/geometry/pose.ts';
import type { Profile } from '../../core/machine/profile.ts';
import { hasRotary } from '../../core/machine/rotary.ts';
import type { PlannedApproach, PlannedToolChange } from '../../core/service/protocol/messages.ts';
import { formatPosition } from '../common/format.ts';

interface Units {
  readonly lengthUnit: string;
  readonly feedUnit: string;
  formatLength(millimetres: number): string;
  formatFeed(millimetresPerSecond: number): string;
}

export function describePlace({ line, pass }: Place): string {
  return `line ${line}${pass ? `, pass ${pass}` : ''}`;
}

/** The steps in the order in which the machine takes them. */
export function describeApproach(
  approach: PlannedApproach,
  firstChange: PlannedToolChange | undefined,
  profile: Profile,
  units: Units,
): { setting: string; steps: string[] } {
  const { start, height, workTarget, spindle, coolant, tool } = approach;
  const [x, y, z] = workTarget.map((millimetres) => units.formatLength(millimetres));
  const turn = hasRotary(profile) ? ` A${formatPosition(workTarget[ROTARY])}` : '';
  const coolants = [coolant.flood && 'Flood', coolant.mist && (coolant.flood ? 'mist' : 'Mist')].filter(Boolean);
  const turning = `Spindle to S${Math.round(spindle.rpm)} ${spindle.direction}, and wait`;
  const steps = [
    `${height > start.position[2] ? 'Up to' : height < start.position[2] ? 'Down to' : 'Stay at'} machine Z${units.formatLength(height)}`,
    profile.laser ? 'The laser stays off' : spindle.direction === 'off' ? 'Spindle OFF' : turning,
    coolants.length > 0 && `${coolants.join(' and ')} coolant on`,
    `Across to X${x} Y${y}${turn}`,
    approach.target[2] < height && `Down to Z${z}, ending at ${units.formatFeed(approach.feed)} ${units.feedUnit}`,
    firstChange !== undefined &&
      firstChange.distance <= approach.distance &&
      `Wait for the change to T${firstChange.tool}`,
    `Run from line ${approach.line}`,
  ];
  const setting = `${tool === 0 ? 'No tool named' : `T${tool}`}, ${approach.workSystem}, ${units.lengthUnit}`;
  return { setting, steps: steps.filter((step) => step !== false) };
}
