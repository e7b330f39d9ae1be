import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PRESETS } from '../../core/machine/presets.ts';
import { METHOD_NAMES } from '../../core/methods/choice.ts';
import { commandLineWith, MAIN } from './support.js';

const machine = (changes) =>
  JSON.stringify({ ...JSON.parse(PRESETS.get('simulated-mill')), spindle: undefined, ...changes });
const { folder, fairpath, read } = commandLineWith({
  'job.ngc': 'G21 M3 S1000\nG1 X-4 F1200\nG5 X-8 Y-3 I-2 J0 P0 Q2\nM2\n',
  'circle.ngc': 'G21 M3 S1000\nG2 X-4 I-2 F1200\nM2\n',
  'long.ngc': `G21 M3 S1000 F600\nG2 Z-1 I-2\n${'G1 X-100\nG1 X0\n'.repeat(500)}`,
  'mill.json': machine({}),
  'hu.json': machine({ method: 'hu' }),
  'coarse.json': machine({ chordTolerance: 0.2 }),
});
const resultOf = (args) => JSON.parse(fairpath(`${args} --json`).stdout);
const rowsIn = (name) => read(name).trim().split('\n').length - 2;

test('plan gives a named method as published, and as the machine would run it when slowed or chosen by the profile', () => {
  const published = resultOf('plan job.ngc --machine mill.json --method hu --setpoints published.csv');
  expect(published).toMatchObject({ method: 'hu', slowedBy: expect.stringMatching(/jerk/) });
  expect(published.slowedCycleTime).toBeGreaterThan(published.cycleTime);
  expect(rowsIn('published.csv')).toBe(Math.round(1000 * published.cycleTime));
  for (const args of ['plan job.ngc --machine mill.json --method hu --slowed', 'run job.ngc --machine hu.json']) {
    expect(resultOf(args).cycleTime).toBeCloseTo(published.slowedCycleTime, 6);
  }
  expect(resultOf('plan job.ngc --machine mill.json --method hu --scheduler karasek').slowedCycleTime).toBeLessThan(
    published.slowedCycleTime,
  );
});

test.each([
  ['job.ngc --machine mill.json --method koren', 1, /^job.ngc:3: koren cannot plan this: .*NURBS/],
  [
    'circle.ngc --machine coarse.json --method koren --slowed',
    1,
    /^circle.ngc:2: koren cannot be slowed.*leave the path/,
  ],
  ['job.ngc --machine mill.json --fitter exact', 2, /swaps a stage of a published method/],
])('plan %s says why not, and writes nothing', (args, status, reason) => {
  expect(fairpath(`plan ${args} --setpoints refused.csv`)).toEqual({
    status,
    stdout: '',
    stderr: expect.stringMatching(reason),
  });
  expect(existsSync(join(folder, 'refused.csv'))).toBe(false);
});

test('compare has a time or a reason for every method', () => {
  const rows = resultOf('compare job.ngc --machine hu.json --csv table.csv');
  expect(rows.map((row) => row.method)).toEqual(METHOD_NAMES);
  expect(rows.filter((row) => !(row.cycleTime > 0))).toEqual([
    { method: 'koren', line: 3, reason: expect.any(String) },
  ]);
  expect(read('table.csv').trim().split('\n')).toHaveLength(1 + METHOD_NAMES.length);
});

test('compare takes some methods on a stretch', () => {
  const { stdout } = fairpath('compare job.ngc --machine mill.json --methods koren,du --lines 1-2');
  expect(stdout).toMatch(/^koren +0\.\d+ .*\ndu +0\.\d+ /m);
  expect(fairpath('compare job.ngc --machine mill.json --lines 4-9')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no move/),
  });
});

test('Ctrl+C ends a comparison, and keeps what is done', async () => {
  const args = 'compare long.ngc --machine mill.json --methods koren,du --json'.split(' ');
  const child = spawn(process.execPath, [MAIN, ...args], { cwd: folder });
  let stdout = '';
  child.stdout.on('data', (chunk) => (stdout += chunk));
  child.stderr.on('data', (chunk) => String(chunk).includes('koren: done') && child.kill('SIGINT'));
  expect((await once(child, 'close'))[0]).toBe(130);
  expect(JSON.parse(stdout)).toMatchObject([
    { reason: expect.stringMatching(/helix/) },
    { reason: 'it was cancelled' },
  ]);
});
