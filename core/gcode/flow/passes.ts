/** How often each line has been read. A line and its pass name one place in a program that has loops or subroutines. */
export class Passes {
  readonly #lineCount: number;
  /** A bit a line, since most programs read no line twice. */
  readonly #isRead: Uint8Array;
  #repeats: Uint32Array | undefined;

  constructor(lineCount: number) {
    this.#lineCount = lineCount;
    this.#isRead = new Uint8Array((lineCount >> 3) + 1);
  }

  count(line: number): void {
    const bit = 1 << (line & 7);
    if (this.#isRead[line >> 3] & bit) (this.#repeats ??= new Uint32Array(this.#lineCount + 1))[line]++;
    else this.#isRead[line >> 3] |= bit;
  }

  /** Of the line's latest reading; undefined for its first. */
  of(line: number): number | undefined {
    const repeats = this.#repeats?.[line];
    return repeats ? repeats + 1 : undefined;
  }
}
