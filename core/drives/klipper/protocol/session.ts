// One conversation with a board, from its dictionary on, for as long as it neither restarts nor falls silent.
import type { Clock } from '../../../control/clock.ts';
import type { SerialLine } from '../../serial/line.ts';
import { BlockReader, joinBytes, type Block } from './blocks.ts';
import { BoardTime } from './board-time.ts';
import { Dictionary } from './dictionary.ts';
import { ProtocolError } from './errors.ts';
import { PayloadReader, writeInteger } from './integers.ts';
import type { CommandName, Fields, ResponseFields, ResponseName } from './messages.ts';
import { Queries, type Query, type Question } from './queries.ts';
import { Sender } from './sender.ts';

const IDENTIFY_BYTES = 40;
const MAX_DICTIONARY_BYTES = 1 << 17;
/** Asking the time also shows that the board is still there. */
const TIME_QUERY_SECONDS = 0.1;
const STOPPED_BY_HOST = 'Command request';
const STEP_ARGUMENTS = 'oid,interval,count,add';

export class BoardRestarted extends ProtocolError {
  constructor() {
    super('The board has restarted. Check its power supply and the cable');
  }
}

export type Listener = (response: string, fields: Fields, time: number) => void;

export class Session {
  readonly sender: Sender;
  dictionary = Dictionary.initial();
  /** Undefined until the dictionary is read. */
  time: BoardTime | undefined;
  hasHeard = false;
  private readonly clock: Clock;
  private readonly listener: Listener;
  private readonly reader = new BlockReader();
  private readonly queries = new Queries();
  private readonly command = new Uint8Array(512);
  private nextTimeQuery = Infinity;
  private stepId: number | undefined;

  constructor(line: SerialLine, clock: Clock, listener: Listener) {
    this.clock = clock;
    this.listener = listener;
    this.sender = new Sender(line);
    this.identify([], 0);
  }

  get isReady(): boolean {
    return this.time?.isSettled ?? false;
  }

  receive(bytes: Uint8Array, time: number): void {
    for (const block of this.reader.read(bytes)) this.hear(block, time);
  }

  /** Puts the questions that are due. */
  attend(now: number): void {
    this.queries.repeatLost(now, this.sender.delivered);
    if (now >= this.nextTimeQuery) this.askTime(now);
  }

  /** Returns the mark after it. */
  send(name: CommandName, fields: Fields): number {
    for (const value of Object.values(fields)) {
      const use = typeof value === 'string' && this.dictionary.reservationOf(value);
      if (use) throw new ProtocolError(`The board needs pin ${value} for its ${use}. Choose another`);
    }
    const { outbox } = this.sender;
    outbox.add(this.command, this.dictionary.format(name).encode(fields, this.command));
    // A board that shuts down abandons the rest of the block.
    if (name === 'emergency_stop') outbox.endPayload();
    return outbox.addedBytes;
  }

  /** Open questions end here: put again, they could reach the board after its shutdown has been cleared. */
  emergencyStop(): void {
    this.send('emergency_stop', {});
    this.queries.refuse(STOPPED_BY_HOST, Infinity);
  }

  /** The same as `send`, but allocates nothing unless something is unusual. */
  queueStep(oid: number, interval: number, count: number, add: number): void {
    const fits = interval >>> 0 === interval && (count & 0xffff) === count && (add << 16) >> 16 === add;
    if (!fits || count === 0) throw new ProtocolError(`The board cannot take ${count} steps of ${interval} + ${add}`);
    if (this.stepId === undefined) {
      const format = this.dictionary.format('queue_step');
      if (format.arguments.join() === STEP_ARGUMENTS) this.stepId = format.id;
      this.send('queue_step', { oid, interval, count, add });
      return;
    }
    const { command } = this;
    let length = writeInteger(command, 0, this.stepId);
    length = writeInteger(command, length, oid);
    length = writeInteger(command, length, interval);
    length = writeInteger(command, length, count);
    this.sender.outbox.add(command, writeInteger(command, length, add));
  }

  /** An answer must repeat the question's `oid` or `offset`. */
  query(
    command: CommandName,
    fields: Fields,
    response: ResponseName,
    seconds: number,
    onAnswer?: Question['onAnswer'],
  ): Query<Fields> {
    this.dictionary.require(response);
    const matches = (answer: Fields): boolean => answer.oid === fields.oid && answer.offset === fields.offset;
    return this.queries.add({ command, response, seconds, ask: () => this.send(command, fields), matches, onAnswer });
  }

  private hear(block: Block, time: number): void {
    this.hasHeard = true;
    if (!this.sender.hear(block, time)) {
      if (this.isReady) throw new BoardRestarted();
      // The board's count outlives a connection. So far only questions were sent, and those are put again.
      this.sender.adopt(block.sequence);
    }
    const reader = new PayloadReader(block.payload);
    while (!reader.isAtEnd) {
      const format = this.dictionary.response(reader.integer());
      // Debugging text, or anything before the dictionary is read. Its length is unknown.
      if (!format) return;
      if (format.name === 'starting') throw new BoardRestarted();
      const fields = format.decode(reader);
      this.queries.hear(format.name, fields, time, this.sender.delivered);
      if (this.isReady) this.listener(format.name, fields, time);
    }
  }

  private identify(parts: Uint8Array[], offset: number): void {
    this.query('identify', { offset, count: IDENTIFY_BYTES }, 'identify_response', 0, (fields) => {
      const { data } = fields as ResponseFields<'identify_response'>;
      parts.push(data);
      if (data.length > 0 && offset < MAX_DICTIONARY_BYTES) this.identify(parts, offset + data.length);
      else this.learn(Dictionary.inflate(joinBytes(parts)));
    });
  }

  private learn(dictionary: Dictionary): void {
    dictionary.require('get_uptime', 'uptime', 'emergency_stop', 'shutdown', 'is_shutdown');
    const declared = (name: string): number | undefined =>
      dictionary.optionalConstant(name) === undefined ? undefined : dictionary.constant(name);
    this.dictionary = dictionary;
    this.sender.limitTo(declared('RECEIVE_WINDOW'), declared('SERIAL_BAUD'));
    this.time = new BoardTime(dictionary.constant('CLOCK_FREQ'), this.clock);
    this.nextTimeQuery = -Infinity;
  }

  /** All 64 bits each time: then no pause is too long to bridge, and a restart cannot pass for a wrap. */
  private askTime(askedAt: number): void {
    const { time } = this;
    if (!time) return;
    this.nextTimeQuery = Infinity;
    this.query('get_uptime', {}, 'uptime', 0, (fields, answeredAt) => {
      const { high, clock } = fields as ResponseFields<'uptime'>;
      const ticks = high * 2 ** 32 + clock;
      if (time.wentBack(ticks)) throw new BoardRestarted();
      if (!time.explains(ticks, askedAt, answeredAt)) {
        throw new ProtocolError(
          "The board's clock does not keep time with the computer's. If the computer has not slept, " +
            'check the crystal that Klipper was built for',
        );
      }
      time.add(ticks, askedAt, answeredAt);
      this.nextTimeQuery = askedAt + (time.isSettled ? TIME_QUERY_SECONDS : 0);
    });
  }
}
