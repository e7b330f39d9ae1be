import { describe, expect, it } from 'vitest';
import { kinematicsOf } from '../../core/machine/kinematics/index.ts';
import { hostileJob, MACHINE_KINDS } from '../support/hostile-machines.js';
import { seededRandom } from '../support/hostile-paths.js';
import { mill, MIXED_PROGRAM, planned, programOf } from '../support/machines.js';
import { expectFaithful, expectWithinLimits } from '../support/measure.js';
import { delayedBy, RestlessClock, Rig } from '../support/rig.js';

const WITH_SPINDLE = mill({ spindle: { maxRpm: 10_000, spinUpTime: 2 } });
const LONG_CUT = 'G21 M3 S5000 M8\nG1 X100 F3000\nY50\nM2';
const HELIX = 'G21 G2 I6 Z-5 P20 F3000';
const OFF = { spindle: { direction: 'off' }, coolant: { flood: false } };
const ON = { spindle: { direction: 'clockwise', rpm: 5000 }, coolant: { flood: true } };

function cutting(options) {
  const rig = new Rig({ profile: WITH_SPINDLE, ...options });
  rig.start(LONG_CUT);
  rig.until(({ machinePosition }) => machinePosition[0] > 20);
  return rig;
}

function expectFinished(rig, text) {
  rig.until(() => rig.result !== undefined);
  expect(rig.result).toMatchObject({ outcome: 'finished' });
  expectFaithful(rig.setpoints.map(kinematicsOf(rig.profile).toTool), programOf(text, rig.profile), rig.profile);
}

it('commands the planned setpoints, waits included', () => {
  const text = `M3 S4000\nG4 P0.25\n${MIXED_PROGRAM.replace('G1 Y15', 'M8\nG61 G1 Y15\nG64 M4 S2000\nG4 P0.0104')}`;
  const rig = new Rig({ profile: WITH_SPINDLE });
  rig.start(text);
  rig.until('idle');
  const plan = planned(text, WITH_SPINDLE);
  expect(rig.setpoints).toEqual(plan.setpoints);
  expect(rig.events.map((event) => event.type)).toEqual(['jobStarted', 'jobEnded']);
  expect(rig.result).toMatchObject({ outcome: 'finished', elapsed: plan.cycleTime, fallbacks: 0 });
});

it('starts to move before the whole job is planned', () => {
  let windows = 0;
  const rig = new Rig({ wrapPlanner: delayedBy(() => (windows++, 0.05)) });
  rig.start(HELIX);
  rig.until(({ speed }) => speed > 0);
  const plannedAtStart = windows;
  expectFinished(rig, HELIX);
  expect(plannedAtStart).toBeLessThan(windows - 1);
});

it('follows the offsets, and shows the line and the work system that it is in', () => {
  const rig = new Rig({ position: [10, 0, 0, 0] });
  rig.send('selectWorkSystem', { workSystem: 'G55' });
  rig.send('setWorkPosition', { axes: [0], position: 0 });
  rig.start('G21\nG1 X20 F3000\nG54 Y20\nM2');
  rig.until(({ machinePosition }) => machinePosition[0] > 15);
  expect(rig.status).toMatchObject({ workSystem: 'G55', job: { line: 2 } });
  rig.until(({ machinePosition }) => machinePosition[1] > 10);
  expect(rig.status).toMatchObject({ workSystem: 'G54', job: { line: 3 } });
  expect(rig.status.job.distance).toBeCloseTo(30, 0);
  rig.until('idle');
  expect(rig.status).toMatchObject({ workSystem: 'G55', machinePosition: [30, 20, 0, 0] });
});

it.each([
  ['G21 G0 X5\nG1 X12,5 F100', /^Not started\. Line 2: /],
  ['G21 G0 X5 Y195\nG2 X25 I10 F300', /Line 2: Y reaches 205 in machine coordinates, 5 mm beyond its travel/],
  ['G21 G0 X5\nM3 S20000', /Line 2: S20000 is above the spindle's 10000 rpm/],
])('refuses %j before anything moves', (text, notice) => {
  const rig = new Rig({ profile: WITH_SPINDLE });
  rig.start(text);
  rig.wait(0.2);
  expect(rig.status).toMatchObject({ state: 'idle', machinePosition: [0, 0, 0, 0], ...OFF });
  expect(rig.status.notice).toMatch(notice);
  expect(rig.events).toEqual([]);
});

describe('the spindle', () => {
  it('is at speed before the tool moves, after a reversal too', () => {
    const rig = new Rig({ profile: WITH_SPINDLE });
    rig.start('G21 M3 S5000\nG1 X5 F3000\nM5\nM4 S8000\nG1 X10');
    rig.wait(0.5);
    expect(rig.status).toMatchObject({ speed: 0, job: { waitingFor: 'spindle' } });
    rig.until(({ speed }) => speed > 0);
    expect(rig.status.actualRpm).toBeCloseTo(5000, 3);
    rig.until(({ machinePosition }) => machinePosition[0] > 5.0001);
    expect(rig.status.actualRpm).toBeCloseTo(8000, 3);
  });

  it('ends the job if it never gets there', () => {
    const rig = new Rig({ profile: WITH_SPINDLE });
    const read = rig.drive.read.bind(rig.drive);
    rig.drive.read = () => ({ ...read(), spindleAtSpeed: false });
    rig.start(LONG_CUT);
    rig.until('idle');
    expect(rig.result).toMatchObject({ outcome: 'failed', reason: 'The spindle did not reach 5000 rpm', line: 1 });
    expect(rig.status).toMatchObject({ machinePosition: [0, 0, 0, 0], ...OFF });
  });
});

it('pauses at M0, and at M1 only when asked to', () => {
  for (const [enabled, expected] of [
    [false, [1]],
    [true, [1, 2]],
  ]) {
    const rig = new Rig();
    rig.send('setOptionalStop', { enabled });
    rig.start('G21 G0 X1\nM0\nX2\nM1\nX3');
    const pauses = [];
    while ((rig.until(({ state }) => state !== 'running'), rig.status.state === 'paused')) {
      rig.wait(0.1);
      pauses.push(rig.status.machinePosition[0]);
      rig.send('cycleStart');
    }
    expect(pauses).toEqual(expected);
    expect(rig.status.machinePosition).toEqual([3, 0, 0, 0]);
  }
});

describe('feed hold', () => {
  it('brakes on the path, keeps the outputs on, and resumes', () => {
    const rig = cutting();
    rig.send('feedHold');
    expect(rig.send('cycleStart')).toBe('The machine is still braking.');
    // A straight-line stop from 50 mm/s takes 83 ms.
    expect(rig.until('held')).toBeLessThan(0.083 + 0.06);
    const { machinePosition } = rig.status;
    rig.wait(1);
    expect(rig.status).toMatchObject({ machinePosition, ...ON });
    rig.send('cycleStart');
    expectFinished(rig, LONG_CUT);
  });

  it.each([
    ['G2 Z-1 I2 F30', 12],
    ['G1 Z-3 F10\nG0 Z0\nZ-2.5\nG1 Z-6', 13.5],
  ])('is prompt with a loose tolerance and the slow feed of %j', (moves, seconds) => {
    const rig = new Rig();
    rig.start(`G21 G64 P1\n${moves}`);
    rig.wait(seconds);
    rig.send('feedHold');
    expect(rig.until('held')).toBeLessThan(0.2);
  });

  it('needs nothing from the planner', () => {
    let delay = 0;
    const rig = cutting({ wrapPlanner: delayedBy(() => delay) });
    delay = Infinity;
    rig.send('feedHold');
    expect(rig.until('held')).toBeLessThan(0.15);
  });

  it('during a wait keeps the next move from starting', () => {
    const rig = new Rig({ profile: WITH_SPINDLE });
    rig.start(LONG_CUT);
    rig.send('feedHold');
    rig.wait(3);
    expect(rig.status).toMatchObject({ state: 'held', machinePosition: [0, 0, 0, 0] });
  });

  it('while the program is still being read calls the start off', () => {
    const rig = new Rig({ wrapPlanner: delayedBy(() => 0.1) });
    rig.start(LONG_CUT);
    rig.send('feedHold');
    rig.wait(1);
    expect(rig.status).toMatchObject({ state: 'idle', machinePosition: [0, 0, 0, 0], ...OFF });
  });
});

it('Stop brakes with the spindle on, then switches off, and the position stays trusted', () => {
  const rig = cutting();
  rig.send('stop');
  rig.wait(0.05);
  expect(rig.status).toMatchObject({ state: 'stopping', ...ON });
  rig.until('idle');
  expect(rig.status).toMatchObject({ homed: true, speed: 0, ...OFF });
  expect(rig.result).toMatchObject({ outcome: 'stopped', line: 2 });
  expectWithinLimits(rig.setpoints, rig.profile);
});

it('the feed override slows, stops and speeds up a cut', () => {
  const rig = cutting();
  for (const percent of [35, 0, 150, 100]) {
    rig.send('setFeedOverride', { percent });
    rig.wait(0.4);
    expect(rig.status.speed).toBeCloseTo(percent / 2, 0);
    expect(rig.status.job.waitingFor).toBe(percent === 0 ? 'override' : undefined);
  }
  expectFinished(rig, LONG_CUT);
  expect(rig.result.fallbacks).toBe(0);
});

describe('the rapid override', () => {
  const text = 'G21 G0 X100\nG1 Y10 F1200\nG0 X0\nG1 Y0';

  it('slows rapids and leaves cuts alone', () => {
    const rig = new Rig();
    rig.start(text);
    rig.wait(0.3);
    rig.send('setRapidOverride', { percent: 25 });
    rig.wait(0.4);
    expect(rig.status.speed).toBeCloseTo(25, 0);
    rig.until(({ machinePosition }) => machinePosition[1] > 5);
    expect(rig.status.speed).toBeCloseTo(20, 0);
    expectFinished(rig, text);
  });

  it('at zero stops a rapid, lets a cut finish, and waits before the next rapid', () => {
    const rig = new Rig();
    rig.start(text);
    rig.wait(0.3);
    rig.send('setRapidOverride', { percent: 0 });
    expect(rig.until(({ job }) => job.waitingFor === 'rapidOverride')).toBeLessThan(0.25);
    rig.send('setRapidOverride', { percent: 100 });
    rig.until(({ machinePosition }) => machinePosition[1] > 2);
    rig.send('setRapidOverride', { percent: 0 });
    rig.wait(2);
    expect(rig.status).toMatchObject({ machinePosition: [100, 10, 0, 0], job: { waitingFor: 'rapidOverride' } });
    rig.send('setRapidOverride', { percent: 100 });
    expectFinished(rig, text);
    expect(rig.result.fallbacks).toBe(0);
  });
});

describe('alarms', () => {
  it('an emergency stop cuts motion and outputs at once, and needs a release, a reset and homing', () => {
    const rig = cutting();
    rig.drive.setEmergencyStop(true);
    rig.wait(0.001);
    expect(rig.status).toMatchObject({ state: 'alarm', homed: false, speed: 0, ...OFF });
    expect(rig.result).toMatchObject({ outcome: 'alarm', reason: 'The emergency stop was pressed', line: 2 });
    expect(rig.send('resetAlarm')).toBe('Release the emergency stop first.');
    rig.drive.setEmergencyStop(false);
    expect(rig.send('home')).toBe('Reset the alarm first.');
    rig.send('resetAlarm');
    expect(rig.send('cycleStart')).toBe('Home the machine first.');
    expect(rig.drive.truePosition[0] - rig.status.machinePosition[0]).toBeGreaterThan(0.5);
    rig.send('home');
    rig.until('idle');
    expect(rig.drive.truePosition[0]).toBeCloseTo(rig.status.machinePosition[0], 2);
  });

  it('a limit switch ends a job that has lost its position', () => {
    const rig = cutting();
    rig.drive.slip([170, 0, 0, 0]);
    rig.until('alarm');
    expect(rig.result.reason).toBe('X ran on to its upper limit switch');
    expect(rig.status).toMatchObject(OFF);
  });
});

describe('a planner', () => {
  it('that falls behind makes the tool wait on the path, and says so', () => {
    const rig = new Rig({ wrapPlanner: delayedBy(({ window }) => (typeof window?.from === 'object' ? 30 : 0.1)) });
    rig.start(HELIX);
    rig.until(({ speed }) => speed > 0);
    rig.until(({ job }) => job.waitingFor === 'planner');
    expectFinished(rig, HELIX);
  });

  it('that dies stops the job within the limits', () => {
    let isDead = false;
    const dying = (desk) => ({
      ask: (request) => (isDead ? { reply: { type: 'failed', message: 'gone' } } : desk.ask(request)),
    });
    const rig = new Rig({ wrapPlanner: dying });
    rig.start(HELIX);
    isDead = true;
    rig.until('idle');
    expect(rig.result).toMatchObject({ outcome: 'failed', reason: 'Planning failed: gone' });
    expectWithinLimits(rig.setpoints, rig.profile);
  });
});

describe('random holds and overrides, with a slow planner and an uneven clock', () => {
  const withEvents = MIXED_PROGRAM.replace('G1 Y15', 'G4 P0.05\nG61.1 G1 Y10\nY12\nY15\nG64 M8');

  it.each([...Array(40).keys()])('seed %i ends on the end point within every limit', (seed) => {
    const random = seededRandom(seed);
    const hostile = seed % 2 === 1 ? hostileJob(MACHINE_KINDS[seed % MACHINE_KINDS.length], seed) : undefined;
    const profile = hostile?.profile ?? mill();
    const text = hostile?.text ?? withEvents;
    const clock = new RestlessClock(profile.period, random);
    const rig = new Rig({
      profile,
      clock,
      wrapPlanner: delayedBy(() => 0.1 * random() ** 2),
      position: kinematicsOf(profile).toJoints([0, 0, 0, 0]),
    });
    rig.start(text);
    rig.until(({ state }) => state !== 'starting');
    for (let i = 0; i < 40 && rig.result === undefined; i++) {
      const choice = random();
      if (rig.status.state === 'held') rig.send('cycleStart');
      else if (choice < 0.3) rig.send('feedHold');
      else if (choice < 0.5) rig.send('setRapidOverride', { percent: Math.max(0, 130 * random() - 30) });
      else rig.send('setFeedOverride', { percent: random() < 0.1 ? 0 : 200 * random() });
      rig.wait(0.3 * random() ** 2);
    }
    rig.send('setFeedOverride', { percent: 100 });
    rig.send('setRapidOverride', { percent: 100 });
    rig.until(({ state }) => state !== 'holding');
    if (rig.status.state === 'held') rig.send('cycleStart');
    expectFinished(rig, text);
  });
});
