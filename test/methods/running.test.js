import { describe, expect, it } from 'vitest';
import { prepareProgram } from '../../core/control/preflight.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { PAPER_NAMES } from '../../core/methods/choice.ts';
import { compareMethod } from '../../core/methods/compare/compare.ts';
import { analyse } from '../../core/service/analysis/analyse.ts';
import { GRBL_MILL } from '../conformance/machines.ts';
import { hostileJob } from '../support/hostile-machines.js';
import { mill, MIXED_PROGRAM, planned, programOf, START } from '../support/machines.js';
import { expectFaithful, expectWithinLimits, gap, speedsOf } from '../support/measure.js';
import { meddledJob } from '../support/method-jobs.js';
import { delayedBy, Rig } from '../support/rig.js';

const LINES_AND_CIRCLES = 'G21 G0 Z1\nG1 Z0 F1200\nG1 X5 F3000\nG3 X7 Y2 J2\nG1 Y4\nG4 P0.01\nG1 X3 Y5\n';
const WITH_A_CURVE = `${LINES_AND_CIRCLES}G5 X0 Y0 I-2 J2 P-3 Q1\n`;
const faultsOf = (text, profile, start) =>
  prepareProgram(text, { ...START, ...start }, profile).findings.filter(({ severity }) => severity === 'fault');

describe.each(PAPER_NAMES)('a profile that chooses %s', (method) => {
  const profile = mill({ method });

  it('runs within the limits and the tolerance, in the time that the comparison gives, and slower than our planner', () => {
    const text = method === 'koren' ? LINES_AND_CIRCLES : WITH_A_CURVE;
    const { setpoints, program, cycleTime } = planned(text, profile);
    expectFaithful(setpoints, program, profile);
    const compared = compareMethod(program, profile, { method }, { now: () => 0, withTraces: false });
    // Each of the two legs may end a hair after a whole period.
    expect(Math.abs(compared.slowedCycleTime - cycleTime)).toBeLessThan(2.001 * profile.period);
    expect(planned(text).cycleTime).toBeLessThan(cycleTime);
  });

  it('is no faster than our planner on a lone line', () => {
    const text = 'G1 X30 Y10 F6000';
    expect(planned(text).cycleTime).toBeLessThanOrEqual(planned(text, profile).cycleTime);
  });
});

describe('a job by a published method', () => {
  const du = mill({ method: 'du' });

  it('commands the setpoints that were planned ahead of time', () => {
    const rig = new Rig({ profile: du });
    rig.start(WITH_A_CURVE);
    expect(rig.finish().outcome).toBe('finished');
    const { setpoints } = planned(WITH_A_CURVE, du);
    expect(Math.max(...setpoints.map((point, i) => gap(point, rig.setpoints[i])))).toBeLessThan(1e-9);
  });

  it.each([
    ['du', 1],
    ['kong', 2],
    ['zimenko', 3],
  ])('by %s holds, resumes and takes overrides anywhere, inside curves too', (method, seed) => {
    const { result, setpoints, holdSeconds } = meddledJob(MIXED_PROGRAM, mill(), { method }, seed, 0.1);
    expect(result.outcome).toBe('finished');
    expectFaithful(setpoints, programOf(MIXED_PROGRAM, mill()), mill());
    expect(holdSeconds.length).toBeGreaterThan(4);
    expect(Math.max(...holdSeconds)).toBeLessThan(0.3);
  });

  it.each([
    ['hbot', 9],
    ['delta', 0],
    ['weak drives', 3],
  ])('does so on a machine of the kind %s', (kind, seed) => {
    const { profile, text } = hostileJob(kind, seed);
    const { result, setpoints } = meddledJob(text, profile, { method: 'du' }, seed);
    expect(result.outcome).toBe('finished');
    expectFaithful(setpoints, programOf(text, profile), profile);
  });

  it('holds while the planner is silent', () => {
    const wrapPlanner = delayedBy((request) => (request.window?.from > 0 ? Infinity : 0));
    const rig = new Rig({ profile: du, wrapPlanner });
    rig.start('G1 X100 F3000');
    rig.wait(0.5);
    rig.send('feedHold');
    expect(rig.until('held')).toBeLessThan(0.2);
    expectWithinLimits(rig.setpoints, du);
  });

  it('goes on at a new feed after an override', () => {
    const rig = new Rig({ profile: du });
    rig.start('G1 X100 F1200');
    rig.wait(0.5);
    rig.send('setFeedOverride', { percent: 150 });
    rig.wait(0.5);
    expect(rig.status.speed).toBeCloseTo(30, 1);
    expect(rig.finish()).toMatchObject({ outcome: 'finished', fallbacks: 0 });
  });

  it.each([
    ['a lower feed', 'setFeedOverride', { percent: 10 }, 'G1 X100 F3000\nY5'],
    ['rapids at 0 %', 'setRapidOverride', { percent: 0 }, 'G0 X200\nY5'],
    ['single block', 'setSingleBlock', { enabled: true }, 'G1 X50 F3000\nX100\nY5'],
  ])('brakes for %s without waiting for a slow planner, and asks it for one run at a time', (_, type, fields, text) => {
    let asked = 0;
    const wrapPlanner = delayedBy((request) => (request.window?.from > 0 && ++asked === 1 ? 2 : 0));
    const rig = new Rig({ profile: du, wrapPlanner });
    rig.start(text);
    rig.wait(0.3);
    expect(rig.status.speed).toBeGreaterThan(40);
    rig.send(type, fields);
    rig.wait(0.4);
    expect([rig.status.speed, asked]).toEqual([0, 1]);
    // The late reply is for these overrides again, but not for where the tool has stopped.
    rig.send(type, { percent: 100, enabled: false });
    expect(rig.finish().outcome).toBe('finished');
    expectFaithful(rig.setpoints, programOf(text, du), du);
  });

  it('keeps the feed of a move under M49, whatever the override does', () => {
    const rig = new Rig({ profile: mill({ method: 'koren' }) });
    rig.start('G1 X1 F1200\nM49 X16 Y9\nM48 X17');
    rig.until(({ machinePosition }) => machinePosition[0] > 4);
    const from = rig.setpoints.length;
    rig.send('setFeedOverride', { percent: 50 });
    rig.wait(0.3);
    expect(Math.min(...speedsOf(rig.setpoints.slice(from), du.period).slice(1))).toBeGreaterThan(19.5);
  });

  it('stops after each line in single block', () => {
    const rig = new Rig({ profile: du });
    rig.send('setSingleBlock', { enabled: true });
    rig.start('G1 X2 F3000\nX4\nX6\n');
    rig.until('paused');
    expect(rig.status.machinePosition[0]).toBeCloseTo(2, 3);
  });

  it('plans a block of a long time in parts, and keeps to it', () => {
    const profile = mill({ method: 'du', period: 0.00025 });
    const { windows, program, setpoints } = planned('G2 X4 I2 F24', profile);
    expect(windows).toHaveLength(2);
    expect(gap(setpoints.at(-1), program.moves.poseAfter(1))).toBeLessThan(1e-9);
  });

  it("leaves a tap's feed alone, where the method's own moves are slowed", () => {
    const spindle = { maxRpm: 10_000, spinUpTime: 0.1 };
    const text = 'G21 M3 S600\nG84 Z-5 R0 F600\n';
    const tapOf = (profile) => planned(text, profile).windows.map(({ stretch }) => stretch.trajectory);
    expect(tapOf(mill({ spindle, method: 'koren' }))).toEqual(tapOf(mill({ spindle })));
    const topSpeedOf = (text) => Math.max(...speedsOf(planned(text, mill({ method: 'koren' })).setpoints, 0.001));
    expect(topSpeedOf('G1 X5 Y3 F600')).toBeLessThan(9);
  });

  it("is the job's own choice until another program opens, and never that of MDI", () => {
    const rig = new Rig({ profile: mill({ method: 'koren' }) });
    const curve = 'G5 X3 Y3 I1 J0 P0 Q-1 F3000';
    expect(rig.mdi(curve).machinePosition[0]).toBeCloseTo(3, 3);
    rig.mdi('G0 X0 Y0');
    rig.controller.loadProgram(WITH_A_CURVE);
    rig.send('setMethod', { choice: { method: 'optimal' } });
    rig.send('cycleStart');
    expect(rig.send('setMethod', { choice: null })).toBeTypeOf('string');
    expect(rig.finish().outcome).toBe('finished');
    rig.controller.loadProgram(WITH_A_CURVE);
    expect(rig.status.method).toBeUndefined();
  });
});

describe('a method is refused', () => {
  it('at the first block that it cannot take', () => {
    expect(faultsOf(WITH_A_CURVE, mill({ method: 'koren' }))).toEqual([
      { severity: 'fault', line: 8, message: expect.stringMatching(/^koren .*lines and circles.*NURBS/) },
    ]);
    expect(faultsOf('G2 X2 I1 Z1 F100', mill({ method: 'koren' }))[0].message).toMatch(/helix/);
    const implicit = { method: { method: 'shpitalni', interpolator: 'implicit' } };
    expect(faultsOf(WITH_A_CURVE, mill(), implicit)).toMatchObject([{ line: 8 }]);
    expect(faultsOf(LINES_AND_CIRCLES, mill(), implicit)).toEqual([]);
  });

  it('where A turns', () => {
    const { profile, text } = hostileJob('rotary', 1);
    expect(faultsOf(text, { ...profile, method: 'du' })[0].message).toMatch(/turns A/);
  });

  it('on a GRBL board', () => {
    expect(() => readProfile(JSON.stringify({ ...GRBL_MILL, method: 'du' }))).toThrow(/^method: a GRBL board/);
    const profile = readProfile(JSON.stringify(GRBL_MILL));
    expect(faultsOf('G0 X-1', profile, { method: { method: 'du' } })[0].message).toMatch(/GRBL board/);
  });

  describe('with the limit that no slowing can hold', () => {
    // Pulses of a tenth of a millimetre leave the path however slowly they come.
    const profile = mill({ method: 'koren', chordTolerance: 0.1 });
    const text = 'G0 X1\nG3 X3 Y2 J2 F3000\n';

    it('on the screen, before the job', () => {
      const messages = [];
      analyse({ text, start: START, profile }, (message) => messages.push(message));
      const { stage, findings } = messages.at(-1).analysis;
      expect(stage).toBe('refused');
      expect(findings[0]).toMatchObject({ line: 2, message: expect.stringMatching(/koren .*leave the path/) });
    });

    it('only once a tap before it is out of its hole', () => {
      const rig = new Rig({ profile: { ...profile, spindle: { maxRpm: 10_000, spinUpTime: 0.1 } } });
      rig.start('G21 M3 S600\nG84 Z-3 R0 F600\nG3 X2 Y2 J2 F3000\n');
      expect(rig.finish()).toMatchObject({ outcome: 'failed', reason: expect.not.stringContaining('tap') });
      expect(rig.status.machinePosition[2]).toBeCloseTo(0, 3);
    });

    it('in a job, which ends before that line', () => {
      const rig = new Rig({ profile });
      rig.start(text);
      expect(rig.finish()).toMatchObject({
        outcome: 'failed',
        reason: expect.stringMatching(/line 2.*leave the path/),
      });
      expect(rig.setpoints.every(([, y]) => y === 0)).toBe(true);
    });
  });
});
