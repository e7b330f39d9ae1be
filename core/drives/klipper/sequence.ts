// Exchanges with the board are generators, so that they read in order while each touch of the drive takes them on.
import { ProtocolError } from './protocol/errors.ts';
import type { Query } from './protocol/queries.ts';
import { describeShutdown } from './shutdown-words.ts';

export type Sequence<Result = void> = Generator<void, Result>;

export function* answerTo<Answer>(query: Query<Answer>): Sequence<Answer> {
  while (query.answer === undefined) {
    if (query.refusal !== undefined) throw new ProtocolError(describeShutdown(query.refusal));
    yield;
  }
  return query.answer;
}

export function* until(condition: () => boolean): Sequence {
  while (!condition()) yield;
}
