// test/bench/klipper-jobs.js does the same with long jobs, on an AVR too, and for an hour.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { onKlipper, writtenPreset } from '../../support/klipper-profiles.js';
import { klipperRig, watchSteps } from '../../support/klipper-rig.js';

test('a job has every step on time, through a noisy line, stalls, drift and the wrap of the clock', () => {
  const written = { ...writtenPreset('simulated-gantry-router'), homeSwitches: false, toolSetter: undefined };
  const profile = onKlipper(written, ({ motors }) => motors.forEach((motor) => (motor.stepsPerMm = 25)));
  const board = { driftPpm: -180, startTicks: 2 ** 32 - 2e8 };
  const cable = { seed: 27, faults: { drop: 0.0005, double: 0.0005, corrupt: 0.0005 } };
  const rig = klipperRig(profile, { board, cable }).home();
  const tally = watchSteps(rig);
  const wraps = () => Math.floor(rig.drive.link.mcu.time.now() / 2 ** 32);
  expect(wraps()).toBe(0);
  rig.send('setFeedOverride', { percent: 200 });
  rig.start(readFileSync(new URL('../../../resources/examples/first-cut.ngc', import.meta.url), 'utf8'));
  expect(rig.finishWithStalls(0.7)).toMatchObject({ outcome: 'finished' });
  expect([tally.late, tally.excess, rig.board.shutdowns, wraps()]).toEqual([0, [0, 0, 0, 0], [], 1]);
  expect(tally.steps).toBeGreaterThan(10_000);
  for (const kind of ['dropped', 'doubled', 'corrupted']) expect(rig.cable.counts[kind]).toBeGreaterThan(10);
});
