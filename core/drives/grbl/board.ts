// A board from its first answer to a fault: its reports, holding it, and emptying it.
//
// Invariant: at most one mover has motion on the board. Only a reset takes that back, and a reset keeps the position only
// at a standstill, so a flush is a hold, a wait, a reset and the setting up again of all that the reset has undone.
import type { Clock } from '../../control/clock.ts';
import { GrblFigures } from '../../machine/connection/grbl-figures.ts';
import { REAL_TIME, REPEAT_SECONDS, type Channel, type Ticket } from './channel.ts';
import type { Coordinates } from './coordinates.ts';
import { Halt } from './halt.ts';
import type { Reply, Report } from './replies.ts';
import { BoardFault, describeAlarm, describeError } from './wording.ts';

export type Steps<Result = void> = Generator<void, Result, void>;

export interface Mover {
  /** Each reply, after the board has taken note of it. True if it has dealt with an error or an alarm. */
  hear(reply: Reply, ticket: Ticket | undefined): boolean;
  /** Something else needs the board. */
  giveWay(): void;
  /** The tool is at rest, and what was sent is gone. */
  onFlushed(): void;
}

/** The board has stopped answering. */
export class Silence extends BoardFault {}

const SILENCE_SECONDS = 0.8;
/** Grbl says nothing for half a second after an alarm, and the larger firmwares take a while to start again. */
const RESET_SECONDS = 4;
/** After a resume, a board that still says Hold for this long is held anew. */
const RESUME_SECONDS = 0.25;
const MODES = 'G17G21G90G94';
const HOMING_REQUIRED = 46;
const NO_OFFSET = 'The board does not report its work offset. On grblHAL, set $10=511';
const FOREIGN_MOTION =
  'Something other than Fairpath, such as a pendant or a web page, ran G-code on the board. Close Fairpath to use that';

export class Board {
  readonly channel: Channel;
  readonly coordinates: Coordinates;
  readonly clock: Clock;
  /** Empty until the board has been asked. */
  figures = new GrblFigures('');
  report: Report | undefined;
  mover: Mover | undefined;
  /** Each puts the outputs off and the overrides at 100 %. */
  resets = 0;
  /** It takes nothing but homing. */
  isLocked = false;
  /** From a hold of its own until the tool is at rest. */
  isHeldByItself = false;
  /** While above 0, the board may say nothing for this long. */
  silenceAllowedSeconds = 0;
  /** Lines that are no answer and no report, since the last reset. */
  texts: string[] = [];
  private halt: Halt | undefined;
  private task: Steps | undefined;
  /** Alarms and errors say nothing new while the board is being recovered from one. */
  private isRecovering = false;
  private isBannerDue = false;
  private wasDoorOpened = false;
  private resumed = { time: -Infinity, mark: 0 };
  private idle: { readonly since: number; readonly ticket: Ticket } | undefined;

  constructor(channel: Channel, coordinates: Coordinates, clock: Clock) {
    this.channel = channel;
    this.coordinates = coordinates;
    this.clock = clock;
  }

  /** It carries out what it is sent. */
  get isReady(): boolean {
    return !this.task && !this.halt;
  }

  get isFlushing(): boolean {
    return this.task !== undefined;
  }

  /** At rest in a hold. */
  get isHalted(): boolean {
    return this.halt?.isComplete === true;
  }

  /** A door that closes again before the tool is at rest counts as open until then. */
  get isDoorOpen(): boolean {
    return this.wasDoorOpened || this.report?.pins.includes('D') === true;
  }

  hold(): void {
    this.halt ??= new Halt(this.channel);
  }

  /** Does nothing until the hold is complete. */
  resume(): void {
    if (!this.isHalted || this.task) return;
    this.halt = undefined;
    this.channel.command(REAL_TIME.resume);
    this.resumed = { time: this.clock.now(), mark: this.channel.mark() };
  }

  flush(): void {
    if (!this.task) this.beginFlush();
  }

  /** A flush from any state, which also lifts an alarm's lock. The mover must know what that does to the position. */
  recover(): void {
    this.isRecovering = true;
    this.beginFlush();
  }

  /** Call on every touch. Throws BoardFault. */
  work(): void {
    const { channel } = this;
    const isResetting = this.isRecovering || this.isBannerDue;
    const patience = Math.max(this.silenceAllowedSeconds, isResetting ? RESET_SECONDS : SILENCE_SECONDS);
    if (channel.repeats >= Math.round(patience / REPEAT_SECONDS)) {
      throw new Silence('The board has stopped answering. Check its cable and its power');
    }
    if (this.task?.next().done) this.task = undefined;
    // A hold of its own that has stopped no motion.
    if (!this.mover) this.resume();
  }

  /** Throws BoardFault. */
  hear(reply: Reply, ticket: Ticket | undefined): void {
    if (reply.kind === 'report') this.noteReport(reply);
    if (reply.kind === 'text' && this.texts.length < 1000) this.texts.push(reply.text);
    if (this.mover?.hear(reply, ticket)) return;
    const { family } = this.figures;
    if (reply.kind === 'banner') {
      if (!this.isBannerDue && !this.isRecovering) {
        throw new BoardFault('The board was reset, by its button, an emergency stop or a dip in its power');
      }
      this.isBannerDue = false;
    }
    if (this.isRecovering) return;
    if (reply.kind === 'alarm') throw new BoardFault(describeAlarm(reply.code, family));
    if (reply.kind === 'error' && ticket && !/^\$[IN]$/.test(ticket.text)) {
      throw new BoardFault(describeError(reply.code, ticket.text));
    }
  }

  private *answerTo(text: string): Steps<'ok' | number> {
    const ticket = this.channel.send(text);
    while (ticket.answer === undefined) yield;
    return ticket.answer;
  }

  *freshReport(): Steps<Report> {
    const mark = this.channel.mark();
    for (;;) {
      if (this.report && this.channel.reportsSince(mark) > 0) return this.report;
      this.channel.hurry();
      yield;
    }
  }

  /** After a reset or homing, both of which run the board's start-up blocks. */
  *setUp(): Steps {
    if (!this.isLocked) yield* this.answerTo(MODES);
    const deadline = this.clock.now() + RESET_SECONDS;
    // grblHAL may tell of a new offset a report late.
    yield* this.freshReport();
    do {
      if (this.clock.now() > deadline) throw new BoardFault(NO_OFFSET);
      yield* this.freshReport();
    } while (!this.coordinates.isOffsetKnown);
  }

  private noteReport(report: Report): void {
    const { channel, clock } = this;
    const hasMoved = this.report?.position.join() !== report.position.join();
    this.report = report;
    this.coordinates.note(report);
    this.halt?.note(report);
    if (this.isHalted) this.isHeldByItself = false;
    this.watchForLostLine(report);
    if (report.state === 'Door') {
      this.wasDoorOpened = true;
      this.flush();
    }
    if (this.task) {
      // Stopped again since the reset, it would never answer the lines that set it up.
      if (this.halt || this.isBannerDue || !['Hold', 'Door'].includes(report.state)) return;
      this.isHeldByItself = report.state === 'Hold';
      return this.beginFlush();
    }
    if (report.state === 'Alarm' && !this.isLocked && this.silenceAllowedSeconds === 0) {
      throw new BoardFault(report.phase ? describeAlarm(report.phase, this.figures.family) : 'The board is in alarm');
    }
    // Stop would not end such motion, a hold of it would be resumed, and its spindle would be switched off.
    if (report.state === 'Run' && hasMoved && !this.mover) throw new BoardFault(FOREIGN_MOTION);
    if (['Sleep', 'Check', 'Tool'].includes(report.state)) {
      throw new BoardFault(`The board has gone into its ${report.state} state by itself`);
    }
    const hasResumed = clock.now() - this.resumed.time > RESUME_SECONDS && channel.reportsSince(this.resumed.mark) > 1;
    if (report.state === 'Hold' && !this.halt && hasResumed) {
      this.isHeldByItself = true;
      this.hold();
    }
  }

  /** The protocol has no checksum, so noise can eat the end of a line or its answer. */
  private watchForLostLine({ state }: Report): void {
    const ticket = state === 'Idle' || state === 'Alarm' ? this.channel.oldest : undefined;
    const now = this.clock.now();
    if (ticket !== this.idle?.ticket) this.idle = ticket && { since: now, ticket };
    if (!ticket || !this.idle || now - this.idle.since <= ticket.patienceSeconds) return;
    throw new BoardFault(
      `The board never answered "${ticket.text}". Check its cable, and keep it away from the spindle`,
    );
  }

  private beginFlush(): void {
    this.hold();
    this.task = this.flushing();
  }

  private *flushing(): Steps {
    const { channel } = this;
    // The board's own start button may have ended a hold since the last report.
    if (this.isHalted) yield* this.freshReport();
    while (!this.isHalted) yield;
    this.mover?.onFlushed();
    this.mover = undefined;
    // A resume would start the spindle, and a board that is reset with its door open takes no line.
    if (this.wasDoorOpened) while ((yield* this.freshReport()).phase && this.report?.state === 'Door');
    channel.command(REAL_TIME.reset);
    channel.dropLines();
    this.halt = undefined;
    this.isBannerDue = true;
    this.resets++;
    this.texts = [];
    this.coordinates.forgetOffset();
    for (const deadline = this.clock.now() + RESET_SECONDS; this.isBannerDue; yield) {
      if (this.clock.now() < deadline) continue;
      throw new BoardFault('The board did not greet after a reset. On FluidNC, $Start/Message must be as delivered');
    }
    this.wasDoorOpened = false;
    const { state } = yield* this.freshReport();
    if (state === 'Alarm') yield* this.unlock();
    this.isRecovering = false;
    yield* this.setUp();
  }

  /** The controller keeps an unhomed machine slow by itself, and the lock would forbid jogging it off a switch. */
  private *unlock(): Steps {
    if (!this.isRecovering && !this.isLocked) throw new BoardFault('The board lost its position when it was stopped');
    this.isRecovering = true;
    const answer = yield* this.answerTo('$X');
    if (answer !== 'ok' && answer !== HOMING_REQUIRED) throw new BoardFault(describeError(answer, '$X'));
    this.isLocked = (yield* this.freshReport()).state === 'Alarm';
  }
}
