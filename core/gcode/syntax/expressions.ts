// Works out parameters and expressions as it reads them. Its first fault ends the line, so nothing has to unwind.
import type { ParameterName } from '../block.ts';
import { MAX_NESTING } from '../limits.ts';
import type { Dialect } from '../start.ts';
import { FANUC_ARITHMETIC, FANUC_COMPARISON, LINUXCNC_ARITHMETIC, type Arithmetic } from './arithmetic.ts';
import { codesOf, END_OF_LINE, letterAt, type Cursor } from './cursor.ts';
import { excerpt } from './faults.ts';

/** A fault that follows from one reported earlier. */
export const ALREADY_REPORTED = '';

export interface ParameterReader {
  /** The value, or why there is none. */
  read(name: ParameterName): number | string;
  exists(name: ParameterName): boolean;
}

const [HASH, OPEN, CLOSE, LESS, PLUS, MINUS, STAR, SLASH, COMMA] = codesOf('#[]<+-*/,');
const FUNCTION = /(ABS|ACOS|ASIN|ATAN|COS|EXISTS|EXP|FIX|FUP|LN|ROUND|SIN|SQRT|TAN)\s*(?=\[)/iy;
const OPERAND = new RegExp(`[+-]?\\s*(?:[#[]|${FUNCTION.source})`, 'iy');
const WORD_OPERATOR = /MOD|AND|X?OR|EQ|NE|[GL][TE]/iy;
const SECOND_ARGUMENT = /\/\s*(?=\[)/y;
const NAME = /<([^>]+)>/y;
const WHOLE_NUMBER_SLACK = 1e-4;

export class ExpressionReader {
  /** Why the line cannot be worked out. Whoever starts a line clears it. */
  fault: string | undefined;
  readonly #cursor: Cursor;
  readonly #parameters: ParameterReader;
  readonly #arithmetic: Arithmetic;
  #depth = 0;

  constructor(cursor: Cursor, parameters: ParameterReader, dialect: Dialect) {
    this.#cursor = cursor;
    this.#parameters = parameters;
    this.#arithmetic = dialect === 'fanuc' ? FANUC_ARITHMETIC : LINUXCNC_ARITHMETIC;
  }

  /** Whether a parameter, a bracket or a function comes next. */
  get isAtOperand(): boolean {
    this.#cursor.peek();
    OPERAND.lastIndex = this.#cursor.at;
    return OPERAND.test(this.#cursor.text);
  }

  get isAtOperator(): boolean {
    const start = this.#cursor.at;
    const isFound = this.#readOperator() !== undefined;
    this.#cursor.at = start;
    return isFound;
  }

  readOperand(): number {
    if (this.#depth === MAX_NESTING) return this.#fail(`the expression is nested over ${MAX_NESTING} deep; split it`);
    this.#depth++;
    const value = this.#readNestedOperand();
    this.#depth--;
    return value;
  }

  /** Operands joined by operators that bind tighter than `above`, starting from `left`. */
  readOperations(left: number, above = 0): number {
    const cursor = this.#cursor;
    let comparisons = 0;
    for (let value = left; ;) {
      const start = cursor.at;
      const name = this.#readOperator();
      const operator = name === undefined ? undefined : this.#arithmetic.operators.get(name);
      if (operator === undefined || operator.precedence <= above) {
        cursor.at = start;
        return value;
      }
      if (this.#arithmetic === FANUC_ARITHMETIC && operator.precedence === FANUC_COMPARISON && ++comparisons > 1) {
        return this.#fail('the expression compares twice; put each comparison in brackets of its own');
      }
      const right = this.readOperations(this.readOperand(), operator.precedence);
      const result = operator.apply(value, right);
      if (!Number.isFinite(result)) {
        const cause = right ? `${value} ${name} ${right} has no value` : 'the expression divides by zero';
        return this.#fail(`${cause}; check its numbers`);
      }
      value = result;
    }
  }

  /** What follows a "#". */
  readName(): ParameterName {
    if (this.#cursor.peek() === LESS) {
      const name = this.#cursor.match(NAME)?.[1].replace(/\s/g, '').toLowerCase();
      return name || this.#fail('the parameter has no name between "<" and ">"; write it as in #<depth>');
    }
    const value = this.readOperand() || 0;
    const number = Math.round(value);
    if (Math.abs(value - number) <= WHOLE_NUMBER_SLACK && number >= 0) return number;
    return this.#fail(`#${value} is not a parameter; give a whole number from 1`);
  }

  #readNestedOperand(): number {
    const cursor = this.#cursor;
    const character = cursor.peek();
    if (letterAt(character) >= 0) return this.#readFunction();
    if (character !== PLUS && character !== MINUS && character !== OPEN && character !== HASH) {
      const value = cursor.readNumber();
      return Number.isFinite(value) ? value : this.#expected('a number');
    }
    cursor.at++;
    if (character === OPEN) return this.#close(this.readOperations(this.readOperand()));
    if (character !== HASH) return character === MINUS ? 0 - this.readOperand() : this.readOperand();
    const name = this.readName();
    const value = this.fault === undefined ? this.#parameters.read(name) : 0;
    return typeof value === 'string' ? this.#fail(value) : value;
  }

  #readFunction(): number {
    const cursor = this.#cursor;
    const name = cursor.match(FUNCTION)?.[1].toUpperCase();
    if (name === undefined) return this.#expected('a number, or a function such as SIN[30],');
    cursor.take(OPEN);
    if (name === 'EXISTS') {
      if (!cursor.take(HASH)) return this.#expected('a parameter');
      return this.#close(Number(this.#parameters.exists(this.readName())));
    }
    const argument = this.readOperations(this.readOperand()) || 0;
    if (name === 'ATAN') return this.#readAngle(argument);
    const result = this.#arithmetic.functions.get(name)?.(this.#close(argument)) ?? NaN;
    return Number.isFinite(result) ? result : this.#fail(`${name}[${argument}] has no value; check its number`);
  }

  /** ATAN[rise]/[run], ATAN[slope], or Fanuc's ATAN[rise, run]. */
  #readAngle(rise: number): number {
    const cursor = this.#cursor;
    // Elsewhere the comma may be a decimal one.
    if (this.#arithmetic === FANUC_ARITHMETIC && cursor.take(COMMA)) {
      return this.#arithmetic.angleOf(rise, this.#close(this.readOperations(this.readOperand())) || 0);
    }
    this.#close(rise);
    if (cursor.match(SECOND_ARGUMENT)) return this.#arithmetic.angleOf(rise, this.readOperand() || 0);
    return LINUXCNC_ARITHMETIC.angleOf(rise, 1);
  }

  #readOperator(): string | undefined {
    const cursor = this.#cursor;
    const character = cursor.peek();
    if (letterAt(character) >= 0) return cursor.match(WORD_OPERATOR)?.[0].toUpperCase();
    if (character !== PLUS && character !== MINUS && character !== STAR && character !== SLASH) return undefined;
    cursor.at++;
    return character === STAR && cursor.take(STAR) ? '**' : String.fromCharCode(character);
  }

  #close(value: number): number {
    if (this.#cursor.take(CLOSE)) return value;
    if (this.#cursor.peek() !== COMMA) return this.#expected('an operator or "]"');
    return this.#fail('the expression has a comma; write decimals with a point');
  }

  #expected(what: string): number {
    const cursor = this.#cursor;
    const found = cursor.peek() === END_OF_LINE ? 'the line ends' : `"${excerpt(cursor.text.slice(cursor.at))}" stands`;
    return this.#fail(`the expression needs ${what} where ${found}; correct it`);
  }

  #fail(message: string): number {
    this.fault ??= message;
    this.#cursor.at = this.#cursor.text.length;
    return 0;
  }
}
