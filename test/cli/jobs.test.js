// plan and run with programs that do more than move.
import { expect, test } from 'vitest';
import { PRESETS } from '../../core/machine/presets.ts';
import { commandLineWith } from './support.js';

const { fairpath, read } = commandLineWith({
  'laser.json': JSON.stringify({ ...JSON.parse(PRESETS.get('simulated-mill')), laser: { fullPowerS: 1000 } }),
  'slack.json': PRESETS.get('simulated-mill').replaceAll('"maxJerk"', '"backlash": 0.1, "maxJerk"'),
  'laser.nc': 'G21 M3 S500\nG1 X5 F3000\nG4 P0.1\nG1 X10 S1000\nG0 X15\nM4\nG1 X20\nM2\n',
  'tools.nc': 'G21 M3 S9000\n(MSG, Roughing)\nG1 X5 F3000\nT2 M6\nM3 S600\nM1\nG84 Z-2 R1 F600\nG80 M2\n',
  'probe.nc': 'G21\nG38.2 Z-5 F600\n(DEBUG, Top at #5063)\nG0 Z5\nM2\n',
});

test.each([
  ['laser.nc --machine laser.json', 't,x,y,z,laser'],
  ['tools.nc --machine simulated-mill', 't,x,y,z'],
  ['tools.nc --machine slack.json', 't,x,y,z'],
])('plan and run write the same setpoints for %s', (args, header) => {
  const statuses = ['plan', 'run'].map((command) => fairpath(`${command} ${args} --setpoints ${command}.csv`).status);
  expect(statuses).toEqual([0, 0]);
  expect(read('plan.csv').split('\n', 1)).toEqual([header]);
  expect(read('run.csv')).toBe(read('plan.csv'));
});

test("run prints a program's messages", () => {
  expect(fairpath('run tools.nc --machine simulated-mill').stderr).toContain('tools.nc:2: message: Roughing\n');
});

test('plan says where a probe makes the path a guess', () => {
  const { status, stdout, stderr } = fairpath('plan probe.nc --machine simulated-mill --json');
  expect([status, JSON.parse(stdout).knownToLine]).toEqual([0, 2]);
  expect(stderr).toMatch(/^probe.nc:2: warning: the path is known only up to this probe/m);
});

test('run probes the surface that it is given, and fails without one', () => {
  expect(fairpath('run probe.nc --machine simulated-mill --surface -2')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^probe.nc:3: message: Top at -2.0/m),
  });
  expect(fairpath('run probe.nc --machine simulated-mill')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^probe.nc:2: The probe made no contact.*--surface/m),
  });
});
