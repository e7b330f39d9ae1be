import { expect, test } from 'vitest';
import { previewTiming } from '../../core/service/preview.ts';
import { TimingRecorder } from '../../core/service/timing-recorder.ts';
import { mill, programOf } from '../support/machines.js';

test('the timing tells rapids, at their own top speed, from cuts and waits', () => {
  const profile = mill();
  const program = programOf('G21 G0 X100 Y100\nG4 P2\nG1 X90 F600', profile);
  const { timing, cycleTime } = previewTiming(program, profile, () => {});
  expect(timing.times.at(-1)).toBeCloseTo(cycleTime, 9);
  expect(timing.waits.at(-1)).toBeCloseTo(2, 9);
  expect(timing.leastRapidTimes.at(-1)).toBeCloseTo(1, 9);
  expect(timing.rapidTimes.at(-1)).toBeCloseTo(1.133, 2);
});

test('a long timing is thinned, and keeps its totals', () => {
  const recorder = new TimingRecorder();
  for (let step = 1; step <= 500_000; step++) {
    const feed = step % 100 === 0 ? Infinity : 4;
    recorder.move({ seconds: 0.25, endDistance: step, startSpeed: 4, feed, rapidSpeed: 8 });
  }
  const { times, distances, rapidTimes, leastRapidTimes } = recorder.finish();
  expect(times.length).toBeLessThanOrEqual(100_001);
  expect([times, rapidTimes, leastRapidTimes].map((column) => column.at(-1))).toEqual([125_000, 1250, 625]);
  expect(distances.every((distance, sample) => distance === 4 * times[sample])).toBe(true);
});

test('thinning never lets a short step speak for a long one', () => {
  const recorder = new TimingRecorder();
  for (let step = 1; step <= 300_000; step++) {
    const isLong = step % 1001 === 0;
    recorder.move({ seconds: isLong ? 1 : 0.001, endDistance: step, startSpeed: 1, feed: isLong ? 7 : 3 });
  }
  expect(recorder.finish().feeds.filter((feed) => feed === 7)).toHaveLength(299);
});
