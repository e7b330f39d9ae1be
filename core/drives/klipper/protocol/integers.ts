// Integers on the wire: groups of seven bits, the highest first, with the top bit set on all but the last.
// The first group stands for -32 to 95, so small negative numbers are short too.
import { ProtocolError } from './errors.ts';

const MORE = 0x80;
const GROUP = 0x7f;
const MIN_FIRST_GROUP = -32;
const MAX_FIRST_GROUP = 95;

/** Writes the low 32 bits of `value`, and returns the offset after them. */
export function writeInteger(bytes: Uint8Array, offset: number, value: number): number {
  const signed = value | 0;
  let shift = 0;
  while (signed >> shift > MAX_FIRST_GROUP || signed >> shift < MIN_FIRST_GROUP) shift += 7;
  for (; shift > 0; shift -= 7) bytes[offset++] = ((signed >> shift) & GROUP) | MORE;
  bytes[offset++] = signed & GROUP;
  return offset;
}

export class PayloadReader {
  private readonly payload: Uint8Array;
  private offset = 0;

  constructor(payload: Uint8Array) {
    this.payload = payload;
  }

  get isAtEnd(): boolean {
    return this.offset >= this.payload.length;
  }

  /** Signed, in 32 bits. */
  integer(): number {
    let byte = this.byte();
    let value = byte & GROUP;
    if (value > MAX_FIRST_GROUP) value -= GROUP + 1;
    while (byte & MORE) {
      byte = this.byte();
      value = (value << 7) | (byte & GROUP);
    }
    return value;
  }

  buffer(): Uint8Array {
    return Uint8Array.from({ length: this.byte() }, () => this.byte());
  }

  private byte(): number {
    if (this.isAtEnd) throw new ProtocolError('The board sent a message that ends too soon');
    return this.payload[this.offset++];
  }
}
