// Looking at a board without driving it.
import type { Clock } from '../../control/clock.ts';
import type { ConnectionTest, TestOrder } from '../../service/protocol/ports.ts';
import type { OpenLine } from './line.ts';

/** Does what it can each time that it is resumed. It returns what it found, or why not, with no full stop. */
export type Inspection = Generator<undefined, ConnectionTest | string, undefined>;

export type Inspector = (order: TestOrder, clock: Clock, openLine: OpenLine) => Inspection;
