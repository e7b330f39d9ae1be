// From an open line to a board that is at rest, empty and known.
import { GrblFigures } from '../../machine/connection/grbl-figures.ts';
import type { Board, Steps } from './board.ts';
import { REAL_TIME } from './channel.ts';
import type { Reply } from './replies.ts';
import { describeOutdated, describeStranger } from './stranger.ts';
import { BoardFault } from './wording.ts';

/** Opening the port resets an Arduino, whose boot loader then takes up to two seconds. */
const BOOT_SECONDS = 2.5;
const AFTER_ALARM_SECONDS = 0.6;
const ANSWER_SECONDS = 2;
/** FluidNC joins a network first, and tells of its progress. */
const TALKING_BOOT_SECONDS = 30;

export class Handshake {
  /** The board's answers to $I, $$ and $N. */
  listing: string | undefined;
  /** Until then, nothing that comes is a fault. */
  hasAnswered = false;
  private readonly board: Board;
  private readonly steps: Steps;
  private firstText: string | undefined;
  private isBooting = false;

  constructor(board: Board, baud: number, isLineNew: boolean) {
    this.board = board;
    this.steps = this.shake(baud, isLineNew ? BOOT_SECONDS : AFTER_ALARM_SECONDS);
  }

  /** Throws BoardFault. */
  hear(reply: Reply): void {
    if (reply.kind === 'outdated') throw new BoardFault(describeOutdated(reply.text));
    if (reply.kind === 'text') {
      this.firstText ??= reply.text;
      this.isBooting ||= reply.text.startsWith('[MSG:INFO');
    }
    if (reply.kind !== 'report' || this.hasAnswered) return;
    this.hasAnswered = true;
    this.board.recover();
  }

  /** True once it is done. Throws BoardFault. */
  work(): boolean {
    return this.steps.next().done === true;
  }

  private *shake(baud: number, silentSeconds: number): Steps {
    const { board } = this;
    while (board.channel.line.state.name === 'opening') yield;
    yield* this.awaitAnswer(silentSeconds);
    // Grbl heeds nothing but a reset after a limit alarm, and while it homes.
    if (!this.hasAnswered) board.channel.command(REAL_TIME.reset);
    yield* this.awaitAnswer(ANSWER_SECONDS);
    if (!this.hasAnswered) throw new BoardFault(describeStranger(baud, board.channel.illegibleBytes, this.firstText));
    while (!(yield* this.ask()));
    this.listing = board.texts.join('\n');
    board.figures = new GrblFigures(this.listing);
    board.coordinates.configure(board.figures);
  }

  /** False if a flush, as for the door, has dropped the questions. */
  private *ask(): Steps<boolean> {
    const { board } = this;
    for (; !board.isReady; yield) {
      if (board.report?.state === 'Door' && board.report.phase === 1) {
        throw new BoardFault('The board takes no command while its door is open. Close the door');
      }
    }
    board.texts = [];
    for (const question of ['$I', '$$', '$N']) {
      for (const ticket = board.channel.send(question); ticket.answer === undefined; yield) {
        if (board.isFlushing) return false;
      }
    }
    return true;
  }

  private *awaitAnswer(seconds: number): Steps {
    const { clock } = this.board;
    const start = clock.now();
    while (!this.hasAnswered && clock.now() - start < (this.isBooting ? TALKING_BOOT_SECONDS : seconds)) yield;
  }
}
