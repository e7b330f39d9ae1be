// The skipped lines of a resumed job are read as they were when they ran, so that the rest lands where it would have.
//
// Invariant: a figure that the operator has changed since the run ended counts from the top of the program, as in any
// start from a line. Every other figure takes the course that it took in the run.
import { poseDistance, poseOf } from '../../geometry/pose.ts';
import {
  WORK_SYSTEMS,
  type Setting,
  type Past,
  type Place,
  type StartState,
  type Tool,
  type WorkOffsets,
  type WorkSystem,
} from '../start.ts';

export function isSamePlace(a: Place, b: Place): boolean {
  return a.line === b.line && (a.pass ?? 1) === (b.pass ?? 1);
}

export function settingOf(start: StartState, profileTools: readonly Tool[] = []): Setting {
  const { offsets, rotations = {}, tools = profileTools, tool = 0 } = start;
  return { offsets, rotations, tools, tool };
}

/** The past as it would have been with what has changed between its end and `now`. */
export function amendedPast(past: Past, now: Setting): Past {
  const amend = <Then extends Omit<Setting, 'tool'>>(then: Then): Then => withChanges(then, past.left, now);
  return {
    began: { ...amend(past.began), tool: now.tool === past.left.tool ? past.began.tool : now.tool },
    // A new zero or another tool says that what the probes found may no longer hold.
    probes: isSetAlike(past.left, now) ? past.probes : [],
    toolChanges: past.toolChanges.map(amend),
    left: now,
  };
}

function sizeOf(tool: Tool | undefined): string {
  return JSON.stringify([tool?.offset, tool?.diameter]);
}

function isSetAlike(a: Setting, b: Setting): boolean {
  const inSpindle = ({ tools, tool }: Setting): string => sizeOf(tools.find(({ number }) => number === tool));
  const isSameZero = (system: WorkSystem): boolean =>
    poseDistance(a.offsets[system], b.offsets[system]) === 0 &&
    (a.rotations[system] ?? 0) === (b.rotations[system] ?? 0);
  return a.tool === b.tool && inSpindle(a) === inSpindle(b) && WORK_SYSTEMS.every(isSameZero);
}

function withChanges<Then extends Omit<Setting, 'tool'>>(then: Then, left: Setting, now: Setting): Then {
  const pick = (was: number, before: number, after: number): number => (before === after ? was : after);
  const offsets = WORK_SYSTEMS.map((system) => [
    system,
    poseOf((axis) => pick(then.offsets[system][axis], left.offsets[system][axis], now.offsets[system][axis])),
  ]);
  const rotations = WORK_SYSTEMS.map((system) => [
    system,
    pick(then.rotations[system] ?? 0, left.rotations[system] ?? 0, now.rotations[system] ?? 0),
  ]);
  return {
    ...then,
    offsets: Object.fromEntries(offsets) as WorkOffsets,
    rotations: Object.fromEntries(rotations),
    tools: toolsWithChanges(then.tools, left.tools, now.tools),
  };
}

function toolsWithChanges(then: readonly Tool[], left: readonly Tool[], now: readonly Tool[]): Tool[] {
  const byNumber = (tools: readonly Tool[]): Map<number, Tool> => new Map(tools.map((tool) => [tool.number, tool]));
  const [tools, before, after] = [byNumber(then), byNumber(left), byNumber(now)];
  for (const number of before.keys()) if (!after.has(number)) tools.delete(number);
  for (const tool of now) if (sizeOf(tool) !== sizeOf(before.get(tool.number))) tools.set(tool.number, tool);
  return [...tools.values()];
}
