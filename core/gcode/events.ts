import type { Passes } from './flow/passes.ts';
import { LimitPassed, MAX_EVENTS } from './limits.ts';
import type { Action, ProgramEvent, ToolSelection } from './program.ts';

/** Everything that a program does besides moving. */
export class EventList {
  readonly events: ProgramEvent[] = [];
  readonly toolSelections: ToolSelection[] = [];
  readonly #moves: { readonly length: number };
  readonly #passes: Passes;

  constructor(moves: { readonly length: number }, passes: Passes) {
    this.#passes = passes;
    this.#moves = moves;
  }

  add(action: Action, line: number): void {
    this.#checkRoom();
    const pass = this.#passes.of(line);
    this.events.push(Object.assign({ line, afterMoves: this.#moves.length }, action, pass && { pass }));
  }

  selectTool(tool: number, line: number): void {
    this.#checkRoom();
    this.toolSelections.push({ tool, line, afterMoves: this.#moves.length });
  }

  #checkRoom(): void {
    if (this.events.length + this.toolSelections.length < MAX_EVENTS) return;
    throw new LimitPassed(
      `the program switches or waits more than ${MAX_EVENTS} times; look for a loop that never ends, ` +
        'or for a laser, set "laser" in the profile',
    );
  }
}
