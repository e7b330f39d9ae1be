// Text to moves and events: lines.ts numbers the lines, scanner.ts reads each into a block, and this carries it out.
import { AXIS_LETTERS, CENTRE_LETTERS, O, lettersOf, type Block } from './block.ts';
import { EventList } from './events.ts';
import { FindingList } from './findings.ts';
import { MAX_LINES } from './limits.ts';
import { countLines, isBlank, LineReader, type ProgramText } from './lines.ts';
import { Modes } from './modes.ts';
import { MoveList } from './move-list.ts';
import { PathBuilder } from './path.ts';
import { isRefused, type Program, type StartState } from './program.ts';
import { Scanner } from './scanner.ts';
import { asksForMove, checkWordUse } from './word-use.ts';

const LINE_NUMBER = lettersOf('N');
const LABELS = lettersOf('NO');

/** Never throws on a bad program: each fault becomes a finding, and reading goes on. */
export function interpret(text: ProgramText, start: StartState): Program {
  const lineCount = countLines(text);
  if (lineCount <= MAX_LINES) return new Interpreter(start, lineCount).read(text);
  const message = `the program has more than ${MAX_LINES} lines; split it into several`;
  const findings = [{ severity: 'fault', line: MAX_LINES + 1, message } as const];
  return { start: start.position, moves: new MoveList(start.position, 0), events: [], findings };
}

class Interpreter {
  readonly #findings = new FindingList();
  readonly #start: StartState;
  readonly #modes: Modes;
  readonly #path: PathBuilder;
  readonly #events: EventList;
  #hasOpeningPercent = false;
  /** The last line with something to carry out; 0 before the first. */
  #lastCodeLine = 0;
  #end: 'M2 or M30' | 'closing %' | 'lone %' | undefined;
  #hasCutWithoutSpindle = false;

  constructor(start: StartState, lineCount: number) {
    this.#start = start;
    this.#modes = new Modes(start.workSystem, this.#findings);
    this.#path = new PathBuilder(start, lineCount, this.#modes, this.#findings);
    this.#events = new EventList(this.#path.moves, this.#findings);
  }

  read(text: ProgramText): Program {
    const scanner = new Scanner(this.#findings);
    const lines = new LineReader(text);
    while (!lines.isAtEnd && !this.#end) this.#readBlock(scanner.scan(lines.read(), lines.line));
    this.#path.endCurve();
    this.#events.switchOff(this.#lastCodeLine);
    this.#checkRemainder(lines);
    this.#checkCompleteness(text, lines.line);
    const { moves } = this.#path;
    const { events, toolSelections } = this.#events;
    return { start: this.#start.position, moves, events, toolSelections, findings: this.#findings.inLineOrder() };
  }

  #readBlock(block: Block): void {
    if (block.isUnreadable) return this.#recover(block);
    if (block.isPercent) {
      if (this.#lastCodeLine === 0) this.#hasOpeningPercent = true;
      else this.#end = this.#hasOpeningPercent ? 'closing %' : 'lone %';
    } else if (!block.hasOnly(LABELS)) {
      this.#lastCodeLine = block.line;
      if (!this.#path.continueCurve(block)) this.#execute(block);
    } else if (block.has(O) && this.#path.moves.length > 0) {
      this.#findings.fault(block.line, 'a second program (O) starts before the first has ended; add M2, or remove it');
    }
  }

  /** In LinuxCNC's order: modes, spindle, coolant, dwell, the move, and a stop last. */
  #execute(block: Block): void {
    const modes = this.#modes;
    modes.update(block);
    checkWordUse(block, modes.motion, this.#findings);
    this.#events.addBeforeMove(block);
    // The axis words of a G4 without a motion code have been reported, and are no move.
    const isDwellOnly = block.setting('dwell') !== undefined && block.setting('motion') === undefined;
    if (block.refusedClaim === 'line') this.#path.skip(block);
    else if (asksForMove(block, modes.motion) && !(isDwellOnly && block.hasAny(AXIS_LETTERS))) this.#move(block);
    const stop = block.setting('stop');
    if (stop === undefined) return;
    this.#path.endCurve();
    if (stop === 'end') this.#end = 'M2 or M30';
    else this.#events.pause(stop === 'optionalPause', block.line);
  }

  #move(block: Block): void {
    this.#path.move(block);
    const { motion } = this.#modes;
    const { direction, rpm } = this.#events.spindle;
    if (this.#hasCutWithoutSpindle || rpm > 0 || motion === 'rapid' || motion === 'refused') return;
    this.#hasCutWithoutSpindle = true;
    this.#findings.warn(
      block.line,
      direction === 'off'
        ? 'the tool cuts with the spindle off; add M3 and a speed (S), unless that is intended'
        : 'the tool cuts with the spindle at speed 0; add a speed (S), unless that is intended',
    );
  }

  /** Keeps what modes an unreadable line sets, so that the lines after it are judged as they were meant. */
  #recover(block: Block): void {
    if (this.#path.continueCurve(block)) return;
    this.#modes.update(block);
    if (block.hasAny(AXIS_LETTERS) || block.setting('motion') === 'nurbs') this.#path.skip(block);
  }

  /** A failed export or copy leaves a file that is empty, or that ends early. */
  #checkCompleteness(text: ProgramText, lastLine: number): void {
    const findings = this.#findings;
    if (isBlank(text)) findings.fault(1, 'the file is empty; export or copy it again');
    else if (this.#hasOpeningPercent && !this.#end) {
      findings.warn(lastLine, 'the program opens with % but has no closing %, M2 or M30; check that it is whole');
    } else if (this.#path.moves.length === 0 && !isRefused(findings.inLineOrder())) {
      findings.warn(1, 'the program has no moves; check that this is the right file');
    }
  }

  /** What follows the end is never run, so only a move there matters: someone expects it to be cut. */
  #checkRemainder(lines: LineReader): void {
    const endLine = lines.line;
    const scanner = new Scanner(new FindingList());
    while (!lines.isAtEnd) {
      const block = scanner.scan(lines.read(), lines.line);
      if (this.#end === 'lone %' && !block.hasOnly(LINE_NUMBER)) {
        return this.#findings.fault(endLine, 'a "%" stands in the middle of the program; remove it, or put it first');
      }
      if (block.hasAny(AXIS_LETTERS | CENTRE_LETTERS) && (!block.isUnreadable || block.setting('motion'))) {
        const end = `the ${this.#end} on line ${endLine}`;
        return this.#findings.warn(block.line, `the moves from here on come after ${end}, and will not run`);
      }
    }
  }
}
