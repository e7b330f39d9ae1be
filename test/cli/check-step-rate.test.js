import { expect, test } from 'vitest';
import { onAvr, smallMill } from '../support/klipper-profiles.js';
import { commandLineWith } from './support.js';

const { fairpath } = commandLineWith({
  'avr.json': JSON.stringify(onAvr(smallMill(), ({ motors }) => (motors[0].stepsPerMm = 1600))),
  'job.ngc': 'G21 M3 S9000\nG1 X-10 F300\nX-90 F4000\nM2\n',
});

test('check refuses a move that a Klipper board cannot step, without the board', () => {
  const { status, stderr } = fairpath('check job.ngc --machine avr.json');
  expect(stderr).toMatch(/job\.ngc:3: .*needs 106667 steps\/s, most of them for X, .* lower the feed to \d+ mm\/min/);
  expect(stderr).not.toContain('job.ngc:2');
  expect(status).toBe(1);
});
