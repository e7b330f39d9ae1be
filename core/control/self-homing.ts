// Homes joints by their drives' own homing mode. The drives do the moving; this only sees that they get somewhere.
import type { Drive } from './drive.ts';
import { HomingFailure, searchDistanceOf, type HomedSlide, type Steps } from './slide-homing.ts';

/** A drive that has gone nowhere for this long never will. */
const STANDSTILL_SECONDS = 10;
/** mm, or degrees. More than a servo hunts at rest. */
const PROGRESS = 0.02;

/** Returns what must be added to each slide's position to make it true. No other joint can move meanwhile. */
export function* findShiftsByDrives(drive: Drive, slides: readonly HomedSlide[]): Steps<number[]> {
  if (slides.length === 0) return [];
  const { time: start, commanded: from } = drive.read();
  const progress = slides.map(({ axis }) => ({ time: start, position: from.position[axis] }));
  for (const { axis } of slides) drive.selfHoming?.begin(axis);
  for (; ; yield) {
    const { time, commanded, isHomingItself, ownHomes = [] } = drive.read();
    const shifts = slides.map((slide, index) => {
      const { axis, name, homing } = slide;
      const [home, position] = [ownHomes[axis], commanded.position[axis]];
      if (home !== undefined) return homing.switchPosition - home;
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
      return NaN;
    });
    if (!isHomingItself) return shifts;
  }
}
