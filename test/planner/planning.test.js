import { describe, expect, it } from 'vitest';
import { sectionsOf } from '../../core/control/estimate/sections.ts';
import { prepareProgram } from '../../core/control/preflight.ts';
import { scheduleProgram } from '../../core/control/job/schedule.ts';
import { kinematicsOf } from '../../core/machine/kinematics/index.ts';
import { profileForProgram } from '../../core/planner/limits.ts';
import { Route } from '../../core/planner/route.ts';
import { planSimply } from '../../core/planner/simple.ts';
import { Timeline } from '../../core/planner/timeline.ts';
import { durationOf, joinTrajectories, spanCount } from '../../core/planner/trajectory.ts';
import { hostileJob, MACHINE_KINDS } from '../support/hostile-machines.js';
import { mill, MIXED_PROGRAM, planned, programOf, START } from '../support/machines.js';
import { expectFaithful, gap, peakShares, speedsOf } from '../support/measure.js';
import { preset } from '../support/presets.js';
import { measureStraightCut } from '../support/straight-cuts.js';

const CORNER = 'G21\nG1 X50 F6000\nY50';
const seeds = (count) => [...Array(count).keys()];

describe('cycle times', () => {
  it('takes a lone line in its exact minimum, however finely it is split', () => {
    expect(planned('G21 G1 X100 F6000').cycleTime).toBeCloseTo(1.134, 6);
    expect(planned(`G21 G91 F6000\n${'G1 X0.05\n'.repeat(2000)}`).cycleTime).toBeCloseTo(1.134, 6);
  });

  it('rounds a right angle faster than stopping, and faster still when allowed to cut more', () => {
    const [stopping, blended, loose] = ['G61', 'G64', 'G64 P0.5'].map((mode) => planned(`${mode} ${CORNER}`).cycleTime);
    expect(stopping).toBeCloseTo(1.267, 2);
    expect(blended).toBeLessThan(1.24);
    expect(loose).toBeLessThan(1.2);
  });

  it('counts dwells and the wait for the spindle', () => {
    const profile = mill({ spindle: { maxRpm: 10_000, spinUpTime: 4 } });
    expect(planned('G21 M3 S5000\nG1 X100 F6000\nG4 P5\nM5', profile).cycleTime).toBeCloseTo(2 + 1.134 + 5, 6);
  });

  it('spends spans on events, not on hours', () => {
    const { windows, cycleTime } = planned('G21 G1 X200 F7\nY200');
    expect(cycleTime / ((60 * 400) / 7)).toBeCloseTo(1, 2);
    expect(windows.reduce((sum, window) => sum + spanCount(window.stretch.trajectory), 0)).toBeLessThan(1000);
  });

  it.each(['G1 X0.0005 F100\nX0', 'G0 Z0.001\nZ0'])('plans the tiny closed leg %j', (text) => {
    expect(planned(`G21 ${text}`).cycleTime).toBeLessThan(0.05);
  });

  it('has nothing to plan where nothing moves', () => expect(planned('G21 G0 X0\nG1 Y0 F100').cycleTime).toBe(0));
});

describe('path modes', () => {
  const restsAt = (text, point) =>
    planned(text).windows.some(({ stretch }) => gap(stretch.path.points.slice(-4), point) < 1e-9);

  it('stops exactly at a corner under G61, but not where a line meets its tangent arc', () => {
    const text = 'G21 G61 G1 X10 F6000\nG3 X15 Y5 J5\nG1 X30';
    expect([restsAt(text, [10, 0, 0]), restsAt(text, [15, 5, 0])]).toEqual([false, true]);
    expect(restsAt(text.replace('G61', 'G61.1'), [10, 0, 0])).toBe(true);
  });

  it('holds each move to its own tolerance', () => {
    const { setpoints } = planned('G21 G64 P0.5 G1 X20 F6000\nY20\nG64 P0.002 Y30\nX0');
    const missOf = (corner) => Math.min(...setpoints.map((point) => gap(point, corner)));
    expect(missOf([20, 0, 0])).toBeGreaterThan(0.3);
    expect(missOf([20, 30, 0])).toBeLessThan(0.003);
  });

  it('does not take short cuts with a loose tolerance at a slow feed', () => {
    const { setpoints } = planned('G21 G64 P1\nG2 Z-1 I2 F30');
    expect(Math.min(...setpoints.map(([x, y]) => Math.hypot(x - 2, y)))).toBeGreaterThan(1.99);
  });

  it('does not let a loose tolerance swing the tool beyond its travel', () => {
    const { setpoints, fallbacks } = planned('G21 G64 P3 G1 X20 F6000\nY20\nX0', mill({}, { max: 20 }));
    expect(Math.max(...setpoints.flat())).toBeLessThan(20.01);
    expect(fallbacks).toBe(0);
  });
});

describe.each([
  ['a mill', mill()],
  ['an H-bot', mill({ kinematics: { type: 'hbot' }, period: 0.00025 })],
  ['a delta', mill({ kinematics: { type: 'delta', radius: 70, armLength: 180 } }, { min: 0, max: 400 })],
  ['a slow period and a fine tolerance', mill({ period: 0.004, pathTolerance: 0.002 })],
  ['weak drives', mill({}, { drive: { inertia: 0.004, damping: 0.05, friction: 0.3, limit: 4 } })],
])('on %s', (_, profile) => {
  it('the optimiser plans every kind of move', () => {
    const { setpoints, program, fallbacks } = planned(MIXED_PROGRAM, profile);
    expectFaithful(setpoints, program, profile);
    expect(fallbacks).toBe(0);
  });

  it('so does the simple planner', () => expectSimplePlan(MIXED_PROGRAM, profile));
});

function expectSimplePlan(text, machine) {
  const program = programOf(text, machine);
  const profile = profileForProgram(machine, program);
  const route = new Route(program, profile);
  const sections = [...sectionsOf(route, program.moves.length, 0)];
  const trajectory = joinTrajectories(sections.map(({ path }) => planSimply(path, profile).trajectory));
  const timeline = new Timeline([1, 5, 9, 13].map((i) => trajectory[i]));
  timeline.splice(0, trajectory);
  const length = Math.ceil(durationOf(trajectory) / profile.period) + 1;
  const { toTool } = kinematicsOf(profile);
  const setpoints = Array.from({ length }, (_, i) => toTool(timeline.stateAt(i * profile.period).position));
  expectFaithful(setpoints, program, machine);
}

it('uses the limits, and keeps each feed', () => {
  const profile = mill();
  const { setpoints } = planned('G21 G1 X40 F6000\nX60 F600\nG0 X100\nY30', profile);
  for (const share of Object.values(peakShares(setpoints, profile))) expect(share).toBeGreaterThan(0.98);
  const slow = speedsOf(setpoints, profile.period).filter((_, i) => setpoints[i][0] > 40 && setpoints[i][0] < 59.9);
  expect(Math.max(...slow)).toBeLessThanOrEqual(10);
  expect(slow[slow.length >> 1]).toBeGreaterThan(9.95);
});

it('keeps a slow feed right up to the ends of its block', () => {
  const { setpoints } = planned('G21 G0 X1\nG1 X1.3 F100\nX11.3 F6000');
  const inside = speedsOf(setpoints, 0.001).filter((_, i) => setpoints[i][0] >= 1 && setpoints[i + 1][0] <= 1.3);
  expect(Math.max(...inside)).toBeLessThanOrEqual(100 / 60);
});

it.each([2, 24, 41, 122, 138, 185])('the middle of straight side %i is cut true and at its feed', (seed) => {
  const { offset, feedError, splitChange } = measureStraightCut('cartesian', seed);
  expect(offset).toBeLessThan(0.1);
  expect(feedError).toBeLessThan(0.005);
  expect(splitChange).toBeLessThan(0.01);
});

it('plans a long cut in windows that join without slowing', () => {
  const { setpoints, program, windows } = planned('G21 G2 I6 Z-5 P30 F3000');
  expect(windows.length).toBeGreaterThan(2);
  expect(Math.min(...speedsOf(setpoints, 0.001).slice(300, -300))).toBeGreaterThan(49.5);
  expectFaithful(setpoints, program, mill());
});

describe.each(MACHINE_KINDS)('hostile paths on a machine that is %s', (kind) => {
  const count = kind === 'cartesian' ? 100 : 25;

  it('are all planned, rarely by the fallback, and no slower than by stopping at every block', () => {
    const fellBack = seeds(count).filter((seed) => {
      const { profile, text } = hostileJob(kind, seed);
      const { setpoints, program, fallbacks, cycleTime } = planned(text, profile);
      expectFaithful(setpoints, program, profile);
      expect(cycleTime - profile.period, `seed ${seed}`).toBeLessThan(
        1.01 * planned(`G61.1\n${text}`, profile).cycleTime,
      );
      return fallbacks > 0;
    });
    expect(fellBack.length, `seeds ${fellBack}`).toBeLessThanOrEqual(1);
  });

  it.each(seeds(Math.round(count / 3)))('seed %i is planned by the simple planner', (seed) => {
    const { profile, text } = hostileJob(kind, seed);
    expectSimplePlan(text, profile);
  });
});

describe('hostile paths that need the rarer remedies', () => {
  it.each([
    ['a return skipped at the very end', 126],
    ['a feed that changes within a tolerance of the end', 380],
    ['a spur shorter than the tolerance before a rapid', 473],
    ['a path that the first layout fails on', 4281],
    ['a path that strains the first two layouts', 7475],
  ])('%s is no slower with twice the tolerance', (_, seed) => {
    const { profile, text } = hostileJob('cartesian', seed);
    const loose = planned(text, { ...profile, pathTolerance: 2 * profile.pathTolerance });
    expect(loose.fallbacks).toBe(0);
    expect(loose.cycleTime - profile.period).toBeLessThan(1.005 * planned(text, profile).cycleTime);
  });

  it('a long ramp that leads to a slow curve is not broken by a stop', () => {
    const { profile, text } = hostileJob('rotary', 307);
    expect(planned(text, profile).cycleTime).toBeLessThan(planned(`G61.1\n${text}`, profile).cycleTime);
  });

  it('a G93 move of a nanometre takes its time, with no fallback', () => {
    const { cycleTime, fallbacks } = planned('G21 G1 X100 F6000\nG93 Y0.000001 F60\nG94 X0 F6000');
    expect(fallbacks).toBe(0);
    expect(cycleTime).toBeCloseTo(1.134 + 1 + 1.134, 2);
  });
});

describe('with a rotary axis', () => {
  const profile = preset('4-axis-mill');
  const flute = (blocks, start) =>
    seeds(blocks).map(
      (i) => `G1 X${(40 * (i + 1)) / blocks} A${start + (180 * (i + 1)) / blocks} F${(60 * blocks) / 4}`,
    );

  it.each([1, 400])('a G93 flute of %i blocks takes its programmed time and one ramp', (blocks) => {
    const { setpoints, program, cycleTime } = planned(`G21 G93\n${flute(blocks, 0).join('\n')}`, profile);
    expectFaithful(setpoints, program, profile);
    expect(cycleTime).toBeGreaterThan(4);
    expect(cycleTime).toBeLessThan(4.07);
  });

  it('looks ahead through a corner between X and A', () => {
    const [stopping, blended] = ['G61', 'G64'].map(
      (mode) => planned(`G21 ${mode} G1 X20 F6000\nX40 A20`, profile).cycleTime,
    );
    expect(blended).toBeLessThan(stopping - 0.02);
  });

  it('plans the same motion after ten thousand turns', () => {
    const [near, far] = [0, 3_600_000].map((angle) => {
      const start = { ...START, position: [0, 0, 0, angle] };
      const program = prepareProgram(`G21 G93\n${flute(20, angle).join('\n')}\nG0 Y9 A${angle}`, start, profile);
      return [...scheduleProgram(program, profile)];
    });
    expect(far.some((slot) => slot.window?.fallback)).toBe(false);
    expect(far.at(-1).end).toBeCloseTo(near.at(-1).end, 2);
  });
});
