import { describe, expect, test } from 'vitest';
import { toJSONSchema } from 'zod/mini';
import { PRESETS } from '../../core/machine/presets.ts';
import { profileSchema } from '../../core/machine/profile-schema.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { writeProfile } from '../../core/machine/write-profile.ts';
import { axisRowsOf, sizeOf } from '../../renderer/profiles/describe.ts';
import { draftOf, unusedName, withPart, withValue, writtenOf, type Draft } from '../../renderer/profiles/form/draft.ts';
import type { Field } from '../../renderer/profiles/form/layout.ts';
import { formatMCodes, parseMCodes } from '../../renderer/profiles/form/m-codes.ts';
import { remarksOn } from '../../renderer/profiles/form/remarks.ts';
import { scaleOf, toShown } from '../../renderer/profiles/form/scales.ts';
import { sectionsOf } from '../../renderer/profiles/form/sections.ts';
import { allFieldsOf } from './drafts.ts';

const MM = { unit: 'mm', perShown: 1 };
const INCH = { unit: 'in', perShown: 25.4 };

function draft(preset: string, changes: Record<string, unknown> = {}): Draft {
  const begun = draftOf({ ...writtenOf(PRESETS.get(preset) ?? ''), name: 'mine' });
  return Object.entries(changes).reduce((changed, [path, value]) => withValue(changed, path, value), begun);
}
const fieldsOf = ({ written }: Draft): Field[] =>
  sectionsOf(written).flatMap(({ groups }) => groups.flatMap(allFieldsOf));
const remarksOf = ({ written }: Draft, length = MM) => remarksOn(written, sectionsOf(written), length);
const profileOf = ({ written }: Draft) => readProfile(writeProfile(written));

interface Schema {
  properties?: Record<string, Schema>;
  prefixItems?: Schema[];
  items?: Schema;
  oneOf?: Schema[];
}

function leavesOf({ properties, prefixItems, items, oneOf }: Schema, path: string): string[] {
  if (oneOf) return oneOf.flatMap((option) => leavesOf(option, path));
  if (prefixItems) return prefixItems.flatMap((item, index) => leavesOf(item, `${path}[${index}]`));
  if (items?.properties) return leavesOf(items, `${path}[0]`);
  if (!properties) return [path];
  return Object.entries(properties).flatMap(([key, child]) => leavesOf(child, path ? `${path}.${key}` : key));
}

test('the form has a field for everything in the schema, and for nothing else', () => {
  const drafts = [
    draft('simulated-4-axis-mill', { 'tools[0]': { number: 1 } }),
    draft('simulated-corexy'),
    draft('simulated-delta'),
    draft('benchtop-mill', { 'connection.type': 'grbl' }),
    draft('simulated-gantry-router', {
      'connection.type': 'klipper',
      'connection.digitalOutputs': ['PA1'],
      laser: { fullPowerS: 1000 },
    }),
    draft('simulated-gantry-router', {
      'connection.type': 'ethercat',
      'connection.devices': [{ name: 'drive', startup: [{}] }],
      'connection.digitalOutputs': [{}],
      'connection.probe': {},
      laser: { fullPowerS: 1000 },
    }),
  ];
  // The schema has one entry for all of a list's.
  const inSchema = (path: string): string => path.replace(/motors\[\d/, 'motors[0').replace(/Outputs\[0\]$/, 'Outputs');
  const shown = new Set(drafts.flatMap(fieldsOf).map(({ path }) => inSchema(path)));
  expect(shown).toEqual(new Set(leavesOf(toJSONSchema(profileSchema, { io: 'input' }) as Schema, '')));
});

test('a change leaves all else as it was written', () => {
  const before = draft('simulated-gantry-router', { 'g28Position.a': 90, 'path.normalJerk': 7, homeSwitches: false });
  const after = withValue(before, 'joints[1].max', 590);
  expect(writeProfile(after.written)).toBe(writeProfile(before.written).replace('"max": 600', '"max": 590'));
});

test('a part that is switched off and on again comes back as it was', () => {
  const before = draft('simulated-4-axis-mill');
  const off = withPart(before, 'joints[3]', false, {});
  expect(profileOf(off).joints).toHaveLength(3);
  expect(withPart(off, 'joints[3]', true, {}).written).toEqual(before.written);
});

test('removing the last tool leaves no empty table', () => {
  const two = draft('benchtop-mill', { 'tools[0]': { number: 1 }, 'tools[1]': { number: 2 } });
  const one = withValue(two, 'tools[0]', undefined);
  expect(one.written.tools).toEqual([{ number: 2 }]);
  expect(withValue(one, 'tools[0]', undefined).written).not.toHaveProperty('tools');
});

describe('other kinematics', () => {
  test('a CoreXY keeps the travel and homing of X and Y, and the other way round', () => {
    const mill = profileOf(draft('benchtop-mill'));
    const coreXy = draft('benchtop-mill', { 'kinematics.type': 'hbot' });
    const { min, max, homing } = mill.joints[0];
    expect(profileOf(coreXy).kinematics).toMatchObject({ x: { min, max, homing } });
    expect(remarksOf(coreXy)).toEqual([]);
    expect(profileOf(withValue(draftOf(coreXy.written), 'kinematics.type', 'cartesian'))).toEqual(mill);
  });

  test('a delta asks for its size and travel, and going back loses nothing', () => {
    const router = draft('simulated-gantry-router');
    const delta = withValue(router, 'kinematics.type', 'delta');
    expect(remarksOf(delta).map(({ path }) => path)).toEqual([
      'kinematics.radius',
      'kinematics.armLength',
      ...[0, 1, 2].flatMap((tower) => [`joints[${tower}].min`, `joints[${tower}].max`]),
    ]);
    expect(withValue(delta, 'kinematics.type', 'cartesian').written).toEqual(router.written);
  });
});

test('defaults follow what is typed, while the profile is faulty too', () => {
  const typed = draft('desktop-router', { homeSwitches: true, 'joints[0].max': 200, 'joints[1].maxJerk': NaN });
  expect(fieldsOf(typed).find(({ path }) => path === 'joints[0].homing.parkPosition')).toMatchObject({
    otherwise: 195,
  });
});

test.each([
  ['joints[0].homing.seekSpeed', 60, 'Must be at most the top speed (3000 mm/min).'],
  ['joints[0].homing.latchSpeed', 30, 'Must be at most the search speed (1200 mm/min).'],
  ['joints[0].homing.switchPosition', 400, 'Lies at the other end of the travel than the switch is said to.'],
  ['joints[1].max', -200, 'Must be above the other end (-170 mm).'],
  ['joints[1].name', 'X', 'Is also the name of the first axis.'],
  ['joints[2].maxJerk', NaN, 'Type a number.'],
  ['period', 0.01, 'Must be at most 4 ms, not 10 ms.'],
  ['spindle.minRpm', 6000, 'Must be below the top speed (5000 rpm).'],
  ['harmlessMCodes', [88, NaN], 'Type M codes, such as M88 M89.'],
])('a problem with %s is at that field, in its words and units', (path, value, text) => {
  expect(remarksOf(draft('benchtop-mill', { [path]: value }))).toMatchObject([{ kind: 'problem', path, text }]);
});

test('problems are in inches where the screen is, but for degrees and the digits in a name', () => {
  const textOf = (preset: string, changes: Record<string, unknown>): string =>
    remarksOf(draft(preset, changes), INCH)[0].text;
  expect(textOf('benchtop-mill', { 'joints[2].min': -254, safeZ: 1 })).toBe(
    'Must lie within the travel, -10 in to 0 in.',
  );
  expect(textOf('simulated-4-axis-mill', { 'joints[3].tolerance': 6 })).toBe('Must be at most 5°, not 6°.');
  expect(textOf('simulated-corexy', { 'joints[0].name': 'Motor 1', 'joints[0].min': 25.4 })).toContain(
    'with Motor 1 at 0 in, outside its travel (1 in',
  );
});

test.each([...PRESETS.keys()])('whatever is typed into %s, each remark has a place and no JSON name', (preset) => {
  const begun = draft(preset);
  for (const { path, kind } of fieldsOf(begun)) {
    for (const value of kind === 'figure' ? [NaN, -5000, 0, 170, 5000] : []) {
      for (const remark of remarksOf(withValue(begun, path, value))) {
        expect(remark.section, remark.text).toBeDefined();
        expect(remark.text).not.toMatch(/[a-z][A-Z]|[["]|NaN|null/);
      }
    }
  }
});

test('a typed figure comes back as typed after saving, in either unit', () => {
  for (const length of [MM, INCH]) {
    for (const typed of [5000, 0.0007, 123.456]) {
      const scale = scaleOf('linear.speed', length);
      const saved = JSON.parse(writeProfile([typed * scale.perShown])) as number[];
      expect(toShown(saved[0], scale)).toBe(typed);
    }
  }
  expect(toShown(0.002, scaleOf('linear.perAcceleration', MM))).toBe(2);
});

test('M codes are read however they are separated', () => {
  expect(parseMCodes(' m88,89;M100M101.5 ')).toEqual([88, 89, 100, 101.5]);
  expect([parseMCodes(' '), parseMCodes('G4 -3')]).toEqual([undefined, [NaN, NaN]]);
  expect(formatMCodes([88, 89])).toBe('M88 M89');
});

test('a copy gets a name that is free', () => {
  expect([unusedName('a', ['b']), unusedName('a', ['a', 'a 2'])]).toEqual(['a', 'a 3']);
});

test('a summary is in the units of the screen', () => {
  const profile = profileOf(draft('desktop-router', { 'joints[0].max': 254 }));
  expect(sizeOf(profile, INCH)).toBe('10 × 7.1 × 1.8 in');
  expect(axisRowsOf(profile, INCH)[0]).toEqual(['X', '0 to 10 in', '59.1 in/min', '5.9 in/s²', 'By hand, 0']);
});
