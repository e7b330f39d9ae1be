// Subroutines: LinuxCNC's O-word calls, and Fanuc's M98 and G65.
import { L, letterOf, P, Q, type Block } from '../block.ts';
import type { FindingList } from '../findings.ts';
import { LimitPassed, MAX_NESTING, MAX_REPETITIONS } from '../limits.ts';
import type { Parameters } from '../parameters.ts';
import type { Dialect } from '../start.ts';
import type { Found, Place, Source } from './source.ts';
import { labelOf, type Statement } from './statements.ts';
import { JUMP_WORK } from './work.ts';

/** A loop or a condition that has been entered and not yet left. */
export interface Construct {
  readonly head: Statement;
  /** Just after the head. */
  readonly body: Place;
  /** The line that closes it; of a condition, the line that closes the present branch. */
  readonly closing: Found;
  readonly passes: number;
  /** The parameters' count of changes as a loop's pass began. */
  readonly changes?: number;
  /** Of a `repeat`. */
  readonly count?: number;
}

export interface Frame {
  readonly kind: 'main' | 'call' | 'M97' | 'M98' | 'G65';
  readonly label: string;
  readonly start?: Place;
  readonly caller?: Place;
  /** Innermost last. */
  readonly constructs: Construct[];
  /** By number, for a call with parameters of its own. */
  readonly values?: ReadonlyMap<number, number>;
  passesLeft: number;
  /** The last GOTO that led backwards, and the parameters' count of changes then. */
  lastJump?: { readonly line: number; readonly changes: number };
}

export const MAX_ARGUMENTS = 30;
/** G65's letters, each at the place of its parameter. */
const ARGUMENT_LETTERS = ' ABCIJKDEF H M   QRSTUVWXYZ';
/** M98 P30012 calls O12 three times. */
const PROGRAM_NUMBERS = 10_000;

export class Calls {
  hasCalled = false;
  readonly #frames: Frame[] = [{ kind: 'main', label: '', constructs: [], passesLeft: 0 }];
  readonly #source: Source;
  readonly #parameters: Parameters;
  readonly #findings: FindingList;
  readonly #dialect: Dialect;

  constructor(source: Source, parameters: Parameters, findings: FindingList, dialect: Dialect) {
    this.#dialect = dialect;
    this.#source = source;
    this.#parameters = parameters;
    this.#findings = findings;
  }

  get frame(): Frame {
    return this.#frames[this.#frames.length - 1];
  }

  /** How far the main program has got. */
  get mainPlace(): Place {
    return this.#frames[1]?.caller ?? this.#source.place;
  }

  callSubroutine(label: string, values: readonly number[]): void {
    const start = this.#find(label, 'sub');
    if (!start) return;
    if (!this.#source.findAfter(start, label, ['endsub'])) {
      return this.#findings.fault(start.line, `${label} sub has no ${label} endsub; add it`);
    }
    this.#enter({ kind: 'call', label, start, values: new Map(values.map((value, i) => [i + 1, value])) }, 1);
  }

  /** M97, M98, M99 or G65. */
  follow(block: Block, code: 'M97' | 'M98' | 'M99' | 'G65'): void {
    const { line } = block;
    if (code === 'M99') {
      const { kind } = this.frame;
      if (kind === 'call') return this.#findings.fault(line, 'M99 cannot end an O-word subroutine; use endsub');
      if (kind !== 'main') return this.leave();
      return this.#findings.fault(line, 'M99 in the main program would repeat it for ever; end it with M30');
    }
    this.hasCalled = true;
    let number = block.value(P) ?? NaN;
    // Mach3 also counts with Q.
    const countsWithQ = code === 'M98' && this.#dialect === 'mach3' && block.has(Q);
    if (countsWithQ && block.has(L)) return this.#findings.fault(line, 'M98 gives its count twice; keep L or Q');
    let count = block.value(countsWithQ ? Q : L) ?? 1;
    if (!Number.isInteger(number) || number < 0) {
      return this.#findings.fault(line, `${code} needs the subprogram's number, as in ${code} P1000`);
    }
    if (!Number.isInteger(count) || count < 0 || count > MAX_REPETITIONS) {
      return this.#findings.fault(
        line,
        `${countsWithQ ? 'Q' : 'L'}${count} is not a number of calls; give 0 to ${MAX_REPETITIONS}`,
      );
    }
    const isAbsent = (program: number): boolean => this.#source.definitionsOf(labelOf(program)).length === 0;
    if (code === 'M98' && !block.has(L) && !countsWithQ && isAbsent(number) && !isAbsent(number % PROGRAM_NUMBERS)) {
      [count, number] = [Math.floor(number / PROGRAM_NUMBERS), number % PROGRAM_NUMBERS];
    }
    const label = code === 'M97' ? `N${number}` : labelOf(number);
    const start = code === 'M97' ? this.findNumbered(number) : this.#find(label, 'program');
    const values = code === 'G65' ? argumentsOf(block) : undefined;
    if (start && count > 0) this.#enter({ kind: code, label, start, values }, count);
  }

  findNumbered(number: number): Place | undefined {
    const program = this.#frames.findLast((frame) => frame.kind !== 'M97');
    const place = this.#source.findNumbered(number, program?.start);
    if (!place) this.#findings.fault(this.#source.line, `this program has no line N${number}; check the number`);
    return place;
  }

  /** Goes round again if L asks for it. */
  leave(): void {
    const { frame } = this;
    if (frame.values) this.#parameters.leave();
    if (--frame.passesLeft > 0) return this.#begin(frame);
    this.#frames.pop();
    if (frame.caller) this.#source.jumpTo(frame.caller);
  }

  /** For a subprogram that has run into the next one, or into the end of the file. */
  overrun(): void {
    const { frame } = this;
    const closing = frame.kind === 'call' ? 'endsub' : 'M99';
    const message = `the subprogram ${frame.label.toUpperCase()} ends without ${closing}; add it`;
    this.#findings.fault(this.#source.line, message);
    frame.passesLeft = 0;
    this.leave();
  }

  #enter({ kind, label, start, values }: Pick<Frame, 'kind' | 'label' | 'start' | 'values'>, count: number): void {
    if (this.#frames.length > MAX_NESTING) {
      throw new LimitPassed(`calls are nested over ${MAX_NESTING} deep; look for a subroutine that calls itself`);
    }
    this.#frames.push({ kind, label, start, values, caller: this.#source.place, constructs: [], passesLeft: count });
    this.#begin(this.frame);
  }

  #begin(frame: Frame): void {
    const { kind, start, values, constructs } = frame;
    frame.lastJump = undefined;
    this.#source.spend(JUMP_WORK);
    constructs.length = 0;
    if (values) this.#parameters.enter(values, kind === 'G65');
    if (start) this.#source.jumpTo(start);
  }

  #find(label: string, keyword: 'sub' | 'program'): Place | undefined {
    const found = this.#source.definitionsOf(label).filter(({ statement }) => statement.keyword === keyword);
    if (found.length === 1) return found[0].after;
    const name = keyword === 'sub' ? `${label} sub` : label.toUpperCase();
    this.#findings.fault(
      this.#source.line,
      found.length === 0
        ? `there is no ${name} in this file, and no other file is read; copy the subroutine into it`
        : `${name} stands on line ${found[0].after.line} and on line ${found[1].after.line}; keep one`,
    );
    return undefined;
  }
}

function argumentsOf(block: Block): Map<number, number> {
  const values = new Map<number, number>();
  [...ARGUMENT_LETTERS].forEach((name, number) => {
    if (name !== ' ' && block.has(letterOf(name))) values.set(number, block.values[letterOf(name)]);
  });
  return values;
}
