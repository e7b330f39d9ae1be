// A block is: length, 0x10 | sequence, payload, CRC (high byte first), 0x7E. Nothing in it is escaped.

export const SYNC = 0x7e;
export const MAX_BLOCK_BYTES = 64;
export const FRAME_BYTES = 5;
export const MAX_PAYLOAD_BYTES = MAX_BLOCK_BYTES - FRAME_BYTES;
export const SEQUENCE_MASK = 0x0f;
const SEQUENCE_MARK = 0x10;
const REFLECTED_POLYNOMIAL = 0x8408;

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ REFLECTED_POLYNOMIAL : crc >> 1;
  return crc;
});

function crcOf(bytes: Uint8Array, start: number, end: number): number {
  let crc = 0xffff;
  for (let index = start; index < end; index++) crc = (crc >> 8) ^ CRC_TABLE[(crc ^ bytes[index]) & 0xff];
  return crc;
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

export function frame(sequence: number, payload: Uint8Array): Uint8Array {
  const length = payload.length + FRAME_BYTES;
  const block = new Uint8Array(length);
  block[0] = length;
  block[1] = SEQUENCE_MARK | (sequence & SEQUENCE_MASK);
  block.set(payload, 2);
  const crc = crcOf(block, 0, length - 3);
  block[length - 3] = crc >> 8;
  block[length - 2] = crc;
  block[length - 1] = SYNC;
  return block;
}

export interface Block {
  /** From a board, the one that it expects next. */
  readonly sequence: number;
  readonly payload: Uint8Array;
}

/** Looks for a block at every byte, so that damage, even to a length or a sync byte, never costs the next block too. */
export class BlockReader {
  private rest: Uint8Array = new Uint8Array(0);

  read(arrived: Uint8Array): Block[] {
    const bytes = this.rest.length > 0 ? joinBytes([this.rest, arrived]) : arrived;
    const blocks: Block[] = [];
    let firstUnfinished = bytes.length;
    for (let start = 0; start < bytes.length; start++) {
      const length = bytes[start];
      if (length < FRAME_BYTES || length > MAX_BLOCK_BYTES) continue;
      const end = start + length;
      if (end > bytes.length) firstUnfinished = Math.min(firstUnfinished, start);
      else if (isBlock(bytes, start, end)) {
        blocks.push({ sequence: bytes[start + 1] & SEQUENCE_MASK, payload: bytes.subarray(start + 2, end - 3) });
        firstUnfinished = bytes.length;
        start = end - 1;
      }
    }
    this.rest = bytes.subarray(firstUnfinished);
    return blocks;
  }
}

function isBlock(bytes: Uint8Array, start: number, end: number): boolean {
  return (
    bytes[end - 1] === SYNC &&
    (bytes[start + 1] & ~SEQUENCE_MASK) === SEQUENCE_MARK &&
    crcOf(bytes, start, end - 3) === ((bytes[end - 3] << 8) | bytes[end - 2])
  );
}
