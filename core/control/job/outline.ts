import type { FrameChange, Program } from '../../gcode/program.ts';
import type { StartState } from '../../gcode/start.ts';
import { endOf } from '../../geometry/polyline.ts';
import type { Route } from '../../planner/route.ts';
import type { Profile } from '../../machine/profile.ts';
import { sectionsOf } from '../estimate/sections.ts';
import { stagesOf, type Stage } from './stages.ts';
import { moveTraitsOf, type MoveTraits } from './switchings.ts';

/** What the controller needs to know of a program; the moves themselves stay with the planner. */
export interface JobOutline {
  /** They begin after the last probe or tool change that has a result, and end with the first probe that has none. */
  readonly stages: readonly Stage[];
  /** How many moves come before the stages, and how many mm of path. */
  readonly startMoves: number;
  readonly startDistance: number;
  /** The limits that this job is planned to. */
  readonly profile: Profile;
  /** For each move, its line, and its work system as an index into WORK_SYSTEMS. */
  readonly lines: Uint32Array;
  readonly workSystems: Uint8Array;
  readonly passes?: Program['moves']['passes'];
  /** For each tool change that a cut follows, by its index, the work system of that cut. */
  readonly toolWorkSystems: ReadonlyMap<number, number>;
  readonly traits: MoveTraits;
  /** Where program zero lies; `frameAfter` reads them. */
  readonly frames: readonly FrameChange[];
  /** Those of the program. */
  readonly approach?: Program['approach'];
  readonly manualEnd?: Program['manualEnd'];
}

/** Takes the program's fresh route, and leaves it where the outline starts. */
export function outlineOf(program: Program, start: StartState, route: Route): JobOutline {
  const { moves, known, frames = [], approach, manualEnd } = program;
  const { probeResults = [], toolChangeResults = [] } = start;
  const { profile } = route;
  const all = stagesOf(program, profile);
  const stageAfter = (kind: 'probed' | 'toolChanged', index: number | undefined): number =>
    1 + all.findIndex((stage) => stage.kind === 'event' && stage.event.kind === kind && stage.event.index === index);
  const afterProbe = stageAfter('probed', probeResults.length - 1);
  if (afterProbe === 0 && probeResults.length > 0) throw new Error('the program read differently after the probe');
  const afterChange = stageAfter('toolChanged', toolChangeResults.at(-1)?.index);
  if (afterChange === 0 && toolChangeResults.length > 0) {
    throw new Error('the program read differently after the tool change');
  }
  const first = Math.max(afterProbe, afterChange);
  const stages = all.slice(first, stageAfter('probed', probeResults.length) || all.length);
  if (stages.some((stage) => stage.kind === 'leg' && stage.endMove > (known?.moves ?? Infinity))) {
    throw new Error('the job would run on where its path is not known');
  }

  const startMoves = all.slice(0, first).findLast((stage) => stage.kind === 'leg')?.endMove ?? 0;
  let startDistance = 0;
  for (const { path } of startMoves > 0 ? sectionsOf(route, startMoves, 0) : []) startDistance = endOf(path);
  const { lines, workSystems } = moves;
  const traits = moveTraitsOf(moves, profile);
  const toolWorkSystems = toolWorkSystemsOf(program);
  return {
    stages,
    startMoves,
    startDistance,
    profile,
    lines,
    // A view would take the list's spare room along to the motion thread.
    passes: moves.passes?.slice(),
    workSystems,
    toolWorkSystems,
    traits,
    frames,
    approach,
    manualEnd,
  };
}

/** The way back from the change, or a retract, may come before the program names the new tool's work system. */
function toolWorkSystemsOf({ moves, events }: Program): Map<number, number> {
  const systems = new Map<number, number>();
  let cut = 0;
  for (const event of events) {
    if (event.kind !== 'toolChange') continue;
    cut = Math.max(cut, event.afterMoves);
    while (cut < moves.length && moves.feedAt(cut) === Infinity) cut++;
    if (cut < moves.length) systems.set(event.index, moves.workSystems[cut]);
  }
  return systems;
}
