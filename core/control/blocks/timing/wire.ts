// When each line reaches the board, from a sender that keeps the board's receive buffer full by counting characters.

/** A start bit, eight bits and a stop bit. */
const BITS_PER_BYTE = 10;
const RECEIVE_BYTES = 127;
/** From an `ok` to the next byte: the serial adapter both ways, and the controller's tick. */
const TURNAROUND_SECONDS = 0.004;

export class Wire {
  readonly #secondsPerByte: number;
  /** The latest lines, as many as the receive buffer holds together. */
  readonly #lines: { readonly bytes: number; takenAt: number }[] = [];
  #bytes = 0;
  #freeAt = 0;

  constructor(baud: number) {
    this.#secondsPerByte = BITS_PER_BYTE / baud;
  }

  /** When the next line is all there. The board has taken each one before it. */
  send(bytes: number): number {
    this.#bytes += bytes;
    while (this.#bytes > RECEIVE_BYTES) {
      const oldest = this.#lines.shift();
      if (oldest === undefined) break;
      this.#bytes -= oldest.bytes;
      this.#freeAt = Math.max(this.#freeAt, oldest.takenAt + TURNAROUND_SECONDS);
    }
    this.#lines.push({ bytes, takenAt: Infinity });
    return (this.#freeAt += bytes * this.#secondsPerByte);
  }

  /** The board has put a chord of the latest line into its planner. After the last, it answers. */
  take(time: number): void {
    this.#lines[this.#lines.length - 1].takenAt = time;
  }
}
