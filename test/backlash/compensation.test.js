import { describe, expect, it } from 'vitest';
import { withBacklashCompensation } from '../../core/control/backlash/compensation.ts';
import { TakeUp } from '../../core/control/backlash/take-up.ts';
import { profileForPlanning } from '../../core/machine/backlash.ts';
import { kinematicsOf } from '../../core/machine/kinematics/index.ts';
import { Timeline } from '../../core/planner/timeline.ts';
import { hostileJob, MACHINE_KINDS } from '../support/hostile-machines.js';
import { seededRandom } from '../support/hostile-paths.js';
import { mill, MIXED_PROGRAM, planned } from '../support/machines.js';
import { expectWithinLimits, peakShares } from '../support/measure.js';
import { holdFor, homedRig, preset } from '../support/presets.js';
import { RestlessClock, Rig } from '../support/rig.js';

const SLACK = 0.1;
const slackMill = (changes, joint) => mill(changes, { backlash: SLACK, ...joint });
const slackPreset = (name) => preset(name, (_, ...joints) => joints.forEach((joint) => (joint.backlash = SLACK)));
const compensated = (options) => new Rig({ profile: slackMill(), ...options });
const uncompensated = (options) => new Rig({ backlash: [SLACK, SLACK, SLACK, 0], ...options });

/** The rig records the motors' setpoints. */
function expectMotorsWithinLimits({ setpoints, profile }) {
  expectWithinLimits(setpoints, { ...profile, kinematics: { type: 'cartesian' } });
}

/** The true position less the one shown, once everything has settled. */
function errorsOf(rig) {
  rig.wait(0.3);
  const truth = kinematicsOf(rig.profile).toTool(rig.drive.truePosition);
  return truth.map((place, axis) => place - rig.status.machinePosition[axis]);
}

const worstErrorOf = (rig) => Math.max(...errorsOf(rig).map(Math.abs));

function step(rig, axis, distance) {
  rig.send('jogStep', { axis, distance, speed: 50 });
  rig.until('idle');
}

it('leaves a machine without backlash as it is', () => {
  const { drive, profile } = new Rig();
  expect(withBacklashCompensation(drive, profile)).toBe(drive);
  expect(profileForPlanning(profile)).toBe(profile);
});

it.each([5, 0.05, 0.002])('moves the slide by the whole of a %f mm step back', (distance) => {
  const travelOf = (rig) => {
    step(rig, 0, 10);
    rig.wait(0.3);
    const [before] = rig.drive.truePosition;
    step(rig, 0, -distance);
    rig.wait(0.3);
    expect(rig.status.machinePosition[0]).toBeCloseTo(10 - distance, 9);
    expectMotorsWithinLimits(rig);
    return before - rig.drive.truePosition[0];
  };
  expect(travelOf(compensated())).toBeCloseTo(distance, 6);
  expect(travelOf(uncompensated())).toBeCloseTo(Math.max(0, distance - SLACK), 6);
});

it.each([
  [300, 0.003],
  [1200, 0.03],
])('at F%i cuts a 40 mm circle within %f mm, and to its full size', (feed, most) => {
  const measure = (rig) => {
    rig.start(`G21 G0 X16 Y-12\nG3 X20 Y0 I-16 J12 F${feed}\nG3 I-20`);
    rig.until(({ job }) => job?.line === 3);
    const points = [];
    rig.until(({ job }) => points.push(rig.drive.truePosition) && job === undefined);
    expectMotorsWithinLimits(rig);
    const errors = points.map(([x, y]) => Math.abs(Math.hypot(x, y) - 20));
    const xs = points.map(([x]) => x);
    const mean = errors.reduce((sum, error) => sum + error) / errors.length;
    return { worst: Math.max(...errors), mean, undersize: 40 - Math.max(...xs) + Math.min(...xs) };
  };
  const [withIt, without] = [compensated(), uncompensated()].map(measure);
  expect(withIt.worst).toBeLessThan(most);
  expect(withIt.mean).toBeLessThan(without.mean / 3);
  expect(withIt.undersize).toBeLessThan(0.002);
  expect(without.undersize).toBeGreaterThan(0.08);
});

it('takes up once for each real reversal, and not for the wobbles at corners', () => {
  const rig = compensated();
  rig.start(`G21 G91 F3000\n${'G1 X20\nY20\nX20\nY-20\n'.repeat(5)}`);
  const sides = [[], []];
  rig.until(({ state, machinePosition }) => {
    sides.forEach((seen, axis) => {
      const offset = rig.drive.read().commanded.position[axis] - machinePosition[axis];
      // Any start of a take-up counts, finished or not.
      const side = Math.abs(offset) > 0.499 * SLACK ? Math.sign(offset) : 0;
      if (side !== seen.at(-1)) seen.push(side);
    });
    return state === 'idle';
  });
  const takeUps = sides.map((seen) => seen.filter((side) => side === 0).length);
  expect(takeUps).toEqual([1, 10]);
  expect(worstErrorOf(rig)).toBeLessThan(0.001);
});

it('finds the same face from both sides', () => {
  const touchPlate = { min: [-5, -5, -5], max: [5, 5, 5] };
  const widthOf = (rig) => {
    rig.start('G21 G38.2 X0 F60\nG0 X-8\nZ10\nX7\nZ0\nG38.2 X0');
    rig.finish();
    const [left, right] = rig.events.findLast(({ type }) => type === 'probed').start.probeResults;
    return right.position[0] - left.position[0];
  };
  const options = { touchPlate, position: [-7, 0, 0, 0] };
  expect(Math.abs(widthOf(compensated(options)) - 10)).toBeLessThan(0.0021);
  expect(Math.abs(widthOf(uncompensated(options)) - (10 - SLACK))).toBeLessThan(0.0021);
});

describe('after homing', () => {
  it.each(['mill', 'gantry-router', 'corexy', 'delta', '4-axis-mill'])('the %s is where it says', (name) => {
    const rig = homedRig(slackPreset(name));
    const errors = [worstErrorOf(rig), Math.abs(rig.drive.trueSkew[1])];
    for (const distance of [3, -2]) {
      for (const axis of [0, 1, 2]) step(rig, axis, distance);
      errors.push(worstErrorOf(rig));
    }
    expect(Math.max(...errors)).toBeLessThan(0.004);
    expectMotorsWithinLimits(rig);
  });

  it('an uncompensated mill is out by the whole backlash', () => {
    const rig = homedRig(preset('mill'), { backlash: [SLACK, SLACK, SLACK, 0] });
    expect(worstErrorOf(rig)).toBeCloseTo(SLACK, 2);
  });

  it('an emergency stop in the middle of a take-up leaves nothing behind', () => {
    const rig = homedRig(slackPreset('mill'));
    rig.send('jogStep', { axis: 0, distance: -5, speed: 50 });
    rig.wait(0.04);
    rig.drive.setEmergencyStop(true);
    rig.until('alarm');
    rig.drive.setEmergencyStop(false);
    rig.send('resetAlarm');
    rig.send('home');
    rig.until('idle');
    expect(worstErrorOf(rig)).toBeLessThan(0.004);
  });
});

it('takes as long as was planned', () => {
  const rig = compensated();
  rig.start(MIXED_PROGRAM);
  expect(rig.finish().elapsed).toBeCloseTo(planned(MIXED_PROGRAM, rig.profile).cycleTime, 9);
  expect(peakShares(rig.setpoints, rig.profile).maxJerk).toBeGreaterThan(0.9);
});

it('puts a laser out where the path ends, though the take-up goes on', () => {
  const rig = new Rig({ profile: slackMill({ laser: { fullPowerS: 1000 } }, { backlash: 2 }) });
  rig.start('G21 M3 S1000\nG1 X0.05 F3000\nM5\nG4 P1');
  rig.until(({ machinePosition }) => machinePosition[0] === 0.05);
  rig.wait(0.003);
  expect(rig.drive.read().commanded.velocity[0]).toBeGreaterThan(0);
  expect([Math.max(...rig.laserPowers), rig.laserPowers.at(-1)]).toEqual([1, 0]);
});

it.each(MACHINE_KINDS)(
  'adds take-ups that verify and join to a hostile path on a %s machine, late in the day',
  (kind) => {
    const job = hostileJob(kind, 3);
    const joints = job.profile.joints.map((joint, index) => ({ ...joint, backlash: [0.003, 0.05, 2, 0.4][index] }));
    const profile = { ...job.profile, joints };
    const { program, slots } = planned(job.text, profile);
    const position = kinematicsOf(profile).toJoints(program.start);
    const [takeUp, motors] = [new TakeUp(profile, position), new Timeline(position)];
    const shares = slots.flatMap(({ start, end, window }) => {
      if (!window) return [];
      const motion = takeUp.motionFor(window.stretch.trajectory, 1e5 + start, []);
      takeUp.adopt(motion, 1e5 + start);
      motors.splice(1e5 + start, motion.trajectory);
      return joints.map(({ backlash }, joint) => Math.abs(takeUp.offsetsAt(1e5 + end)[joint]) / backlash);
    });
    expect(Math.max(...shares)).toBeCloseTo(0.5, 9);
  },
);

const EFFORT = { drive: { inertia: 1, damping: 4, friction: 50, limit: 850 } };

it.each([...Array(6).keys()])('seed %i keeps the motors in their limits through holds, overrides and jogs', (seed) => {
  const random = seededRandom(seed);
  const profile = slackMill({}, { backlash: [0.02, 0.3, 2][seed % 3], ...(seed >= 3 && EFFORT) });
  const rig = new Rig({ profile, clock: new RestlessClock(0.001, random) });
  rig.start(MIXED_PROGRAM);
  while (rig.result === undefined) {
    rig.wait(0.4 * random());
    if (rig.status.state === 'held') rig.send('cycleStart');
    else if (random() < 0.4) rig.send('feedHold');
    else rig.send('setFeedOverride', { percent: 30 + 170 * random() });
  }
  expect(rig.result).toMatchObject({ outcome: 'finished', fallbacks: 0 });
  for (let jog = 0; jog < 30; jog++) {
    const [axis, direction] = [Math.floor(3 * random()), random() < 0.5 ? -1 : 1];
    if (random() < 0.5) rig.send('jogStep', { axis, distance: direction * random() ** 4, speed: 100 });
    else rig.send('jogStart', { axis, direction, speed: 100 * random() });
    holdFor(rig, axis, 0.1 * random());
  }
  rig.until('idle');
  expect(worstErrorOf(rig)).toBeLessThan(0.001);
  expectMotorsWithinLimits(rig);
});
