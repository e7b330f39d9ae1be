// The published figures that are quick and need no outside file. `npm run bench:papers`, which CI runs, has the others too.
import { expect, test } from 'vitest';
import { experimentsOf, faultOf } from '../bench/support/paper-figures.js';

const experiments = (await experimentsOf()).filter(({ isOutside, isSlow }) => !isOutside && !isSlow);

test.each(experiments)('$paper: $title', ({ run }) => {
  const rows = run();
  expect(rows.length).toBeGreaterThan(0);
  expect(rows.filter(faultOf)).toEqual([]);
});
