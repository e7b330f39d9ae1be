import { describe, expect, test } from 'vitest';
import { PRESETS } from '../../core/machine/presets.ts';
import { adviceOnInterface, formatShortTime, grantsOf } from '../../renderer/profiles/connection/bus-words.ts';
import { barsOf, formatTally, placeOf } from '../../renderer/profiles/connection/lateness-chart.ts';
import { withPart, withValue, type Draft } from '../../renderer/profiles/form/draft.ts';
import { devicesAfterScan, devicesOf } from '../../renderer/profiles/form/ethercat-devices.ts';
import { valueAt } from '../../renderer/profiles/form/paths.ts';
import { remarksOn } from '../../renderer/profiles/form/remarks.ts';
import { sectionsOf } from '../../renderer/profiles/form/sections.ts';
import { formatWhole, parseWhole } from '../../renderer/profiles/form/whole-number.ts';
import { SIMULATED_MILL } from '../conformance/machines.ts';
import { writtenOnEthercat } from '../support/ethercat-profiles.js';
import { allFieldsOf, draft } from './drafts.ts';

const MM = { unit: 'mm', perShown: 1 };
const MILL = writtenOnEthercat(SIMULATED_MILL);
const preset = (name: string): object => JSON.parse(PRESETS.get(name) ?? '');

const problemsOf = ({ written }: Draft) =>
  remarksOn(written, sectionsOf(written), MM).filter(({ kind }) => kind === 'problem');

test("a new bus asks for its port and for each motor's drive, a gantry's second too", () => {
  const paths = problemsOf(draft(preset('simulated-gantry-router'), { 'connection.type': 'ethercat' })).map(
    ({ path }) => path,
  );
  expect(paths).toContain('connection.interface');
  expect(paths.filter((path) => path?.endsWith('.device'))).toEqual(
    ['[0]', '[1]', '[1].secondMotor', '[2]'].map((motor) => `connection.motors${motor}.device`),
  );
});

test.each([
  ['joints[3]', 'connection.motors[3].device', 'Choose the device.'],
  ['laser', 'connection.laser.power', 'Choose its device.'],
])('wiring comes and goes with %s', (part, path, text) => {
  const added = withPart(draft(MILL), part, true, {});
  expect(problemsOf(added)).toContainEqual({ kind: 'problem', path, section: 'Wiring', text });
  expect(withPart(added, part, false, {}).written).toEqual(draft(MILL).written);
});

test.each([
  ['connection.door.bit', 1, 'connection.door', 'Bit 1 of terminal is already the input of Inputs, Emergency stop.'],
  ['connection.watchdog', 0.004, 'connection.watchdog', 'Must be at least 5 ms, to outlast the missed cycles.'],
  ['period', 0.003, 'period', 'Choose one of these.'],
  ['connection.motors[1].device', 'X drive', 'connection.motors[1].device', 'Is already the drive of X.'],
  ['connection.devices[0].vendor', '12G', 'connection.devices[0].vendor', 'Type a number, such as 19 or 0x13.'],
  [
    'connection.devices[2]',
    undefined,
    'connection.motors[2].device',
    'This device is no longer listed; choose another.',
  ],
])('a problem with %s is in the words of the form', (changed, value, path, text) => {
  expect(problemsOf(draft(MILL, { [changed]: value }))).toContainEqual(expect.objectContaining({ path, text }));
});

test.each(['simulated-gantry-router', 'simulated-corexy', 'simulated-delta', 'diode-laser'])(
  'whatever is entered for the bus of %s, each problem has a place and no JSON name',
  (name) => {
    const begun = draft(writtenOnEthercat(preset(name)), {
      'connection.devices[0].startup': [{ index: '0x6098', bytes: 1, value: 19 }],
    });
    const entries = {
      figure: [undefined, 0.001, 2, 40],
      choice: [true],
      device: [undefined, 'terminal', devicesOf(begun.written)[0].name],
      whole: ['x', 1e6],
      index: [undefined, '0x60', '0x6040'],
    };
    const groups = sectionsOf(begun.written).flatMap((section) => section.groups);
    const changes = [
      ...groups.flatMap(allFieldsOf).flatMap(({ path, kind }) => (entries[kind] ?? []).map((value) => [path, value])),
      ...groups.flatMap(({ table }) => table?.rows.map(({ path }) => [path, undefined]) ?? []),
    ].filter(([path]) => /^connection\.(?!type|motors\[2)/.test(path));
    const problems = changes.flatMap(([path, value]) => problemsOf(withValue(begun, path, value)));
    expect(problems.length).toBeGreaterThan(100);
    const faulty = problems.filter(({ section, text }) => !section || /[a-z]{2}[A-Z]|[["]|NaN|null|\bpin/.test(text));
    expect([...new Set(faulty.map(({ text }) => text))]).toEqual([]);
  },
);

test("a device's wiring follows its new name, which is never that of another", () => {
  const renamed = draft(MILL, { 'connection.devices[3].name': ' I/O ', 'connection.devices[0].name': 'Y drive' });
  expect(devicesOf(renamed.written).map(({ name }) => name)).toEqual(['Y drive 2', 'Y drive', 'Z drive', 'I/O']);
  const devices = ['motors[0]', 'motors[1]', 'spindle.speed', 'digitalOutputs[1]'].map((path) =>
    valueAt(renamed.written, `connection.${path}.device`),
  );
  expect([devices, problemsOf(renamed)]).toEqual([['Y drive 2', 'Y drive', 'I/O', 'I/O'], []]);
});

describe('taking a scan', () => {
  const { devices } = MILL.connection;
  const [servo, terminal, other] = [0x402, 0x10, 7].map((product) => ({
    name: 'It',
    vendor: 0xabc,
    product,
    revision: 1,
  }));
  const namesAfter = (...found) => devicesAfterScan(devices, found).map(({ name }) => name);

  test('keeps the entries of the devices that are still there', () => {
    expect(devicesAfterScan(devices, [servo, servo, servo, terminal])).toEqual(devices);
    expect(namesAfter(other, terminal, servo, servo, servo)).toEqual([
      'It 1',
      'terminal',
      'X drive',
      'Y drive',
      'Z drive',
    ]);
  });

  test('gives no axis to the wrong drive when one was replaced', () => {
    expect(namesAfter(other, servo, servo, terminal)).toEqual(['It 1', 'Y drive', 'Z drive', 'terminal']);
  });

  test('gives each new device a name that a profile takes', () => {
    const found = ['', 'w'.repeat(64), 'w'.repeat(64)].map((name) => ({ ...other, name }));
    const taken = devicesAfterScan([], found);
    expect(taken[0]).toEqual({ name: 'Device 1', vendor: '0x00000ABC', product: '0x00000007' });
    expect(problemsOf(draft(MILL, { 'connection.devices': [...devices, ...taken] }))).toEqual([]);
  });
});

test('an index is hexadecimal however it is typed, and any other number only where it says so', () => {
  expect(['6098', '60fe', '6098h', ' '].map((typed) => parseWhole(typed, true))).toEqual([
    '0x6098',
    '0x60FE',
    '6098h',
    undefined,
  ]);
  expect(['19', '-1', '0x13', '1F'].map((typed) => parseWhole(typed, false))).toEqual([19, -1, '0x13', '1F']);
  expect([formatWhole(24_728, true), formatWhole(24_728, false)]).toEqual(['0x6098', '24728']);
});

test('a port is advised against while it carries the network, is off, or has no cable', () => {
  const advice = (changes: object) =>
    adviceOnInterface({ name: 'enp2s0', link: 'up', carriesNetwork: false, isVirtual: false, ...changes });
  expect(advice({})).toBeUndefined();
  expect(advice({ carriesNetwork: true })).toMatch(/^enp2s0 carries this computer's network/);
  expect(advice({ link: 'down' })).toContain('sudo ip link set enp2s0 up');
  expect(advice({ link: 'noCable' })).toMatch(/^Nothing is plugged into enp2s0/);
});

test('each thing that the bridge was not granted is named', () => {
  const grants = grantsOf({ hasPriority: true, hasLockedMemory: false, hasRealTimeKernel: false, isLockStep: false });
  expect(grants.map(({ words }) => words)).toEqual(['Real-time priority', 'No locked memory', 'No real-time kernel']);
});

test('one late cycle in a million shows in the histogram, beyond the period', () => {
  const counts = Array.from({ length: 18 }, (_, bin) => ({ 4: 1e6, 10: 3, 11: 1 })[bin] ?? 0);
  const bars = barsOf(counts, 0.001);
  expect(bars[4]).toEqual({ height: 1, isOverdue: false, words: '8 µs to 16 µs: 1000000' });
  expect([bars[10].isOverdue, bars[11].isOverdue, bars[12].height]).toEqual([false, true, 0]);
  expect(bars[11].height).toBeGreaterThan(0.05);
  expect([Math.floor(18 * placeOf(0.001, 18)), placeOf(0, 18), placeOf(5, 18)]).toEqual([10, 0, 1]);
  expect([0.00025, 0.0009996, 0.012345].map(formatShortTime)).toEqual(['250 µs', '1 ms', '12.3 ms']);
  expect([999, 1234, 2.5e6].map(formatTally)).toEqual(['999', '1K', '3M']);
});
