// What a GRBL board does to a block: the decimals that reach it, its single precision, and the chords of its arcs.
import { poseOf, type Pose } from '../../geometry/pose.ts';
import { GRBL_PLANNER_DEFAULTS } from '../../machine/connection/grbl.ts';
import type { Profile } from '../../machine/profile.ts';
import type { Block, BlockArc } from './block.ts';

const STEPS_PER_UNIT = 1e4;
/** The most that writing changes one number, in mm or degrees. */
export const ROUNDING = 0.5 / STEPS_PER_UNIT;
/** The board's error in a number as a share of it: reading one takes up to five roundings to 24 bits. */
export const SINGLE_PRECISION = 4 * 2 ** -24;

export interface BoardFigures {
  /** $11 and $12, in mm. */
  readonly junctionDeviation: number;
  readonly arcTolerance: number;
  readonly plannerBlocks: number;
  /** Infinity where the profile names no such board. */
  readonly baud: number;
}

export function boardFiguresOf({ connection }: Profile): BoardFigures {
  const given = connection?.type === 'grbl' ? connection : undefined;
  return {
    junctionDeviation: given?.junctionDeviation ?? GRBL_PLANNER_DEFAULTS.junctionDeviation,
    arcTolerance: given?.arcTolerance ?? GRBL_PLANNER_DEFAULTS.arcTolerance,
    plannerBlocks: given?.plannerBlocks ?? GRBL_PLANNER_DEFAULTS.plannerBlocks,
    baud: given?.baud ?? Infinity,
  };
}

export function asWritten(value: number): number {
  return Math.round(value * STEPS_PER_UNIT) / STEPS_PER_UNIT;
}

/** The board rounds the count down, so a chord can stray by up to four times its arc tolerance ($12). */
export function chordCountOf(radius: number, sweep: number, arcTolerance: number): number {
  const longest = 2 * Math.sqrt(arcTolerance * (2 * radius - arcTolerance));
  return Math.floor(Math.abs(sweep * radius) / longest) || 1;
}

/** An arc as the board works it out from the written numbers. */
export interface ReadArc {
  /** In the plane's two axes. */
  readonly centre: readonly [number, number];
  readonly radius: number;
  readonly endRadius: number;
  readonly startAngle: number;
  readonly sweep: number;
}

/** The board takes a smaller angle than this, in radians, for a full turn. */
const FULL_TURN_ANGLE = 5e-7;

export function readArc(block: Block, { centre, plane, sweep }: BlockArc): ReadArc {
  const { fround } = Math;
  const [[centreU, startU, endU], [centreV, startV, endV]] = [plane[0], plane[1]].map((axis) => {
    const from = asWritten(block.from[axis]);
    const offset = fround(asWritten(centre[axis] - from));
    const middle = fround(fround(from) + offset);
    return [middle, -offset, fround(fround(asWritten(block.to[axis])) - middle)];
  });
  const turn = Math.sign(sweep) * Math.atan2(startU * endV - startV * endU, startU * endU + startV * endV);
  return {
    centre: [centreU, centreV],
    radius: Math.hypot(startU, startV),
    endRadius: Math.hypot(endU, endV),
    startAngle: Math.atan2(startV, startU),
    sweep: Math.sign(sweep) * (turn > FULL_TURN_ANGLE ? turn : turn + 2 * Math.PI),
  };
}

/** Where each of the straight lines ends that the board makes of a block. */
export function chordEndsOf(block: Block, arcTolerance: number): Pose[] {
  const to = poseOf((axis) => asWritten(block.to[axis]));
  if (block.arc === undefined) return [to];
  const { centre, radius, startAngle, sweep } = readArc(block, block.arc);
  const [u, v, normal] = block.arc.plane;
  const count = chordCountOf(radius, sweep, arcTolerance);
  const height = asWritten(block.from[normal]);
  const ends: Pose[] = [];
  for (let chord = 1; chord < count; chord++) {
    const share = chord / count;
    const end: [...Pose] = [...to];
    end[u] = centre[0] + radius * Math.cos(startAngle + share * sweep);
    end[v] = centre[1] + radius * Math.sin(startAngle + share * sweep);
    end[normal] = height + share * (to[normal] - height);
    ends.push(end);
  }
  ends.push(to);
  return ends;
}
