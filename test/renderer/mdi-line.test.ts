import { expect, test } from 'vitest';
import { isSpaceBetweenWords } from '../../renderer/machine/safety-keys.ts';
import { Recall, withKey } from '../../renderer/set-up/mdi-line.ts';

test('the keys put a space before each word, and edit at the caret', () => {
  expect([...'G0X-1.5Y2'].reduce(withKey, { text: '', start: 0, end: 0 }).text).toBe('G0 X-1.5 Y2');
  expect(withKey({ text: 'G0 X15', start: 5, end: 5 }, '.')).toEqual({ text: 'G0 X1.5', start: 6, end: 6 });
  expect(withKey({ text: 'G0 X15', start: 5, end: 5 }, '')).toEqual({ text: 'G0 X5', start: 4, end: 4 });
  expect(withKey({ text: 'G0 X15', start: 2, end: 6 }, '').text).toBe('G0');
  expect(withKey({ text: 'G0', start: 0, end: 0 }, '').text).toBe('G0');
});

test('the history stops at its oldest line, and gives back what was being typed', () => {
  const recall = new Recall();
  let line = 'G1 half';
  const seen = ([1, 1, 1, -1, -1, -1] as const).map((steps) => (line = recall.step(['new', 'old'], line, steps)));
  expect(seen).toEqual(['new', 'old', 'old', 'new', 'G1 half', 'G1 half']);
  recall.step(['new', 'old'], line, 1);
  expect(recall.step(['new', 'old'], 'new, edited', 1)).toBe('new');
  expect(recall.step([], 'alone', 1)).toBe('alone');
});

test.each([
  ['G0', 'idle', undefined, true],
  ['G0', 'running', 'mdi', true],
  ['', 'running', 'mdi', false],
  ['G0 ', 'running', 'mdi', false],
  ['', 'idle', undefined, false],
  ['G0', 'running', undefined, false],
  ['G0', 'starting', undefined, false],
  ['G0', 'running', 'macro', false],
  ['G0', 'running', 'routine', false],
  ['G0', 'homing', undefined, false],
  ['G0', 'jogging', undefined, false],
] as const)('a space after "%s" while %s (%s) is only typed: %s', (text, state, kind, isTyped) => {
  const manual = kind && {
    kind,
    name: '',
    step: undefined,
    waitingFor: undefined,
    isProbing: false,
    toolChange: undefined,
  };
  expect(isSpaceBetweenWords(text, { state, manual })).toBe(isTyped);
});
