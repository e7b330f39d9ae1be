// What each cycle does in one hole, from the level R to its retreat.
import { withCoordinate, type Axis } from '../../geometry/vector.ts';
import type { Cycle } from '../codes.ts';
import type { State } from '../state.ts';
import { NOISE_MM } from '../units.ts';
import type { Manner } from './toolpath.ts';

export interface Hole {
  readonly cycle: Cycle;
  readonly normal: Axis;
  readonly line: number;
  /** R. */
  readonly clearance: number;
  readonly bottom: number;
  /** Where the tool ends: R, or under G98 where it began. */
  readonly retreat: number;
  readonly peckMm: number;
  readonly dwellSeconds: number;
}

/** How far above the last peck the drill starts to feed again: LinuxCNC's 0.010 in. */
const PECK_GAP_MM = 0.254;

/** No corner is rounded, since that would drag the drill sideways in its hole. */
export const HOLE_RAPID: Manner = { pace: 'rapid', pathMode: 'exactPath', lock: undefined };
const FEED_IN: Manner = { pace: 'cut', pathMode: 'exactStop', lock: undefined };
const FEED_OUT: Manner = { pace: 'cut', pathMode: 'exactPath', lock: undefined };
const TAP_IN: Manner = { pace: 'cut', pathMode: 'exactStop', lock: 'tapIn' };
const TAP_OUT: Manner = { pace: 'cut', pathMode: 'exactStop', lock: 'tapOut' };

export function cutHole(hole: Hole, { toolpath, outputs, events, dialect }: State): void {
  const { cycle, normal, line, clearance, bottom, retreat, peckMm } = hole;
  const { direction } = outputs;
  const isFanuc = dialect === 'fanuc';
  const go = (level: number, manner: Manner): void =>
    toolpath.step(
      withCoordinate(toolpath.position, normal, level),
      toolpath.angle,
      line,
      normal === 2 ? manner : { ...manner, footing: 'level' },
    );
  const dwell = (): void => {
    if (hole.dwellSeconds > 0) events.add({ kind: 'dwell', seconds: hole.dwellSeconds }, line);
  };
  const fedOutTo = isFanuc ? clearance : retreat;

  if (cycle === 'G74' || cycle === 'G84') {
    go(bottom, TAP_IN);
    if (isFanuc) dwell();
    outputs.turnSpindle(cycle === 'G84' ? 'anticlockwise' : 'clockwise', line);
    if (!isFanuc) dwell();
    go(fedOutTo, TAP_OUT);
    outputs.turnSpindle(direction, line);
    return go(retreat, HOLE_RAPID);
  }
  if (cycle === 'G73' || cycle === 'G83') {
    for (let pecks = 1; clearance - pecks * peckMm > bottom + NOISE_MM; pecks++) {
      const depth = clearance - pecks * peckMm;
      go(depth, FEED_IN);
      if (cycle === 'G83') go(clearance, HOLE_RAPID);
      go(depth + PECK_GAP_MM, HOLE_RAPID);
    }
  }
  go(bottom, FEED_IN);
  if (cycle !== 'G81' && cycle !== 'G85') dwell();
  if (cycle === 'G85') go(clearance, FEED_OUT);
  else if (cycle === 'G89') go(fedOutTo, FEED_OUT);
  else if (cycle === 'G86') outputs.turnSpindle('off', line);
  go(retreat, HOLE_RAPID);
  outputs.turnSpindle(direction, line);
}
