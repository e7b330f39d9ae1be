// The controller carries on in a second reading after each probe and tool change, so all before it must be the same.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { prepareProgram } from '../../core/control/preflight.ts';
import { isRefused } from '../../core/gcode/program.ts';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { mill, START } from '../support/machines.js';

const coordinate = fc.integer({ min: -20, max: 20 });
const point = fc.tuple(coordinate, coordinate, coordinate);
const LINES = [
  ([x, y, z]) => `G0 X${x} Y${y} Z${z}`,
  ([x, y, z]) => `G1 X${x} Y${y} Z${z} F${300 + 10 * x}`,
  ([x, y]) => `G0 X${x} Y${y}`,
  ([, , z]) => `G91 G1 Z${z / 10}\nG90`,
  ([x]) => `G2 I${x / 4 || 1}`,
  ([x, , z]) => `G81 X${x} Z${z} R${z + 2}\nG80`,
  ([, , z]) => `G53 G0 Z${40 + z}`,
  ([x]) => `G92 X${x / 4}`,
  ([x]) => `M3 S${1000 + x}`,
  () => 'M8 M62 P1',
  () => 'T1 M6',
  () => 'G38.3 Z-45\nG0 Z25',
];
const line = fc.tuple(fc.constantFrom(...LINES), point).map(([write, words]) => write(words));
const HEIGHT_MAP = { from: [-90, -90], to: [90, 90], columns: 3, rows: 2, heights: [0, 2, -1, 1, -2, 3], level: 0.5 };

function upTo({ moves, events }, event) {
  const done = [...moves].slice(0, events[event].afterMoves);
  return [done, done.map((_, index) => moves.traitsAt(index)), events.slice(0, event + 1)];
}

function withResult(start, event, [x, y, z]) {
  if (event.kind === 'toolChange') {
    const result = { index: event.index, position: [x, y, z, 0], offsets: { ...ZERO_OFFSETS, G54: [0, 0, z / 4, 0] } };
    return { ...start, toolChangeResults: [...start.toolChangeResults, result] };
  }
  const position = event.target.with(2, -40 + z / 10);
  return { ...start, probeResults: [...start.probeResults, { isTripped: true, position, restPosition: position }] };
}

test('a result changes nothing before it, with a restart, a height map and a change position', () => {
  let rereadings = 0;
  const holds = (lines, restartLine, hasMap, hasPlace, found) => {
    const text = ['G21 F600', ...lines].join('\n');
    const profile = mill(hasPlace ? { toolChangePosition: { x: 80, y: 0, z: 50 } } : {});
    const restart = restartLine && { line: restartLine, origin: [1, 2, 3, 0] };
    let start = { ...START, tool: 1, restart, heightMap: hasMap ? HEIGHT_MAP : undefined };
    start = { ...start, probeResults: [], toolChangeResults: [] };
    let program = prepareProgram(text, start, profile);
    for (let event = 0; event < program.events.length && !isRefused(program.findings); event++) {
      if (!['probe', 'toolChange'].includes(program.events[event].kind)) continue;
      start = withResult(start, program.events[event], found);
      const next = prepareProgram(text, start, profile);
      expect(upTo(next, event)).toEqual(upTo(program, event));
      expect(next.events[event + 1].afterMoves).toBe(next.events[event].afterMoves + 1);
      program = next;
      rereadings++;
    }
  };
  const lines = fc.array(line, { minLength: 6, maxLength: 14 });
  const restartLine = fc.option(fc.integer({ min: 1, max: 7 }), { nil: undefined });
  fc.assert(fc.property(lines, restartLine, fc.boolean(), fc.boolean(), point, holds), { seed: 7, numRuns: 150 });
  expect(rereadings).toBeGreaterThan(100);
});
