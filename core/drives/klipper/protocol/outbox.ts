import { MAX_PAYLOAD_BYTES } from './blocks.ts';

/** Commands that wait for room in the send window, packed as many to a payload as fit. */
export class Outbox {
  /** Of all commands so far. A command's place in this count is its mark. */
  addedBytes = 0;
  /** Of those that have been taken or discarded. */
  goneBytes = 0;
  private full: Uint8Array[] = [];
  private readonly filling = new Uint8Array(MAX_PAYLOAD_BYTES);
  private filled = 0;

  /** Of the payload that `take` would give; 0 if there is none. */
  get nextLength(): number {
    return this.full[0]?.length ?? this.filled;
  }

  add(command: Uint8Array, length: number): void {
    if (length > MAX_PAYLOAD_BYTES) throw new RangeError(`A command of ${length} bytes fits no block`);
    if (this.filled + length > MAX_PAYLOAD_BYTES) this.endPayload();
    for (let index = 0; index < length; index++) this.filling[this.filled++] = command[index];
    this.addedBytes += length;
  }

  endPayload(): void {
    if (this.filled > 0) this.full.push(this.filling.slice(0, this.filled));
    this.filled = 0;
  }

  take(): Uint8Array {
    if (this.full.length === 0) this.endPayload();
    const payload = this.full.shift() ?? new Uint8Array(0);
    this.goneBytes += payload.length;
    return payload;
  }

  discard(): void {
    this.full = [];
    this.filled = 0;
    this.goneBytes = this.addedBytes;
  }
}
