import { describe, expect, it } from 'vitest';
import { outlineOf } from '../../core/control/job/outline.ts';
import { prepareProgram } from '../../core/control/preflight.ts';
import { kinematicsOf } from '../../core/machine/kinematics/index.ts';
import { PRESETS } from '../../core/machine/presets.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { Route } from '../../core/planner/route.ts';
import { seededRandom } from '../support/hostile-paths.js';
import { mill, programOf, START } from '../support/machines.js';
import { expectWithinLimits } from '../support/measure.js';
import { delayedBy, RestlessClock, Rig } from '../support/rig.js';

const surfaceAt = (z) => ({ min: [-1e3, -1e3, -1e3], max: [1e3, 1e3, z] });
const SET_ZERO = 'G21\nG38.2 Z-10 F120\nG10 L20 P1 Z[#5422 - #5063]\nG0 Z5\nM2';

function probing(text, options) {
  const rig = new Rig({ touchPlate: surfaceAt(-3), ...options });
  rig.start(text);
  return rig;
}

const lowestOf = (rig) => rig.setpoints.reduce((lowest, [, , z]) => Math.min(lowest, z), Infinity);
const resultsOf = (rig) => rig.events.findLast((event) => event.type === 'probed')?.start.probeResults ?? [];

it('takes the place of contact, and goes on in a reading that uses it', () => {
  const rig = probing(SET_ZERO);
  expect(rig.finish().outcome).toBe('finished');
  const [{ isTripped, position, restPosition }] = resultsOf(rig);
  expect(isTripped).toBe(true);
  // The latch is sampled once a period, in which the tool goes 2 µm.
  expect(Math.abs(position[2] + 3)).toBeLessThan(0.00201);
  expect(restPosition[2]).toBeCloseTo(lowestOf(rig), 9);
  expect(rig.status.offsets.G54[2]).toBeCloseTo(position[2], 9);
  expect(rig.status.workPosition[2]).toBeCloseTo(5, 9);
  expectWithinLimits(rig.setpoints, rig.profile);
});

it.each([
  [100, 0.03],
  [600, 0.3],
])('at F%i presses less than %f mm into the work, whatever the override', (feed, most) => {
  const rig = probing(`G21 G38.2 Z-10 F${feed}`);
  rig.send('setFeedOverride', { percent: 200 });
  rig.finish();
  expect(-3 - lowestOf(rig)).toBeLessThan(most);
});

it('probes fast, comes free, and probes again slowly, with a distance that only grows', () => {
  const rig = probing('G21 G38.2 Z-10 F600\nG38.4 Z0 F120\nG91 G0 Z0.5\nG38.2 Z-2 F30\nG0 Z1');
  let distance = 0;
  rig.until(({ job }) => {
    expect(job?.distance ?? Infinity).toBeGreaterThanOrEqual(distance - 1e-6);
    distance = job?.distance;
    return job === undefined;
  });
  expect(rig.result.outcome).toBe('finished');
  expect(resultsOf(rig).map(({ position }) => position[2])).toEqual([1, 2, 3].map((i) => expect.closeTo(-3, i)));
});

it('takes a contact that comes just as the move ends', () => {
  const rig = probing('G21 G38.2 Z-3.00001 F600');
  expect(rig.finish().outcome).toBe('finished');
});

describe('with nothing to touch', () => {
  it('G38.2 stops at its target, and changes no offset', () => {
    const rig = probing('G21 G38.2 Z-2 F300\nG10 L20 P1 Z0\nG0 X5');
    expect(rig.finish()).toMatchObject({ outcome: 'failed', reason: expect.stringMatching(/no contact/), line: 1 });
    expect(rig.status).toMatchObject({ machinePosition: [0, 0, -2, 0], offsets: { G54: [0, 0, 0, 0] }, homed: true });
  });

  it('G38.3 goes on, and the program can tell', () => {
    const rig = probing('G21 G38.3 Z-2 F300\nG0 X[5 + #5070]');
    expect(rig.finish().outcome).toBe('finished');
    expect(rig.status.machinePosition).toEqual([5, 0, -2, 0]);
  });
});

it.each([
  ['G38.4', 'failed'],
  ['G38.5', 'finished'],
])('%s that never comes free has %s', (code, outcome) => {
  const rig = probing(`G21 ${code} Z1 F300`, { touchPlate: surfaceAt(5) });
  expect(rig.finish().outcome).toBe(outcome);
  expect(rig.status.machinePosition[2]).toBe(1);
});

it.each([
  ['G38.2', 5, /already touching/],
  ['G38.3', 5, /already touching/],
  ['G38.4', -5, /not touching/],
  ['G38.5', -5, /not touching/],
])('%s does not move if the probe is already as it seeks', (code, surface, reason) => {
  const rig = probing(`G21 ${code} Z-1 F300`, { touchPlate: surfaceAt(surface) });
  expect(rig.finish()).toMatchObject({ outcome: 'failed', reason: expect.stringMatching(reason) });
  rig.wait(0.2);
  expect(lowestOf(rig)).toBe(0);
});

it('refuses a trip during a feed hold', () => {
  const rig = probing(SET_ZERO);
  rig.wait(0.3);
  rig.send('feedHold');
  rig.wait(0.5);
  rig.drive.slip([0, 0, -5, 0]);
  expect(rig.finish()).toMatchObject({ outcome: 'failed', reason: 'The probe tripped while the tool stood still' });
  expect(rig.status.offsets.G54).toEqual([0, 0, 0, 0]);
});

it('stores nothing and moves no more after a Stop while the program is read again', () => {
  const rig = probing(SET_ZERO, { wrapPlanner: delayedBy(({ start }) => (start?.probeResults ? 1 : 0)) });
  rig.until(({ job, machinePosition }) => job.waitingFor === 'planner' && machinePosition[2] < -3);
  rig.send('stop');
  rig.wait(2);
  expect(rig.status).toMatchObject({ state: 'idle', offsets: { G54: [0, 0, 0, 0] } });
  expect(rig.status.machinePosition[2]).toBeLessThan(-3);
});

describe('travel beyond a probe', () => {
  const text = 'G21 G38.2 Z-150 F3000\nG10 L20 P1 Z0\nG0 Z5\nG0 Z-60';

  it('only warns while it is a guess, so the job runs if the probe trips early enough', () => {
    const { findings } = prepareProgram(text, START, mill());
    expect(findings).toContainEqual({
      severity: 'warning',
      line: 4,
      message: expect.stringMatching(/^Z reaches -210/),
    });
    expect(probing(text).finish().outcome).toBe('finished');
  });

  it('refuses the program if no result could mend it', () => {
    expect(probing('G21 G38.2 Z-5 F300\nG0 Z5\nG0 X300').status.notice).toMatch(/^Not started. Line 3: X reaches/);
  });

  it('ends the job at the probe if it is real', () => {
    const rig = probing(text, { touchPlate: surfaceAt(-145) });
    expect(rig.finish()).toMatchObject({ outcome: 'failed', reason: expect.stringMatching(/^Line 4: Z reaches/) });
    expect(rig.status.offsets.G54).toEqual([0, 0, 0, 0]);
    expect(rig.status.machinePosition[2]).toBe(Number(lowestOf(rig).toFixed(10)));
  });
});

it('gives a job nothing that is not known', () => {
  const profile = mill();
  const program = programOf(SET_ZERO, profile);
  const outline = (changed) => outlineOf({ ...program, ...changed }, START, new Route(program, profile));
  expect(outline().stages.map((stage) => stage.event?.kind ?? stage.kind)).toEqual(['probe', 'leg', 'probed']);
  const events = program.events.filter((event) => event.kind !== 'probed');
  expect(() => outline({ events })).toThrow(/not known/);
});

it.each(['simulated-corexy', 'simulated-delta', 'simulated-4-axis-mill'])('probes slantwise on the %s', (name) => {
  const profile = readProfile(PRESETS.get(name));
  const rig = new Rig({ profile, homed: false, touchPlate: surfaceAt(-1e3) });
  rig.send('home');
  rig.until('idle');
  const [x, y, z] = rig.status.machinePosition;
  const position = kinematicsOf(profile).toJoints(rig.status.machinePosition);
  const probe = probing(`G21 G91 G38.2 X2 Y-1 Z-4 F300\nG0 Z1`, { profile, position, touchPlate: surfaceAt(z - 2) });
  expect(probe.finish().outcome).toBe('finished');
  expect(resultsOf(probe)[0].position).toEqual([x + 1, y - 0.5, z - 2, position[3]].map((mm) => expect.closeTo(mm, 1)));
});

it.each([...Array(8).keys()])('seed %i measures truly through holds, overrides and a slow planner', (seed) => {
  const random = seededRandom(seed);
  const text = 'G21 G91\nO1 REPEAT [4]\nG38.2 Z-5 F300\nG0 Z1 X1\nO1 ENDREPEAT';
  const clock = new RestlessClock(0.001, random);
  const rig = probing(text, { clock, wrapPlanner: delayedBy(() => 0.1 * random() ** 2) });
  rig.until(({ state }) => state !== 'starting');
  while (rig.result === undefined) {
    if (rig.status.state === 'held') rig.send('cycleStart');
    else if (random() < 0.4) rig.send('feedHold');
    else rig.send('setFeedOverride', { percent: random() < 0.1 ? 0 : 200 * random() });
    rig.wait(0.3 * random());
  }
  expect(rig.result.outcome).toBe('finished');
  expect(resultsOf(rig).map(({ position }) => Math.abs(position[2] + 3) < 0.006)).toEqual(Array(4).fill(true));
  expect(lowestOf(rig)).toBeGreaterThan(-3.6);
  expectWithinLimits(rig.setpoints, rig.profile);
});
