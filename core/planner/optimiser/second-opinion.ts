// The solver finds the best motion near its guess. Where that fits the spans badly, a denser layout mostly does better.
import { durationOf } from '../trajectory.ts';
import type { Stretch } from '../verifier/path.ts';
import { EFFORTS, SECOND_OPINIONS } from './effort.ts';
import { optimise } from './optimise.ts';
import { sketch, type Sketch } from './sketch.ts';

/** The machine may be waiting, so no opinion is sought that would take longer than a few windows. */
const MAX_SPANS = 1500;

/** Tries other layouts until a solution is not strained, and takes the fastest. Only a problem's first try gets them. */
export function optimiseWithSecondOpinion(sketched: Sketch): Stretch | undefined {
  let best = optimise(sketched);
  if (sketched.effort !== EFFORTS[0] || (best && !sketched.kernel.calls.isStrained())) return best;
  for (const effort of SECOND_OPINIONS.filter(({ density }) => density * sketched.spans <= MAX_SPANS)) {
    const other = optimise(sketch({ ...sketched, effort }));
    if (other === undefined) continue;
    if (best === undefined || durationOf(other.trajectory) < durationOf(best.trajectory)) best = other;
    if (!sketched.kernel.calls.isStrained()) break;
  }
  return best;
}
