// The lines before the one that a job starts from. They are read like any others, and control/restart cuts them off.
import type { RestartMark } from '../reading.ts';
import type { OriginTrace } from './origin-trace.ts';

export interface SkippedLines {
  readonly endLine: number;
  readonly trace: OriginTrace;
  /** Undefined until the line is reached. */
  mark?: RestartMark;
}
