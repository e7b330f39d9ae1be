// The values of options. A parser's message follows commander's "argument '...' is invalid."
import { InvalidArgumentError } from 'commander';
import { MAX_FEED_PERCENT } from '../control/command-limits.ts';
import type { MachineCommand } from '../control/commands.ts';
import { MAX_LENGTH_MM } from '../gcode/limits.ts';
import { ZERO_OFFSETS, type StartState } from '../gcode/start.ts';
import { ZERO_POSE, type Pose } from '../geometry/pose.ts';
import type { LineRange } from '../methods/compare/variants.ts';

const MAX_PORT = 65_535;

/** NaN for anything but a plain decimal: Number alone takes "", "0x10" and "Infinity". */
export function decimal(text: string): number {
  return /^[+-]?(\d{1,15}(\.\d*)?|\.\d+)$/.test(text.trim()) ? Number(text) : NaN;
}

export function parsePort(text: string): number {
  const port = decimal(text);
  if (Number.isInteger(port) && port >= 0 && port <= MAX_PORT) return port;
  throw new InvalidArgumentError(`Give a whole number from 0 (any free port) to ${MAX_PORT}.`);
}

export function parseLine(text: string): number {
  const line = decimal(text);
  if (Number.isInteger(line) && line >= 1) return line;
  throw new InvalidArgumentError("Give the line's place in the file, counted from 1, and not its N number.");
}

export function parseLines(text: string): LineRange {
  const [first, last] = (/^(\d+)-(\d+)$/.exec(text.trim()) ?? []).slice(1).map(Number);
  if (first >= 1 && last >= first) return { first, last };
  throw new InvalidArgumentError('Give the first and the last line, counted from 1, as in 120-480.');
}

export function parseHeight(text: string): number {
  const height = decimal(text);
  if (Math.abs(height) <= MAX_LENGTH_MM) return height;
  throw new InvalidArgumentError('Give Z in mm, with a point for decimals, as in -2.5.');
}

export function parseOrigin(text: string): Pose {
  // A needs its letter, or X, Y and Z with one decimal comma would pass for four numbers.
  const [, lengths, angle = '0'] = /^(.*?)(?:,\s*A(.*))?$/is.exec(text) ?? [];
  const values = [...lengths.split(','), angle].map(decimal);
  if (values.length === 4 && values.every((value) => Math.abs(value) <= MAX_LENGTH_MM)) {
    return [values[0], values[1], values[2], values[3]];
  }
  throw new InvalidArgumentError(
    'Give X, Y and Z in mm, with points for decimals, as in 100,-50,2.5. Add an angle with its letter: 0,0,0,A90.',
  );
}

/** Offline commands start homed, at X0 Y0 Z0. */
export function offlineStart(origin: Pose = ZERO_POSE): StartState {
  return { position: ZERO_POSE, offsets: { ...ZERO_OFFSETS, G54: origin }, workSystem: 'G54' };
}

export interface TimedAction {
  /** From Cycle start. */
  readonly seconds: number;
  readonly command: MachineCommand;
}

/** Keeps them in order of time; those at the same time stay in the order given. */
export function addAction(text: string, earlier: readonly TimedAction[] = []): TimedAction[] {
  return [...earlier, parseAction(text)].sort((a, b) => a.seconds - b.seconds);
}

function parseAction(text: string): TimedAction {
  const [, time = '', action = ''] = /^(.*?):(.*)$/.exec(text) ?? [];
  const seconds = decimal(time);
  if (!(seconds >= 0))
    throw new InvalidArgumentError('Give the seconds from Cycle start and an action, as in 2.5:hold.');
  if (action === 'hold') return { seconds, command: { type: 'feedHold' } };
  if (action === 'resume') return { seconds, command: { type: 'cycleStart' } };
  if (action.startsWith('rapid=')) {
    const percent = decimal(action.slice('rapid='.length));
    if (percent >= 0 && percent <= 100) return { seconds, command: { type: 'setRapidOverride', percent } };
    throw new InvalidArgumentError('The rapid override goes from 0 to 100.');
  }
  if (!action.startsWith('feed='))
    throw new InvalidArgumentError('The actions are hold, resume, feed=PERCENT and rapid=PERCENT.');
  const percent = decimal(action.slice('feed='.length));
  if (!(percent >= 0 && percent <= MAX_FEED_PERCENT))
    throw new InvalidArgumentError(`Give a percentage from 0 to ${MAX_FEED_PERCENT}.`);
  return { seconds, command: { type: 'setFeedOverride', percent } };
}
