// The lines before the one that a job starts from. They are read like any others, and control/restart cuts them off.
import type { RestartMark } from '../reading.ts';
import type { Past } from '../start.ts';
import type { OriginTrace } from './origin-trace.ts';

export interface SkippedLines {
  readonly endLine: number;
  readonly endPass: number;
  /** Of the run that is resumed. */
  readonly past: Past | undefined;
  readonly trace: OriginTrace;
  /** Undefined until the line is reached. */
  mark?: RestartMark;
}
