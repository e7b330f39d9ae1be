// The profile's speeds and travel, as they bear on one block.
import { poseAt, poseDistance, poseOf, type Pose } from '../../geometry/pose.ts';
import { kinematicsOf, type Kinematics } from '../../machine/kinematics/index.ts';
import type { Profile } from '../../machine/profile.ts';
import { slidesOf } from '../../machine/slides.ts';
import type { BlockArc } from './block.ts';

/** An axis, or the motor of an H-bot, is at its fastest and at its furthest at a multiple of this angle. */
const OCTANT = Math.PI / 4;
/** More than rounding and single precision move an arc. */
const TRAVEL_MARGIN_MM = 0.002;
/** A speed that was taken over from the board has been rounded on the way. */
const SAME_SPEED_RATIO = 1.001;

function radiusOf(from: Pose, { centre, plane: [u, v] }: BlockArc): number {
  return Math.hypot(from[u] - centre[u], from[v] - centre[v]);
}

/** About the centre: the start's angle, each whole octant on the way, and the end's. */
function keyAnglesOf(from: Pose, { centre, plane: [u, v], sweep }: BlockArc): number[] {
  const start = Math.atan2(from[v] - centre[v], from[u] - centre[u]);
  const [low, high] = [Math.min(start, start + sweep), Math.max(start, start + sweep)];
  const angles = [low];
  for (let octant = Math.ceil(low / OCTANT); octant * OCTANT <= high; octant++) angles.push(octant * OCTANT);
  return [...angles, high];
}

export class BlockLimits {
  readonly #profile: Profile;
  readonly #kinematics: Kinematics;
  /** Infinity where the board keeps to the profile's by itself. It does that chord by chord, and dims a laser to match. */
  readonly #topSpeeds: readonly number[];

  constructor(profile: Profile, boardSpeeds: readonly number[] = []) {
    this.#topSpeeds = profile.joints.map(({ maxVelocity }, joint) =>
      boardSpeeds[joint] > SAME_SPEED_RATIO * maxVelocity ? maxVelocity : Infinity,
    );
    this.#profile = profile;
    this.#kinematics = kinematicsOf(profile);
  }

  /** The top speed along a line, with a degree counted as a mm. */
  speedOfLine(from: Pose, to: Pose): number {
    const [start, end] = [this.#kinematics.toJoints(from), this.#kinematics.toJoints(to)];
    let seconds = 0;
    for (let i = 0; i < this.#topSpeeds.length; i++) {
      seconds = Math.max(seconds, Math.abs(end[i] - start[i]) / this.#topSpeeds[i]);
    }
    return poseDistance(from, to) / seconds;
  }

  /** The top speed in several directions of an arc, among them the slowest. */
  speedsOfArc(from: Pose, to: Pose, arc: BlockArc): number[] {
    const [u, v, normal] = arc.plane;
    const radius = radiusOf(from, arc);
    return keyAnglesOf(from, arc).map((angle) => {
      const tangent: [number, number, number] = [0, 0, 0];
      tangent[u] = -radius * Math.sin(angle);
      tangent[v] = radius * Math.cos(angle);
      tangent[normal] = (to[normal] - from[normal]) / arc.sweep;
      const ahead = poseOf((axis) => from[axis] + poseAt(tangent, 0)[axis]);
      return this.speedOfLine(from, ahead);
    });
  }

  /** An arc bulges beyond the vertices that pre-flight has checked, and a board's soft limit has no slack. */
  holdsArc(from: Pose, arc: BlockArc): boolean {
    if (!this.#kinematics.linear) return false;
    const slides = slidesOf(this.#profile);
    const radius = radiusOf(from, arc) + TRAVEL_MARGIN_MM;
    const holds = (axis: 0 | 1, offset: number): boolean => {
      const { min, max } = slides[arc.plane[axis]];
      const position = arc.centre[arc.plane[axis]] + offset;
      return position >= min && position <= max;
    };
    return keyAnglesOf(from, arc)
      .slice(1, -1)
      .every((angle) => holds(0, radius * Math.cos(angle)) && holds(1, radius * Math.sin(angle)));
  }
}
