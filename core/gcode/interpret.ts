// Text to moves and events. flow/ chooses the next line, syntax/ reads it into a block, and execute.ts carries that out.
import { carryOutAsides } from './asides.ts';
import { lettersOf, type Block } from './block.ts';
import { CodeBook } from './code-book.ts';
import { MOTION_GROUP } from './codes.ts';
import { noticeCodes, noticeNumbers } from './dialect-signs.ts';
import { Executor } from './execute.ts';
import { Calls } from './flow/calls.ts';
import { Flow } from './flow/flow.ts';
import { Source } from './flow/source.ts';
import { COMPENSATION_WORK, workOf } from './flow/work.ts';
import { LimitPassed, MAX_FAULTS, MAX_FRAME_CHANGES, MAX_LINES } from './limits.ts';
import { countLines, isBlank, type LineReader, type ProgramText } from './lines.ts';
import { ManualText } from './manual/manual-text.ts';
import { PathBuilder } from './motion/path.ts';
import { MoveList } from './move-list.ts';
import { Parameters } from './parameters.ts';
import { countInSteps, STEPPED_LETTERS } from './pointless-numbers.ts';
import type { Program } from './program.ts';
import type { Reading } from './reading.ts';
import { checkRemainder, type End } from './remainder.ts';
import { endSkipping } from './restart/end-skipping.ts';
import type { SkippedLines } from './restart/skipped-lines.ts';
import type { MachineSettings, StartState } from './start.ts';
import { startingState, type State } from './state.ts';
import { Scanner } from './syntax/scanner.ts';
import { systemParameters } from './system-parameters.ts';

const LINES_A_REPORT = 8192;
const LINE_NUMBER = lettersOf('N');
const MOVE_LETTERS = lettersOf('XYIJ');
/** A line whose meaning can turn on a probe's result. */
const COMPUTED = /[#[]|ABORT/i;

/** Never throws on a bad program: each fault becomes a finding, and reading goes on. */
export function interpret(
  text: ProgramText,
  start: StartState,
  machine: MachineSettings = {},
  onProgress?: (share: number) => void,
): Reading {
  const lineCount = countLines(text);
  const onLine = (line: number): void => onProgress?.(line / lineCount);
  if (lineCount <= MAX_LINES) return new Interpreter(text, startingState(start, machine, lineCount)).read(onLine);
  const message = `the program has more than ${MAX_LINES} lines; split it into several`;
  return withoutMoves(start, [{ severity: 'fault', line: MAX_LINES + 1, message }]);
}

function withoutMoves({ position }: StartState, findings: Program['findings']): Program {
  return { start: position, moves: new MoveList(position, 0), events: [], findings };
}

class Interpreter {
  readonly #text: ProgramText;
  readonly #state: State;
  readonly #source: Source;
  readonly #codes: CodeBook;
  readonly #path: PathBuilder;
  readonly #parameters: Parameters;
  readonly #scanner: Scanner;
  readonly #calls: Calls;
  readonly #flow: Flow;
  readonly #executor: Executor;
  readonly #manual: ManualText | undefined;
  /** Until the line to start from is reached. */
  #skipping: SkippedLines | undefined;
  #hasOpeningPercent = false;
  /** The last line with something to carry out; 0 before the first. */
  #lastCodeLine = 0;
  #end: End | 'early' | undefined;

  constructor(text: ProgramText, state: State) {
    const { findings, watch, machine, start } = state;
    const blockDelete = start.blockDelete ?? false;
    this.#text = text;
    this.#state = state;
    const source = (this.#source = new Source(text, blockDelete));
    const codes = (this.#codes = new CodeBook(state.dialect, machine.harmlessMCodes ?? []));
    const path = (this.#path = new PathBuilder(state, (work) => source.spend(work)));
    const parameters = (this.#parameters = new Parameters(systemParameters(state, path), source, watch, findings));
    const scanner = (this.#scanner = new Scanner({ codes, parameters, watch, findings, blockDelete }));
    const calls = (this.#calls = new Calls(source, parameters, findings, state.dialect));
    this.#flow = new Flow({ source, calls, scanner, parameters, watch, findings });
    this.#executor = new Executor(state, path);
    this.#skipping = state.skipped;
    this.#manual = start.manual && new ManualText(start.manual, state);
    findings.isGuess = () => path.probing.hasReadGuess && COMPUTED.test(scanner.cursor.text);
  }

  read(onLine: (line: number) => void): Reading {
    const { findings, toolpath, start, frames, skipped } = this.#state;
    const { events, toolSelections } = this.#state.events;
    const { probing } = this.#path;
    try {
      this.#readLines(onLine);
    } catch (error) {
      if (!(error instanceof LimitPassed)) throw error;
      findings.isGuess = () => probing.hasReadGuess;
      findings.lastFault(this.#source.line, error.message);
      if (!probing.hasReadGuess) return withoutMoves(start, findings.inLineOrder());
    }
    const outputs = start.manual ?? start.outputsOn;
    const { moves } = toolpath;
    const { known } = probing;
    let { independent } = probing;
    if (known && findings.hasGuessedFault) {
      // The guess has led nowhere, so only what is certain is shown.
      [moves.length, events.length, independent] = [known.moves, known.events, known];
    }
    this.#checkFrameLog();
    const manualEnd = this.#manual?.end(this.#path.references, this.#executor.isCompensating);
    return {
      start: moves.poseAfter(0),
      moves,
      events,
      toolSelections,
      frames: frames.log.changes.filter(({ afterMoves }) => afterMoves <= moves.length),
      findings: findings.inLineOrder(),
      ...(known && { known, independent }),
      ...(skipped && { mark: skipped.mark }),
      ...(toolpath.footings && { footings: toolpath.footings }),
      ...(manualEnd && { manualEnd }),
      ...(outputs && { startSpindle: outputs.spindle }),
    };
  }

  #checkFrameLog(): void {
    const { frames, toolpath, findings } = this.#state;
    const { fullAfterMoves = Infinity } = frames.log;
    if (fullAfterMoves >= toolpath.moves.length) return;
    const message = `program zero has moved ${MAX_FRAME_CHANGES} times, and from here on the work position shown does not follow it`;
    findings.warn(toolpath.moves.lines[fullAfterMoves], `${message}; go by the machine position`);
  }

  #readLines(onLine: (line: number) => void): void {
    const source = this.#source;
    const { findings, outputs } = this.#state;
    while (!this.#end) {
      if (findings.isFull) throw new LimitPassed(`reading stops here, after ${MAX_FAULTS} faults; correct those first`);
      if (source.line % LINES_A_REPORT === 0) onLine(source.line);
      if (!source.isAtEnd) this.#readLine(source.advance());
      else if (this.#calls.frame.kind === 'main') break;
      else this.#calls.overrun();
    }
    findings.isGuess = () => false;
    this.#path.endCurve();
    if (!this.#manual || this.#end === 'M2 or M30') outputs.switchOff(this.#lastCodeLine);
    if (this.#end && this.#end !== 'early' && !this.#flow.hasJumps) {
      checkRemainder(this.#calls.mainPlace, this.#end, source.line, this.#codes, this.#state);
    }
    if (!this.#manual) this.#checkCompleteness();
  }

  #readLine(reader: LineReader): void {
    const { passes } = this.#state;
    passes.count(reader.line);
    if (this.#skipping?.endLine === reader.line && this.#skipping.endPass === (passes.of(reader.line) ?? 1)) {
      this.#executor.changer.clearNewTool(reader.line);
      endSkipping(this.#skipping, this.#state, this.#path);
      this.#skipping = undefined;
    }
    const block = this.#scanner.scanLine(reader);
    if (this.#source.isRepeating) {
      const isOffset = this.#state.toolpath.compensation !== undefined && block.hasAny(MOVE_LETTERS);
      this.#source.spend(workOf(block, reader.end - reader.start) + (isOffset ? COMPENSATION_WORK : 0));
    }
    this.#readBlock(block);
  }

  #readBlock(block: Block): void {
    const state = this.#state;
    const { watch } = state;
    if (block.statement) return this.#steer(block);
    this.#manual?.notice(block);
    if (block.asides.length > 0) carryOutAsides(block, this.#parameters, state);
    if (state.dialect === 'fanuc') {
      if (block.pointlessLetters !== 0) countInSteps(block, state);
    } else if (watch.hasProgramNumber && (block.pointlessLetters & STEPPED_LETTERS) !== 0) noticeNumbers(block, state);
    if (block.isUnreadable) {
      if (!this.#path.continueCurve(block)) this.#executor.recover(block);
    } else if (block.isPercent) this.#readPercent();
    else if (!block.hasOnly(LINE_NUMBER)) {
      this.#lastCodeLine = block.line;
      if (this.#path.continueCurve(block)) return;
      this.#executor.execute(block);
      this.#skipping?.trace.follow(block, state.modes);
      if (this.#path.probing.hasFailed) this.#end = 'early';
      else if ((block.groups & ~MOTION_GROUP) !== 0) this.#finish(block);
    }
  }

  #steer({ statement, line }: Block): void {
    if (statement === undefined) return;
    if (statement.keyword !== 'program') {
      const rest = this.#flow.follow(statement);
      return rest && this.#readBlock(rest);
    }
    if (this.#calls.frame.kind !== 'main') return this.#calls.overrun();
    if (this.#state.toolpath.moves.length > 0) {
      this.#state.findings.fault(line, 'a second program (O) starts before the first has ended; add M2, or remove it');
      // If it is a subprogram, its M99 would only repeat this fault.
      if (this.#calls.hasCalled) this.#end = 'early';
    }
    this.#state.watch.hasProgramNumber = true;
  }

  #readPercent(): void {
    if (this.#calls.frame.kind !== 'main') this.#calls.overrun();
    else if (this.#lastCodeLine === 0) this.#hasOpeningPercent = true;
    else this.#end = this.#hasOpeningPercent ? 'closing %' : 'lone %';
  }

  /** A pause, a call or the end comes after all else on its line. */
  #finish(block: Block): void {
    noticeCodes(block, this.#state);
    const stop = block.setting('stop');
    const call = block.setting('call');
    if (stop) this.#path.endCurve();
    if (stop === 'end') this.#end = 'M2 or M30';
    else if (stop) this.#pause(stop === 'optionalPause', block.line);
    if (call && stop === 'end')
      this.#state.findings.fault(block.line, `${call} shares its line with the end; split it`);
    else if (call) this.#calls.follow(block, call);
  }

  #pause(optional: boolean, line: number): void {
    const { events, outputs, dialect, findings, start } = this.#state;
    events.add({ kind: 'pause', optional }, line);
    if (dialect !== 'fanuc' || outputs.direction === 'off' || outputs.isLaser || start.manual) return;
    const message = 'the spindle turns during this pause, where Haas and many Fanuc machines stop it';
    findings.once('warning', line, `${message}; add M5 before it, and M3 after it`);
  }

  /** A failed export or copy leaves a file that is empty, or that ends early. */
  #checkCompleteness(): void {
    const { findings, toolpath } = this.#state;
    if (isBlank(this.#text)) findings.fault(1, 'the file is empty; export or copy it again');
    else if (this.#hasOpeningPercent && !this.#end) {
      findings.warn(
        this.#source.line,
        'the program opens with % but has no closing %, M2 or M30; check that it is whole',
      );
    } else if (toolpath.moves.length === 0 && findings.faultCount === 0) {
      findings.warn(1, 'the program has no moves; check that this is the right file');
    }
  }
}
