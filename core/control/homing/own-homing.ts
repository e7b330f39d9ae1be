// Homes joints by their drives' own homing mode. The drives do the moving; this only sees that they get somewhere.
import type { Drive, OwnHome } from '../drive.ts';
import { HomingFailure, searchDistanceOf, type HomedSlide, type Steps } from './slide-homing.ts';

/** A drive that has gone nowhere for this long never will. */
const STANDSTILL_SECONDS = 10;
/** mm, or degrees. More than a servo hunts at rest. */
const PROGRESS = 0.02;

/** Returns what each slide's drives have found. No other joint can move meanwhile. */
export function* findOwnHomes(drive: Drive, slides: readonly HomedSlide[]): Steps<OwnHome[]> {
  if (slides.length === 0) return [];
  const { time: start, commanded: from } = drive.read();
  const progress = slides.map(({ axis }) => ({ time: start, position: from.position[axis] }));
  for (const { axis } of slides) drive.selfHoming?.begin(axis);
  for (; ; yield) {
    const { time, commanded, isHomingItself, ownHomes = [] } = drive.read();
    for (const [index, slide] of slides.entries()) {
      const { axis, name } = slide;
      const position = commanded.position[axis];
      if (ownHomes[axis]) continue;
      if (Math.abs(position - progress[index].position) > PROGRESS) progress[index] = { time, position };
      if (!isHomingItself || time - progress[index].time > STANDSTILL_SECONDS) {
        throw new HomingFailure(
          `${name}'s drive does not home itself; check its homing method and speeds (0x6098, 0x6099)`,
        );
      }
      if (Math.abs(position - from.position[axis]) > searchDistanceOf(slide)) {
        throw new HomingFailure(
          `${name}'s drive did not find its home within the travel; check the switch and its wiring`,
        );
      }
    }
    if (!isHomingItself) return slides.flatMap(({ axis }) => ownHomes[axis] ?? []);
  }
}
