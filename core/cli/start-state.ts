import type { Dialect, StartState } from '../gcode/start.ts';
import type { Pose } from '../geometry/pose.ts';
import { readTools } from './files.ts';
import { jobMethodOf, type MethodOptions } from './method-options.ts';
import { offlineStart } from './options.ts';

/** The options that decide how a program is read. */
export interface ReadingOptions extends MethodOptions {
  readonly origin?: Pose;
  readonly tools?: string;
  readonly dialect?: Dialect;
  readonly blockDelete?: true;
  readonly fromLine?: number;
}

export function startOf({ origin, tools, dialect, blockDelete, fromLine, ...options }: ReadingOptions): StartState {
  const method = jobMethodOf(options);
  const start = offlineStart(origin);
  const restart = fromLine === undefined ? undefined : { line: fromLine, origin: start.position };
  return { ...start, tools: tools === undefined ? undefined : readTools(tools), dialect, blockDelete, method, restart };
}
