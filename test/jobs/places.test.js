import { expect, test } from 'vitest';
import { prepareProgram } from '../../core/control/preflight.ts';
import { isRefused } from '../../core/gcode/program.ts';
import { mill, MIXED_PROGRAM, START } from '../support/machines.js';

const profile = mill();
const heightMap = {
  from: [-50, -50],
  to: [50, 50],
  columns: 3,
  rows: 3,
  heights: [0, 1, 0, 1, 0, 1, 0, 1, 0],
  level: 0,
};
const LOOP = 'G21 G90 G0 X0 Y0 Z1\no1 repeat [4]\nG91 G1 X9 F600\no1 endrepeat\nM2';

test.each([
  ['arcs and a NURBS curve', MIXED_PROGRAM, {}],
  ['a loop of one line', LOOP, {}],
  ['a loop on a height map', LOOP, { heightMap }],
  [
    'a drilling cycle in a loop',
    'G21 G90 G0 X0 Y0 Z5\no1 repeat [3]\nG91 G81 X4 Z-2 R-3 L2 F300\no1 endrepeat\nM2',
    {},
  ],
  [
    'a compensated loop',
    'G21 G90 G0 X-9 Y0 Z0\nG41.1 D2 G1 X0 F600\no1 repeat [3]\nG91 X8\nY-8\no1 endrepeat\nG40 X9\nM2',
    {},
  ],
  [
    'nested subprograms',
    'G21 G90 G0 X0 Y0 Z0\nM98 P2 L2\nM30\nO2\nG91 G1 Y1. F600.\nM98 P3 L2\nM99\nO3\nX1.\nM99',
    { dialect: 'fanuc' },
  ],
])("in %s, a start from any move's line and pass begins with that line's first move", (_, text, settings) => {
  const start = { ...START, ...settings };
  const whole = prepareProgram(text, start, profile);
  expect(isRefused(whole.findings)).toBe(false);
  const moves = [...whole.moves];
  for (const { line, pass } of moves) {
    const first = moves.findIndex((move) => move.line === line && move.pass === pass);
    const rest = prepareProgram(text, { ...start, restart: { line, pass, origin: start.position } }, profile);
    expect(isRefused(rest.findings), `${line}/${pass}`).toBe(false);
    expect([...rest.moves].slice(rest.approach.moves)).toEqual(moves.slice(first));
  }
  expect(new Set(moves.map(({ line, pass }) => `${line}/${pass}`)).size).toBeGreaterThan(3);
});
