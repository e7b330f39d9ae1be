// How soon a hold and an override act, at random instants of the real programs, through the controller on a virtual
// clock. Solving takes no time on that clock; how long it takes on this computer is given beside it.
import { brake } from '../../core/planner/s-curve.ts';
import { seededRandom } from '../support/hostile-paths.js';
import { distance } from '../../core/geometry/vector.ts';
import { planned } from '../support/machines.js';
import { Rig } from '../support/rig.js';
import { describeSpread, REAL_PROGRAMS, sharedMachine, sharedProgram } from './support/figures.js';

const HOLDS_PER_PROGRAM = 125;
/** An override has begun to act once the tool is this far, in mm, from where it would have been. */
const NOTICEABLE = 0.001;

const profile = sharedMachine('mill');
const { maxAcceleration: acceleration, maxJerk: jerk } = profile.joints[0];
const random = seededRandom(1);
const figures = { extra: [], holdSolving: [], override: [], overrideSolving: [] };

function timed(list, work) {
  const since = performance.now();
  work();
  list.push((performance.now() - since) / 1000);
}

function holdAtRandom(text, cycleTime) {
  const rig = new Rig({ profile });
  for (let holds = 0; holds < HOLDS_PER_PROGRAM;) {
    if (rig.status.state === 'idle') rig.start(text);
    rig.wait(0.3 + (2 * random() * cycleTime) / HOLDS_PER_PROGRAM);
    const { state, speed } = rig.status;
    if (state !== 'running') continue;
    timed(figures.holdSolving, () => rig.send('feedHold'));
    const straightStop = brake({ position: 0, velocity: speed, acceleration: 0 }, { acceleration, jerk }).duration;
    figures.extra.push(rig.until(({ state }) => state !== 'holding') - straightStop);
    if (rig.send('cycleStart') !== undefined) throw new Error(rig.status.notice);
    holds++;
  }
}

/** From an undisturbed start each time, so that the plan shows where the tool would have been. */
function overrideAtRandom(text, { setpoints, cycleTime }) {
  for (let count = 0; count < 12; count++) {
    const rig = new Rig({ profile });
    rig.start(text);
    rig.wait(random() * Math.min(cycleTime - 1, 12));
    timed(figures.overrideSolving, () => rig.send('setFeedOverride', { percent: 10 }));
    if (!(rig.status.job.line && /G[123]/.test(text.split('\n')[rig.status.job.line - 1]))) continue;
    figures.override.push(
      rig.until(() => distance(rig.setpoints.at(-1), setpoints[rig.setpoints.length - 1]) > NOTICEABLE),
    );
  }
}

for (const name of REAL_PROGRAMS) {
  const text = sharedProgram(name);
  const plan = planned(text, profile);
  holdAtRandom(text, plan.cycleTime);
  overrideAtRandom(text, { setpoints: plan.setpoints, cycleTime: plan.cycleTime });
}
console.log(`Hold to rest, beyond a straight-line stop: ${describeSpread(figures.extra)}`);
console.log(`  solving it: ${describeSpread(figures.holdSolving)}`);
console.log(`Feed override to 10 % in a cut, until it acts: ${describeSpread(figures.override)}`);
console.log(`  planning it and refilling the buffer: ${describeSpread(figures.overrideSolving)}`);
