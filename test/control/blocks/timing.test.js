import { describe, expect, it } from 'vitest';
import { lineLengthOf } from '../../../core/control/blocks/timing/line-length.ts';
import { timeOnBoard } from '../../../core/control/blocks/timing/schedule.ts';
import { BlockWriter } from '../../../core/drives/grbl/block-text.ts';
import { Coordinates } from '../../../core/drives/grbl/coordinates.ts';
import { analyse } from '../../../core/service/analysis/analyse.ts';
import { commandLineWith } from '../../cli/support.js';
import { homedRig } from '../../drives/grbl/rig.js';
import { blocksOf, GRBL } from '../../support/blocks.js';
import { mill, MIXED_PROGRAM, programOf, START } from '../../support/machines.js';

const millWith = (board) => mill({ connection: { ...GRBL, ...board } });
const MILL = millWith({});
const secondsOf = (text, profile = MILL) => timeOnBoard(programOf(text, profile), profile).cycleTime;
/** Beyond what a leg costs whatever its moves. */
const motionSecondsOf = (text, profile) => secondsOf(text, profile) - secondsOf('G1 X100 F6000', profile) + 1.1;
/** 0.1 mm each, and kept apart by their feeds. */
const SHORT_LINES = Array.from({ length: 1000 }, (_, i) => `G1 X${(i + 1) / 10} F${6000 + (i % 2)}`).join('\n');

describe("the time on a board's planner", () => {
  // 100 mm/s and 1000 mm/s² for each axis. A right angle is passed at 5.84 mm/s with $11 at 0.01.
  it.each([
    ['a triangle', 'G0 X2.5', 0.1],
    ['a diagonal, with both axes at their limits', 'G0 X100 Y100', 1.1],
    ['a right angle', 'G0 X50\nY50', 1.1 + 0.1 * (1 - 0.0584) ** 2],
    ['a reversal', 'G0 X50\nX0', 1.2],
    ['an exact stop, after which Grbl rests', 'G61.1 G1 F6000 X50\nX100', 1.225],
  ])('is that of the formula for %s', (_, text, seconds) => {
    expect(motionSecondsOf(text)).toBeCloseTo(seconds, 2);
  });

  it('grows where the planner holds too little to brake in, and where the line is too slow', () => {
    // 14.5 blocks on average are left to stop in.
    expect(motionSecondsOf(SHORT_LINES) / (100 / Math.sqrt(2 * 1000 * 1.45) + 0.054)).toBeCloseTo(1, 1);
    const bytes = blocksOf(SHORT_LINES, MILL).blocks.length * 'X12.3F6001\n'.length;
    expect(motionSecondsOf(SHORT_LINES, millWith({ plannerBlocks: 100, baud: 921_600 }))).toBeCloseTo(1.1, 1);
    expect(secondsOf(SHORT_LINES, millWith({ baud: 9600 })) / (bytes / 960)).toBeCloseTo(1, 1);
  });

  it('counts the bytes that the drive writes', () => {
    const { moves } = programOf(MIXED_PROGRAM, MILL);
    const [counted, written] = [[], []];
    for (const leg of blocksOf(MIXED_PROGRAM, MILL).legs) {
      const writer = new BlockWriter(new Coordinates(3), [0, 1, 2], 0);
      counted.push(...leg.map((block, i) => lineLengthOf(block, leg[i - 1], moves)));
      written.push(...leg.map((block) => writer.line(block, 0).length + 1));
    }
    const sum = (lengths) => lengths.reduce((a, b) => a + b);
    expect(sum(counted) / sum(written)).toBeCloseTo(1, 1);
  });
});

it('is within 2 % of what the drive and an emulated board take', () => {
  const rig = homedRig();
  const text =
    'M3 S9000\nG1 Z-1 F1200\nG2 X-20 I-10 F3000\nG61.1 G1 Y5\nX-10\nG64\nG4 P0.2\nG81 X0 Y0 Z-3 R1\nX-5\nG80 M5\nG0 Z0';
  const start = rig.clock.now();
  rig.start(text);
  expect(rig.finish().outcome).toBe('finished');
  expect(Math.abs((rig.clock.now() - start) / secondsOf(text, rig.profile) - 1)).toBeLessThan(0.02);
});

it('is what the screen gets, with the speed along the path and the waits', () => {
  const text = 'G1 X50 F3000\nG4 P2\nG0 X150';
  const latest = {};
  analyse({ text, start: START, profile: MILL }, (message) => (latest[message.type] = message[message.type]));
  const { times, waits, distances, speeds } = latest.timing;
  expect(latest.analysis).toMatchObject({ stage: 'done', cycleTime: secondsOf(text), fallbacks: 0 });
  expect([times.at(-1), waits.at(-1), distances.at(-1), Math.max(...speeds)]).toEqual(
    [secondsOf(text), 2, 150, 100].map((value) => expect.closeTo(value, 4)),
  );
});

describe('fairpath plan', () => {
  const joints = ['X', 'Y', 'Z'].map((name) => ({
    name,
    maxVelocity: 100,
    maxAcceleration: 1000,
    maxJerk: 1000,
    min: -200,
    max: 200,
  }));
  const machine = { name: 'router', kinematics: { type: 'cartesian' }, period: 0.001, pathTolerance: 0.01, joints };
  const { fairpath } = commandLineWith({
    'router.json': JSON.stringify({ ...machine, connection: GRBL }),
    'job.ngc': 'G21 G1 X100 F6000\nM2\n',
  });

  it("gives the board's time, and no setpoints", () => {
    const planned = fairpath('plan job.ngc --machine router.json --json');
    const cycleTime = expect.closeTo(secondsOf('G1 X100 F6000'), 5);
    expect(JSON.parse(planned.stdout)).toMatchObject({ cycleTime, plannedBy: 'board' });
    const refused = fairpath('plan job.ngc --machine router.json --setpoints out.csv');
    expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('there are no setpoints') });
  });
});
