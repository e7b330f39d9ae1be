// The lines of an expanded program that move nothing.
import { codeFor, SPINDLE_DIRECTIONS } from './codes.ts';
import { DIGITAL_OUTPUT_COUNT, type Coolant } from './output-state.ts';
import type { Action, Traits } from './program.ts';
import { exact } from './rounding.ts';

export class EventWriter {
  readonly #lines: string[];
  #isSpindleOn = false;
  #coolant: Coolant = { mist: false, flood: false };
  #outputs = 0;
  #isLocked = false;

  constructor(lines: string[]) {
    this.#lines = lines;
  }

  /** Offsets and tool data are not written, since the moves allow for them already. */
  action(action: Action): void {
    const lines = this.#lines;
    if (action.kind === 'dwell') lines.push(`G4 P${exact(action.seconds)}`);
    else if (action.kind === 'pause') lines.push(action.optional ? 'M1' : 'M0');
    else if (action.kind === 'toolChange') lines.push(`T${action.tool} M6`);
    else if (action.kind === 'toolInSpindle') lines.push(`M61 Q${action.tool}`);
    else if (action.kind === 'message') lines.push(`(MSG, ${action.text.replaceAll('(', '[').replaceAll(')', ']')})`);
    else if (action.kind === 'outputs') this.#switchOutputs(action.outputs, 'M64', 'M65');
    else if (action.kind === 'coolant') this.#switchCoolant(action.coolant);
    else if (action.kind === 'spindle') {
      const { direction, rpm } = action.spindle;
      const code = codeFor(SPINDLE_DIRECTIONS, (setting) => setting === direction);
      this.#isSpindleOn = direction !== 'off';
      lines.push(this.#isSpindleOn ? `${code} S${exact(rpm)}` : code);
    }
  }

  /** For the move that follows. */
  traits({ lock, outputs }: Traits): void {
    const isLocked = lock !== 'none';
    if (isLocked !== this.#isLocked) this.#lines.push(isLocked ? 'M49' : 'M48');
    this.#isLocked = isLocked;
    this.#switchOutputs(outputs, 'M62', 'M63');
  }

  endEarly(reason: string): void {
    this.action({ kind: 'message', text: reason });
    if (this.#isSpindleOn) this.#lines.push('M5');
    this.#switchCoolant({ mist: false, flood: false });
    this.#switchOutputs(0, 'M64', 'M65');
  }

  #switchCoolant({ mist, flood }: Coolant): void {
    const before = this.#coolant;
    const isCleared = (before.mist && !mist) || (before.flood && !flood);
    if (isCleared) this.#lines.push('M9');
    if (mist && (isCleared || !before.mist)) this.#lines.push('M7');
    if (flood && (isCleared || !before.flood)) this.#lines.push('M8');
    this.#coolant = { mist, flood };
  }

  #switchOutputs(outputs: number, on: string, off: string): void {
    const changed = outputs ^ this.#outputs;
    this.#outputs = outputs;
    for (let output = 0; changed !== 0 && output < DIGITAL_OUTPUT_COUNT; output++) {
      if (changed & (1 << output)) this.#lines.push(`${outputs & (1 << output) ? on : off} P${output}`);
    }
  }
}
