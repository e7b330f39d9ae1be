import { expect, test } from 'vitest';
import { drawThumbnail, THUMBNAIL_SIZE } from '../../core/jobs/thumbnail.ts';

/** Each point is x, y, z and whether a rapid leads to it. */
function draw(...points: number[][]): (column: number, row: number) => number {
  const pixels = drawThumbnail({
    points: Float32Array.from(points.flatMap((point) => point.slice(0, 3))),
    rapids: Uint8Array.from(points, (point) => point[3] ?? 0),
  });
  return (column, row) => pixels[row * THUMBNAIL_SIZE + column];
}

test('the cuts fill the picture, with Y up and the deepest darkest, and the rapids are left out', () => {
  const at = draw([900, 900, 50], [100, 120, -1, 1], [100, 60, -1], [100, 60, -5], [220, 60, -5], [100, 120, 9, 1]);
  expect([at(4, 40), at(4, 90), at(60, 94), at(124, 94)]).toEqual([70, 70, 255, 255]);
  expect([at(60, 34), at(64, 64), at(4, 30)]).toEqual([0, 0, 0]);
});

test('a program of rapids shows those, one hole is a dot, and one without moves is blank', () => {
  expect(draw([0, 0, 0], [10, 0, 0, 1])(30, 64)).toBe(255);
  expect(draw([5, 5, 0], [5, 5, -3])(64, 64)).toBe(255);
  expect(draw([5, 5, 0])(64, 64)).toBe(0);
});
