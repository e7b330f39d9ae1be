// The screen's side of a held jog against the real controller, both on virtual time.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { JogInput } from '../../renderer/jog/jog-input.ts';
import { RepeatWatch } from '../../renderer/jog/repeat-watch.ts';
import { Rig } from '../support/rig.js';

const SPEED = 30;
const KEY = 'ArrowRight';
const X_PLUS = { axis: 0, sign: 1 } as const;

let rig: Rig;
let input: JogInput;
let repeats: RepeatWatch;
let isConnected: boolean;
let isFrozen: boolean;

beforeEach(() => {
  vi.useFakeTimers();
  rig = new Rig();
  [isConnected, isFrozen] = [true, false];
  input = new JogInput((command) => isConnected && rig.controller.command(command));
  repeats = new RepeatWatch((code) => input.release(code));
});
afterEach(() => vi.useRealTimers());

function pass(milliseconds: number): void {
  for (let passed = 0; passed < milliseconds; passed++) {
    rig.wait(0.001);
    if (!isFrozen) vi.advanceTimersByTime(1);
  }
}

function holdKey(repeatMilliseconds: number): void {
  input.press(KEY, X_PLUS, { step: 'held', speed: SPEED });
  repeats.keyDown({ code: KEY, repeat: false, timeStamp: Date.now() });
  for (let count = 0; count < 8; count++) {
    pass(repeatMilliseconds);
    repeats.keyDown({ code: KEY, repeat: true, timeStamp: Date.now() });
  }
  expect(rig.status.speed).toBeCloseTo(SPEED, 6);
}

test.each<[string, () => unknown]>([
  ['a lost key-up', () => {}],
  ['a blur', () => input.releaseAll()],
  ['a frozen window', () => (isFrozen = true)],
  ['a dropped socket', () => (isConnected = false)],
])('after %s, braking has started within 150 ms, and the jog does not come back', (_, mishap) => {
  holdKey(40);
  mishap();
  pass(149);
  expect(rig.status.speed).toBeLessThan(SPEED - 0.1);
  [isConnected, isFrozen] = [true, false];
  pass(300);
  expect(rig.status.state).toBe('idle');
});

test('a key that repeats slowly, or stops repeating for another key, keeps its jog', () => {
  holdKey(200);
  input.release(KEY);
  holdKey(30);
  repeats.keyDown({ code: 'ArrowUp', repeat: false, timeStamp: Date.now() });
  pass(400);
  expect(rig.status.speed).toBeCloseTo(SPEED, 6);
});

test('a stick changes the speed of its jog without a stop, and stops a key on the same axis', () => {
  input.steer('stick', X_PLUS, 10);
  pass(200);
  const from = rig.setpoints.length;
  expect(input.steer('stick', X_PLUS, SPEED)).toBe(true);
  pass(200);
  expect(rig.status.speed).toBeCloseTo(SPEED, 6);
  const steps = rig.setpoints.slice(from).map(([x], index) => x - rig.setpoints[from + index - 1][0]);
  expect(Math.min(...steps) / rig.profile.period).toBeGreaterThan(9.99);

  input.releaseAll();
  holdKey(30);
  expect(input.steer('stick', X_PLUS, SPEED)).toBe(false);
  pass(100);
  expect(rig.status.state).toBe('idle');
});
