// Lines, real-time bytes and status queries over the serial line.
//
// Invariant: the lines that are sent and not yet answered fit into the board's receive buffer. Each gets one answer, in order.
import type { Clock } from '../../control/clock.ts';
import type { SerialLine } from '../serial/line.ts';
import { readReply, type Reply } from './replies.ts';

export const REAL_TIME = { query: 0x3f, hold: 0x21, resume: 0x7e, reset: 0x18, cancelJog: 0x85 } as const;

const QUERY_SECONDS = 0.05;
const HURRIED_QUERY_SECONDS = 0.008;
/** A query that has had no answer for this long is repeated. */
export const REPEAT_SECONDS = 0.2;
/** Stock Grbl's. A larger buffer would only let more run after an error. */
const RECEIVE_BYTES = 127;
const LONGEST_REPLY = 1000;
const LINE_FEED = 0x0a;
const LINE_PATIENCE_SECONDS = 2;

export interface Ticket {
  readonly text: string;
  /** How long an idle board may take over it. */
  readonly patienceSeconds: number;
  /** `ok` means accepted, not executed. A number is an error's. A reset drops the line, and it is never answered. */
  answer: 'ok' | number | undefined;
}

export class Channel {
  /** Queries repeated since the board last said anything. A count, so that a stall of the host is no silence. */
  repeats = 0;
  /** Bytes that are not text, as a wrong baud rate makes them. */
  illegibleBytes = 0;
  readonly line: SerialLine;
  private readonly clock: Clock;
  private unsent: Ticket[] = [];
  private unanswered: Ticket[] = [];
  private bytesOwed = 0;
  private partial = '';
  private reports = 0;
  private isAsking = false;
  private askedAt = -Infinity;
  private isHurried = false;

  constructor(line: SerialLine, clock: Clock) {
    this.line = line;
    this.clock = clock;
  }

  /** The line that the board is working on. */
  get oldest(): Ticket | undefined {
    return this.unanswered.at(0) ?? this.unsent.at(0);
  }

  /** No line waits for room in the board's buffer. */
  get hasRoom(): boolean {
    return this.unsent.length === 0;
  }

  send(text: string, patienceSeconds = LINE_PATIENCE_SECONDS): Ticket {
    // Any other character could be a real-time command, or the end of a line.
    if (!/^[$A-Z0-9=.-]+$/.test(text)) throw new Error(`"${text}" is not fit to be sent`);
    const ticket: Ticket = { text, patienceSeconds, answer: undefined };
    this.unsent.push(ticket);
    this.sendWhatFits();
    return ticket;
  }

  command(...bytes: number[]): void {
    this.line.write(Uint8Array.from(bytes));
  }

  /** Call when the board is reset, which empties its buffer and forgets a query. */
  dropLines(): void {
    this.unsent = [];
    this.unanswered = [];
    this.bytesOwed = 0;
    this.isAsking = false;
  }

  /** For `reportsSince`. */
  mark(): number {
    return this.reports + Number(this.isAsking);
  }

  /** How many reports have come that were asked for after the mark. */
  reportsSince(mark: number): number {
    return this.reports - mark;
  }

  /** Brings the next query forward. */
  hurry(): void {
    this.isHurried = true;
  }

  /** Passes on each reply in turn, an answer with the line that it is for. */
  receive(listener: (reply: Reply, ticket: Ticket | undefined) => void): void {
    for (const { bytes } of this.line.take()) {
      for (const byte of bytes) {
        if (byte === LINE_FEED) this.endLine(listener);
        else if (byte >= 0x20 && byte < 0x7f) this.partial += String.fromCharCode(byte);
        else if (byte !== 0x0d) this.illegibleBytes++;
      }
      if (this.partial.length > LONGEST_REPLY) this.partial = '';
    }
  }

  /** Call once the replies have been dealt with. */
  transmit(): void {
    if (this.line.state.name !== 'open') return;
    this.sendWhatFits();
    const now = this.clock.now();
    const period = this.isAsking ? REPEAT_SECONDS : this.isHurried ? HURRIED_QUERY_SECONDS : QUERY_SECONDS;
    if (now - this.askedAt < period) return;
    if (this.isAsking) this.repeats++;
    this.isAsking = true;
    this.isHurried = false;
    this.askedAt = now;
    this.command(REAL_TIME.query);
  }

  private endLine(listener: (reply: Reply, ticket: Ticket | undefined) => void): void {
    const text = this.partial.trim();
    this.partial = '';
    if (text === '') return;
    const reply = readReply(text);
    if (reply.kind !== 'text') this.repeats = 0;
    if (reply.kind === 'banner') this.dropLines();
    if (reply.kind === 'report') {
      this.reports++;
      this.isAsking = false;
    }
    const ticket = reply.kind === 'ok' || reply.kind === 'error' ? this.unanswered.shift() : undefined;
    if (ticket) {
      ticket.answer = reply.kind === 'error' ? reply.code : 'ok';
      this.bytesOwed -= ticket.text.length + 1;
    }
    listener(reply, ticket);
  }

  private sendWhatFits(): void {
    let text = '';
    while (this.unsent.length > 0 && this.bytesOwed + this.unsent[0].text.length < RECEIVE_BYTES) {
      const [ticket] = this.unsent.splice(0, 1);
      this.unanswered.push(ticket);
      this.bytesOwed += ticket.text.length + 1;
      text += `${ticket.text}\n`;
    }
    if (text !== '') this.line.write(Uint8Array.from(text, (character) => character.charCodeAt(0)));
  }
}
