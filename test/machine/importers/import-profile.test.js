import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText } from '../../../core/gcode/decode.ts';
import { importProfile } from '../../../core/machine/importers/import-profile.ts';
import { PRESETS } from '../../../core/machine/presets.ts';
import { parkedTool } from '../../../core/machine/slides.ts';
import { writeProfile } from '../../../core/machine/write-profile.ts';
import { homedRig } from '../../support/presets.js';
import { GRBL, INI, KLIPPER } from './samples.ts';
import { pasted, refusalOf } from './support.js';

const SAMPLES = Object.entries({ GRBL, INI, KLIPPER });

test.each(SAMPLES)('%s gives the same however it was saved', (_, text) => {
  const windows = `# Fräse\n${text}`.replaceAll('\n', '  \r\n');
  const saved = [
    Buffer.from(`\uFEFF${windows}`),
    Buffer.from(`\uFEFF${windows}`, 'utf16le'),
    Buffer.from(windows, 'latin1'),
  ];
  for (const bytes of saved) expect(pasted(decodeText(bytes))).toEqual(pasted(text));
  expect(pasted(`\uFEFF${text.trimEnd().replaceAll('\n', '\r')}`)).toEqual(pasted(text));
});

test.each(SAMPLES)('the machine from %s homes to its park position', (_, text) => {
  const profile = { ...pasted(text).profile, period: 0.004 };
  expect(homedRig(profile).status.machinePosition).toEqual(parkedTool(profile, 0).map((at) => expect.closeTo(at, 6)));
});

test.each(SAMPLES)('damaged %s gives a profile or a refusal, never a crash or a NaN', (_, text) => {
  const lines = text.split('\n');
  const figure = fc.constantFrom('0', '-1', '1e999', '1e-9', '9999999', '', 'x', '0.5');
  const damage = fc.array(fc.tuple(fc.nat(lines.length - 1), fc.option(figure)), { minLength: 1, maxLength: 4 });
  const holds = (changes) => {
    const damaged = [...lines];
    for (const [index, value] of changes)
      damaged[index] = value === null ? '' : damaged[index].replace(/[-\d.]+$/, value);
    expect(refusalOf(damaged.join('\n')) ?? '').not.toMatch(/NaN|null|undefined/);
  };
  fc.assert(fc.property(damage, holds), { seed: 5, numRuns: 300 });
});

test("Fairpath's own profile is taken as it is, or refused by its field or line", () => {
  const json = PRESETS.get('simulated-delta');
  expect(pasted(json)).toMatchObject({ kind: 'Fairpath', json, leftOut: [], assumed: [] });
  expect(refusalOf(json.replace('"period"', '"periode"'))).toContain('periode: is not a known field');
  expect(refusalOf(json.replace('0.001,', '0.001'))).toMatch(/^line \d+: expected a comma/);
});

test.each([...PRESETS])('an export of %s comes back whole, however an editor has saved it', (_, json) => {
  const written = { ...JSON.parse(json), name: 'Fräse Ø6' };
  const text = JSON.stringify(written, undefined, '\t').replaceAll('\n', '\r\n');
  for (const bytes of [Buffer.from(`\uFEFF${text}`), Buffer.from(text, 'latin1'), Buffer.from(text, 'utf16le')]) {
    const imported = importProfile([{ name: 'mill.json.txt', text: decodeText(bytes) }]);
    expect(JSON.parse(writeProfile(JSON.parse(imported.json)))).toEqual(written);
  }
});

test('a machine without a name of its own is named after its file, or its control', () => {
  const nameOf = (name, text) => importProfile([{ name, text }]).profile.name;
  expect([nameOf('shed.txt', GRBL), nameOf('printer.cfg', KLIPPER), nameOf('a.ini', INI)]).toEqual([
    'shed',
    'Klipper machine',
    'Plank router',
  ]);
});

test('other text, two machines at once and a huge file are refused', () => {
  for (const text of ['', 'G0 X1', '\0\x01\x02']) expect(refusalOf(text)).toContain('This is neither');
  expect(refusalOf({ name: 'a.ini', text: INI }, { name: 'b.txt', text: GRBL })).toContain('a.ini, b.txt. Choose one');
  expect(refusalOf(GRBL.repeat(5000))).toContain('too long');
});
