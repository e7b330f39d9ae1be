// Which axes stand where they do only because of where the tool stood at the top of the program. Each is a set of letters.
import { A, AXIS_LETTERS, L, POINT_LETTERS, XY_LETTERS, Z, type Block } from '../block.ts';
import { isCycle, MOTION_GROUP } from '../codes.ts';
import type { Modes } from '../modes.ts';

export class OriginTrace {
  #position = AXIS_LETTERS;
  #shift = 0;
  /** Taken into an offset, a reference position or a parameter, where it is not followed further. */
  #kept = 0;
  /** A counts only in a program that names it. */
  #relevant = POINT_LETTERS;

  get letters(): number {
    return (this.#position | this.#shift | this.#kept) & this.#relevant;
  }

  /** For a parameter that shows the tool's position along that axis. */
  readPosition(letter: number): void {
    this.#kept |= this.#position & (1 << letter);
  }

  /** For a line that has been carried out. */
  follow(block: Block, modes: Modes): void {
    const letters = block.letters & AXIS_LETTERS;
    if (block.has(A)) this.#relevant = AXIS_LETTERS;
    if ((block.groups & ~MOTION_GROUP) !== 0 && this.#followOwnerOfAxes(block, letters)) return;
    if (modes.isIncremental) return;
    // Under G98 a cycle goes back to the level that it came from.
    const placed = modes.returnsToInitial && isCycle(modes.motion) ? letters & ~(1 << Z) : letters;
    this.#position &= ~placed;
    this.#position |= placed & this.#shift;
  }

  /** Whether the line's axis words belong to something other than a move in program coordinates. */
  #followOwnerOfAxes(block: Block, letters: number): boolean {
    const code = block.setting('oneShot');
    const turns = block.setting('rotation') === 'on';
    if (turns) this.#kept |= this.#position & XY_LETTERS & ~letters;
    else if (code === 'G53' || code === 'G28' || code === 'G30')
      this.#position &= ~(letters || (code === 'G53' ? 0 : AXIS_LETTERS));
    else if (code === 'G92') this.#shift = (this.#shift & ~letters) | (this.#position & letters);
    else if (code === 'G92.1') this.#shift = 0;
    else if (code === 'G28.1' || code === 'G30.1') this.#kept |= this.#position;
    else if (code === 'G10' && block.values[L] > 2) this.#kept |= this.#position & letters;
    const takesOffset = block.setting('toolLength')?.includes('.') === true;
    return turns || code !== undefined || takesOffset || block.setting('call') === 'G65';
  }
}
