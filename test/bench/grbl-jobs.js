// Whole real jobs through the GRBL drive and an emulated board: first as they are, then under an operator who holds,
// jogs away, opens the door and turns the overrides at random. Each must keep to its path and end on its last point.
import { prepareProgram } from '../../core/control/preflight.ts';
import { flatten } from '../../core/geometry/flatten.ts';
import { FIRMWARES, grblMill, homedRig, STEP } from '../drives/grbl/rig.js';
import { seededRandom } from '../support/hostile-paths.js';
import { START } from '../support/machines.js';
import { REAL_PROGRAMS, sharedProgram } from './support/figures.js';

const NURBS_PROGRAMS = ['butterfly', 'fan', 'star'];
const MEDDLING_SECONDS = 120;
const profile = grblMill(
  { pathTolerance: 0.025, safeZ: 30, homeSwitches: false, spindle: { maxRpm: 30_000, spinUpTime: 0.2 } },
  { min: -1000, max: 1000, homing: { parkPosition: 0 } },
);

function distanceToChord(point, from, to) {
  let [along, squared] = [0, 0];
  for (let axis = 0; axis < 3; axis++) {
    along += (point[axis] - from[axis]) * (to[axis] - from[axis]);
    squared += (to[axis] - from[axis]) ** 2;
  }
  const share = Math.max(0, Math.min(1, along / squared || 0));
  return Math.hypot(...[0, 1, 2].map((axis) => from[axis] + share * (to[axis] - from[axis]) - point[axis]));
}

/** Follows the iron along the program's path in order, so that a stretch left out shows too. */
class Witness {
  isAway = false;
  strays = 0;
  #chord = 0;

  constructor(text, rig) {
    const moves = [...prepareProgram(text, START, profile).moves];
    this.chords = moves.flatMap(({ curve }) =>
      flatten(curve, 0.001).map((to, i, all) => ({ from: all[i - 1] ?? curve.from, to })),
    );
    rig.iron.onMove = (point) => this.#note(point);
  }

  get end() {
    return this.chords.at(-1).to;
  }

  #note(point) {
    if (this.isAway) return;
    const tolerance = profile.pathTolerance + 2 * STEP;
    // Where the path retraces itself, a resumed job may repeat a little of it.
    for (const first of [this.#chord, Math.max(0, this.#chord - 12)]) {
      for (let chord = first; chord < Math.min(first + 60, this.chords.length); chord++) {
        const { from, to } = this.chords[chord];
        if (distanceToChord(point, from, to) <= tolerance) return void (this.#chord = chord);
      }
    }
    this.strays++;
  }
}

function liftOverrides(rig, feedPercent) {
  rig.send('setRapidOverride', { percent: 100 });
  rig.send('setFeedOverride', { percent: feedPercent });
}

function meddle(rig, witness, random) {
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const isWaiting = () => ['held', 'paused'].includes(rig.status.state);
  const hold = () => rig.carryOut('feedHold');
  pick(
    () => rig.send('setFeedOverride', { percent: pick(0, 10, 55, 100, 100, 137, 200) }),
    () => rig.send('setRapidOverride', { percent: pick(0, 25, 50, 100, 100) }),
    () => rig.send('setSpindleOverride', { percent: pick(50, 93, 100, 150) }),
    () => rig.send('setSingleBlock', { enabled: random() < 0.3 }),
    () => rig.send('setCoolant', { mist: random() < 0.5, flood: random() < 0.5 }),
    () => rig.stall(pick(0.1, 0.1, 2)),
    hold,
    () => hold() && isWaiting() && rig.send('stopSpindle'),
    () => {
      rig.iron.setDoorOpen(true);
      rig.wait(pick(0.01, 0.1, 1));
      rig.iron.setDoorOpen(false);
      rig.wait(0.5);
    },
    () => {
      if (!hold() || !isWaiting()) return;
      witness.isAway = true;
      rig.carryOut('jogStep', { axis: 2, distance: 3, speed: 50 });
      rig.carryOut('jogStep', { axis: pick(0, 1), distance: -2, speed: 50 });
    },
  )();
  if (isWaiting()) rig.send('cycleStart');
  if (rig.status.manual) liftOverrides(rig, 100);
  rig.until(({ manual }) => manual === undefined);
  witness.isAway = false;
  rig.wait(random() ** 2);
}

function run(name, firmware, seed) {
  const text = sharedProgram(name);
  const board = { hasDoor: true, build: firmware === 'grbl' ? 'VM+' : 'VM' };
  const rig = homedRig({ profile, firmware, board, iron: { position: [0, 0, 0, 0] } });
  const witness = new Witness(text, rig);
  const random = seededRandom(seed ?? 1);
  rig.start(text);
  const isUnderWay = () => !['idle', 'alarm'].includes(rig.status.state);
  const confirmTool = ({ job, state }) => state === 'toolChange' && rig.send('confirmTool', job.toolChange);
  for (rig.wait(0.1); seed && isUnderWay() && rig.clock.now() < MEDDLING_SECONDS; confirmTool(rig.status)) {
    meddle(rig, witness, random);
  }
  rig.send('setSingleBlock', { enabled: false });
  liftOverrides(rig, seed ? 200 : 100);
  for (; isUnderWay(); rig.wait(0.5)) {
    confirmTool(rig.status);
    if (['held', 'paused'].includes(rig.status.state)) rig.send('cycleStart');
  }
  const { errors, alarms, counts, lines } = rig.board;
  const gap = Math.max(...witness.end.slice(0, 3).map((place, axis) => Math.abs(rig.iron.truePosition[axis] - place)));
  const faults = [
    rig.result?.outcome !== 'finished' && rig.status.notice,
    gap > STEP / 2 + 1e-4 && `ended ${gap.toFixed(4)} mm from its last point`,
    witness.strays > 0 && `was off its path ${witness.strays} times`,
    errors.some(({ line }) => line !== '$N') && JSON.stringify(errors),
    alarms.length + counts.lostBytes > 0 && `alarms ${alarms}, ${counts.lostBytes} bytes lost`,
  ].filter(Boolean);
  const figures = `${rig.result?.elapsed.toFixed(1)} s, ${lines.length} lines, ${counts.resets} resets`;
  console.log(`${name} on ${firmware}${seed ? `, meddled with (seed ${seed})` : ''}: ${figures}`, ...faults);
  if (faults.length > 0) process.exitCode = 1;
}

const chosen = process.argv.slice(2);
for (const [index, name] of [...REAL_PROGRAMS, ...NURBS_PROGRAMS].entries()) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  run(name, 'grbl');
  run(name, FIRMWARES[index % FIRMWARES.length], index + 1);
}
