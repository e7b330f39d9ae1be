// Large things cross the socket in pieces, since a page stalls for as long as it takes to copy one whole.
import { joinParts, lengthOfParts, type FrameParts } from './frames.ts';

export const PIECE_BYTES = 2 ** 20;
const HEADER_BYTES = 8;

/** A part of the file that `openUpload` will open. Like a command, it gets a reply. One at offset 0 begins a file. */
export interface FilePiece {
  readonly id: number;
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** The id and the offset (uint32, little-endian), then the bytes. */
export function encodeFilePiece({ id, offset, bytes }: FilePiece): Uint8Array<ArrayBuffer> {
  const frame = new Uint8Array(HEADER_BYTES + bytes.length);
  const header = new DataView(frame.buffer);
  header.setUint32(0, id, true);
  header.setUint32(4, offset, true);
  frame.set(bytes, HEADER_BYTES);
  return frame;
}

export function decodeFilePiece(frame: Uint8Array): FilePiece | undefined {
  if (frame.length < HEADER_BYTES) return undefined;
  const header = new DataView(frame.buffer, frame.byteOffset);
  return { id: header.getUint32(0, true), offset: header.getUint32(4, true), bytes: frame.subarray(HEADER_BYTES) };
}

/** A long binary frame becomes its length, as a text frame, and then its pieces. */
export function splitFrame(frame: string | Uint8Array | FrameParts): (string | Uint8Array)[] {
  if (typeof frame === 'string') return [frame];
  const parts = frame instanceof Uint8Array ? [frame] : frame;
  const length = lengthOfParts(parts);
  if (length <= PIECE_BYTES) return [joinParts(parts)];
  const pieces = parts.flatMap((part) =>
    Array.from({ length: Math.ceil(part.length / PIECE_BYTES) }, (_, piece) =>
      part.subarray(piece * PIECE_BYTES, (piece + 1) * PIECE_BYTES),
    ),
  );
  return [String(length), ...pieces];
}

/** Undoes `splitFrame`. */
export class FrameJoiner {
  #whole: Uint8Array<ArrayBuffer> | undefined;
  #filled = 0;

  /** Undefined until a frame is complete. */
  add(data: string | ArrayBuffer): string | ArrayBuffer | undefined {
    if (typeof data === 'string') {
      if (data.startsWith('{')) return data;
      this.#whole = new Uint8Array(Number(data));
      this.#filled = 0;
      return undefined;
    }
    const whole = this.#whole;
    if (!whole) return data;
    whole.set(new Uint8Array(data), this.#filled);
    this.#filled += data.byteLength;
    if (this.#filled < whole.length) return undefined;
    this.#whole = undefined;
    return whole.buffer;
  }
}
