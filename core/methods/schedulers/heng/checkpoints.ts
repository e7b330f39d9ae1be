// Heng (2008), equation 5.10: the places at which the limits are checked, with the joints' derivatives by length there.
// The thesis's axes are its joints; here they may be a belt's or a delta's.
import { poseAt } from '../../../geometry/pose.ts';
import { add, dot, lengthOf, ORIGIN, scale, subtract, vectorOf, type Vector } from '../../../geometry/vector.ts';
import type { Kinematics } from '../../../machine/kinematics/index.ts';
import { placesAlong } from '../../nurbs/curvature.ts';
import type { Spline } from '../../nurbs/spline.ts';
import type { Setting } from '../../setting.ts';

/** mm. */
const SPACING = 0.25;
/** mm. The step of the differences through bent kinematics, whose own bends are hundreds of mm wide. */
const NUDGE = 0.1;
/** mm. Nearer than this to a stop the tool hardly moves, and a cusp's derivatives have no bound. */
const END_ZONE = 1e-5;

type Derivatives = readonly [first: Vector, second: Vector, third: Vector];

export interface Checkpoint {
  readonly length: number;
  /** Whether one of the curve's spans starts here. */
  readonly isBreak: boolean;
  readonly derivatives: Derivatives;
  /**
   * How much the first and the second derivative jump here, as at a program's rounding or from a line into an arc. The
   * thesis's curves have no such place.
   */
  readonly jumps: readonly [Vector, Vector];
}

function byLength([, first, second, third]: readonly Vector[]): Derivatives {
  const squaredRate = dot(first, first);
  const slope = 1 / Math.sqrt(squaredRate);
  const bend = -dot(first, second) / squaredRate ** 2;
  const twist = (4 * bend ** 2) / slope - (slope * (dot(second, second) + dot(first, third))) / squaredRate ** 2;
  return [
    scale(first, slope),
    vectorOf((i) => first[i] * bend + second[i] * slope ** 2),
    vectorOf((i) => first[i] * twist + 3 * second[i] * bend * slope + third[i] * slope ** 3),
  ];
}

/** The chain rule, with the kinematics' own derivatives taken along straight lines. */
function inJoints(point: Vector, [first, second, third]: Derivatives, kinematics: Kinematics): Derivatives {
  const jointsAt = (tool: Vector): Vector => {
    const [x, y, z] = kinematics.toJoints(poseAt(tool, 0));
    return [x, y, z];
  };
  if (kinematics.linear) return [jointsAt(first), jointsAt(second), jointsAt(third)];
  const along = (direction: Vector): Derivatives => {
    const size = lengthOf(direction);
    if (size < Number.EPSILON) return [ORIGIN, ORIGIN, ORIGIN];
    const step = NUDGE / size;
    const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((i) => jointsAt(add(point, scale(direction, i * step))));
    return [
      vectorOf((i) => (d[i] - b[i]) / (2 * step)),
      vectorOf((i) => (d[i] - 2 * c[i] + b[i]) / step ** 2),
      vectorOf((i) => (e[i] - 2 * d[i] + 2 * b[i] - a[i]) / (2 * step ** 3)),
    ];
  };
  const tangential = along(first);
  const mixed = subtract(along(add(first, second))[1], along(subtract(first, second))[1]);
  return [
    tangential[0],
    add(along(second)[0], tangential[1]),
    add(add(along(third)[0], scale(mixed, 3 / 4)), tangential[2]),
  ];
}

/** They crowd into the bends, as the thesis's do. */
export function checkpointsOf(track: Spline, { kinematics }: Setting): Checkpoint[] {
  const isLine = kinematics.linear && track.beziers.length === 1 && track.beziers[0].length === 2;
  const zone = Math.min(END_ZONE, track.length / 4);
  const breaks = new Set(track.breaks);
  const inner = placesAlong(track, isLine ? Infinity : SPACING).filter(
    ({ length }) => length > zone && length < track.length - zone,
  );
  const outer = (length: number): { parameter: number; length: number } => ({
    parameter: track.parameterAt(length),
    length,
  });
  const checkpoints: Checkpoint[] = [];
  for (const { parameter, length } of [outer(zone), ...inner, outer(track.length - zone)]) {
    const byParameter = track.derivativesAt(parameter, 3);
    const derivatives = inJoints(byParameter[0], byLength(byParameter), kinematics);
    if (!derivatives.every((derivative) => derivative.every(Number.isFinite))) continue;
    const last = checkpoints.at(-1);
    const isBreak = last !== undefined && breaks.has(parameter);
    const jumpOf = (order: number): Vector =>
      isBreak ? subtract(derivatives[order], last.derivatives[order]) : ORIGIN;
    checkpoints.push({ length, isBreak, derivatives, jumps: [jumpOf(0), jumpOf(1)] });
  }
  return checkpoints;
}
