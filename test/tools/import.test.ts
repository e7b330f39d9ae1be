import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Tool } from '../../core/gcode/start.ts';
import { planImport, readToolFile } from '../../core/tools/import.ts';
import { writeLinuxCncTable } from '../../core/tools/linuxcnc-table.ts';
import { toolsOfJob, toolTableOf } from '../../core/tools/table.ts';
import { writeToolCsv } from '../../core/tools/tool-csv.ts';
import type { LengthUnits } from '../../core/tools/tool-file.ts';

const toolOf = (number: number, length: number, diameter: number, comment = ''): Tool => ({
  number,
  offset: [0, 0, length],
  diameter,
  comment,
});

function plan(name: string, content: string | Buffer, table: readonly Tool[] = [], assumed: LengthUnits = 'mm') {
  const result = planImport(readToolFile(name, Buffer.from(content)), assumed, table);
  return {
    ...result,
    tools: result.updates.map(({ after }) => after),
    said: result.findings.map(({ line, message }) => `${line}: ${message}`),
  };
}

const CLEAN = 'Tool,Description,Length,Diameter\n1,Ø6 flat,-42.5,6\n12,"V, 90°",30,12.7\n';
const SEMICOLONS = 'Tool;Description;Length;Diameter\r\n1;Ø6 flat;-42,5;6\r\n12;V, 90°;30;12,7\r\n;;;\r\n';

test.each([
  ['a.csv', CLEAN],
  ['a.csv', `\uFEFF${CLEAN.replaceAll('\n', '\r')}`],
  ['a.csv', Buffer.from(SEMICOLONS, 'latin1')],
  ['a.csv', `sep=;\r\n${SEMICOLONS}`],
  ['a.txt', Buffer.from(`\uFEFF${SEMICOLONS.replaceAll(';', '\t')}`, 'utf16le')],
  [
    'a.csv',
    '\n"dia. [mm]", Z ,NAME,"Tool no."\n6, "-42,5",Ø6 flat,T1\n\n"12,7",3E+01,"V,\n90°",12.00'.replace(', "', ',"'),
  ],
  ['tool.tbl', 'T1 P1 Z-42.5 D6 ;Ø6 flat\r\nT12 P2 D12.7 Z+30 ;V, 90°'],
  ['tools.txt', ';rack\nT1 Z-42.5 D6 ;Ø6 flat\nT12 D12.7 Z30 ;V, 90°\n'],
])('a table as people save it gives the same tools (%#)', (name, content) => {
  expect(plan(name, content)).toMatchObject({
    said: [],
    tools: [toolOf(1, -42.5, 6, 'Ø6 flat'), toolOf(12, 30, 12.7, 'V, 90°')],
  });
});

test.each([
  ['a.csv', '1,flat,10,6', /^1: no column is headed Tool/],
  ['a.csv', '', /^1: no column is headed Tool/],
  ['a.csv', 'Tool,Length\n', /^1: the file lists no tools/],
  ['a.csv', 'Tool,Length (cm)\n1,2', /^1: "Length \(cm\)" is in neither/],
  ['a.csv', 'Tool,Length (mm),D (in)\n1,2,3', /^1: some columns are in mm and some in inches/],
  ['a.csv', 'Tool,Length,Z\n1,2,3', /^1: "Z" means the same/],
  ['a.csv', 'Tool,Name,Length\n1,"two\nlines",5\n\n2,x,5 mm', /^5: "5 mm" is not a number/],
  ['a.csv', 'Tool,Length\n1,5\n2,42,5', /^3: the row has more cells/],
  ['a.csv', 'Tool,Length\n1,"1,250"', /^2: "1,250" could mean two things/],
  ['a.csv', 'Tool;Length\n1;1.234,5', /^2: "1.234,5" is not a number/],
  ['a.csv', 'Tool,Length\n1.5,5', /^2: "1.5" is not a tool number/],
  ['a.csv', 'Tool,Length\n1,5\n1,6', /^3: T1 is in the table twice/],
  ['a.csv', 'Tool,Length\n1,1e999', /^2: a figure is too large/],
  ['a.csv', 'Tool,Name\n1,a\n2,"open\n3,c', /^3: a cell in double quotes/],
  ['a.csv', `Tool\n${Array.from({ length: 1001 }, (_, index) => index + 1).join('\n')}`, /more than 1000 tools/],
  ['a.tbl', 'T1 Z5\nT2 Z4,5', /^2: "Z4,5" has a comma/],
  ['a.tbl', `T1 Z5\n\nT2 ;${'x'.repeat(201)}`, /^3: the description is over 200/],
])('a fault is named by its line, and nothing is imported (%#)', (name, text, fault) => {
  expect(plan(name, text)).toMatchObject({ said: [expect.stringMatching(fault)], updates: [] });
});

test('what a file leaves out stays, and what is left out of the file is said', () => {
  const table = [toolOf(1, 10, 6, 'flat'), toolOf(2, 20, 3, 'ball'), toolOf(3, 30, 1)];
  expect(plan('a.csv', 'Tool,Length,Diameter,Vendor\n0,0,0,\n1,11,,x\n2,20,3,y', table)).toMatchObject({
    updates: [{ before: table[0], after: toolOf(1, 11, 6, 'flat') }],
    unchanged: 1,
    said: [expect.stringMatching(/^1: .*no use for "Vendor"/), expect.stringMatching(/^2: T0 is the empty spindle/)],
  });
  expect(plan('a.tbl', 'T1 A0 Q0 ;A1\nT2 I95 Q2').said).toEqual([expect.stringMatching(/^2: .*no use for A, B/)]);
});

test("the file's own units count before the operator's choice", () => {
  expect(plan('a.tbl', 'T1 Z2', [], 'inch').tools).toEqual([toolOf(1, 50.8, 0)]);
  expect(plan('a.csv', 'T,Z (mm)\n1,2', [], 'inch').tools).toEqual([toolOf(1, 2, 0)]);
  expect(plan('a.csv', 'T,Z (in)\n1,2', [], 'mm').tools).toEqual([toolOf(1, 50.8, 0)]);
});

test('an export keeps descriptions as text, and lengths as numbers', () => {
  expect(writeToolCsv([toolOf(1, -42.5, 6, '=A1')], 'mm', ',').split('\r\n')[1]).toBe(`1;"'=A1";-42,5;6;0;0`);
  expect(writeLinuxCncTable([toolOf(7, -42.5, 6, 'a\nT9 Z1')])).toBe(';Lengths in mm\nT7 P1 Z-42.5 D6 ;a T9 Z1\n');
});

test('importing any export changes nothing, and fills an empty table', () => {
  const mm = fc.double({ min: -500, max: 500, noNaN: true });
  const comment = fc.string({ unit: fc.constantFrom(...`'=+-@",; 1aØ`) }).map((text) => text.trim());
  const tool = fc.record({
    number: fc.integer({ min: 1, max: 9999 }),
    offset: fc.tuple(mm, mm, mm),
    diameter: mm,
    comment,
  });
  fc.assert(
    fc.property(fc.uniqueArray(tool, { selector: ({ number }) => number, minLength: 1 }), (tools) => {
      for (const [name, text] of [
        ['a.tbl', writeLinuxCncTable(tools)],
        ['a.csv', writeToolCsv(tools, 'mm', '.')],
        ['a.csv', writeToolCsv(tools, 'inch', ',')],
      ]) {
        expect(plan(name, text, tools, 'inch')).toMatchObject({ said: [], updates: [], unchanged: tools.length });
        expect(plan(name, text).tools.map(({ offset }) => offset[2])).toEqual(
          tools.map(({ offset }) => expect.closeTo(offset[2], 4)),
        );
      }
    }),
    { seed: 5, numRuns: 100 },
  );
});

test("the table overlays the profile's tools, and a job's tools are listed once each", () => {
  const table = toolTableOf([toolOf(5, 50, 0), toolOf(2, 20, 0)], [toolOf(5, 51, 0), toolOf(1, 10, 0)]);
  expect(table.map(({ number, offset, source }) => [number, offset[2], source])).toEqual([
    [1, 10, 'added'],
    [2, 20, 'profile'],
    [5, 51, 'changed'],
  ]);
  const changes = [5, 9, 5, 0].map((tool, index) => ({ tool, line: index + 1, comment: '' }));
  expect(toolsOfJob(changes, table)).toMatchObject([
    { number: 5, line: 1, lack: undefined },
    { number: 9, line: 2, lack: 'missing' },
  ]);
  const lackIn = (tools: Tool[]) => toolsOfJob(changes, tools)[0].lack;
  expect([lackIn([toolOf(5, 0, 6)]), lackIn([toolOf(5, 0, 6), toolOf(1, 10, 6)])]).toEqual([undefined, 'unmeasured']);
});
