import { expect, test } from 'vitest';
import type { MachineStatus } from '../../core/control/status.ts';
import { withBoardFigures } from '../../core/machine/connection/grbl-figures.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { writeProfile } from '../../core/machine/write-profile.ts';
import { changesBetween } from '../../renderer/profiles/form/changes.ts';
import { withPart, withValue, type Draft } from '../../renderer/profiles/form/draft.ts';
import { remarksOn } from '../../renderer/profiles/form/remarks.ts';
import { sectionsOf } from '../../renderer/profiles/form/sections.ts';
import { inputsOf, switchesOf } from '../../renderer/profiles/inputs.ts';
import { GRBL_MILL, KLIPPER_MILL, SIMULATED_MILL } from '../conformance/machines.ts';
import { homedRig } from '../support/presets.js';
import { draft } from './drafts.ts';

const MM = { unit: 'mm', perShown: 1 };

const remarksOf = ({ written }: Draft) => remarksOn(written, sectionsOf(written), MM);
const problemsOf = (typed: Draft) => remarksOf(typed).filter(({ kind }) => kind === 'problem');

test('a new Klipper board asks for its port and for each motor, and another drive loses nothing', () => {
  expect(problemsOf(draft(SIMULATED_MILL, { 'connection.type': 'klipper' })).map(({ path }) => path)).toEqual([
    'connection.port',
    ...[0, 1, 2].flatMap((joint) => ['step', 'dir', 'stepsPerMm'].map((key) => `connection.motors[${joint}].${key}`)),
  ]);
  const grbl = draft(KLIPPER_MILL, { 'connection.type': 'grbl' });
  expect(grbl.written.connection).toEqual({ type: 'grbl', port: 'emulated' });
  const simulated = withValue(grbl, 'connection.type', 'simulator');
  expect(simulated.written).not.toHaveProperty('connection');
  expect(withValue(simulated, 'connection.type', 'klipper').written).toEqual(KLIPPER_MILL);
});

test.each([
  ['joints[3]', 'connection.motors[3].step'],
  ['joints[1].secondMotor', 'connection.motors[1].secondMotor.step'],
  ['laser', 'connection.laser.pwm'],
])('wiring comes and goes with %s', (part, pin) => {
  const added = withPart(draft(KLIPPER_MILL), part, true, {});
  expect(problemsOf(added)).toContainEqual({ kind: 'problem', path: pin, section: 'Wiring', text: 'Type the pin.' });
  expect(withPart(added, part, false, {}).written).toEqual(KLIPPER_MILL);
});

const MOTOR = { step: 'PD0', dir: 'PD1' };

test.each([
  ['connection.flood', 'PA0', 'PA0 is already the pin of X axis, Step pin.'],
  [
    'connection.motors[1].home',
    undefined,
    "Is missing; give the pin of Y's home switch, or go without switches under Homing.",
  ],
  ['connection.motors[1].secondMotor', MOTOR, 'Y has one motor, so remove this.'],
  ['connection.motors[3]', { ...MOTOR, stepsPerMm: 9 }, 'The machine has no such axis, so remove this.'],
  ['connection.laser', { pwm: 'PD0' }, 'Laser mode is off, so remove this.'],
  ['connection.stepPulse', 1e-4, 'Must be at most 20 µs, not 100 µs.'],
  ['connection.digitalOutputs[0]', '^PD0', expect.stringContaining('an output takes no ^ or ~')],
])('a problem with %s is at that field, in its words', (path, value, text) => {
  expect(problemsOf(draft(KLIPPER_MILL, { [path]: value }))).toMatchObject([{ path, text }]);
});

test("the figures taken from a board are listed in the form's words", () => {
  const { written } = draft(GRBL_MILL);
  const taken = withBoardFigures(written, '$11=0.010\n$110=1200.000\n$111=3000.000');
  expect(changesBetween(written, taken, MM)).toContainEqual({
    name: 'X axis: Top speed',
    before: '3000 mm/min',
    after: '1200 mm/min',
  });
  expect(changesBetween(taken, withBoardFigures(taken, '$110=1200.000'), MM)).toEqual([]);
});

test('an input that is not wired, or whose link is lost, never shows as safe', () => {
  const { status }: { status: MachineStatus } = homedRig(readProfile(writeProfile(SIMULATED_MILL)));
  const wordsOf = (written: object, state: 'connected' | 'lost'): string[] => {
    const linked = { ...status, link: { state, firmware: undefined, remarks: [] } };
    const profile = readProfile(writeProfile(written));
    const [{ home, limit }] = switchesOf(linked, profile);
    return [...Object.values(inputsOf(linked, profile)), home, limit].map((input) => String(input?.words));
  };
  expect(wordsOf(KLIPPER_MILL, 'connected')).toEqual(['Released', 'None', 'Free', 'None', 'None', 'Open', 'None']);
  expect(wordsOf(GRBL_MILL, 'connected')).toEqual([
    'No signal',
    'No signal',
    'Free',
    'None',
    'None',
    'Open',
    'Same input',
  ]);
  expect(new Set(wordsOf(KLIPPER_MILL, 'lost'))).toEqual(new Set(['Unknown', 'None']));
});
