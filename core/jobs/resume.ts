// Going on with a run that ended early.
import { startStateOf, type ReadingChoices, type WorkState } from '../control/work-state.ts';
import { WORK_SYSTEMS, type Restart, type StartState, type Tool } from '../gcode/program.ts';
import { ROTARY } from '../geometry/pose.ts';
import type { Profile } from '../machine/profile.ts';
import type { RunRecord, RunStart } from '../service/protocol/queries.ts';

/** Less than the screen shows, in mm or degrees. */
const SAME = 0.0005;

/** Undefined for a run that has finished, is under way, or has no line. */
export function resumeLineOf({ outcome, lastLine, startLine }: RunRecord): number | undefined {
  return outcome === 'finished' || outcome === 'running' ? undefined : lastLine || startLine || undefined;
}

/** A run that was itself started from a line counts from where the first one began. */
export function restartOf(line: number, start: StartState): Restart {
  return { line, origin: start.restart?.origin ?? start.position };
}

export interface Present {
  readonly profile: Profile;
  readonly state: WorkState & ReadingChoices;
  /** With its unit. */
  formatLength(millimetres: number): string;
}

/** What would make the rest of the job land elsewhere than the part that is cut, a sentence each. */
export function differencesFrom(
  run: RunRecord,
  { start: then, isProfileEdited }: RunStart,
  present: Present,
): string[] {
  const { profile, state, formatLength } = present;
  if (run.machineName !== profile.name) {
    return [`That run was on ${run.machineName}, and this is ${profile.name}, with offsets and tools of its own.`];
  }
  const now = startStateOf(state, then.position, profile);
  const signed = (value: number, format: (size: number) => string): string =>
    `${value < 0 ? '-' : '+'}${format(Math.abs(value))}`;
  const degrees = (value: number): string => `${Number(value.toFixed(3))}°`;
  const found: string[] = [];
  if (isProfileEdited) found.push("The machine's profile has been edited.");
  if (now.workSystem !== then.workSystem)
    found.push(`That run began in ${then.workSystem}, and ${now.workSystem} is active.`);
  for (const system of WORK_SYSTEMS) {
    const shifts = now.offsets[system].flatMap((value, axis) => {
      const shift = value - then.offsets[system][axis];
      return Math.abs(shift) < SAME ? [] : `${'XYZA'[axis]} ${signed(shift, axis === ROTARY ? degrees : formatLength)}`;
    });
    const turn = (now.rotations?.[system] ?? 0) - (then.rotations?.[system] ?? 0);
    if (Math.abs(turn) >= SAME) shifts.push(`rotation ${signed(turn, degrees)}`);
    if (shifts.length > 0) found.push(`${system} has moved: ${shifts.join(', ')}.`);
  }
  const tools = changedTools(then.tools ?? profile.tools ?? [], now.tools ?? profile.tools ?? []);
  if (tools.length > 0) found.push(`The tool table has other figures for ${tools.join(', ')}.`);
  if (JSON.stringify(now.heightMap) !== JSON.stringify(then.heightMap)) {
    found.push(
      then.heightMap
        ? 'That run followed a height map which is no longer in force.'
        : 'That run followed no height map, and one is in force.',
    );
  }
  if (Boolean(now.blockDelete) !== Boolean(then.blockDelete)) {
    found.push(`Block delete was ${then.blockDelete ? 'on, and is off' : 'off, and is on'}.`);
  }
  return found;
}

function changedTools(then: readonly Tool[], now: readonly Tool[]): string[] {
  const sizeOf = (tool: Tool | undefined): number[] => (tool ? [...tool.offset, tool.diameter] : [0, 0, 0, 0]);
  return then
    .filter((tool) => {
      const size = sizeOf(now.find(({ number }) => number === tool.number));
      return sizeOf(tool).some((value, index) => Math.abs(value - size[index]) >= SAME);
    })
    .map(({ number }) => `T${number}`);
}
