import type { PlanePoint } from '../../geometry/convex-hull.ts';
import { ROTARY, type Pose } from '../../geometry/pose.ts';
import { safeHeightOf } from '../../machine/safe-height.ts';
import type { Pending } from '../planning.ts';
import { atHeight } from './moves.ts';
import { RoutineFailure, type NamedRoutine, type Routine, type RoutineContext } from './routine.ts';

/** mm/s: slow enough to watch for clamps. */
const TRACE_FEED = 40;
const CLEARANCE_MM = 5;

/** Round the cuts at the tool's height, or clear above the highest of them, and back to above where it stood. */
export function traceOutline(footprint: Pending, { profile, position }: RoutineContext): NamedRoutine {
  function* steps(): Routine {
    while (footprint.reply === undefined) yield { kind: 'wait', caption: 'Reading the program' };
    const { reply } = footprint;
    if (reply.type === 'failed') throw new RoutineFailure(`Reading the program failed: ${reply.message}`);
    if (reply.type !== 'footprint' || !reply.footprint) throw new RoutineFailure('The program has no cuts');
    const { corners, top } = reply.footprint;
    const height = Math.max(position[2], top, Math.min(top + CLEARANCE_MM, safeHeightOf(profile)));
    const away = ([x, y]: PlanePoint): number => Math.hypot(x - position[0], y - position[1]);
    const first = corners.reduce((best, corner, index) => (away(corner) < away(corners[best]) ? index : best), 0);
    const round = [...corners.slice(first), ...corners.slice(0, first + 1)];
    const above = atHeight(position, height);
    const poses = round.map(([x, y]): Pose => [x, y, height, position[ROTARY]]);
    // One step, so that all of it is checked against the travel before any of it moves.
    yield { kind: 'move', through: [above, ...poses, above], feed: TRACE_FEED, caption: 'Round the cuts' };
    return {};
  }
  return { name: 'Tracing the outline', steps: steps() };
}
