import { describe, expect, test } from 'vitest';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { analyse } from '../../core/service/analysis/analyse.ts';
import { Survey } from '../../core/service/analysis/survey.ts';
import { previewPath } from '../../core/service/preview.ts';
import { momentAt, secondsAtDistance } from '../../renderer/run/places.ts';
import { motionSecondsUnder, secondsLeft } from '../../renderer/timing/time-left.ts';
import { nextToolChange } from '../../renderer/timing/tool-changes.ts';
import { colouringOf, NO_CLASS } from '../../renderer/toolpath/colouring.ts';
import { mill, programOf, START } from '../support/machines.js';
import { Rig } from '../support/rig.js';

const LIMITS = { maxVelocity: 100, maxAcceleration: 500, maxJerk: 5000 };
const MACHINE = mill({ spindle: undefined }, LIMITS);

function analysed(text, profile = MACHINE, start = {}) {
  const latest = { reports: [] };
  analyse({ text, start: { ...START, ...start }, profile }, (message) => {
    latest[message.type] = message[message.type];
    latest.reports.push(message.analysis ?? message.type);
  });
  return latest;
}

function leftOf(timing, { feedPercent, rapidPercent, job = { distance: 0, waited: 0 } }, goal) {
  return secondsLeft(timing, motionSecondsUnder(timing, { feedPercent, rapidPercent }, LIMITS.maxVelocity), job, goal);
}

describe('complaints 3 and 4: the estimate, against the executed simulation', () => {
  test.each([
    ['a dwell', 'G1 X100 F3000\nG4 P5', 100, 7.2],
    ['half the feed', 'G1 X100 F600', 50, 20.06],
    ['a short move', 'G1 X1 F6000', 100, 0.186],
    ['half the feed, locked in the middle', 'G1 X20 F600\nM49\nX60\nM48\nX80', 50, 12.06],
  ])('%s', (_, text, percent, expected) => {
    const { timing } = analysed(text);
    const rig = new Rig({ profile: MACHINE });
    rig.send('setFeedOverride', { percent });
    const estimate = leftOf(timing, rig.status);
    rig.start(text);
    let leastWhileMoving = Infinity;
    const executed = rig.until((status) => {
      if (status.job && status.speed > 0.01) leastWhileMoving = Math.min(leastWhileMoving, leftOf(timing, status));
      return status.state === 'idle';
    });
    expect(Math.abs(estimate / expected - 1)).toBeLessThan(0.01);
    // The controller takes a few periods to begin and to end.
    expect(Math.abs(estimate - executed)).toBeLessThan(Math.max(0.01 * executed, 5 * MACHINE.period));
    expect(leastWhileMoving).toBeGreaterThan(0);
    expect(leastWhileMoving).toBeLessThan(estimate);
  });

  test('follows an override at the next status', () => {
    const text = 'G1 X100 F600';
    const rig = new Rig({ profile: MACHINE });
    rig.start(text);
    rig.wait(4);
    rig.send('setFeedOverride', { percent: 50 });
    const estimate = leftOf(analysed(text).timing, rig.status);
    expect(estimate).toBeGreaterThan(12);
    expect(estimate / rig.until('idle')).toBeCloseTo(1, 1);
  });

  test('counts down to each tool change in turn, two in one place included', () => {
    const profile = mill({ spindle: { maxRpm: 10_000, spinUpTime: 1 } }, LIMITS);
    const text = 'M3 S10000\nG1 X20 F600\nT2 M6 (flat)\nT3 M6\nM3 S5000\nG4 P1\nG1 X10\nT4 M6\nG0 X0';
    const { timing, analysis } = analysed(text, profile);
    const rig = new Rig({ profile });
    rig.send('setFeedOverride', { percent: 50 });
    rig.start(text);
    for (const [tool, seconds] of [
      [2, 6],
      [3, 0],
      [4, 4],
    ]) {
      const next = nextToolChange(analysis.toolChanges, rig.status.job);
      const estimate = leftOf(timing, rig.status, next);
      if (rig.status.state === 'paused') rig.send('cycleStart');
      expect(next.tool).toBe(tool);
      expect(Math.abs(estimate - seconds)).toBeLessThan(0.1);
      expect(Math.abs(estimate - rig.until('toolChange'))).toBeLessThan(0.1);
      expect(rig.send('confirmTool', { tool })).toBeUndefined();
      rig.until('paused');
    }
    expect(nextToolChange(analysis.toolChanges, rig.status.job)).toBeUndefined();
  });
});

describe('the limit that binds', () => {
  const limitAt = (text, seconds, profile) => momentAt(analysed(text, profile).timing, seconds).limit;

  test('goes from jerk through acceleration to the top speed of the joint that moves', () => {
    expect([0.05, 0.15, 0.5].map((seconds) => limitAt('G0 Y100', seconds))).toEqual([
      { kind: 'jerk', joint: 1 },
      { kind: 'acceleration', joint: 1 },
      { kind: 'velocity', joint: 1 },
    ]);
  });

  test('is the feed where that is reached, and nothing in a dwell', () => {
    expect([1, 4].map((seconds) => limitAt('G1 X100 F3000\nG4 P5', seconds).kind)).toEqual(['feed', 'wait']);
  });

  test('is the effort of a weak drive', () => {
    const weak = mill({}, { ...LIMITS, drive: { inertia: 1, damping: 2, friction: 0, limit: 200 } });
    expect(limitAt('G0 X100', 0.2, weak)).toEqual({ kind: 'effort', joint: 0 });
  });

  test('colours each place of the path, with shares of the time', () => {
    const { timing } = analysed('G1 X40 F600\nG1 X80 F3000\nG0 Y80');
    const classesAt = ({ cells }) =>
      [20, 60, 120].map((distance) => cells[Math.floor((distance / 160) * cells.length)]);
    const [bySpeed, byLimit] = ['speed', 'limit'].map((mode) => colouringOf(timing, mode));
    expect(bySpeed.topSpeed).toBe(50);
    expect(classesAt(bySpeed)).toEqual([expect.toBeOneOf([0, 1]), 4, NO_CLASS]);
    expect(classesAt(byLimit)).toEqual([0, 0, 1]);
    expect(byLimit.classes[1].joints).toEqual([1]);
    expect(byLimit.classes[0].share).toBeGreaterThan(0.7);
    expect(momentAt(timing, secondsAtDistance(timing, 60)).speed).toBeCloseTo(50, 0);
  });
});

describe('the extent', () => {
  test('is that of the cuts, bulges included, in a shifted and turned work system', () => {
    const start = { offsets: { ...ZERO_OFFSETS, G55: [30, 20, -10, 0] }, rotations: { G55: 30 } };
    const { extent } = analysed('G55 G0 X0 Y0 Z9\nG0 Z1\nG1 Z-2 F600\nG2 X20 I10\nG0 Z9\nX50', MACHINE, start).analysis;
    const near = (values) => values.map((value) => expect.closeTo(value, 3));
    expect(extent).toEqual({ low: near([0, 0, -2]), high: near([20, 10, 1]), workSystems: ['G55'] });
  });

  test('leaves out an approach, which ends where the line begins', () => {
    const restart = { line: 3, origin: START.position };
    const { analysis, path, reports } = analysed('G1 X30 F600\nG2 X40 I5\nX50 I5', MACHINE, { restart });
    expect(analysis.extent.low).toEqual([40, 0, 0]);
    expect(analysis.extent.high[2]).toBe(0);
    const end = 3 * path.distances.indexOf(analysis.approach.distance);
    expect([...path.points.subarray(end, end + 3)]).toEqual([40, 0, 0]);
    expect(reports.indexOf('path')).toBeLessThan(reports.findIndex((report) => report.approach));
  });
});

test('reading reports rising progress', () => {
  const { reports } = analysed(`${'(a long header)\n'.repeat(40_000)}G0 X1`);
  const shares = reports.filter(({ stage }) => stage === 'reading').map(({ progress }) => progress);
  expect(shares.length).toBeGreaterThan(3);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
});

test('complaint 1: two million moves of 0.1 mm make 200 m of path, and end where they began', () => {
  const program = programOf(`G91 F3000\n${'G1 X0.1\nG1 X-0.1\n'.repeat(1_000_000)}`, MACHINE);
  const survey = new Survey(program, START, MACHINE);
  const { distances, points, lines } = previewPath(program, MACHINE, ZERO_OFFSETS, (section) => survey.add(section));
  expect(distances.at(-1)).toBeCloseTo(200_000, 3);
  expect([...points.subarray(-3), lines.at(-1)]).toEqual([0, 0, 0, 2_000_001]);
  expect(survey.finish().extent.high).toEqual([0.1, 0, 0]);
});
