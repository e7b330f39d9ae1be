// The marks of other controls that a line's codes and numbers bear.
import { Q, type Block } from './block.ts';
import { FANUC, LINUXCNC, LINUXCNC_OR_GRBL, MACH3 } from './dialects.ts';
import { steppedLetters } from './pointless-numbers.ts';
import type { Dialect } from './start.ts';
import type { State } from './state.ts';

const HOMES: Readonly<Record<string, readonly Dialect[] | undefined>> = {
  G65: FANUC,
  M97: FANUC,
  G70: MACH3,
  G71: MACH3,
  'G41.1': LINUXCNC,
  'G42.1': LINUXCNC,
  'G43.1': LINUXCNC_OR_GRBL,
  'G91.1': ['linuxcnc', 'mach3', 'grbl'],
};

/** A whole length this large is more likely to count thousandths. */
const SUSPECT_LENGTH = 5000;
const SUSPECT_PECK = 100;

export function noticeCodes(block: Block, { watch, modes }: State): void {
  for (let index = 0; index < block.codeCount; index++) {
    const { name } = block.codes[index];
    const homes = HOMES[name];
    if (homes) watch.notice(block.line, name, homes);
    if (name === 'G28' && watch.hasProgramNumber && modes.isIncremental) {
      watch.notice(block.line, 'G91 G28 under a program number', ['fanuc', 'mach3']);
    }
  }
}

/** For a program that has a program number, and is not read as Fanuc's. */
export function noticeNumbers(block: Block, state: State): void {
  const letters = steppedLetters(block, state);
  if (letters === 0) return;
  const isLarge = (value: number, letter: number): boolean =>
    (letters & (1 << letter)) !== 0 && Math.abs(value) >= (letter === Q ? SUSPECT_PECK : SUSPECT_LENGTH);
  if (!block.hasBarePoint && !block.values.some(isLarge)) return;
  state.watch.notice(block.line, 'a length without a point, which there counts the smallest steps,', FANUC);
}
