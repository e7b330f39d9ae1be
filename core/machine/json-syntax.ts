// JSON.parse names no line for most faults, and silently keeps the last of two equal keys. This finds both.

const BLANKS = /[ \t\r\n]*/y;
// eslint-disable-next-line no-control-regex -- JSON forbids control characters in a string.
const STRING = /"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"/y;
const NUMBER_OR_LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const MAX_DEPTH = 32;

export class JsonSyntaxError extends Error {
  readonly line: number;

  constructor(line: number, message: string) {
    super(message);
    this.line = line;
  }
}

/** As JSON.parse, but throws JsonSyntaxError. */
export function parseJson(text: string): unknown {
  let at = 0;

  function fail(message: string): never {
    throw new JsonSyntaxError(text.slice(0, at).split(/\r\n?|\n/).length, message);
  }

  function expected(what: string): never {
    const rest = text.slice(at, at + 20).split(/\p{C}/u)[0];
    if (at === text.length) fail(`the text ends where ${what} should follow`);
    if (/^\/[/*]|^#/.test(rest)) fail('JSON has no comments; remove this one');
    fail(`expected ${what}, but found ${rest === '' ? 'an invisible character' : `'${rest}'`}`);
  }

  function take(token: RegExp | string): string | undefined {
    BLANKS.lastIndex = at;
    BLANKS.test(text);
    at = BLANKS.lastIndex;
    if (typeof token !== 'string') token.lastIndex = at;
    const found = typeof token === 'string' ? (text[at] === token ? token : undefined) : token.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  }

  function items(close: string, item: () => void): void {
    if (take(close)) return;
    for (;;) {
      item();
      if (take(close)) return;
      if (!take(',')) expected(`a comma or ${close}`);
      const afterComma = at;
      if (take(close)) {
        at = afterComma;
        fail(`remove the comma before ${close}`);
      }
    }
  }

  function member(keys: Set<unknown>, depth: number): void {
    if (/^\d,\d$/.test(text.slice(at - 2, at + 1))) fail('a number has a comma; write decimals with a point');
    const key = take(STRING) ?? expected('a field name in straight double quotes');
    if (keys.has(JSON.parse(key))) fail(`${key} is given twice; keep one`);
    keys.add(JSON.parse(key));
    if (!take(':')) expected('a colon');
    value(depth + 1);
  }

  function value(depth: number): void {
    if (depth > MAX_DEPTH) fail('brackets are nested too deeply');
    if (take('{')) {
      const keys = new Set<unknown>();
      items('}', () => member(keys, depth));
    } else if (take('[')) items(']', () => value(depth + 1));
    else if (!take(STRING) && !take(NUMBER_OR_LITERAL)) expected('a value');
  }

  value(0);
  if (take(/$/y) === undefined) expected('the end of the text');
  return JSON.parse(text);
}
