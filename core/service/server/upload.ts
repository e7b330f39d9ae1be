import { MAX_PROGRAM_BYTES } from '../protocol/messages.ts';
import type { FilePiece } from '../protocol/pieces.ts';

/** The file that one screen is sending. */
export class Upload {
  #pieces: Uint8Array[] = [];
  #length = 0;

  /** False for a piece that does not follow the last, or makes the file too large. */
  fits({ offset, bytes }: FilePiece): boolean {
    return (offset === 0 || offset === this.#length) && offset + bytes.length <= MAX_PROGRAM_BYTES;
  }

  /** Only one that fits. */
  add({ offset, bytes }: FilePiece): void {
    if (offset === 0) [this.#pieces, this.#length] = [[], 0];
    if (bytes.length > 0) this.#pieces.push(bytes);
    this.#length += bytes.length;
  }

  /** Throws unless exactly this many bytes have come: half a program must never be opened. */
  take(length: number): Buffer {
    if (length !== this.#length)
      throw new Error(`${this.#length} of the file's ${length} bytes arrived. Open it again.`);
    const content = Buffer.concat(this.#pieces);
    [this.#pieces, this.#length] = [[], 0];
    return content;
  }
}
