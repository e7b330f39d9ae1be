import { bitOf, SUPPORTED_CODES, type Code, type Settings } from './codes.ts';
import { refusedCodesOf, unknownCode, type RefusedCode } from './refused-codes.ts';
import type { Dialect } from './start.ts';

/** Passing over an end, a call or a return would run lines that were never meant to follow. */
const STEERING_M_CODES = [2, 30, 97, 98, 99];

function inertCode(name: string, setting: Settings['inert']): Code {
  return { name, group: 'inert', groupBit: bitOf('inert'), setting };
}

/** Codes without effect here: switches for a look-ahead that is always on, and the ends of modes that cannot be set. */
const INERT_CODES: Readonly<Partial<Record<Dialect, readonly Code[]>>> = {
  fanuc: [
    ...['G5', 'G5.1', 'G8', 'G103', 'G187'].map((name) => inertCode(name, 'lookAhead')),
    ...['G13.1', 'G40.1', 'G50.1'].map((name) => inertCode(name, 'cancel')),
  ],
  // Its wizards write this in their first line.
  mach3: [inertCode('G40.1', 'cancel')],
};

/** What each G and M number means in one dialect on one machine. */
export class CodeBook {
  readonly #gCodes = new Map<number, Code | RefusedCode>();
  readonly #mCodes = new Map<number, Code | RefusedCode>();

  constructor(dialect: Dialect, harmlessMCodes: readonly number[]) {
    const harmless = harmlessMCodes
      .filter((number) => !STEERING_M_CODES.includes(number))
      .map((number) => inertCode(`M${number}`, 'harmless'));
    const inert = INERT_CODES[dialect] ?? [];
    for (const code of [...SUPPORTED_CODES, ...refusedCodesOf(dialect), ...inert, ...harmless]) {
      (code.name.startsWith('G') ? this.#gCodes : this.#mCodes).set(Number(code.name.slice(1)), code);
    }
  }

  find(letter: 'G' | 'M', number: number): Code | RefusedCode {
    return (letter === 'G' ? this.#gCodes : this.#mCodes).get(number) ?? unknownCode(`${letter}${number}`);
  }
}
