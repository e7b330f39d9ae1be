// The board never repeats a response. So a question that it has received, and whose answer has not come, is put again.
import { ProtocolError } from './errors.ts';
import { WORKS_IN_SHUTDOWN, type CommandName, type Fields } from './messages.ts';

/** A response leaves the board before the acknowledgement does, or at most a block's worth of responses after it. */
const PATIENCE_SECONDS = 0.015;
const MAX_ATTEMPTS = 30;

export interface Query<Answer> {
  readonly answer: Answer | undefined;
  /** The reason for the shutdown, if the board gave that in place of an answer. */
  readonly refusal: string | undefined;
}

export interface Question {
  readonly command: CommandName;
  readonly response: string;
  /** How long the board may work on it. */
  readonly seconds: number;
  /** Sends it, and returns the mark after it. */
  ask(): number;
  matches(fields: Fields): boolean;
  onAnswer?(fields: Fields, time: number): void;
}

interface Pending {
  readonly question: Question;
  readonly query: { answer: Fields | undefined; refusal: string | undefined };
  /** What comes before the board has got this far is no answer to it. */
  readonly firstMark: number;
  mark: number;
  deliveredAt: number | undefined;
  attempts: number;
}

export class Queries {
  private pending: Pending[] = [];

  add(question: Question): Query<Fields> {
    const mark = question.ask();
    const query = { answer: undefined, refusal: undefined };
    this.pending.push({ question, query, firstMark: mark, mark, deliveredAt: undefined, attempts: 1 });
    return query;
  }

  hear(response: string, fields: Fields, time: number, delivered: number): void {
    if (response === 'is_shutdown') this.refuse(String(fields.static_string_id), delivered);
    const index = this.pending.findIndex(
      ({ question, firstMark }) => question.response === response && firstMark <= delivered && question.matches(fields),
    );
    if (index < 0) return;
    const [{ question, query }] = this.pending.splice(index, 1);
    query.answer = fields;
    question.onAnswer?.(fields, time);
  }

  repeatLost(now: number, delivered: number): void {
    for (const pending of this.pending) {
      if (pending.mark > delivered) continue;
      const { question } = pending;
      pending.deliveredAt ??= now;
      if (now - pending.deliveredAt < PATIENCE_SECONDS + question.seconds) continue;
      if (++pending.attempts > MAX_ATTEMPTS) {
        throw new ProtocolError(`The board does not answer ${question.command}. Check the cable`);
      }
      pending.mark = question.ask();
      pending.deliveredAt = undefined;
    }
  }

  /** Of those asked up to the mark `delivered`. */
  refuse(reason: string, delivered: number): void {
    for (const { question, query, firstMark } of this.pending) {
      if (firstMark <= delivered && !WORKS_IN_SHUTDOWN.has(question.command)) query.refusal = reason;
    }
    this.pending = this.pending.filter(({ query }) => query.refusal === undefined);
  }
}
