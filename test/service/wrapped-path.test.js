import { expect, test } from 'vitest';
import { prepareProgram } from '../../core/control/preflight.ts';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { readExamples } from '../../core/service/examples.ts';
import { previewPath } from '../../core/service/preview.ts';
import { preset } from '../support/presets.js';

const profile = preset('4-axis-mill', (_, x, y, z, a) => (a.tolerance = 0.05));
const offsets = { ...ZERO_OFFSETS, G55: [0, 30, -10, 0] };

function pathOf(text) {
  const program = prepareProgram(text, { position: [0, 30, 10, 0], offsets, workSystem: 'G54' }, profile);
  return previewPath(program, profile, offsets);
}

test('a move of X and A is a helix about the work zero, with the distances and lines of the job', () => {
  const { points, distances, lines, rapids, rotaryAxis } = pathOf('G21 G55\nG93 G1 X45 A450 F10');
  expect([...rotaryAxis]).toEqual([30, -10]);
  expect(lines.length).toBeGreaterThan(100);
  for (let i = 1; i < lines.length; i++) {
    const [x, y, z] = points.subarray(3 * i);
    const radians = (10 * x * Math.PI) / 180;
    expect(Math.hypot(y - 30 + 20 * Math.sin(radians), z + 10 - 20 * Math.cos(radians))).toBeLessThan(1e-4);
    expect([distances[i], lines[i], rapids[i]]).toEqual([expect.closeTo((x / 45) * Math.hypot(45, 90), 3), 2, 0]);
  }
});

test('a job that leaves A alone is drawn as it is', () => {
  const path = pathOf('G21 G0 X5 A0');
  expect([...path.points]).toEqual([0, 30, 10, 5, 30, 10]);
  expect(path).not.toHaveProperty('rotaryAxis');
});

test('the rotary example is offered only on a machine with A', () => {
  const offered = [profile, preset('mill')].map((machine) => readExamples(machine).has('twisted-handle.ngc'));
  expect(offered).toEqual([true, false]);
});
