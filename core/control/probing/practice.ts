// Where each routine can be tried on the simulator's table.
import { turned } from '../../gcode/offsets/frames.ts';
import { add, type Vector } from '../../geometry/vector.ts';
import type { Profile } from '../../machine/profile.ts';
import { safeHeightOf } from '../../machine/safe-height.ts';
import { headingsTo } from './corners.ts';
import type { ProbeRequest } from './requests.ts';
import { defaultTable, defaultTouchPlate, trueToolLength, type Block } from './simulated-table.ts';

/** How far from the work a start lies, as a share of the block's size in Y. */
const GAP_SHARE_OF_DEPTH = 1 / 12;

export interface Practice {
  /** Such as "a block". */
  readonly subject: string;
  /** A machine position, for the tool that is in the spindle. */
  readonly start: Vector;
}

/** In machine coordinates, given along the block's own sides from its centre. */
export function placeOnBlock({ centre, degrees }: Block, place: Vector): Vector {
  return add([...centre, 0], turned(place, degrees));
}

function tipStart(profile: Profile, request: ProbeRequest): Practice | undefined {
  const { block, board } = defaultTable(profile);
  const { size, top, bore, boss, pocket } = block;
  const gap = GAP_SHARE_OF_DEPTH * size[1];
  switch (request.routine) {
    case 'toolLength':
      return undefined;
    case 'zPlate': {
      const { min, max } = defaultTouchPlate(profile);
      return { subject: 'a touch plate', start: [min[0] + gap, min[1] + gap, max[2] + gap] };
    }
    case 'edge':
    case 'skew': {
      const across = -request.direction * (size[request.axis] / 2 + gap);
      const along = request.routine === 'skew' ? -request.spacing / 2 : 0;
      const [x, y] = request.axis === 0 ? [across, along] : [along, across];
      return { subject: 'a skew block', start: placeOnBlock(block, [x, y, top - gap]) };
    }
    case 'outsideCorner': {
      const [x, y] = headingsTo(request.corner).map(({ direction }, axis) => direction * (size[axis] / 2 - gap));
      return { subject: 'a skew block', start: placeOnBlock(block, [x, y, top + gap / 2]) };
    }
    case 'insideCorner': {
      const [x, y] = headingsTo(request.corner).map(({ direction }) => direction * (pocket.side / 2 - gap));
      return { subject: 'a pocket', start: placeOnBlock(block, [x, y, pocket.floor + gap]) };
    }
    case 'bore':
      return { subject: 'a bore', start: [bore.centre[0] + gap / 2, bore.centre[1] - gap / 3, top - gap] };
    case 'boss':
      return { subject: 'a boss', start: [boss.centre[0] + gap / 2, boss.centre[1] - gap / 3, boss.top + gap / 2] };
    case 'heightMap':
      return { subject: 'a warped board', start: [board.from[0] + gap, board.from[1] + gap, board.top + gap] };
  }
}

/** Undefined for a routine that finds its own way. */
export function practiceFor(profile: Profile, request: ProbeRequest, tool: number): Practice | undefined {
  const practice = tipStart(profile, request);
  return practice && { ...practice, start: add(practice.start, [0, 0, trueToolLength(profile, tool)]) };
}

/** G-code that goes there by way of the safe height. */
export function wayToPractice(profile: Profile, { start }: Practice): string {
  const [x, y, z, safe] = [...start, safeHeightOf(profile)].map((place) => place.toFixed(3));
  return `G53 G0 Z${safe}\nG53 G0 X${x} Y${y}\nG53 G0 Z${z}`;
}
