// Says why the scanner could not read something. Off the fast path, so regular expressions are welcome here.

const PARAMETERS = 'parameters (#) are not supported; post the program with plain numbers';
const EXPRESSIONS = 'expressions in [ ] are not supported; post the program with plain numbers';
const POLAR = 'polar coordinates (@ and ^) are not supported; give X and Y';
const FLOW_KEYWORD = /^(?:O\s*(?:<|\[|#|\d+\s*[A-Z]{2})|IF\b|GOTO|WHILE|DO\s*\d|END\s*\d)/i;

const CHARACTERS: Readonly<Record<string, string>> = {
  '#': PARAMETERS,
  '[': EXPRESSIONS,
  '@': POLAR,
  '^': POLAR,
  ')': 'this ")" closes no comment; remove it, or add its "("',
  '%': 'a "%" must stand alone on its line, at the start or the end of the program',
  $: 'controller commands ($) are not G-code; remove the line',
  '\0': 'the line holds a NUL byte; the file is damaged or is not text: copy it again',
};

export const FLOW_CONTROL =
  'subroutines, loops and conditions (O-words, IF, GOTO, WHILE) are not supported; post the program with plain moves';

export function isFlowControl(text: string, at: number): boolean {
  return FLOW_KEYWORD.test(text.slice(at, at + 40));
}

/** For a character that starts no word. `wordStart` is where the word before it began, or -1. */
export function describeStray(text: string, at: number, wordStart: number): string {
  const character = String.fromCodePoint(text.codePointAt(at) ?? 0);
  const word = wordStart < 0 ? '' : excerpt(text.slice(wordStart, at) + /^.[\d.,]*/s.exec(text.slice(at))?.[0]);
  if (character === ',' && /\d/.test(text[at + 1] ?? '') && word) {
    return `"${word}" has a comma in its number; write decimals with a point, and no thousands separator`;
  }
  if (character === '/' && /^\s*(N\s*\d+\s*)?$/i.test(text.slice(0, at))) {
    return 'block delete (/) is not supported; remove the slash to run the line, or remove the line';
  }
  if (/[\d.+-]/.test(character)) {
    return word
      ? `"${word}" is not one number; correct it, or add the missing letter`
      : 'the line starts with a number that has no letter; add the letter, or make the line a comment';
  }
  return CHARACTERS[character] ?? `${describeCharacter(character)} is not G-code; remove it, or put it in a comment`;
}

/** For the letter at `wordStart`, where no number begins at `at`. */
export function describeMissingNumber(text: string, wordStart: number, at: number): string {
  if (isFlowControl(text, wordStart)) return FLOW_CONTROL;
  const next = text[at] ?? '';
  if (next === '#' || next === '[' || next === '\0') return CHARACTERS[next];
  if (next === ',') return describeStray(text, at, wordStart);
  const letters = /^[A-Z]+/i.exec(text.slice(wordStart))?.[0] ?? '';
  if (letters.length > 2) return `"${excerpt(letters)}" is not G-code; put text in a comment, between ( and )`;
  const name = text[wordStart].toUpperCase();
  if (next > '~') return `${name} is followed by ${describeCharacter(next)}; write numbers with 0-9, "-" and "."`;
  return `${name} has no number; add it, or remove the letter`;
}

export function excerpt(text: string): string {
  const printable = text.replace(/\p{C}/gu, ' ').trim();
  return printable.length > 60 ? `${printable.slice(0, 60)}...` : printable;
}

function describeCharacter(character: string): string {
  if (/[!-~]/.test(character)) return `"${character}"`;
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  return /[\p{C}\p{Z}]/u.test(character) ? `the invisible character ${code}` : `"${character}" (${code})`;
}
