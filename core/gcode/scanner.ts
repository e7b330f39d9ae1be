// Turns a line's characters into a block's words. It reads on after a fault, so that the line's modes still count.
import { Block, E, G, M, N, O, nameOf, type Letter } from './block.ts';
import { findCode } from './codes.ts';
import type { FindingList } from './findings.ts';
import { MAX_LINE_CHARACTERS, MAX_NUMBER } from './limits.ts';
import { FLOW_CONTROL, describeMissingNumber, describeStray, excerpt, isFlowControl } from './syntax-faults.ts';

const [SPACE, TAB, NO_BREAK_SPACE, BYTE_ORDER_MARK, OPEN, CLOSE, SEMICOLON, PERCENT, PLUS, MINUS, POINT, ZERO, NINE] = [
  ...' \t\u00A0\uFEFF();%+-.09',
].map((character) => character.charCodeAt(0));
const LOWER_CASE_BIT = 0x20;
const LOWER_A = 0x61;
const END_OF_LINE = -1;

/** Up to here the digits and the power of ten are exact doubles, so their quotient is correctly rounded. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

const ACTIVE_COMMENT = /^\s*(MSG|ABORT)\s*,(.*)/is;

export class Scanner {
  readonly #block = new Block();
  readonly #findings: FindingList;
  #text = '';
  #at = 0;

  constructor(findings: FindingList) {
    this.#findings = findings;
  }

  /** The block is valid until the next call. */
  scan(text: string, line: number): Block {
    const block = this.#block;
    block.clear(line);
    this.#text = text;
    this.#at = 0;
    if (text.length > MAX_LINE_CHARACTERS) {
      this.#unreadable(`the line is longer than ${MAX_LINE_CHARACTERS} characters; check that this is a G-code file`);
      return block;
    }
    let wordStart = -1;
    for (let character = this.#skipBlanks(); character !== END_OF_LINE; character = this.#skipBlanks()) {
      const letter = (character | LOWER_CASE_BIT) - LOWER_A;
      if (letter >= 0 && letter < 26) {
        const start = this.#at;
        this.#readWord(letter, wordStart);
        wordStart = start;
      } else if (character === OPEN) this.#readComment();
      else if (character === SEMICOLON) break;
      else if (character === PERCENT && wordStart < 0 && /^%\s*($|[(;])/.test(text.slice(this.#at))) {
        block.isPercent = true;
        this.#at++;
      } else {
        if (!block.isUnreadable) this.#unreadable(describeStray(text, this.#at, wordStart));
        this.#at++;
      }
    }
    if (block.isPercent && wordStart >= 0) this.#unreadable(describeStray('%', 0, -1));
    return block;
  }

  /** Returns the next character without taking it. */
  #skipBlanks(): number {
    const text = this.#text;
    for (let at = this.#at; at < text.length; at++) {
      const character = text.charCodeAt(at);
      if (character === SPACE || character === TAB || character === NO_BREAK_SPACE || character === BYTE_ORDER_MARK) {
        continue;
      }
      this.#at = at;
      return character;
    }
    this.#at = text.length;
    return END_OF_LINE;
  }

  #readWord(letter: Letter, previousStart: number): void {
    const block = this.#block;
    const start = this.#at++;
    const value = this.#readNumber();
    if (!block.isUnreadable) {
      const fault = this.#wordFault(letter, value, start, previousStart);
      if (fault !== undefined) this.#unreadable(fault);
    }
    if (letter !== G && letter !== M) {
      block.letters |= 1 << letter;
      block.values[letter] = value;
    } else if (!Number.isNaN(value)) this.#addCode(letter === G ? 'G' : 'M', value);
  }

  #wordFault(letter: Letter, value: number, start: number, previousStart: number): string | undefined {
    const text = this.#text;
    if (Number.isNaN(value)) return describeMissingNumber(text, start, this.#at);
    if (Math.abs(value) > MAX_NUMBER) {
      return `the number in "${excerpt(text.slice(start, this.#at))}" is too large; check its decimal point`;
    }
    if (letter === O && isFlowControl(text, start)) return FLOW_CONTROL;
    if (letter === E && previousStart >= 0 && /[\d.]/.test(text[start - 1])) {
      return `"${excerpt(text.slice(previousStart, this.#at))}" has an exponent or an E word; write plain decimals`;
    }
    if (this.#block.has(letter)) return `${nameOf(letter)} is given twice; keep one, or split the line`;
    if (letter === N && previousStart >= 0) return 'a line number (N) must come first; start a new line before it';
    return undefined;
  }

  /** NaN where there is none. Blanks may follow the letter and the sign, but "X1 0" is more likely a slip than 10. */
  #readNumber(): number {
    const sign = this.#skipBlanks();
    if (sign === MINUS || sign === PLUS) {
      this.#at++;
      this.#skipBlanks();
    }
    const text = this.#text;
    const start = this.#at;
    let at = start;
    let pointAt = -1;
    let mantissa = 0;
    for (; at < text.length; at++) {
      const character = text.charCodeAt(at);
      if (character >= ZERO && character <= NINE) mantissa = mantissa * 10 + (character - ZERO);
      else if (character === POINT && pointAt < 0) pointAt = at;
      else break;
    }
    this.#at = at;
    const digits = at - start - (pointAt < 0 ? 0 : 1);
    if (digits === 0) return NaN;
    const decimals = pointAt < 0 ? 0 : at - pointAt - 1;
    const size = digits <= EXACT_DIGITS ? mantissa / POWERS_OF_TEN[decimals] : Number(text.slice(start, at));
    // Subtracting, unlike negating, leaves no -0.
    return sign === MINUS ? 0 - size : size;
  }

  #addCode(letter: 'G' | 'M', number: number): void {
    const block = this.#block;
    const code = findCode(letter, number);
    if (code.group === 'refused') {
      if (!block.isUnreadable) this.#findings.fault(block.line, code.message);
      if (block.refusedClaim !== 'modal' && (block.refusedClaim !== 'line' || code.axisClaim === 'modal')) {
        block.refusedClaim = code.axisClaim;
      }
      return;
    }
    for (const other of block.codes) {
      if (other === code) return;
      if (other.group === code.group) {
        this.#unreadable(`${other.name} and ${code.name} cannot share a line; keep one, or split the line`);
        return;
      }
    }
    block.codes.push(code);
  }

  #readComment(): void {
    const text = this.#text;
    const start = this.#at + 1;
    let depth = 1;
    let isNested = false;
    let at = start;
    for (; at < text.length && depth > 0; at++) {
      const character = text.charCodeAt(at);
      if (character === CLOSE) depth--;
      else if (character === OPEN) {
        depth++;
        isNested = true;
      }
    }
    this.#at = at;
    const line = this.#block.line;
    if (depth > 0) return this.#unreadable('a comment is not closed; give every "(" its ")" on the same line');
    if (isNested) this.#findings.warn(line, 'a comment has brackets inside it; all of it is taken as the comment');
    const active = ACTIVE_COMMENT.exec(text.slice(start, at - 1));
    if (active?.[1].toUpperCase() === 'MSG') {
      this.#findings.warn(line, `this message is not shown during the run, so read it now: "${excerpt(active[2])}"`);
    } else if (active) this.#findings.fault(line, '(ABORT, ...) is not supported; end the program with M2');
  }

  /** After a line's first fault the rest is guesswork, so only that one is reported. */
  #unreadable(message: string): void {
    if (!this.#block.isUnreadable) this.#findings.fault(this.#block.line, message);
    this.#block.isUnreadable = true;
  }
}
