// Nearly every line of a long program is a few words such as "G1 X-12.5". This reads such a line in one tight loop, and
// leaves one that is in any way unusual to the scanner.
import { G, lettersOf, N, type Block } from '../block.ts';
import { SUPPORTED_CODES } from '../codes.ts';
import { codesOf, POWERS_OF_TEN } from './cursor.ts';

const [SPACE, MINUS, POINT, ZERO, UPPER_A] = codesOf(' -.0A');
const PLAIN_LETTERS = lettersOf('AFGIJKNRSXYZ');
/** By number. They mean the same in every dialect. */
const MOTIONS = [0, 1, 2, 3].flatMap((number) => SUPPORTED_CODES.filter(({ name }) => name === `G${number}`));
/** These fit a 32-bit integer, and stay below the largest number allowed. */
const MAX_DIGITS = 9;

/** Returns whether the block now holds the whole line. */
export function readPlainLine(bytes: Uint8Array, start: number, end: number, block: Block): boolean {
  if (end > bytes.length) return false;
  let letters = 0;
  for (let at = start; at < end;) {
    const letter = bytes[at] - UPPER_A;
    if (letter < 0 || letter > 25) return false;
    const bit = 1 << letter;
    if ((bit & PLAIN_LETTERS & ~letters) === 0 || (letter === N && at > start)) return false;
    const isNegative = ++at < end && bytes[at] === MINUS;
    if (isNegative) at++;
    let mantissa = 0;
    const first = at;
    let pointAt = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) mantissa = (mantissa * 10 + digit) | 0;
      else if (digit === POINT - ZERO && pointAt < 0) pointAt = at;
      else break;
    }
    const digits = at - first - (pointAt < 0 ? 0 : 1);
    if (digits === 0 || digits > MAX_DIGITS) return false;
    if (letter === G) {
      if (pointAt >= 0 || isNegative || mantissa >= MOTIONS.length) return false;
      block.addCode(MOTIONS[mantissa]);
    } else {
      const decimals = pointAt < 0 ? 0 : at - pointAt - 1;
      block.values[letter] = (isNegative ? 0 - mantissa : mantissa) / POWERS_OF_TEN[decimals];
      if (pointAt < 0) block.pointlessLetters |= bit;
      else if (decimals === 0) block.hasBarePoint = true;
    }
    letters |= bit;
    while (at < end && bytes[at] === SPACE) at++;
  }
  block.letters = letters & ~(1 << G);
  return true;
}
