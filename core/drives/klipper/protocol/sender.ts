// Delivers commands in order and exactly once. The board executes only the block whose sequence it expects, and every
// block from it names the one it expects next. So all before that one are done, and the rest can safely be sent again.
import type { SerialLine } from '../../serial/line.ts';
import { frame, FRAME_BYTES, joinBytes, MAX_BLOCK_BYTES, SEQUENCE_MASK, SYNC, type Block } from './blocks.ts';
import { Outbox } from './outbox.ts';

const MAX_BLOCKS_IN_FLIGHT = 12;
const MIN_TIMEOUT_SECONDS = 0.025;
const ROUND_TRIPS_KEPT = 16;
const BITS_PER_BYTE = 10;

interface SentBlock {
  readonly bytes: Uint8Array;
  /** The bytes of commands before its own. */
  readonly start: number;
  /** Undefined once it has been sent twice, since an answer could then be to either. */
  sentAt: number | undefined;
}

export class Sender {
  readonly outbox = new Outbox();
  retransmissions = 0;
  private readonly line: SerialLine;
  private windowBytes = MAX_BLOCKS_IN_FLIGHT * MAX_BLOCK_BYTES;
  private secondsPerByte = 0;
  private inFlight: SentBlock[] = [];
  private bytesInFlight = 0;
  /** The sequence of the oldest block in flight, or else of the next. It does not wrap. */
  private oldest = 0;
  private lastEmptyAnswer: number | undefined;
  /** The sequences whose naks the last retransmission may explain. */
  private explainedNaks: readonly number[] = [];
  private isNakked = false;
  private timerStart = 0;
  private backOff = 1;
  private hasHeard = false;
  private readonly roundTrips: number[] = [];

  constructor(line: SerialLine) {
    this.line = line;
  }

  /** The mark up to which the board has every command that was not discarded. */
  get delivered(): number {
    return this.inFlight[0]?.start ?? this.outbox.goneBytes;
  }

  get backlogBytes(): number {
    return this.bytesInFlight + this.outbox.addedBytes - this.outbox.goneBytes;
  }

  /** A board on USB declares neither. */
  limitTo(windowBytes: number | undefined, baud: number | undefined): void {
    this.windowBytes = Math.max(MAX_BLOCK_BYTES, windowBytes ?? this.windowBytes);
    this.secondsPerByte = baud ? BITS_PER_BYTE / baud : 0;
  }

  /** False if the board expects a block that makes no sense: it has its own count, or has restarted. */
  hear({ sequence, payload }: Block, time: number): boolean {
    this.backOff = 1;
    this.hasHeard = true;
    const count = (sequence - this.oldest) & SEQUENCE_MASK;
    if (count > this.inFlight.length) return false;
    if (count > 0) this.acknowledge(count, time);
    if (payload.length > 0) return true;
    // Each block gets one empty answer, after its responses. Only a second with the same sequence is a nak.
    if (this.lastEmptyAnswer === this.oldest && this.inFlight.length > 0) {
      this.isNakked ||= !this.explainedNaks.includes(this.oldest);
    }
    this.lastEmptyAnswer = this.oldest;
    return true;
  }

  /** Gives up the blocks in flight, and goes on with the board's count. */
  adopt(sequence: number): void {
    this.oldest = sequence;
    this.inFlight = [];
    this.bytesInFlight = 0;
    this.lastEmptyAnswer = undefined;
    this.explainedNaks = [];
    this.isNakked = false;
  }

  flush(now: number): void {
    const parts: Uint8Array[] = [];
    if (this.isNakked) parts.push(...this.repeat(now, 1));
    else if (this.inFlight.length > 0 && now - this.timerStart >= this.timeout) {
      // A damaged length leaves the board waiting for up to a whole block. It skips sync bytes that it has no use for.
      parts.push(...this.repeat(now, Math.max(1, MAX_BLOCK_BYTES - this.bytesInFlight)));
      // The growing pauses before the first answer let a boot loader time out, and start the firmware.
      // After it they stay short, since steps are sent only a little ahead.
      if (!this.hasHeard) this.backOff *= 2;
    }
    while (this.outbox.nextLength > 0 && this.hasRoomFor(this.outbox.nextLength)) parts.push(this.launch(now));
    if (parts.length > 0) this.line.write(joinBytes(parts));
  }

  /** Sends one payload though the window be full, as long as its sequence cannot be mistaken for another. */
  force(now: number): void {
    if (this.inFlight.length < SEQUENCE_MASK - 1) this.line.write(this.launch(now));
  }

  /** From the shortest recent round trip: a stall of the host lengthens the others, and says nothing of the line. */
  private get timeout(): number {
    const roundTrip = this.roundTrips.length > 0 ? Math.min(...this.roundTrips) : 0;
    return this.backOff * Math.max(MIN_TIMEOUT_SECONDS, 2 * roundTrip + this.bytesInFlight * this.secondsPerByte);
  }

  private hasRoomFor(payloadBytes: number): boolean {
    return (
      this.inFlight.length < MAX_BLOCKS_IN_FLIGHT && this.bytesInFlight + payloadBytes + FRAME_BYTES <= this.windowBytes
    );
  }

  private launch(now: number): Uint8Array {
    if (this.inFlight.length === 0) this.timerStart = now;
    const start = this.outbox.goneBytes;
    const bytes = frame(this.oldest + this.inFlight.length, this.outbox.take());
    this.inFlight.push({ bytes, start, sentAt: now });
    this.bytesInFlight += bytes.length;
    return bytes;
  }

  private acknowledge(count: number, time: number): void {
    const done = this.inFlight.splice(0, count);
    for (const { bytes } of done) this.bytesInFlight -= bytes.length;
    const { sentAt } = done[count - 1];
    if (sentAt !== undefined && this.roundTrips.push(time - sentAt) > ROUND_TRIPS_KEPT) this.roundTrips.shift();
    this.oldest += count;
    this.timerStart = time;
    this.isNakked = false;
  }

  /**
   * The first copies may still bring naks for the oldest block, and needless second copies bring naks for the block
   * after the newest. Heeding either would set off retransmissions without end.
   */
  private repeat(now: number, syncBytes: number): Uint8Array[] {
    this.explainedNaks = [this.oldest, this.oldest + this.inFlight.length];
    this.isNakked = false;
    this.timerStart = now;
    this.retransmissions++;
    for (const block of this.inFlight) block.sentAt = undefined;
    return [new Uint8Array(syncBytes).fill(SYNC), ...this.inFlight.map(({ bytes }) => bytes)];
  }
}
