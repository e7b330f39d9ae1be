// A program's moves as one polyline, flattened only as far as planning has come and forgotten behind the tool.
import type { Move, Moves, Program } from '../gcode/program.ts';
import { findInterval } from '../geometry/polyline.ts';
import { pointOf, poseAt, poseDistance, ROTARY, type Pose } from '../geometry/pose.ts';
import { slicePath, type ToolPath } from '../geometry/tool-path.ts';
import { kinematicsOf, type Kinematics } from '../machine/kinematics/index.ts';
import { MAX_PATH_TOLERANCE, MIN_PATH_TOLERANCE } from '../machine/limits.ts';
import type { Profile } from '../machine/profile.ts';
import { inPathUnits, jointsOf, millimetresPerDegree } from '../machine/rotary.ts';
import { legEndsOf } from './leg-ends.ts';
import { flattenMove, pathDirectionsOf, pathFeedOf, rapidSpeedOf } from './move-path.ts';
import { PathBuffer } from './path-buffer.ts';

/** The share of the tolerance that flattening may use. */
const FLATTENING_SHARE = 0.02;
/**
 * A loose G64 P is used only as far as the feed goes in this time. More would not help round a corner, but only take a
 * short cut, from which a hold would have to cut its way back to the path.
 */
const MAX_DETOUR_SECONDS = 0.02;
/** Shorter pieces are below the precision of distances in a long program. */
const MIN_PIECE_LENGTH = 1e-7;
/** Under G61 a smaller change of direction, in radians, is rounding in the program and not a corner. */
const MIN_CORNER_ANGLE = 0.002;
/** A feed this many times below its neighbour's, as G93 gives a tiny move, differs from rest by less than a solve can tell. */
const STOPPING_FEED_RATIO = 1000;

/** Shares of the programmed feed, above zero, and of the rapids' top speed, from 0 to 1. */
export interface Overrides {
  readonly feed: number;
  readonly rapid: number;
  /** For single block: the tool stops once this many moves are done. */
  readonly untilMove?: number;
}

export const AS_PROGRAMMED: Overrides = { feed: 1, rapid: 1 };

export function areSameOverrides(first: Overrides, second: Overrides): boolean {
  return first.feed === second.feed && first.rapid === second.rapid && first.untilMove === second.untilMove;
}

export interface Reach {
  readonly distance: number;
  /** The tool has to be at rest there. */
  readonly mustStop: boolean;
}

export function toleranceOf(move: Pick<Move, 'tolerance'>, profile: Profile): number {
  return Math.max(MIN_PATH_TOLERANCE, move.tolerance ?? profile.pathTolerance);
}

export class Route {
  readonly profile: Profile;
  private readonly moves: Moves;
  private readonly topFeedPercents: Program['topFeedPercents'];
  private readonly kinematics: Kinematics;
  private readonly mmPerDegree: number;
  /** mm/s along the path, of the fastest joint. */
  private readonly topSpeed: number;
  private readonly legEnds: ReadonlySet<number>;
  private readonly legEndDistances = new Map<number, number>();
  /** Distances at which the tool must come to rest, ascending. */
  private readonly stops: number[] = [-Infinity];
  /** With the programmed feeds and tolerances. */
  private readonly buffer: PathBuffer;
  private movesRead = 0;
  private lastVertex: Pose;
  private lastMoveWithLength: { readonly move: Move; readonly speed: number } | undefined;

  constructor(program: Program, profile: Profile) {
    this.profile = profile;
    this.moves = program.moves;
    this.topFeedPercents = program.topFeedPercents;
    this.kinematics = kinematicsOf(profile);
    this.legEnds = new Set(legEndsOf(program));
    this.mmPerDegree = millimetresPerDegree(profile);
    this.topSpeed = Math.max(...inPathUnits(profile).joints.map((joint) => joint.maxVelocity));
    this.lastVertex = poseAt(pointOf(program.start), this.mmPerDegree * program.start[ROTARY]);
    this.buffer = new PathBuffer(this.lastVertex);
  }

  /** How far from `from` towards `wanted` the tool may go without stopping, within about `maxPieces` pieces. */
  reach(from: number, wanted: number, maxPieces: number): Reach {
    this.readBeyond(from);
    const { buffer } = this;
    const lastVertex = findInterval(buffer.path.distances, from) + maxPieces;
    const isEnough = (): boolean =>
      buffer.length > wanted || buffer.pieces > lastVertex || this.stops[this.stops.length - 1] > from;
    while (this.movesRead < this.moves.length && !isEnough()) this.readMove();
    const limit = Math.min(wanted, buffer.path.distances[lastVertex] ?? Infinity);
    const stop = this.stops[findInterval(this.stops, from) + 1];
    return stop > from && stop <= limit + MIN_PIECE_LENGTH
      ? { distance: stop, mustStop: true }
      : { distance: limit, mustStop: false };
  }

  /** Where the first piece that the overrides bar starts, between two distances that `reach` has given; or Infinity. */
  firstBarred(from: number, to: number, overrides: Overrides): number {
    if (overrides.rapid > 0 && overrides.untilMove === undefined) return Infinity;
    const { distances, feeds, moves } = this.buffer.path;
    for (let piece = findInterval(distances, from + MIN_PIECE_LENGTH / 2); distances[piece] < to; piece++) {
      if (this.overridden(feeds[piece], moves[piece], overrides) === 0) return Math.max(from, distances[piece]);
    }
    return Infinity;
  }

  /** Whether the tool, at `distance`, has done the first `moveCount` moves, where those end a leg. */
  hasFinished(moveCount: number, distance: number): boolean {
    this.readBeyond(distance);
    return (this.legEndDistances.get(moveCount) ?? Infinity) <= distance;
  }

  /** The path up to a distance that `reach` has given, with the overrides applied to its feeds. */
  slice(from: number, to: number, overrides: Overrides): ToolPath {
    const path = slicePath(this.buffer.path, from, to);
    const { feeds, tolerances, moves } = path;
    const { pathTolerance } = this.profile;
    const isAsProgrammed = areSameOverrides(overrides, AS_PROGRAMMED);
    for (let piece = 0; piece < feeds.length; piece++) {
      if (!isAsProgrammed) feeds[piece] = this.overridden(feeds[piece], moves[piece], overrides);
      if (tolerances[piece] <= pathTolerance) continue;
      tolerances[piece] = Math.min(tolerances[piece], Math.max(pathTolerance, feeds[piece] * MAX_DETOUR_SECONDS));
    }
    return path;
  }

  /** The mm from a distance that `reach` has given to the end of the move that it lies in; 0 between two moves. */
  lengthLeftInMove(distance: number): number {
    const { distances, moves } = this.buffer.path;
    let piece = findInterval(distances, distance - MIN_PIECE_LENGTH / 2);
    if (distance <= distances[0]) return 0;
    while (moves[piece + 1] === moves[piece]) piece++;
    return distances[piece + 1] - distance < MIN_PIECE_LENGTH / 2 ? 0 : distances[piece + 1] - distance;
  }

  /** Frees the path before `distance`, once that is most of what is held, so that the cost stays linear. */
  forgetBefore(distance: number): void {
    // The tool's place on the path is known only to within the tolerance.
    const kept = distance - 4 * MAX_PATH_TOLERANCE;
    const count = findInterval(this.buffer.path.distances, kept);
    if (2 * count <= this.buffer.pieces) return;
    this.buffer.forget(count);
    this.stops.splice(1, findInterval(this.stops, kept));
  }

  private overridden(feed: number, move: number, overrides: Overrides): number {
    if (move >= (overrides.untilMove ?? Infinity)) return 0;
    if (this.isLocked(move)) return feed;
    if (feed < Infinity) return Math.min(overrides.feed, (this.topFeedPercents?.[move] ?? Infinity) / 100) * feed;
    return overrides.rapid === 1 ? Infinity : overrides.rapid * rapidSpeedOf(this.moves.get(move), this.profile);
  }

  private isLocked(move: number): boolean {
    return this.moves.traitsAt(move).lock !== 'none';
  }

  private readBeyond(distance: number): void {
    while (this.movesRead < this.moves.length && this.buffer.length <= distance) this.readMove();
  }

  private readMove(): void {
    const move = this.moves.get(this.movesRead);
    const start = this.buffer.length;
    const flatteningError = FLATTENING_SHARE * Math.min(toleranceOf(move, this.profile), this.profile.pathTolerance);
    const vertices = flattenMove(move, flatteningError, this.kinematics, this.mmPerDegree);
    const feed = pathFeedOf(move, this.mmPerDegree);
    const tolerance = this.toleranceInsideTravel(move, vertices) - (move.curve.kind === 'line' ? 0 : flatteningError);
    for (const vertex of vertices) {
      const length = poseDistance(this.lastVertex, vertex);
      if (length < MIN_PIECE_LENGTH) continue;
      this.buffer.add(vertex, length, feed, tolerance, this.movesRead);
      this.lastVertex = vertex;
    }
    this.movesRead++;

    if (this.buffer.length > start) {
      const before = this.lastMoveWithLength;
      const speed = Math.min(feed, this.topSpeed);
      if (before && (isExactCorner(before.move, move, this.mmPerDegree) || isAsGoodAsStop(before.speed, speed)))
        this.addStop(start);
      this.lastMoveWithLength = { move, speed };
    }
    const endsLeg = this.legEnds.has(this.movesRead);
    if (endsLeg) this.legEndDistances.set(this.movesRead, this.buffer.length);
    if (endsLeg || move.pathMode === 'exactStop') this.addStop(this.buffer.length);
  }

  private addStop(distance: number): void {
    if (distance > this.stops[this.stops.length - 1]) this.stops.push(distance);
  }

  /** A loose G64 P must not let the tool swing beyond the end of a joint's travel. */
  private toleranceInsideTravel(move: Move, vertices: readonly Pose[]): number {
    const { pathTolerance } = this.profile;
    let tolerance = toleranceOf(move, this.profile);
    if (tolerance <= pathTolerance) return tolerance;
    const { joints } = inPathUnits(this.profile);
    for (const vertex of [this.lastVertex, ...vertices]) {
      const position = this.kinematics.toJoints(vertex);
      for (const i of jointsOf(this.profile)) {
        const clearance = Math.min(position[i] - joints[i].min, joints[i].max - position[i]);
        tolerance = Math.min(tolerance, clearance / 2);
      }
    }
    return Math.max(pathTolerance, tolerance);
  }
}

function isAsGoodAsStop(speedBefore: number, speedAfter: number): boolean {
  return Math.max(speedBefore / speedAfter, speedAfter / speedBefore) > STOPPING_FEED_RATIO;
}

function isExactCorner(before: Move, after: Move, mmPerDegree: number): boolean {
  if (before.pathMode === 'blend' && after.pathMode === 'blend') return false;
  return (
    poseDistance(pathDirectionsOf(before, mmPerDegree)[1], pathDirectionsOf(after, mmPerDegree)[0]) > MIN_CORNER_ANGLE
  );
}
