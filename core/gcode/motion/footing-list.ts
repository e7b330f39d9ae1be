import { FOOTINGS, type Footing, type Footings } from '../reading.ts';

const TIMED = 0x80;

/** A byte a move. */
export class FootingList implements Footings {
  /** The line in hand gives an absolute Z. */
  givesZ = false;
  #bytes = new Uint8Array(1024);

  /** Moves come in order. Without a footing of its own, a move takes its line's. */
  set(move: number, own: Footing | undefined, isTimed: boolean): void {
    if (move === this.#bytes.length) {
      const old = this.#bytes;
      this.#bytes = new Uint8Array(2 * move);
      this.#bytes.set(old);
    }
    this.#bytes[move] = FOOTINGS.indexOf(own ?? (this.givesZ ? 'work' : 'relative')) | (isTimed ? TIMED : 0);
  }

  of(move: number): Footing {
    return FOOTINGS[this.#bytes[move] & ~TIMED];
  }

  isTimed(move: number): boolean {
    return (this.#bytes[move] & TIMED) !== 0;
  }
}
