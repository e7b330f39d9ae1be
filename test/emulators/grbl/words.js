// A line of G-code as its words, with the errors that need no knowledge of the modes in force.

/** The line is answered with `error:` and this code. */
export class Refusal extends Error {
  constructor(code) {
    super(`error:${code}`);
    this.code = code;
  }
}

const GROUPS = {
  once: 'G4 G10 G28 G28.1 G30 G30.1 G53 G92 G92.1',
  motion: 'G0 G1 G2 G3 G38.2 G38.3 G38.4 G38.5 G80',
  plane: 'G17 G18 G19',
  distance: 'G90 G91',
  arcDistance: 'G91.1',
  feedMode: 'G93 G94',
  units: 'G20 G21',
  compensation: 'G40',
  toolLength: 'G43.1 G49',
  system: 'G54 G55 G56 G57 G58 G59',
  path: 'G61',
  flow: 'M0 M1 M2 M30',
  spindle: 'M3 M4 M5',
  coolant: 'M7 M8 M9',
};
const GROUP_OF = new Map(
  Object.entries(GROUPS).flatMap(([group, codes]) => codes.split(' ').map((code) => [code, group])),
);
const TAKES_AXES = /^G([0-3]|10|28|30|92|38\.\d|43\.1|49)$/;
/** A fraction on any other known code is error 23. */
const HAS_FRACTIONS = /^G(28|30|38|43|61|90|91|92)\./;
const MAX_DIGITS = 8;

/** In single precision, from the first eight digits. Returns `[value, rest]`. */
export function readNumber(text) {
  const [all, sign, whole, fraction = ''] = /^([-+]?)(\d*)(?:\.(\d*))?/.exec(text);
  if (whole + fraction === '') throw new Refusal(2);
  const digits = (whole + fraction).slice(0, MAX_DIGITS);
  let value = Math.fround(Number(digits));
  let decimals = digits.length - whole.length;
  for (; decimals >= 2; decimals -= 2) value = Math.fround(value * Math.fround(0.01));
  if (decimals !== 0) value = Math.fround(value * Math.fround(10 ** -decimals));
  return [sign === '-' ? -value : value, text.slice(all.length)];
}

/** `codes` by their group, `values` by their letter, and the code that the axis words are for, if one is given. */
export function readWords(line, axisLetters, hasMist) {
  const words = { codes: {}, values: {}, axisCode: undefined };
  for (let rest = line; rest !== '';) {
    const letter = rest[0];
    if (!/[A-Z]/.test(letter)) throw new Refusal(1);
    let value;
    [value, rest] = readNumber(rest.slice(1));
    if (letter === 'G' || letter === 'M') addCode(words, letter + Number(value.toFixed(2)), hasMist);
    else if (!`FIJKLNPRST${axisLetters}`.includes(letter)) throw new Refusal(20);
    else if (letter === 'T' && value > 255) throw new Refusal(38);
    else if (letter in words.values) throw new Refusal(25);
    else if (value < 0 && 'FNPST'.includes(letter)) throw new Refusal(4);
    else words.values[letter] = value;
  }
  if (words.values.N > 1e7) throw new Refusal(27);
  return words;
}

function addCode(words, code, hasMist) {
  const group = code === 'M7' && !hasMist ? undefined : GROUP_OF.get(code);
  if (!group) {
    const [whole, fraction] = code.split('.');
    throw new Refusal(fraction && (code[0] === 'M' || (GROUP_OF.has(whole) && !HAS_FRACTIONS.test(code))) ? 23 : 20);
  }
  if (TAKES_AXES.test(code)) {
    if (words.axisCode) throw new Refusal(24);
    words.axisCode = code;
  }
  if (group in words.codes) throw new Refusal(21);
  words.codes[group] = code;
}
