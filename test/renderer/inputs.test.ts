import { expect, test } from 'vitest';
import { inputsOf, switchesOf } from '../../renderer/profiles/inputs.ts';
import { homedRig, preset } from '../support/presets.js';

test("each switch is in its own row, a gantry's second too", () => {
  const profile = preset('gantry-router');
  const { status } = homedRig({ ...profile, period: 0.004 });
  const inputs = { ...status.inputs, secondHomeSwitches: [false, true, false], limitSwitches: [-1, 0, 1] };
  const rows = switchesOf({ ...status, inputs }, profile);
  expect(rows.map(({ name, home, limit }) => [name, home.words, limit?.words])).toEqual([
    ['X', 'Open', '− tripped'],
    ['Y', 'Open', 'Clear'],
    ['Y2', 'Closed', undefined],
    ['Z', 'Open', '+ tripped'],
  ]);
  expect(switchesOf(status, { ...profile, homeSwitches: false })[0].home.words).toBe('None');
});

test('the spindle is off, coming up, or at speed', () => {
  const rig = homedRig({ ...preset('mill'), period: 0.004 });
  const words = (): string => inputsOf(rig.status, rig.profile).Spindle.words;
  expect(words()).toBe('Off');
  rig.send('setSpindle', { direction: 'clockwise', rpm: 12000 });
  rig.wait(0.1);
  expect(words()).toBe('Not at speed');
  rig.wait(3);
  expect(words()).toBe('At speed');
});
