import { describe, expect, it } from 'vitest';
import { Bench, connected, POLL_SECONDS } from './bench.js';

/** An AVR's answer is read two polls after the question, and no host can tell when in between it was given. */
const HALF_ROUND_TRIP = POLL_SECONDS;

/** The largest error in seconds, and the least and most rates, seen at every poll. */
function watch(bench, seconds, eachPoll = () => {}) {
  const { mcu, board, clock } = bench;
  const seen = { error: 0, leastRate: Infinity, mostRate: 0 };
  let last = { ticks: mcu.time.now(), time: clock.now() };
  const end = clock.now() + seconds;
  bench.until(() => {
    const [ticks, time] = [mcu.time.now(), clock.now()];
    if (time > last.time) {
      const rate = (ticks - last.ticks) / (time - last.time) / board.frequency;
      seen.error = Math.max(seen.error, Math.abs(ticks - board.ticks) / board.frequency);
      [seen.leastRate, seen.mostRate] = [Math.min(seen.leastRate, rate), Math.max(seen.mostRate, rate)];
    }
    last = { ticks, time };
    eachPoll();
    return time >= end;
  }, Infinity);
  expect(mcu.state).toEqual({ name: 'ready' });
  return seen;
}

describe("the board's time", () => {
  it.each([0, 100, -5000])('follows a drift of %d ppm through the 32-bit wrap', (driftPpm) => {
    const bench = connected({ board: { model: 'stm32', driftPpm, startTicks: 3 * 2 ** 32 - 64e6 } });
    expect(watch(bench, 70).error).toBeLessThan(0.008);
    expect(watch(bench, 5).error).toBeLessThan(0.001);
    expect(Math.abs(bench.mcu.time.driftPpm - driftPpm)).toBeLessThan(5);
    for (const ticks of [bench.in(-30), bench.in(30)]) expect(bench.mcu.time.unwrap(ticks % 2 ** 32)).toBe(ticks);
  });

  it('is unharmed by stalls that make most answers 100 ms late, and never jumps', () => {
    const bench = connected({ board: { driftPpm: 200 } });
    let [written, questions] = [0, 0];
    const seen = watch(bench, 120, () => {
      const isAsking = bench.cable.counts.toDevice > written;
      written = bench.cable.counts.toDevice;
      if (isAsking && ++questions % 25 > 0) bench.stall(0.1);
    });
    expect(questions).toBeGreaterThan(1000);
    expect(seen.error).toBeLessThan(HALF_ROUND_TRIP);
    expect(seen.leastRate).toBeGreaterThan(0.995);
    expect(seen.mostRate).toBeLessThan(1.005);
  });

  it('follows a drift that changes as the board warms up', () => {
    const bench = connected();
    const { board } = bench;
    watch(bench, 30);
    const { hostTime } = board;
    board.trueFrequency *= 1 + 50e-6;
    board.bootTime += hostTime - board.hostTime;
    expect(watch(bench, 90).error).toBeLessThan(HALF_ROUND_TRIP);
  });

  it('refuses a board that was built for another crystal', () => {
    const bench = new Bench({ board: { driftPpm: 250_000 } }).open();
    bench.wait(3);
    expect(bench.mcu.state.reason).toContain('check the crystal');
  });
});
