import { describe, expect, test } from 'vitest';
import { ZERO_OFFSETS } from '../../core/gcode/start.ts';
import { distance } from '../../core/geometry/vector.ts';
import { previewPath } from '../../core/service/preview.ts';
import { lineAtDistance, passesOfLine, pointAtDistance, pointOfPath } from '../../renderer/run/places.ts';
import { PathBatches, SLACK_PX, VERTEX_SIZE } from '../../renderer/toolpath/path-batches.ts';
import { distanceTouched } from '../../renderer/toolpath/screen-map.ts';
import { mill, programOf } from '../support/machines.js';
import { surfacingProgram } from '../support/surfacing.js';

const pathOf = (text) => previewPath(programOf(text, mill()), mill(), ZERO_OFFSETS);

/** From above, with X0 Y-100 in the middle. */
function topView(zoom) {
  return { x: [zoom, 0, 0, 400], y: [0, -zoom, 0, 200 - 100 * zoom], pxPerMillimetre: zoom, width: 800, height: 400 };
}

function drawn(path, map, budget, from = -Infinity, to = Infinity) {
  const batches = new PathBatches(budget);
  const segments = [];
  let frames = 0;
  for (let steps = batches.of(path, map, from, to), step; !step?.done; frames++) {
    step = steps.next();
    const vertexAt = (vertex) => [...batches.vertices.subarray(VERTEX_SIZE * vertex, VERTEX_SIZE * (vertex + 1))];
    for (let vertex = 0; vertex < step.value; vertex += 2) segments.push([vertexAt(vertex), vertexAt(vertex + 1)]);
  }
  return { frames, segments: segments.sort(([a], [b]) => a[3] - b[3]) };
}

describe('a long path', () => {
  const path = pathOf(
    surfacingProgram(20_000)
      .replace('S12000 M3', '')
      .replaceAll(/Z-1\d\./g, 'Z-9.'),
  );

  test('is drawn whole with few segments, to within the slack, and with its rapids apart', () => {
    const { segments, frames } = drawn(path, topView(1.5), 500);
    expect(frames).toBeGreaterThan(2);
    expect(segments.length).toBeLessThan(path.lines.length / 5);
    let point = 0;
    let worst = 0;
    for (const [from, to] of segments) {
      expect(from[3]).toBe(Math.fround(path.distances[point]));
      while (Math.fround(path.distances[point]) < to[3]) {
        const share = (path.distances[++point] - from[3]) / (to[3] - from[3]);
        const onSegment = from.map((value, axis) => value + share * (to[axis] - value));
        worst = Math.max(
          worst,
          path.rapids[point] === to[4] ? distance(onSegment, pointOfPath(path, point)) : Infinity,
        );
      }
    }
    expect(point).toBe(path.lines.length - 1);
    expect(worst).toBeLessThan(SLACK_PX / 1.5);
  });

  test('is drawn in full detail close up, but only near what is in view', () => {
    const { segments } = drawn(path, topView(2000), 1e5);
    expect(segments.length).toBeLessThan(600);
    expect(segments.some(([from, to]) => from[0] === 0 && from[1] === -100 && to[0] < 0.31)).toBe(true);
  });

  test("a job's progress draws only what lies between two distances", () => {
    const { segments } = drawn(path, topView(1.5), 1e5, 1000, 1010);
    expect(segments[0][0][3]).toBeLessThanOrEqual(1000);
    expect(segments.at(-1)[1][3]).toBeGreaterThanOrEqual(1010);
    expect(segments.length).toBeLessThan(10);
  });

  test('a touch finds the line that passes there', () => {
    const point = 12_345;
    const [from, to] = [pointOfPath(path, point - 1), pointOfPath(path, point)];
    const touch = { x: 400 + (100 * (from[0] + to[0])) / 2, y: 200 - 100 * (to[1] + 100) + 3 };
    expect(lineAtDistance(path, distanceTouched(path, topView(100), touch, 22))).toBe(path.lines[point]);
    expect(distanceTouched(path, topView(1), { x: 700, y: 390 }, 22)).toBeUndefined();
  });
});

test('a line in a loop has a pass for each turn, and a comment has none', () => {
  const path = pathOf('G91 F600\no1 repeat [3]\nG1 X10\n(up)\nG1 Y5\no1 endrepeat');
  expect(passesOfLine(path, 3, 9)).toEqual([
    [0, 1],
    [2, 3],
    [4, 5],
  ]);
  expect(passesOfLine(path, 4, 9)).toEqual([]);
  expect([0, 10, 12, 99].map((along) => lineAtDistance(path, along))).toEqual([3, 3, 5, 5]);
  expect(pointAtDistance(path, 17)).toEqual([12, 5, 0]);
});
