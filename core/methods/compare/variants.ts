// Programs and machines made from the real ones, to be timed and never run: a stretch of a job, and a "what if".
import { scheduleProgram } from '../../control/job/schedule.ts';
import { MoveList } from '../../gcode/move-list.ts';
import type { Move, Program } from '../../gcode/program.ts';
import { MAX_PATH_TOLERANCE } from '../../machine/limits.ts';
import type { Profile } from '../../machine/profile.ts';

/** Both are included. */
export interface LineRange {
  readonly first: number;
  readonly last: number;
}

/** Each multiplies what it names; the last two, every joint's limit. */
export interface Factors {
  readonly tolerance?: number;
  readonly feed?: number;
  readonly acceleration?: number;
  readonly jerk?: number;
}

/** What the Motion lab and the command line ask unless told otherwise. */
export const USUAL_FACTORS: Required<Factors> = { tolerance: 2, feed: 1.2, acceleration: 1.5, jerk: 2 };

function copyMoves(
  { moves }: Program,
  first: number,
  end: number,
  change: (move: Move, index: number) => Move,
): MoveList {
  const copy = new MoveList(moves.poseAfter(first), end - first);
  for (let index = first; index < end; index++) copy.push(change(moves.get(index), index), moves.traitsAt(index));
  return copy;
}

/** From the first move on those lines to the last, with all that is done between them. Undefined if they have none. */
export function stretchOf(program: Program, { first, last }: LineRange): Program | undefined {
  const isInRange = (line: number): boolean => line >= first && line <= last;
  const [start, end] = [program.moves.lines.findIndex(isInRange), program.moves.lines.findLastIndex(isInRange) + 1];
  if (start < 0) return undefined;
  const events = program.events
    .filter(
      ({ afterMoves, kind }) => afterMoves > start && (afterMoves < end || (afterMoves === end && kind === 'probed')),
    )
    .map((event) => ({ ...event, afterMoves: event.afterMoves - start }));
  const moves = copyMoves(program, start, end, (move) => move);
  return { start: moves.poseAfter(0), moves, events, findings: [], method: program.method };
}

/** The seconds that the machine would take, by the job's own method. A tap keeps its feed. */
export function cycleTimeIf(
  program: Program,
  profile: Profile,
  factors: Factors,
  onProgress?: (share: number) => void,
): number {
  const { tolerance = 1, feed = 1, acceleration = 1, jerk = 1 } = factors;
  const loosened = (mm: number): number => Math.min(tolerance * mm, MAX_PATH_TOLERANCE);
  const moves = copyMoves(program, 0, program.moves.length, (move, index) => ({
    ...move,
    feed: program.moves.traitsAt(index).lock === 'none' ? feed * move.feed : move.feed,
    tolerance: move.tolerance && loosened(move.tolerance),
  }));
  const joints = profile.joints.map((joint) => ({
    ...joint,
    maxAcceleration: acceleration * joint.maxAcceleration,
    maxJerk: jerk * joint.maxJerk,
    tolerance: joint.tolerance && tolerance * joint.tolerance,
  }));
  let cycleTime = 0;
  const machine = { ...profile, joints, pathTolerance: loosened(profile.pathTolerance) };
  for (const { end, window } of scheduleProgram({ ...program, moves }, machine)) {
    cycleTime = end;
    if (window) onProgress?.(window.stretch.path.moves[0] / moves.length);
  }
  return cycleTime;
}
