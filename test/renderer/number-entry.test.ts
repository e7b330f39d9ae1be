import { describe, expect, test } from 'vitest';
import { parsePosition, withOppositeSign } from '../../renderer/common/number-entry.ts';

describe('a typed position', () => {
  test.each([
    ['12.5', 12.5],
    ['12,5', 12.5],
    [' -0,125 ', -0.125],
    ['−3', -3],
    ['+.5', 0.5],
    ['7.', 7],
    ['1.250', 1.25],
    ['1250,125', 1250.125],
  ])('%j is %d', (typed, value) => {
    expect(parsePosition(typed)).toEqual({ value });
  });

  test.each([
    '',
    ' ',
    '-',
    '.',
    '1.2.3',
    '1,2,3',
    '1.234,5',
    '1 2',
    '12mm',
    '1e3',
    '0x10',
    'Infinity',
    '--1',
    '100000',
  ])('%j is refused', (typed) => {
    expect(parsePosition(typed)).toHaveProperty('error');
  });

  test('is refused when its comma could mark thousands, with both readings offered', () => {
    expect(parsePosition('-1,250')).toEqual({ error: 'Type -1.250 or -1250.' });
  });

  test('changes sign', () => {
    expect(['5', '-5', '+5', ''].map(withOppositeSign)).toEqual(['-5', '5', '-5', '-']);
  });
});
