// What a program takes from the operator's switches, and what it leaves behind.
import { describe, expect, it } from 'vitest';
import { prepareProgram } from '../../core/control/preflight.ts';
import { isIdenticalStart } from '../../core/control/planning.ts';
import { startOf } from '../../core/service/protocol/start-state.ts';
import { mill, START } from '../support/machines.js';
import { delayedBy, Rig } from '../support/rig.js';

const closeTo = (pose) => pose.map((value) => expect.closeTo(value, 9));

describe('G10', () => {
  it('is stored when the job gets there, not before, and a run of them at once', () => {
    const rig = new Rig();
    rig.start('G21 G1 X10 F600\nG10 L2 P2 X5 R30\nG10 L2 P3 Y7\nG1 X20\nG10 L2 P4 Z9');
    rig.wait(0.5);
    expect(rig.status.offsets.G55).toEqual([0, 0, 0, 0]);
    rig.until(({ machinePosition }) => machinePosition[0] > 12);
    rig.send('stop');
    rig.finish();
    const stored = rig.events.filter((event) => event.type === 'workStateChanged');
    const offsets = { G55: [5, 0, 0, 0], G56: [0, 7, 0, 0], G57: [0, 0, 0, 0] };
    expect(stored).toMatchObject([{ workState: { offsets, rotations: { G55: 30 } } }]);
  });

  it('turns the work position, the setting of zero and the next job by its rotation', () => {
    const rig = new Rig();
    rig.start('G21 G10 L2 P1 X10 R90\nG0 X3 Y0');
    rig.finish();
    expect(rig.status).toMatchObject({ machinePosition: closeTo([10, 3, 0, 0]), workPosition: closeTo([3, 0, 0, 0]) });
    rig.send('setWorkPosition', { axes: [1], position: 2 });
    expect(rig.status.workPosition).toEqual(closeTo([3, 2, 0, 0]));
    rig.start('G21 G0 X4 Y2');
    rig.finish();
    expect(rig.status.machinePosition).toEqual(closeTo([10, 4, 0, 0]));
  });

  it("gives the next job a tool's new length, and leaves the profile's other tools", () => {
    const tools = [1, 2].map((number) => ({ number, length: 10 * number }));
    const rig = new Rig({ profile: mill({ tools }) });
    rig.start('G21 G10 L1 P1 Z12.5\nG0 X1');
    rig.finish();
    const heights = [1, 2].map((tool) => {
      rig.start(`G21 G43 H${tool} G0 Z0`);
      rig.finish();
      return rig.status.machinePosition[2];
    });
    expect(heights).toEqual([12.5, 20]);
  });
});

it('shows each message when it is reached, and keeps the latest until the next job', () => {
  const rig = new Rig();
  rig.start('G21 (MSG, <b>first</b>)\nG91 G1 X5 F600\nO1 REPEAT [30]\n(MSG, again)\nO1 ENDREPEAT');
  rig.wait(0.1);
  expect(rig.status.messages).toEqual([{ line: 1, text: '<b>first</b>' }]);
  rig.finish();
  expect(rig.status.messages).toEqual(Array(20).fill({ line: 4, text: 'again' }));
  rig.send('cycleStart');
  expect(rig.status.messages).toHaveLength(1);
});

it('shows the line in hand when a loop goes back', () => {
  const rig = new Rig();
  rig.start('G21 G91\nO1 REPEAT [2]\nG1 X1 F600\nG4 P0.1\nO1 ENDREPEAT');
  const lines = [];
  rig.until(({ job }) => (job && job.line !== lines.at(-1) && lines.push(job.line), job === undefined));
  expect(lines.filter((line) => line > 1)).toEqual([3, 4, 3, 4]);
});

describe('block delete and the dialect', () => {
  const text = 'G21 G0 X1.\n/Y2.\nG4 P1';

  it('decide how the job is read, and cannot change during it', () => {
    const rig = new Rig();
    rig.start(text);
    for (const refusal of [rig.send('setBlockDelete', { enabled: true }), rig.send('setDialect', { dialect: 'grbl' })])
      expect(refusal).toMatch(/cannot change during a job/);
    expect(rig.finish().elapsed).toBeGreaterThan(1);
    expect(rig.status.machinePosition).toEqual([1, 2, 0, 0]);

    const other = new Rig();
    other.controller.loadProgram(text);
    other.send('setBlockDelete', { enabled: true });
    other.send('setDialect', { dialect: 'fanuc' });
    other.send('cycleStart');
    expect(other.finish().elapsed).toBeLessThan(0.5);
    expect(other.status.machinePosition).toEqual([1, 0, 0, 0]);
    other.controller.loadProgram('G0 X0');
    expect(other.status).toMatchObject({ blockDelete: true, dialect: undefined });
  });

  it('reach the read-ahead, the analysis and the job alike, with all that a program has left', () => {
    const asked = [];
    const rig = new Rig({ wrapPlanner: delayedBy((request) => (asked.push(request), 0)) });
    rig.start('G21 G10 L2 P1 R10\nG10 L1 P3 Z4\nM61 Q3\nG0 X1.');
    rig.finish();
    rig.send('setBlockDelete', { enabled: true });
    rig.send('setDialect', { dialect: 'mach3' });
    rig.wait(1);
    const starts = [asked.at(-1).start, startOf(rig.status, rig.profile)];
    rig.send('cycleStart');
    const { start } = asked.findLast((request) => request.type === 'load');
    expect(start).toMatchObject({ blockDelete: true, dialect: 'mach3', tool: 3, rotations: { G54: 10 }, tools: [{}] });
    expect(starts.map((other) => isIdenticalStart(start, other))).toEqual([true, true]);
  });
});

it('pre-flight lists the findings of every kind, and a line in a loop once', () => {
  const profile = mill({ spindle: { maxRpm: 1000, spinUpTime: 0 } });
  const loop = 'O1 REPEAT [200]\nM3 S2000\nG0 X300\nM5\nO1 ENDREPEAT';
  const text = `G21\n${loop}\nG0 X0 Y1,5\nM3 S500\nG38.2 Z-5 F100\nM2`;
  const { findings } = prepareProgram(text, START, profile);
  const said = (words) => findings.filter(({ message }) => words.test(message)).map(({ line }) => line);
  expect([/above the spindle/, /comma/, /spindle turns/].map(said)).toEqual([[3], [7], [9]]);
  expect(said(/beyond its travel/).filter((line) => line === 4)).toEqual([4]);
});

it('says so if a job ends early in another work offset than the one that zeroing would set', () => {
  const rig = new Rig();
  rig.start('G55 G1 X30 F600');
  rig.wait(1);
  expect(rig.carryOut('stop').notice).toMatch(/The job was in G55: choose that before setting a zero\.$/);
});
