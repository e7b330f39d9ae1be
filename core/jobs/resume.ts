// Going on with a run that ended early.
import type { MachineStatus } from '../control/status.ts';
import { startStateOf, type ReadingChoices, type WorkState } from '../control/work-state.ts';
import { amendedPast, isSamePlace, settingOf } from '../gcode/restart/past.ts';
import { WORK_SYSTEMS, type Past, type Place, type Restart, type StartState, type Tool } from '../gcode/start.ts';
import { ROTARY } from '../geometry/pose.ts';
import type { Profile } from '../machine/profile.ts';
import type { RunRecord, RunStart } from '../service/protocol/queries.ts';
import type { Checkpoint } from './checkpoint.ts';

/** Less than the screen shows, in mm or degrees. */
const SAME = 0.0005;
const OVERRIDES = [
  ['feedPercent', 'feed'],
  ['rapidPercent', 'rapid'],
  ['spindlePercent', 'spindle'],
] as const;

/** Undefined for a run that has finished, is under way, or has no line. */
export function resumeLineOf({ outcome, lastLine, startLine }: RunRecord): number | undefined {
  return outcome === 'finished' || outcome === 'running' ? undefined : lastLine || startLine || undefined;
}

/** A run that was itself started from a line counts from where the first one began. */
export function restartOf(line: number, start: StartState): Restart {
  return { line, origin: start.restart?.origin ?? start.position };
}

/** Where and how a run goes on. One that has no checkpoint is read with the present offsets and tools. */
export function resumeOf(run: RunRecord, { start, checkpoint }: RunStart, profile: Profile): Restart {
  if (!checkpoint) return { ...start.restart, ...restartOf(resumeLineOf(run) ?? 1, start) };
  const past = pastOf(start, checkpoint, profile);
  // Someone who stops a job, or finds it in an alarm, may well go on to replace the tool or clamp the part again.
  const probes = run.outcome === 'interrupted' ? past.probes : [];
  return { ...restartOf(checkpoint.line, start), pass: checkpoint.pass, past: { ...past, probes } };
}

/** With that of the run which it resumed, if it did. */
function pastOf(start: StartState, { probes, toolChanges, setting: left }: Checkpoint, profile: Profile): Past {
  const began = settingOf(start, profile.tools);
  if (!start.restart?.past) return { began, probes, toolChanges, left };
  const { line, pass, past } = start.restart;
  const earlier = amendedPast(past, began);
  const { offsets, rotations, tools } = began;
  const latest = <Item extends Place>(newer: readonly Item[], older: readonly Item[]): Item[] => [
    ...older.filter((item) => !newer.some((other) => isSamePlace(item, other))),
    ...newer,
  ];
  // If that line is a tool change, it went on with the figures that this run began with.
  const opening: Past['toolChanges'][number] = { line, pass, offsets, rotations, tools };
  return {
    began: earlier.began,
    probes: latest(probes, earlier.probes),
    toolChanges: latest(toolChanges, latest([opening], earlier.toolChanges)),
    left,
  };
}

export interface Present {
  readonly profile: Profile;
  readonly state: WorkState & ReadingChoices & Partial<MachineStatus>;
  /** With its unit. */
  formatLength(millimetres: number): string;
}

/** What would make the rest of the job land elsewhere than the part that is cut, a sentence each. */
export function differencesFrom(
  run: RunRecord,
  { start, checkpoint, isProfileEdited }: RunStart,
  present: Present,
): string[] {
  const { profile, state, formatLength } = present;
  if (run.machineName !== profile.name) {
    return [`That run was on ${run.machineName}, and this is ${profile.name}, with offsets and tools of its own.`];
  }
  // What the job itself changed is no difference.
  const then = { ...start, ...checkpoint?.setting };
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
  if (checkpoint && now.tool !== then.tool) {
    const named = (tool = 0): string => (tool === 0 ? 'no tool' : `T${tool}`);
    found.push(`That run ended with ${named(then.tool)} in the spindle, and now ${named(now.tool)} is set.`);
  }
  // A tool change may have given the map another level.
  if (JSON.stringify(now.heightMap?.heights) !== JSON.stringify(then.heightMap?.heights)) {
    found.push(
      then.heightMap
        ? 'That run followed a height map which is no longer in force.'
        : 'That run followed no height map, and one is in force.',
    );
  }
  for (const [field, name] of OVERRIDES) {
    const [before, present] = [checkpoint?.[field], state[field]];
    if (before !== undefined && present !== undefined && before !== present) {
      found.push(`The ${name} override was at ${before} %, and is at ${present} %.`);
    }
  }
  if (start.outputsOn && !state.outputsOn) {
    found.push('The spindle or the coolant was switched on by hand before that run, and is off.');
  }
  if (state.rotaryZeroInDoubt) found.push('A has no home switch, so its zero is lost. Set it again.');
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
