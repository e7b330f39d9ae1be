// A word that nothing on its line uses is a slip or belongs to another dialect. Ignoring it would cut a different part.
import { AXIS_LETTERS, CENTRE_LETTERS, lettersOf, namesIn, P, R, type Block } from './block.ts';
import { isCycle, MOTION_GROUP, type Code, type Motion } from './codes.ts';
import type { FindingList } from './findings.ts';
import type { Modes } from './modes.ts';
import type { Dialect } from './start.ts';

const ALWAYS_USED = lettersOf('FNST') | AXIS_LETTERS;
const OTHER_AXES = lettersOf('BCUVW');
const ARC_SHAPE = CENTRE_LETTERS | lettersOf('R');
const HARMLESS_WORDS = lettersOf('PQ');
const LOOK_AHEAD_WORDS = lettersOf('PQR');

/** By a code's name, or by the setting of a motion. '' stands for every line. */
type Words = Readonly<Record<string, string>>;

const WORDS: Words = {
  ...{ clockwise: 'IJKPR', anticlockwise: 'IJKPR', cubic: 'IJPQ', quadratic: 'IJ', uniform: 'LP', nurbs: 'KPQR' },
  ...{ G73: 'LQR', G74: 'LPR', G81: 'LR', G82: 'LPR', G83: 'LQR', G84: 'LPR', G85: 'LR', G86: 'LPR', G89: 'LPR' },
  ...{ G4: 'P', G10: 'LPR', G41: 'D', G42: 'D', 'G41.1': 'D', 'G42.1': 'D', G43: 'H', 'G43.2': 'H', G64: 'PQ' },
  ...{ G65: 'BCDEHIJKLMPQRUVW', G68: 'R', M61: 'Q', M62: 'P', M63: 'P', M64: 'P', M65: 'P', M97: 'LP', M98: 'LP' },
};

const FURTHER_WORDS: Readonly<Partial<Record<Dialect, Words>>> = {
  fanuc: {
    // A cycle stores P and Q for later ones. Beside G74 or G84, Q would peck.
    ...{ G73: 'KP', G74: 'K', G81: 'KPQ', G82: 'KQ', G83: 'KP', G84: 'K', G85: 'KPQ', G86: 'KQ', G89: 'KQ' },
    ...{ '': 'DH', G4: 'U', G30: 'P', G49: 'H', G187: 'E' },
  },
  mach3: { G41: 'P', G42: 'P', G49: 'H', G68: 'B', M98: 'Q' },
};

const USERS: Readonly<Record<string, string>> = {
  D: 'G41 or G42',
  H: 'G43',
  I: 'G2 or G3',
  J: 'G2 or G3',
  K: 'G2, G3 or G6.2',
  L: 'cycle, G10 or M98',
  P: 'G4, G64, cycle or arc',
  Q: 'G64, G73 or G83',
  R: 'G2, G3 or cycle',
};

/** Whether the line asks for a move in the given mode. An arc's centre alone makes a full circle. */
export function asksForMove(block: Block, motion: Modes['motion']): boolean {
  if (block.hasAny(AXIS_LETTERS)) return true;
  if (motion === 'rapid' || motion === 'line' || motion === 'none' || motion === 'refused') return false;
  if (motion === 'clockwise' || motion === 'anticlockwise') return block.hasAny(ARC_SHAPE);
  return block.setting('motion') === motion || block.hasAny(CENTRE_LETTERS) || (isCycle(motion) && block.has(R));
}

/** Whether the line has a word that may be unused, or that two codes may want. Most lines have none. */
export function hasFurtherWords(block: Block, motion: Modes['motion']): boolean {
  const isPlainArc = (motion === 'clockwise' || motion === 'anticlockwise') && (block.groups & ~MOTION_GROUP) === 0;
  return block.hasAny(~(isPlainArc ? ALWAYS_USED | ARC_SHAPE : ALWAYS_USED));
}

export class WordUse {
  readonly #letters = new Map<string, number>();
  readonly #findings: FindingList;

  constructor(dialect: Dialect, findings: FindingList) {
    for (const [name, letters] of [...Object.entries(WORDS), ...Object.entries(FURTHER_WORDS[dialect] ?? {})]) {
      this.#letters.set(name, (this.#letters.get(name) ?? 0) | lettersOf(letters));
    }
    this.#findings = findings;
  }

  /** `motion` is that of the line's move, if it makes one. */
  check(block: Block, motion: Motion | 'none'): void {
    let used = this.#letters.get(motion) ?? 0;
    // Beside a call, P is the subprogram, unless the cycle is one that waits.
    if (block.setting('call') && isCycle(motion) && !WORDS[motion].includes('P')) used &= ~(1 << P);
    for (let index = 0; index < block.codeCount; index++) {
      const own = block.letters & this.#lettersOf(block.codes[index]);
      if (used & own) {
        const [name] = namesIn(used & own);
        this.#findings.fault(
          block.line,
          `two codes on this line would both use ${name}; put each on a line of its own`,
        );
      }
      used |= own;
    }
    const unused = block.letters & ~(used | ALWAYS_USED);
    if (unused === 0) return;
    for (const name of namesIn(unused & ~(this.#letters.get('') ?? 0))) {
      this.#findings.fault(block.line, describeUnused(name, motion, block));
    }
  }

  #lettersOf({ group, name, setting }: Code): number {
    if (setting === 'harmless') return HARMLESS_WORDS;
    const own = group === 'motion' ? 0 : (this.#letters.get(name) ?? 0);
    return setting === 'lookAhead' ? own | LOOK_AHEAD_WORDS : own;
  }
}

function describeUnused(name: string, motion: string, block: Block): string {
  if (name === 'P' && block.setting('workSystem')) return 'work systems cannot be chosen with P; use G54 to G59.3';
  if (motion === 'line' && name === 'R') return 'G1 cannot round a corner with R; for an arc, write G2 or G3';
  if ((motion === 'G73' || motion === 'G83') && (name === 'I' || name === 'J')) {
    return 'pecks that shrink (I, J and K) are not supported; give one depth as Q';
  }
  if (lettersOf(name) & OTHER_AXES) return `the ${name} axis is not supported; post the program for X, Y, Z and A only`;
  if (name === 'O') return 'a program number (O) must stand alone on its line; check for a letter O typed for a zero';
  if (name === 'K' && isCycle(motion)) return 'a cycle counts its holes with L; for K, set the dialect to fanuc';
  const users = USERS[name];
  return `nothing on this line uses its ${name} word; remove it${users ? `, or add the missing ${users}` : ''}`;
}
