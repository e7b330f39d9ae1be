import { expect, test } from 'vitest';
import { readToolTable } from '../../core/gcode/tool-table.ts';

test('reads offsets, diameters and comments', () => {
  const { tools, findings } = readToolTable(';rack\r\nT1 P1 Z-42.5 D6 ;flat; 2 flutes\r\n\r\nt2\tp2 x+.5 Q0');
  expect(findings).toEqual([]);
  expect([...tools]).toEqual([
    [1, { offset: [0, 0, -42.5], diameter: 6, comment: 'flat; 2 flutes' }],
    [2, { offset: [0.5, 0, 0], diameter: 0, comment: '' }],
  ]);
});

test.each([
  ['T2 Z1,5', 'comma'],
  ['T1', 'twice'],
  ['T2 Z1 Z2', 'twice'],
  ['P2 Z1', 'no tool number'],
  ['T2.5', 'whole number'],
  ['T2 H4', '"H4"'],
  ['T2 Z99999999', 'too large'],
])('%s is refused', (line, words) => {
  const { findings } = readToolTable(`T1 P1\n${line}`);
  expect(findings).toEqual([{ severity: 'fault', line: 2, message: expect.stringContaining(words) }]);
});
