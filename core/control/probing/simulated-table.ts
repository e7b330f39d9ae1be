// What stands on the simulated machine's table to be probed, in machine coordinates. The simulator senses these, and the
// screen tells the operator where they are.
import { vectorOf, type Vector } from '../../geometry/vector.ts';
import { fullWidthHeights, workRadiusOf } from '../../machine/delta-reach.ts';
import type { Profile, Range } from '../../machine/profile.ts';
import { slidesOf } from '../../machine/slides.ts';

type Point = readonly [number, number];

const PLATE_SIZE: Vector = [50, 50, 10];
/** With less travel than this, the block and the board shrink in proportion. */
const FULL_SIZE_TRAVEL: Vector = [180, 160, 60];
const LARGEST_BOARD: Point = [200, 150];

/** A box that closes the probe input while the tool's tip is inside it. */
export interface TouchPlate {
  readonly min: Vector;
  readonly max: Vector;
}

export interface Round {
  readonly centre: Point;
  readonly diameter: number;
}

export interface Block {
  readonly centre: Point;
  readonly size: Point;
  /** Anticlockwise about its centre. */
  readonly degrees: number;
  readonly top: number;
  /** It goes right through. */
  readonly bore?: Round;
  /** Square, in the block's middle. */
  readonly pocket?: { readonly side: number; readonly floor: number };
  readonly boss?: Round & { readonly top: number };
}

export interface Board {
  readonly from: Point;
  readonly to: Point;
  /** The surface strays up to `warp` from this. */
  readonly top: number;
  readonly warp: number;
}

export interface SimulatedTable {
  /** Of whatever is in the spindle. It counts at the sides of the block and of all that it has. */
  readonly stylusDiameter: number;
  readonly block?: Block;
  readonly board?: Board;
}

/** The largest box that the tool reaches all of. */
function reachOf(profile: Profile): readonly Range[] {
  const { kinematics, joints } = profile;
  if (kinematics.type !== 'delta') return slidesOf(profile);
  const half = workRadiusOf(kinematics) * Math.SQRT1_2;
  return [{ min: -half, max: half }, { min: -half, max: half }, fullWidthHeights(kinematics, joints)];
}

/** In the table's front left corner, or in the middle of a delta's. */
export function defaultTouchPlate(profile: Profile): TouchPlate {
  const reach = reachOf(profile);
  const isCentred = profile.kinematics.type === 'delta';
  const min = vectorOf((axis) => (isCentred && axis < 2 ? -PLATE_SIZE[axis] / 2 : reach[axis].min));
  return { min, max: vectorOf((axis) => min[axis] + PLATE_SIZE[axis]) };
}

/** The block at the back right and the board at the back left, both low in the travel, under any job near zero. */
export function defaultTable(profile: Profile): Required<SimulatedTable> & { block: Required<Block> } {
  const reach = reachOf(profile);
  const travel = vectorOf((axis) => reach[axis].max - reach[axis].min);
  const scale = Math.min(1, ...travel.map((length, axis) => length / FULL_SIZE_TRAVEL[axis]));
  const at = (axis: 0 | 1, share: number): number => Math.round(reach[axis].min + share * travel[axis]);
  const floor = reach[2].min;
  const [x, y] = [at(0, 0.72), at(1, 0.82)];
  const boardTo: Point = [at(0, 0.42), at(1, 0.97)];
  return {
    stylusDiameter: 2,
    block: {
      centre: [x, y],
      size: [72 * scale, 36 * scale],
      degrees: 1.5,
      top: floor + 15 * scale,
      bore: { centre: [x - 24 * scale, y], diameter: 16 * scale },
      pocket: { side: 18 * scale, floor: floor + 7 * scale },
      boss: { centre: [x + 24 * scale, y], diameter: 14 * scale, top: floor + 23 * scale },
    },
    board: {
      from: [
        Math.max(at(0, 0.06), boardTo[0] - LARGEST_BOARD[0]),
        Math.max(at(1, 0.67), boardTo[1] - LARGEST_BOARD[1]),
      ],
      to: boardTo,
      top: floor + 8 * scale,
      warp: 0.4 * scale,
    },
  };
}

/** Machine Z of the board's surface: bowed along X, and twisted. */
export function boardHeightAt({ from, to, top, warp }: Board, x: number, y: number): number {
  const [u, v] = [x, y].map((place, axis) => (2 * (place - from[axis])) / (to[axis] - from[axis]) - 1);
  return top + warp * (0.6 * (1 - 2 * u * u) + 0.3 * u * v + 0.1 * v);
}

/** How long the tool really is, which only the tool setter can tell. Without a setter, no tool has a length. */
export function trueToolLength({ toolSetter }: Profile, tool: number): number {
  if (!toolSetter || tool === 0) return 0;
  // Multiples of the golden ratio spread evenly, and never repeat.
  const share = (tool * (Math.sqrt(5) - 1)) / 2;
  return toolSetter.maxToolLength * (0.2 + 0.4 * (share - Math.floor(share)));
}
