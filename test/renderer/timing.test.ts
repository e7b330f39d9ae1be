import { describe, expect, test } from 'vitest';
import type { TimingPreview } from '../../core/service/protocol/messages.ts';
import { formatDuration, formatPosition } from '../../renderer/common/format.ts';
import { averagedSeries } from '../../renderer/timing/speed-series.ts';
import { motionSecondsUnder, plannedSecondsAt, secondsLeft } from '../../renderer/timing/time-left.ts';

const TOP_SPEED = 100;

type Stretch = { wait: number } | { length: number; speed: number; feed: number };

function timingOf(...stretches: Stretch[]): TimingPreview {
  const samples = [{ time: 0, wait: 0, distance: 0, speed: 0, feed: NaN, rapid: 0, leastRapid: 0 }];
  for (const stretch of stretches) {
    const { time, wait, distance, rapid, leastRapid } = samples[samples.length - 1];
    const rapidLength = 'feed' in stretch && Number.isNaN(stretch.feed) ? stretch.length : 0;
    if ('feed' in stretch) samples[samples.length - 1].feed = stretch.feed;
    samples.push(
      'wait' in stretch
        ? { time: time + stretch.wait, wait: wait + stretch.wait, distance, speed: 0, feed: NaN, rapid, leastRapid }
        : {
            speed: stretch.speed,
            feed: NaN,
            time: time + stretch.length / stretch.speed,
            wait,
            distance: distance + stretch.length,
            rapid: rapid + rapidLength / stretch.speed,
            leastRapid: leastRapid + rapidLength / TOP_SPEED,
          },
    );
  }
  return {
    times: Float64Array.from(samples, ({ time }) => time),
    waits: Float64Array.from(samples, ({ wait }) => wait),
    distances: Float64Array.from(samples, ({ distance }) => distance),
    speeds: Float32Array.from(samples, ({ speed }) => speed),
    feeds: Float32Array.from(samples, ({ feed }) => feed),
    rapidTimes: Float64Array.from(samples, ({ rapid }) => rapid),
    leastRapidTimes: Float64Array.from(samples, ({ leastRapid }) => leastRapid),
    lockedTimes: new Float64Array(samples.length),
    limits: new Uint8Array(samples.length),
  };
}

function left(timing: TimingPreview, feedPercent: number, distance = 0, waited = 0, rapidPercent = 100): number {
  return secondsLeft(timing, motionSecondsUnder(timing, { feedPercent, rapidPercent }, TOP_SPEED), {
    distance,
    waited,
  });
}

describe('time left', () => {
  const cut = { length: 100, speed: 10, feed: 10 };
  const withDwell = timingOf(cut, { wait: 5 }, cut);

  test('counts down through moves and through a dwell', () => {
    expect(left(withDwell, 100)).toBeCloseTo(25);
    expect(left(withDwell, 100, 50)).toBeCloseTo(20);
    expect(left(withDwell, 100, 100, 2)).toBeCloseTo(13);
    expect(left(withDwell, 100, 150, 5)).toBeCloseTo(5);
    expect(left(withDwell, 100, 200.001, 5.001)).toBe(0);
  });

  test('follows the override, except in waits', () => {
    expect(left(withDwell, 50)).toBeCloseTo(45);
    expect(left(withDwell, 200)).toBeCloseTo(15);
  });

  test('gains nothing where the machine, not the feed, sets the speed', () => {
    expect(left(timingOf({ length: 100, speed: 10, feed: 50 }), 200)).toBeCloseTo(10);
    expect(left(timingOf({ length: 100, speed: 80, feed: 80 }), 200)).toBeCloseTo(1);
  });

  test('leaves rapids alone', () => {
    for (const percent of [10, 200])
      expect(left(timingOf({ length: 50, speed: 50, feed: NaN }), percent)).toBeCloseTo(1);
  });

  test('follows the rapid override in rapids only, once it is below their planned speed', () => {
    const timing = timingOf({ length: 50, speed: 50, feed: NaN }, cut);
    expect([100, 50, 25, 5].map((percent) => left(timing, 100, 0, 0, percent))).toEqual([11, 11, 12, 20]);
    expect(left(timing, 50, 25, 0, 5)).toBeCloseTo(25);
  });

  test('is zero for a program without motion', () => {
    expect(left(timingOf(), 50)).toBe(0);
  });

  test('the cursor moves on during a dwell', () => {
    expect(plannedSecondsAt(withDwell, { distance: 100, waited: 2 })).toBeCloseTo(12);
  });
});

test('the plot averages dense samples in mm/min, and keeps gaps', () => {
  const times = Float64Array.from({ length: 10_000 }, (_, sample) => sample / 64);
  const speeds = Float32Array.from(times, (_, sample) => (sample % 2 ? 5 : 15)).fill(NaN, 8000);
  const points = averagedSeries(times, speeds, 100);
  expect(points.length).toBeLessThan(105);
  expect(points[40].y).toBeCloseTo(600);
  expect(points[90].y).toBeNaN();
});

test('the plot lies at zero for the whole of a dwell', () => {
  const points = averagedSeries(Float64Array.of(0, 0.01, 5, 6), Float32Array.of(10, 0, 10, 0), 100);
  expect(points.filter(({ x, y }) => y === 0 && x <= 5).map(({ x }) => x)).toEqual([0.01, 5]);
});

test('the plot is level for the whole of a long cut', () => {
  const points = averagedSeries(Float64Array.of(0, 0.01, 5, 5.01), Float32Array.of(0, 10, 5, 0), 100);
  expect(points.filter(({ y }) => y === 600).map(({ x }) => x)).toEqual([0.01, 5]);
});

test('figures round as a clock and a readout do', () => {
  expect([0, 59.6, 3599.5, 36_610].map(formatDuration)).toEqual(['0:00', '1:00', '1:00:00', '10:10:10']);
  expect([-0.0001, -1234.5].map(formatPosition)).toEqual(['0.000', '-1234.500']);
});
