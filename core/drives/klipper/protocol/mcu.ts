// A board with Klipper's firmware, as the drive sees it: messages by name, the board's time, and whether it is there.
import type { Clock } from '../../../control/clock.ts';
import type { OpenLine, SerialLine } from '../../serial/line.ts';
import type { BoardTime } from './board-time.ts';
import type { Dictionary } from './dictionary.ts';
import { ProtocolError } from './errors.ts';
import type { CommandFields, CommandName, Fields, ResponseFields, ResponseName } from './messages.ts';
import type { Query } from './queries.ts';
import { BoardRestarted, Session } from './session.ts';
import { Stranger } from './stranger.ts';

/** Long enough for the boot loader of a board that restarts when its port is opened. */
const FIRST_ANSWER_SECONDS = 5;
const SILENCE_SECONDS = 0.7;
/** A longer gap between polls is the host's stall, in which answers may have lain unread. */
const LONGEST_COUNTED_GAP_SECONDS = 0.1;
/** A board never acknowledges `reset`, so it is repeated for this long, unless the restart shows sooner. */
const RESET_SECONDS = 0.3;
const REOPEN_SECONDS = 0.25;
/** A restart sets the clock back by at least the time that it takes to connect. */
const SAME_CLOCK_SECONDS = 0.02;

export type McuState =
  | { readonly name: 'connecting' | 'ready' }
  /** `reason` is in the operator's words, with no full stop. */
  | { readonly name: 'lost'; readonly reason: string };

type Handler = (fields: Fields, hostTime: number) => void;

/** One attempt to connect. Once lost, it stays so, and what is sent goes nowhere. */
export class Mcu {
  state: McuState = { name: 'connecting' };
  private readonly openLine: OpenLine;
  private readonly clock: Clock;
  private readonly handlers = new Map<string, Handler[]>();
  private readonly stranger = new Stranger();
  private line: SerialLine;
  private session: Session;
  /** Of the latest session that became ready. */
  private known: { readonly dictionary: Dictionary; readonly time: BoardTime } | undefined;
  private restarting: { readonly since: number; isResetting: boolean; reopenedAt: number } | undefined;
  private polledAt: number;
  private waiting = { delivered: 0, seconds: 0 };

  constructor(openLine: OpenLine, clock: Clock) {
    this.openLine = openLine;
    this.clock = clock;
    this.polledAt = clock.now();
    this.line = openLine();
    this.session = this.newSession();
  }

  get dictionary(): Dictionary {
    return this.board.dictionary;
  }

  /** A new one after each restart. */
  get time(): BoardTime {
    return this.board.time;
  }

  /** Bytes that the board has not acknowledged, unsent ones included. */
  get backlog(): number {
    return this.session.sender.backlogBytes;
  }

  get retransmissions(): number {
    return this.session.sender.retransmissions;
  }

  /** Reads what has come, calls the handlers, and sends what is due. */
  poll(): void {
    if (this.state.name === 'lost') return;
    try {
      this.receive();
      const now = this.clock.now();
      if (this.line.state.name === 'closed') this.reopenOrLose(this.line.state.reason, now);
      else this.attend(now);
      this.polledAt = now;
      this.flush();
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      if (!(error instanceof BoardRestarted)) this.abandon(error.message);
      else if (this.state.name === 'ready') this.lose(error.message);
      else this.session = this.newSession();
    }
  }

  flush(): void {
    if (this.state.name !== 'lost' && this.line.state.name === 'open') this.session.sender.flush(this.clock.now());
  }

  /** Pins go by name. Numbers are rounded, and a clock is cut to its low 32 bits. */
  send<Name extends CommandName>(name: Name, fields: CommandFields<Name>): void {
    if (this.takesCommands()) this.session.send(name, fields as Fields);
  }

  queueStep(oid: number, interval: number, count: number, add: number): void {
    if (this.takesCommands()) this.session.queueStep(oid, interval, count, add);
  }

  /** The command may be executed more than once. `seconds` is how long the board may work on it. */
  query<Name extends CommandName, Response extends ResponseName>(
    name: Name,
    fields: CommandFields<Name>,
    response: Response,
    seconds = 0,
  ): Query<ResponseFields<Response>> {
    if (!this.takesCommands()) return { answer: undefined, refusal: undefined };
    return this.session.query(name, fields as Fields, response, seconds) as Query<ResponseFields<Response>>;
  }

  /** Any response can be lost on the line, `shutdown` too. */
  on<Name extends ResponseName>(name: Name, handler: (fields: ResponseFields<Name>, hostTime: number) => void): void {
    this.handlers.set(name, [...(this.handlers.get(name) ?? []), handler as Handler]);
  }

  /** Stands for everything sent so far, until the next restart. */
  mark(): number {
    return this.session.sender.outbox.addedBytes;
  }

  hasDelivered(mark: number): boolean {
    return this.session.sender.delivered >= mark;
  }

  discardUnsent(): void {
    if (this.state.name === 'ready') this.session.sender.outbox.discard();
  }

  /** Goes out at once, in place of all that is unsent. Open queries are refused. */
  emergencyStop(): void {
    if (this.state.name !== 'ready') return;
    this.discardUnsent();
    this.session.emergencyStop();
    this.session.sender.force(this.clock.now());
  }

  /** The only way to be rid of a configuration. Handlers stay; queries and unsent commands are dropped. */
  restart(): void {
    if (this.state.name !== 'ready') return;
    this.discardUnsent();
    this.session.send('reset', {});
    this.state = { name: 'connecting' };
    this.restarting = { since: this.clock.now(), isResetting: true, reopenedAt: -Infinity };
    this.flush();
  }

  close(): void {
    this.flush();
    if (this.state.name !== 'lost') this.lose('The connection was closed');
  }

  private get board(): NonNullable<Mcu['known']> {
    if (!this.known) throw new Error('The board has not answered yet');
    return this.known;
  }

  private takesCommands(): boolean {
    if (this.state.name === 'connecting') throw new Error('The board is not ready for commands');
    return this.state.name === 'ready';
  }

  private newSession(): Session {
    if (this.restarting) this.restarting.isResetting = false;
    this.waiting = { delivered: 0, seconds: 0 };
    return new Session(this.line, this.clock, (name, fields, time) => {
      if (this.state.name !== 'ready') return;
      for (const handler of this.handlers.get(name) ?? []) {
        this.dictionary.require(name as ResponseName);
        handler(fields, time);
      }
    });
  }

  private receive(): void {
    for (const { bytes, time } of this.line.take()) {
      this.session.receive(bytes, time);
      const otherFirmware = this.session.hasHeard ? undefined : this.stranger.hear(bytes);
      if (otherFirmware) throw new ProtocolError(otherFirmware);
    }
  }

  private attend(now: number): void {
    const { session, restarting } = this;
    if (restarting?.isResetting) {
      if (now - restarting.since >= RESET_SECONDS) this.session = this.newSession();
      return;
    }
    if (this.state.name === 'connecting' && session.isReady && session.time) {
      if (restarting && Math.abs(session.time.now() - this.time.now()) < SAME_CLOCK_SECONDS * this.time.frequency) {
        throw new ProtocolError('The board did not restart when told to. Switch it off and on');
      }
      this.known = { dictionary: session.dictionary, time: session.time };
      this.restarting = undefined;
      this.state = { name: 'ready' };
    }
    this.watchSilence(now);
    session.attend(now);
  }

  /** Only an acknowledgement counts: a board that talks may still be deaf. */
  private watchSilence(now: number): void {
    const { delivered, backlogBytes } = this.session.sender;
    if (backlogBytes === 0 || delivered !== this.waiting.delivered) this.waiting = { delivered, seconds: 0 };
    else this.waiting.seconds += Math.min(now - this.polledAt, LONGEST_COUNTED_GAP_SECONDS);
    if (this.waiting.seconds < (this.state.name === 'ready' ? SILENCE_SECONDS : FIRST_ANSWER_SECONDS)) return;
    const hasAnswered = this.session.hasHeard || this.known !== undefined;
    throw new ProtocolError(
      hasAnswered ? 'The board has stopped answering. Check its power and the cable' : this.stranger.verdict,
    );
  }

  /** The port of a board on USB goes away while it restarts. */
  private reopenOrLose(reason: string, now: number): void {
    const { restarting } = this;
    if (!restarting || now - restarting.since > FIRST_ANSWER_SECONDS) this.lose(reason);
    else if (now - restarting.reopenedAt >= REOPEN_SECONDS) {
      restarting.reopenedAt = now;
      this.line = this.openLine();
      this.session = this.newSession();
    }
  }

  /** A board that is no longer heard may still hear. */
  private abandon(reason: string): void {
    this.emergencyStop();
    this.lose(reason);
  }

  private lose(reason: string): void {
    this.state = { name: 'lost', reason };
    this.line.close();
  }
}
