// From the traits of a program's moves to the instants at which a drive switches the laser and the digital outputs.
import type { Moves, TraitRuns } from '../../gcode/program.ts';
import { traitsAt } from '../../gcode/traits.ts';
import type { Profile } from '../../machine/profile.ts';
import { hasRotary, millimetresPerDegree } from '../../machine/rotary.ts';
import { pathFeedOf } from '../../planner/move-path.ts';
import { timeOfPlace } from '../../planner/stretch.ts';
import { knotTimes } from '../../planner/trajectory.ts';
import type { Stretch } from '../../planner/verifier/path.ts';
import type { Switching } from '../drive.ts';

/** A drive acts once a period, so an instant is sought only to this share of one. */
const RESOLUTION_PERIODS = 0.25;

export interface MoveTraits {
  readonly runs: TraitRuns;
  /** For each move whose power scales with speed, its programmed mm/s along the path. Empty if there is none. */
  readonly fullPowerSpeeds: Float32Array;
}

export function moveTraitsOf(moves: Moves, profile: Profile): MoveTraits {
  const runs = moves.traitRuns;
  const fullPowerSpeeds = new Float32Array(runs.scalesWithSpeed.includes(1) ? moves.length : 0);
  runs.firstMoves.forEach((first, run) => {
    if (runs.scalesWithSpeed[run] === 0 || runs.laserPowers[run] === 0) return;
    for (let move = first; move < (runs.firstMoves[run + 1] ?? moves.length); move++) {
      fullPowerSpeeds[move] = hasRotary(profile)
        ? pathFeedOf(moves.get(move), millimetresPerDegree(profile))
        : moves.feedAt(move);
    }
  });
  return { runs, fullPowerSpeeds };
}

/** The state at the stretch's start, and each change along it. None for a program without traits. */
export function switchingsOf(stretch: Stretch, { runs, fullPowerSpeeds }: MoveTraits, period: number): Switching[] {
  if (runs.firstMoves.length === 0) return [];
  const { path, distances } = stretch;
  const knots = knotTimes(stretch.trajectory);
  const switchings: Switching[] = [];
  let span = 0;
  path.moves.forEach((move, piece) => {
    if (move === path.moves[piece - 1]) return;
    const { laserPower, outputs: digital } = traitsAt(runs, move);
    const fullPowerSpeed = fullPowerSpeeds[move] ?? 0;
    const last = switchings.at(-1);
    if (last?.laserPower === laserPower && last.fullPowerSpeed === fullPowerSpeed && last.digital === digital) return;
    const place = path.distances[piece];
    while (span < knots.length - 2 && distances[span + 1] < place) span++;
    const time = last
      ? Math.max(last.time, knots[span] + timeOfPlace(stretch, span, place, RESOLUTION_PERIODS * period))
      : 0;
    switchings.push({ time, laserPower, fullPowerSpeed, digital });
  });
  return switchings;
}
