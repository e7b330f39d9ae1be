import { expect, test } from 'vitest';
import { PRESETS } from '../../core/machine/presets.ts';
import { commandLineWith } from './support.js';

const { joints, kinematics } = JSON.parse(PRESETS.get('simulated-mill'));
const MILL = { name: 'mill', kinematics, joints, period: 0.001, pathTolerance: 0.01, safeZ: 50 };

const { fairpath } = commandLineWith({
  'mill.json': JSON.stringify({ ...MILL, spindle: { minRpm: 6000, maxRpm: 24_000, spinUpTime: 3 } }),
  'tools.tbl': 'T1 P1 Z30 D6\n',
  'faults.ngc': [
    'G21 T1 M6',
    'M3 S3000',
    'S30000',
    'S9000 G0 X0 Y130',
    'G2 X30 I15 F300',
    'G0 Z60',
    'G43 Z60',
    'G49 Z0',
    'T2 M6',
    'M61 Q3',
    'G1 X0',
  ].join('\n'),
  'job.ngc': 'G21 G0 X900\nM3 S9000\nG0 X10 Y10 Z5\nG1 Z-1 F120\nX20 F600\nX30\n',
  'tool.ngc': 'G21 T1 M6\nM3 S9000 G43 G0 X1 Y1 Z2\nG1 Z0 F100\n',
  'part.svg': '<svg/>',
});

test('check finds speeds, bulges, tool lengths, missing tools and a cut with the spindle off', () => {
  const { status, stderr } = fairpath('check faults.ngc --machine mill.json --tools tools.tbl --origin 0,10,0');
  expect(status).toBe(1);
  expect(stderr.trim().split('\n')).toEqual(
    [
      /:2: S3000 is below the spindle's 6000 rpm/,
      /:3: S30000 is above the spindle's 24000 rpm/,
      /:5: Y reaches 15(5|4\.99\d+) in machine coordinates/,
      /:7: Z reaches 90 in machine coordinates, 10 mm beyond/,
      /:9: tool 2 is not in the tool table/,
      /:10: tool 3 is not in the tool table/,
      /:11: warning: the tool cuts with the spindle off/,
    ].map((finding) => expect.stringMatching(finding)),
  );
});

test('without the offset and the table, only the speeds are faults', () => {
  const faults = fairpath('check faults.ngc --machine mill.json').stderr.match(/:\d+:(?! warning)/g);
  expect(faults).toEqual([':2:', ':3:']);
});

test('check and plan start from a line, whatever lies outside the travel before it', () => {
  expect(fairpath('check job.ngc --machine mill.json --from-line 6')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(
      '9000 rpm, the tool crosses at machine Z50, and feeds down to G54 X20 Y10 Z-1 at 120 mm/min',
    ),
  });
  // Up 0.6 s, the spindle 1.1 s, across 0.3 s, down 1.6 s and 5.5 s, and the cut 1 s.
  expect(JSON.parse(fairpath('plan job.ngc --machine mill.json --from-line 6 --json').stdout).cycleTime).toBeCloseTo(
    10.3,
    0,
  );
});

test('a line after a tool change is checked with that tool', () => {
  const { stdout } = fairpath('check tool.ngc --machine mill.json --tools tools.tbl --from-line 3');
  expect(stdout).toMatch(/line 3, with tool 1\..* X1 Y1 Z2 at 100 mm/);
});

test.each([
  ['job.ngc --from-line 7', 1, /job.ngc:6: .*ends at line 6/],
  ['job.ngc --from-line N5', 2, /not its N number/],
  ['part.svg --from-line 2', 1, /a drawing has no lines/],
])('check %s is refused', (args, status, message) => {
  expect(fairpath(`check ${args} --machine mill.json`)).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  });
});
