// A few of the kills that test/bench/kills.js makes.
import { expect, onTestFinished, test } from 'vitest';
import { temporaryFolder } from '../store/temporary-folder.ts';
import { seededRandom } from '../support/hostile-paths.js';
import { KillBench } from '../support/kills.js';

test('after a kill in writes, in a job and in its resumed run, nothing confirmed is lost', async () => {
  const bench = new KillBench(temporaryFolder(), seededRandom(1), 16);
  onTestFinished(() => bench.end());
  await bench.begin();
  await bench.inWrites();
  await bench.inJob(0.8);
  await bench.inJob(0.8);
  await bench.finishJob();
  // Two, unless a stall of this computer has let the job end before its kill.
  expect(bench.counts.resumes).toBeGreaterThan(0);
});
