// Checks blocks against the program before a drive may have them. It knows nothing of how they were fitted: it writes
// them, reads them as the board would, and walks the board's chords beside the path.
import type { Moves } from '../../gcode/program.ts';
import { findInterval, pointAt } from '../../geometry/polyline.ts';
import { POSE_SIZE, poseAt, poseDistance, poseNorm, pointOf, ROTARY, type Pose } from '../../geometry/pose.ts';
import { finestTolerance, slicePath, type ToolPath } from '../../geometry/tool-path.ts';
import { AXES } from '../../geometry/vector.ts';
import { kinematicsOf } from '../../machine/kinematics/index.ts';
import type { Profile } from '../../machine/profile.ts';
import { hasRotary, millimetresPerDegree } from '../../machine/rotary.ts';
import { slidesOf } from '../../machine/slides.ts';
import { Leash } from '../../planner/verifier/leash.ts';
import { Rejection, type Breach } from '../../planner/verifier/rejection.ts';
import { endDistanceOf, type Block } from './block.ts';
import { chordEndsOf, readArc, ROUNDING } from './board.ts';

/** The board accepts this difference between an arc's two radii whatever their size. */
const RADIUS_RULE_MM = 0.005;
/** Radians: a thousand times what single precision blurs. */
const MIN_SWEEP = 0.001;
const SAME_PLACE_MM = 1e-6;
const FEED_SLACK = 1e-5;

/** The blocks follow each other along `section`, from its start. Throws a Rejection. */
export function verifyBlocks(
  blocks: readonly Block[],
  section: ToolPath,
  moves: Moves,
  profile: Profile,
  arcTolerance: number,
): void {
  const mmPerDegree = millimetresPerDegree(profile);
  const onPath = (pose: Pose): Pose => poseAt(pointOf(pose), mmPerDegree * pose[ROTARY]);
  const path = slicePath(section, section.distances[0], endDistanceOf(blocks[blocks.length - 1]));
  // No block can do better than the decimals, which in A may be coarser than a fine G64 P.
  const rounding = 1.01 * ROUNDING * poseNorm(1, 1, 1, hasRotary(profile) ? mmPerDegree : 0);
  const leash = new Leash(path, Math.min(0, finestTolerance(path) - rounding), path.points.subarray(0, POSE_SIZE));
  const tool = new Float64Array(POSE_SIZE);
  const slides = kinematicsOf(profile).linear ? slidesOf(profile) : undefined;

  let [distance, place] = [path.distances[0], pointAt(path, path.distances[0])];
  for (const block of blocks) {
    const insist = (isSo: boolean, breach: Breach, what: string): void => {
      if (!isSo) throw new Rejection(breach, `a block of line ${moves.lines[block.firstMove]} ${what}`, distance);
    };
    const [end, from, to] = [endDistanceOf(block), onPath(block.from), onPath(block.to)];
    const isJoined = block.fromDistance === distance && poseDistance(from, place) <= SAME_PLACE_MM;
    insist(isJoined, 'continuity', 'does not start where the one before it ends');
    place = pointAt(path, end);
    insist(end > distance && poseDistance(to, place) <= SAME_PLACE_MM, 'path', 'does not end on the path');

    const pathFeed = (block.feed * poseDistance(from, to)) / poseDistance(block.from, block.to);
    const firstPiece = findInterval(path.distances, distance);
    insist(block.firstMove === path.moves[firstPiece], 'continuity', 'names the wrong move');
    const traits = Object.values(moves.traitsAt(block.firstMove));
    for (let piece = firstPiece; path.distances[piece] < end; piece++) {
      const isRapid = path.feeds[piece] === Infinity;
      const isAtFeed = isRapid
        ? pathFeed === Infinity
        : pathFeed > 0 && pathFeed <= (1 + FEED_SLACK) * path.feeds[piece];
      insist(isAtFeed, 'feed', 'does not keep to the feed');
      if (piece === firstPiece || moves.traitRuns.firstMoves.length === 0) continue;
      const isSame = Object.values(moves.traitsAt(path.moves[piece])).every((value, i) => value === traits[i]);
      insist(isSame, 'continuity', 'runs across a change of power or lock');
    }

    if (block.arc) {
      const { radius, endRadius, sweep } = readArc(block, block.arc);
      insist(Math.abs(endRadius - radius) <= RADIUS_RULE_MM, 'number', 'has two radii');
      const isSameTurn = Math.abs(sweep) >= MIN_SWEEP && Math.abs(sweep - block.arc.sweep) < 1;
      insist(isSameTurn, 'number', 'could be read as a full circle');
      insist(block.from[ROTARY] === block.to[ROTARY], 'path', 'turns A in an arc');
    }
    const chordEnds = chordEndsOf(block, arcTolerance);
    for (const chordEnd of chordEnds) {
      tool.set(onPath(chordEnd));
      insist(leash.step(tool), 'path', 'leaves the path');
      // Pre-flight has checked the path's own vertices, on which the blocks end.
      if (slides === undefined || chordEnd === chordEnds.at(-1)) continue;
      const isInside = AXES.every(
        (axis) => chordEnd[axis] >= slides[axis].min - ROUNDING && chordEnd[axis] <= slides[axis].max + ROUNDING,
      );
      insist(isInside, 'travel', 'leaves the travel');
    }
    if (block === blocks.at(-1)) insist(leash.isAtEnd, 'path', 'leaves out a part of the path');
    distance = end;
  }
}
