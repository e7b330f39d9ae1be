// Sorts the path into a few classes, by planned speed or by the limit that binds.
import { BINDING_LIMITS, type BindingLimit } from '../../core/service/protocol/binding-limits.ts';
import type { TimingPreview } from '../../core/service/protocol/messages.ts';

export type ColourMode = 'plain' | 'speed' | 'limit';

export const CLASS_COUNT = 5;
/** For what a colouring leaves out: rapids by speed, and places at no limit. */
export const NO_CLASS = CLASS_COUNT;
export const CELLS_A_SIDE = 512;

export const LIMIT_CLASSES = ['feed', 'velocity', 'acceleration', 'jerk', 'effort'] as const;

export interface Colouring {
  readonly mode: Exclude<ColourMode, 'plain'>;
  /** The class of each of the path's equal cells. */
  readonly cells: Uint8Array;
  readonly length: number;
  /** For each class, its share of the time in motion, or by speed of the time in cuts; and the joints that bind in it. */
  readonly classes: readonly { readonly share: number; readonly joints: readonly number[] }[];
  /** mm/s of the fastest cut. The classes by speed are equal parts of it. */
  readonly topSpeed: number;
}

function classOfLimit({ kind }: BindingLimit): number {
  const index = LIMIT_CLASSES.findIndex((name) => name === kind);
  return index < 0 ? NO_CLASS : index;
}

const CLASS_BY_CODE = BINDING_LIMITS.map(classOfLimit);

export function colouringOf(
  { times, distances, speeds, feeds, limits }: TimingPreview,
  mode: Colouring['mode'],
): Colouring {
  const last = times.length - 1;
  const length = distances[last];
  let topSpeed = 0;
  for (let sample = 0; sample < last; sample++) {
    // The feed where it is reached, which gives round figures.
    const speed =
      BINDING_LIMITS[limits[sample]].kind === 'feed' ? feeds[sample] : Math.min(feeds[sample], speeds[sample]);
    if (speed > topSpeed) topSpeed = speed;
  }
  const classAt = (sample: number, share: number): number => {
    if (mode === 'limit') return CLASS_BY_CODE[limits[sample]];
    if (!(feeds[sample] > 0)) return NO_CLASS;
    const speed = speeds[sample] + share * (speeds[sample + 1] - speeds[sample]);
    return Math.min(CLASS_COUNT - 1, Math.floor((CLASS_COUNT * speed) / topSpeed) || 0);
  };

  const cells = new Uint8Array(CELLS_A_SIDE ** 2).fill(NO_CLASS);
  const seconds = new Float64Array(CLASS_COUNT + 1);
  const isBinding = new Uint8Array(BINDING_LIMITS.length);
  const cellLength = length / cells.length;
  for (let sample = 0, cell = 0; sample < last; sample++) {
    const [from, to] = [distances[sample], distances[sample + 1]];
    if (to <= from) continue;
    seconds[classAt(sample, 0.5)] += times[sample + 1] - times[sample];
    isBinding[limits[sample]] = 1;
    for (; cell < cells.length && (cell + 0.5) * cellLength < to; cell++) {
      cells[cell] = classAt(sample, ((cell + 0.5) * cellLength - from) / (to - from));
    }
  }

  const total = seconds.subarray(0, mode === 'speed' ? CLASS_COUNT : undefined).reduce((sum, part) => sum + part);
  const classes = Array.from({ length: CLASS_COUNT }, (_, index) => ({
    share: seconds[index] / total || 0,
    joints: BINDING_LIMITS.flatMap((limit, code) =>
      mode === 'limit' && 'joint' in limit && isBinding[code] && CLASS_BY_CODE[code] === index ? [limit.joint] : [],
    ),
  }));
  return { mode, cells, length, classes, topSpeed };
}
