import { expect, test } from 'vitest';
import { ScrollWindow } from '../../renderer/program/scroll-window.ts';

const VIEW_PX = 500;

test.each([0, 5, 23, 1000, 2_000_000])('every line of %d can be brought into view', (rowCount) => {
  const view = new ScrollWindow(rowCount, 22, VIEW_PX);
  expect(view.contentPx).toBeLessThan(2 ** 24);
  expect(view.firstRowAt(view.contentPx - VIEW_PX) + view.visibleRows).toBeGreaterThanOrEqual(rowCount);
  for (const row of [0, rowCount >> 1, Math.max(0, rowCount - 1)]) {
    const first = view.firstRowAt(Math.round(view.scrollTopFor(row)));
    expect(row).toBeGreaterThanOrEqual(first);
    expect(row).toBeLessThan(first + view.visibleRows);
  }
});
