import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planMacroImport } from '../../core/macros/import.ts';
import { readMacroFile, writeMacros } from '../../core/macros/macro-file.ts';
import { quickMill } from '../service/quick-mill.ts';

const MACROS = [
  { name: 'Ø6 "warm-up"', text: 'M3 S6000 (90°)\n\n  G4 P60\n' },
  { name: 'Park', text: 'G53 G0 Z0' },
];
const EXPORT = writeMacros(MACROS);
const read = (name, content) => readMacroFile(name, Buffer.from(content));
const withIds = (macros) => macros.map((macro, id) => ({ ...macro, id }));

function applied(stored, { updates }) {
  const kept = stored.filter((old) => !updates.some(({ id }) => id === old.id));
  return withIds([...kept, ...updates].map(({ name, text }) => ({ name, text })));
}

test.each([
  ['macros.json', `\uFEFF${EXPORT.replaceAll('\n', '\r\n')}`],
  ['macros.json.txt', Buffer.from(EXPORT, 'latin1')],
  ['macros.JSON', Buffer.from(`\uFEFF${EXPORT}`, 'utf16le')],
  ['macros', Buffer.from(EXPORT, 'utf16le').swap16()],
  ['macros.json', `${EXPORT.replaceAll('\n', '\r')}\x1a`],
  ['macros.json', JSON.stringify(JSON.parse(EXPORT).macros)],
])('an export that was saved again gives the same macros (%#)', (name, content) => {
  expect(read(name, content)).toEqual({ macros: MACROS, faults: [], warnings: [] });
});

test.each([
  ['Warm up.nc', 'Warm up'],
  ['Warm up.ngc.txt', 'Warm up'],
  ['Vice 2.5', 'Vice 2.5'],
  ['.nc', '.nc'],
])('a file of G-code called %s is one macro', (fileName, name) => {
  const { macros } = read(fileName, Buffer.from('M3 (90°)\r\nM5\r\n', 'latin1'));
  expect(macros).toEqual([{ name, text: 'M3 (90°)\nM5\n' }]);
});

test.each([
  ['a.json', EXPORT.replace('"Park"', '“Park”'), /^a\.json, line 13: expected a value/],
  ['a.json', EXPORT.slice(0, -10), /^a\.json, line \d+: the text ends/],
  ['a.json', quickMill(), /machine profile/],
  ['a.json', 'null', /no list called "macros"/],
  ['a.json', '[]', /lists no macros/],
  ['a.json', '[null]', /macro 1 has no "name"/],
  ['a.json', '[{"name":"a","lines":["M2",3]}]', /macro 1 \(a\) needs "lines"/],
  ['a.json', writeMacros([{ name: 'n'.repeat(101), text: 'M2' }]), /name of macro 1 .* over 100 characters/],
  ['a.nc', 'G0 X1\n'.repeat(20_000), /run it as a program/],
  ['a.nc', ' \n', /empty/],
  ['a.rtf', '{\\rtf1 G0 X1}', /not plain text/],
  ['a.zip', 'PK\x03\x04 G0', /not plain text/],
])('one faulty file stops the import, with its place and cause (%#)', (name, content, fault) => {
  const plan = planMacroImport([read('good.nc', 'M5'), read(name, content)], [], 'keepBoth');
  expect(plan).toMatchObject({ updates: [], faults: [expect.stringMatching(fault)] });
});

test('what is left out is said, and so is a lack of room', () => {
  expect(read('a.json', '[{"name":"a","lines":[],"note":"b"}]').warnings).toEqual([expect.stringContaining('"note"')]);
  const full = withIds(Array.from({ length: 99 }, (_, index) => ({ name: `${index}`, text: '' })));
  expect(planMacroImport([read('a.json', EXPORT)], full, 'replace').faults).toEqual([expect.stringContaining('101')]);
});

test('an import loses no text, replaces only if told to, and changes nothing the second time', () => {
  const name = fc.constantFrom('a', 'a (2)', 'a (3)', '__proto__', 'n'.repeat(100));
  const text = fc.oneof(fc.constantFrom('', 'M5', 'M5\r\n'), fc.string({ unit: 'binary' }));
  const macro = fc.record({ name, text }, { noNullPrototype: true });
  const storedMacros = fc.uniqueArray(macro, { selector: ({ name }) => name }).map(withIds);
  const onClashes = fc.constantFrom('keepBoth', 'replace');
  fc.assert(
    fc.property(storedMacros, fc.array(macro, { minLength: 1 }), onClashes, (stored, listed, onClash) => {
      const files = [read('a.json', writeMacros(listed))];
      expect(files[0].macros).toEqual(listed);
      const after = applied(stored, planMacroImport(files, stored, onClash));
      for (const { text } of listed) expect(after.map((one) => one.text)).toContain(text);
      for (const { name, text } of stored) {
        const isReplaced = onClash === 'replace' && listed.some((one) => one.name === name);
        if (!isReplaced) expect(after).toContainEqual({ id: expect.any(Number), name, text });
      }
      expect(new Set(after.map(({ name }) => name)).size).toBe(after.length);
      expect(after.every(({ name }) => name.length <= 100)).toBe(true);
      expect(planMacroImport(files, after, onClash).updates).toEqual([]);
    }),
    { seed: 1, numRuns: 300 },
  );
});
