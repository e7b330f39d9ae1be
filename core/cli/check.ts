import type { Approach } from '../gcode/program.ts';
import { rounded } from '../control/preflight/rounded.ts';
import { SECONDS_PER_MINUTE } from '../gcode/units.ts';
import type { OfflineJob } from './inputs.ts';

function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

function describeApproach({
  line,
  height,
  target,
  workTarget: [x, y, z],
  workSystem,
  feed,
  spindle,
  tool,
}: Approach): string {
  const turning = spindle.rpm > 0 ? `at ${spindle.rpm} rpm` : 'off';
  const place = `${workSystem} X${rounded(x)} Y${rounded(y)} Z${rounded(z)}`;
  const down = `feeds down to ${place} at ${rounded(feed * SECONDS_PER_MINUTE)} mm/min`;
  const ending = target[2] < height ? down : `goes on from ${place}`;
  return (
    `The job starts from line ${line}${tool > 0 ? `, with tool ${tool}` : ''}. With the spindle ${turning}, the tool crosses at machine Z${rounded(height)}, ` +
    `and ${ending}.`
  );
}

/** Loading the job has printed its warnings, and would have refused a fault. */
export function check({ file, profile, program }: OfflineJob): void {
  const summary = `${count(program.moves.length, 'move')}, ${count(program.findings.length, 'warning')}`;
  process.stdout.write(`${file}: no faults on ${profile.name} (${summary})\n`);
  if (program.approach) process.stdout.write(`${describeApproach(program.approach)}\n`);
}
