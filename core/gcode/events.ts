import { AXIS_LETTERS, P, S, T, type Block } from './block.ts';
import type { FindingList } from './findings.ts';
import { MAX_DWELL_SECONDS, MAX_RPM } from './limits.ts';
import type { Action, Coolant, ProgramEvent, Spindle, SpindleDirection, ToolSelection } from './program.ts';

/** From here up, a dwell is more likely to have been written in milliseconds. */
const SUSPECT_DWELL_SECONDS = 100;

const NO_COOLANT: Coolant = { mist: false, flood: false };

/** Everything that a program does besides moving. */
export class EventList {
  readonly events: ProgramEvent[] = [];
  readonly toolSelections: ToolSelection[] = [];
  spindle: Spindle = { direction: 'off', rpm: 0 };
  #coolant = NO_COOLANT;
  /** The last S word, which outlasts M5. */
  #rpm = 0;
  readonly #moves: { readonly length: number };
  readonly #findings: FindingList;

  constructor(moves: { readonly length: number }, findings: FindingList) {
    this.#moves = moves;
    this.#findings = findings;
  }

  /** In LinuxCNC's order: speed, tool, spindle, coolant, dwell. */
  addBeforeMove(block: Block): void {
    if (block.has(S)) this.#setSpeed(block.values[S], block.line);
    if (block.has(T)) this.#selectTool(block.values[T], block.line);
    this.#setSpindle(block.setting('spindle') ?? this.spindle.direction, block.line);
    const coolant = block.setting('coolant');
    if (coolant) this.#setCoolant(coolant === 'off' ? NO_COOLANT : { ...this.#coolant, [coolant]: true }, block.line);
    if (block.setting('dwell')) this.#dwell(block);
  }

  pause(optional: boolean, line: number): void {
    this.#add({ kind: 'pause', optional }, line);
  }

  switchOff(line: number): void {
    this.#setSpindle('off', line);
    this.#setCoolant(NO_COOLANT, line);
  }

  #setSpeed(rpm: number, line: number): void {
    if (rpm >= 0 && rpm <= MAX_RPM) this.#rpm = rpm;
    else this.#findings.fault(line, `S${rpm} is not a possible spindle speed; give one from 0 to ${MAX_RPM} rpm`);
  }

  #selectTool(tool: number, line: number): void {
    if (Number.isInteger(tool) && tool >= 0) this.toolSelections.push({ tool, line, afterMoves: this.#moves.length });
    else this.#findings.fault(line, `T${tool} is not a tool number; give a whole number, 0 or more`);
  }

  #setSpindle(direction: SpindleDirection, line: number): void {
    const rpm = direction === 'off' ? 0 : this.#rpm;
    if (direction === this.spindle.direction && rpm === this.spindle.rpm) return;
    this.spindle = { direction, rpm };
    this.#add({ kind: 'spindle', spindle: this.spindle }, line);
  }

  #setCoolant(coolant: Coolant, line: number): void {
    if (coolant.mist === this.#coolant.mist && coolant.flood === this.#coolant.flood) return;
    this.#coolant = coolant;
    this.#add({ kind: 'coolant', coolant }, line);
  }

  #dwell(block: Block): void {
    const { line } = block;
    const seconds = block.value(P);
    if (seconds === undefined) {
      this.#findings.fault(line, 'G4 has no P; give the time in seconds, as in G4 P2.5');
    } else if (block.hasAny(AXIS_LETTERS) && !block.setting('motion')) {
      // Some controls read X as the time, and others move.
      this.#findings.fault(line, 'G4 has axis words but no motion code; put the move on a line of its own');
    } else if (seconds < 0 || seconds > MAX_DWELL_SECONDS) {
      this.#findings.fault(line, `G4 P${seconds} is not a possible dwell; give 0 to ${MAX_DWELL_SECONDS} seconds`);
    } else {
      if (seconds >= SUSPECT_DWELL_SECONDS) {
        this.#findings.warn(line, `G4 waits ${seconds} seconds; if milliseconds were meant, divide P by 1000`);
      }
      this.#add({ kind: 'dwell', seconds }, line);
    }
  }

  #add(action: Action, line: number): void {
    this.events.push({ ...action, line, afterMoves: this.#moves.length });
  }
}
