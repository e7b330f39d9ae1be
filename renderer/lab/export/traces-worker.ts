// Over half a million cells are too many for the screen's thread.
import { writeCsv, type DecimalMark } from '../../../core/jobs/csv.ts';
import type { Traces } from '../../../core/methods/compare/traces.ts';
import { traceRowsOf } from './trace-rows.ts';

export interface TracesRequest {
  readonly traces: Traces;
  readonly jointNames: readonly string[];
  readonly decimalMark: DecimalMark;
}

addEventListener('message', ({ data }: MessageEvent<TracesRequest>) => {
  postMessage(new Blob([writeCsv(traceRowsOf(data.traces, data.jointNames), data.decimalMark)]));
});
